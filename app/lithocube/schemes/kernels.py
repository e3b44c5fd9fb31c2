"""The per-sample loops that several schemes share. Each is written to vectorise."""

import numpy as np

from lithocube.base.arrays import Bytes, Floats, Integers, Words
from lithocube.jit.kernels import inner_kernel, kernel

_BYTE_VALUES = 256
_TALLY_PIECE = 1 << 14  # It stays in the processor's cache, and its counts fit in 16 bits.
_FEW_CODES = 48  # Up to this many, a vector pass for each is quicker than counting one by one.


def tally(codes: Bytes) -> Integers:
    """How often each of the 256 bytes occurs. No data, -1, is the byte 255."""
    counts = np.zeros(_BYTE_VALUES, np.int64)
    add_counts(codes, counts)
    return counts


@kernel
def add_counts(codes: Bytes, counts: Integers) -> None:
    """Add the `tally` of `codes` to `counts`."""
    for start in range(0, len(codes), _TALLY_PIECE):
        piece = codes[start : start + _TALLY_PIECE]
        code_limit = _above_highest_code(piece)
        if code_limit > _FEW_CODES:
            for i in range(len(piece)):
                counts[piece[i]] += 1
        else:
            for code in range(-1, code_limit):
                byte = np.uint8(code)  # No data wraps round to 255.
                counts[byte] += _count_of(byte, piece)


@inner_kernel
def _above_highest_code(piece: Bytes) -> np.uint8:
    limit = np.uint8(0)
    for i in range(len(piece)):
        limit = max(limit, np.uint8(piece[i] + 1))  # No data wraps round to 0.
    return limit


@inner_kernel
def _count_of(byte: np.uint8, piece: Bytes) -> np.uint16:
    count = np.uint16(0)
    for i in range(len(piece)):
        # numba would widen the sum to 64 bits, of which a vector holds a quarter as many.
        count = np.uint16(count + (piece[i] == byte))
    return count


@kernel
def raster_cells(
    x: Floats, y: Floats, frame: tuple[float, float, float, float], size: int, out: Words
) -> None:
    """Each point's cell in a square raster, clamped to its rim; size² where it is NaN.

    `frame` is the raster's origin in x and y, and its cells per unit of x and of y.
    """
    x0, y0, x_scale, y_scale = frame
    last_cell = size - 1.0
    width = np.int32(size)
    for i in range(len(x)):
        across = (x[i] - x0) * x_scale
        up = (y[i] - y0) * y_scale
        column = clamped_cell(across, last_cell)
        row = clamped_cell(up, last_cell)
        out[i] = row * width + column if both_known(across, up) else width * width


@inner_kernel
def clamped_cell(position: float, last_cell: float) -> np.int32:
    """The cell from 0 to `last_cell` that is nearest to a position; 0 for NaN."""
    # Unlike min and max, these comparisons turn NaN into 0, and each is one vector instruction.
    position = position if position > 0.0 else 0.0
    position = position if position < last_cell else last_cell
    return np.int32(position)  # Most processors cannot convert a vector to 64-bit integers.


@inner_kernel
def both_known(x: float, y: float) -> bool:
    """Whether neither is NaN, the one value that differs from itself."""
    return (x == x) & (y == y)  # `and` would branch, and a loop with branches does not vectorise.
