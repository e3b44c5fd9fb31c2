"""The per-sample loops of the schemes that need no polygons. Each is written to vectorise."""

import numpy as np

from lithocube.jit.kernels import kernel

_TALLY_PIECE, _FEW_CODES = 1 << 14, 48


def tally(codes: np.ndarray) -> np.ndarray:
    counts = np.zeros(256, np.int64)
    add_counts(codes, counts)
    return counts


@kernel
def add_counts(codes: np.ndarray, counts: np.ndarray) -> None:
    # A vector pass for each code is several times quicker than counting samples one by one.
    for start in range(0, len(codes), _TALLY_PIECE):
        piece, highest = codes[start : start + _TALLY_PIECE], np.uint8(0)
        for i in range(len(piece)):
            highest = max(highest, np.uint8(piece[i] + 1))  # No data wraps round to 0.
        if highest > _FEW_CODES:
            for i in range(len(piece)):
                counts[piece[i]] += 1
            continue
        for number in range(highest + 1):
            code, count = np.uint8(number - 1), np.uint16(0)
            for i in range(len(piece)):
                count = np.uint16(count + (piece[i] == code))
            counts[code] += count


@kernel
def raster_cells(x: np.ndarray, y: np.ndarray, frame: tuple, size: int, out: np.ndarray) -> None:
    """Each point's cell in a square raster, clamped to its rim; size² where it is NaN."""
    x0, y0, x_scale, y_scale = frame
    last, width = size - 1.0, np.int32(size)
    for i in range(len(x)):
        u, v = (x[i] - x0) * x_scale, (y[i] - y0) * y_scale
        known = (u == u) & (v == v)
        u, v = u if u > 0.0 else 0.0, v if v > 0.0 else 0.0
        u, v = u if u < last else last, v if v < last else last
        out[i] = np.int32(v) * width + np.int32(u) if known else width * width
