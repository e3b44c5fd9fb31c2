"""Decoding of 4-byte floats, which nearly all large volumes hold."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from lithocube.jit.kernels import kernel


@intrinsic
def _swapped(context: Any, word: Any) -> Any:
    return types.uint32(types.uint32), lambda _c, builder, _s, args: builder.bswap(args[0])


@intrinsic
def _as_double(context: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.bitcast(args[0], context.get_value_type(types.float64))

    return types.float64(types.uint64), generate


@intrinsic
def _as_single(context: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.bitcast(args[0], context.get_value_type(types.float32))

    return types.float32(types.uint32), generate


@kernel
def decode_floats(
    words: np.ndarray, first: int, ibm: bool, swap: bool, out: np.ndarray, live: np.ndarray
) -> None:
    """Rows of `words` from column `first` on become rows of `out`; `live` says if any is not 0."""
    for trace in range(out.shape[0]):
        source, target = words[trace, first:], out[trace]
        seen = np.uint32(0)
        if ibm:
            for i in range(len(target)):
                word = _swapped(source[i]) if swap else source[i]
                # ±16^(exponent − 64) / 2^24, built directly as the bits of a double.
                power = ((np.uint64(word) >> np.uint64(24)) & np.uint64(127)) * np.uint64(4)
                bits = (power + np.uint64(1023 - 280)) << np.uint64(52)
                bits |= (np.uint64(word) >> np.uint64(31)) << np.uint64(63)
                target[i] = np.int32(word & 0xFFFFFF) * _as_double(bits)
                seen |= np.uint32(word & 0xFFFFFF)
        else:
            for i in range(len(target)):
                word = _swapped(source[i]) if swap else source[i]
                target[i] = _as_single(word)
                seen |= np.uint32(word & 0x7FFFFFFF)
        live[trace] = seen != 0
