"""Decoding of 4-byte floats, which nearly all large volumes hold.

`segyio.tools.native` takes three times as long, and misreads IBM floats that are not normalised.
numba widens the result of every integer operation; the casts back let it use vector instructions.
"""

import numpy as np

from lithocube.base.arrays import Floats32, Mask, Words
from lithocube.jit.kernels import inner_kernel, kernel

# An IBM float is a sign bit, 7 bits of exponent and 24 of fraction:
#     ±16^(exponent − 64) × fraction / 2^24  =  ±2^(4 × exponent − 280) × fraction
_IBM_FRACTION = 0x00FFFFFF
_IBM_EXPONENT_SHIFT = np.uint64(24)
_IBM_EXPONENT = np.uint64(0x7F)
_IBM_SIGN_SHIFT = np.uint64(31)
_DOUBLINGS_PER_HEX_DIGIT = np.uint64(4)
# A double is a sign bit, 11 bits of exponent with a bias of 1023, and 52 of fraction.
_DOUBLE_EXPONENT_OFFSET = np.uint64(1023 - 280)
_DOUBLE_EXPONENT_SHIFT = np.uint64(52)
_DOUBLE_SIGN_SHIFT = np.uint64(63)
_ALL_BUT_SIGN = 0x7FFFFFFF


@kernel
def decode_floats(
    words: Words, first: int, ibm: bool, swap: bool, out: Floats32, live: Mask
) -> None:
    """Rows of `words` from column `first` on become rows of `out`; `live` says if any is not 0.

    The floats are IBM's or else IEEE's. `swap` says that their byte order is not this machine's.
    """
    for trace in range(out.shape[0]):
        source = words[trace, first:]
        target = out[trace]
        bits_seen = np.uint32(0)
        if ibm:
            for i in range(len(target)):
                word = _swapped(source[i]) if swap else source[i]
                target[i] = _ibm_value(word)
                bits_seen |= np.uint32(word & _IBM_FRACTION)
        else:
            for i in range(len(target)):
                word = _swapped(source[i]) if swap else source[i]
                target[i] = np.uint32(word).view(np.float32)
                bits_seen |= np.uint32(word & _ALL_BUT_SIGN)
        live[trace] = bits_seen != 0


@inner_kernel
def _swapped(word: np.uint32) -> np.uint32:
    """The four bytes in reverse order. This compiles to one instruction."""
    first = np.uint32(word << np.uint32(24))
    second = np.uint32((word & np.uint32(0xFF00)) << np.uint32(8))
    third = np.uint32((word >> np.uint32(8)) & np.uint32(0xFF00))
    fourth = np.uint32(word >> np.uint32(24))
    return np.uint32(first | second | third | fourth)


@inner_kernel
def _ibm_value(word: np.uint32) -> np.float64:
    """Exact. The signed power of two is built as the bits of a double, to avoid calling pow."""
    sign = np.uint64(word) >> _IBM_SIGN_SHIFT
    exponent = (np.uint64(word) >> _IBM_EXPONENT_SHIFT) & _IBM_EXPONENT
    fraction = np.int32(word & _IBM_FRACTION)
    double_exponent = exponent * _DOUBLINGS_PER_HEX_DIGIT + _DOUBLE_EXPONENT_OFFSET
    bits = (sign << _DOUBLE_SIGN_SHIFT) | (double_exponent << _DOUBLE_EXPONENT_SHIFT)
    return fraction * np.uint64(bits).view(np.float64)
