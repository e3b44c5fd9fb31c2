"""The per-sample loops of the schemes that need no polygons. Each is written to vectorise."""

import numpy as np

from lithocube.jit.kernels import kernel
from lithocube.schemes.avo.legend import BASE_OFFSET, STRENGTH_OFFSET
from lithocube.schemes.scheme import NO_DATA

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
def grid_cells(
    x: np.ndarray, y: np.ndarray, x_edges: tuple, y_edges: tuple, out: np.ndarray
) -> None:
    """The edges are the nine inner ones, padded with infinity."""
    for i in range(len(x)):
        code = 0
        for edge in range(9):
            code += 10 * (x[i] >= x_edges[edge]) + (y[i] >= y_edges[edge])
        out[i] = code if (x[i] == x[i]) & (y[i] == y[i]) else NO_DATA


@kernel
def translate(codes: np.ndarray, table: np.ndarray) -> None:
    for i in range(len(codes)):
        codes[i] = table[codes[i]]


@kernel
def avo_from_impedance(ip: np.ndarray, shear: np.ndarray, settings: tuple, out: np.ndarray) -> None:
    cap_ip, cap_shear, tolerance, least, step = settings
    cap_ratio = cap_shear / cap_ip
    for i in range(len(ip)):
        ratio = shear[i] / ip[i]
        size = 1 - cap_ratio / ratio
        mean = (ratio + cap_ratio) / 2
        rp, rs = (
            (ip[i] - cap_ip) / (ip[i] + cap_ip),
            (shear[i] - cap_shear) / (shear[i] + cap_shear),
        )
        code = 4 if rp - 8 * mean * mean * rs > 0 else 3
        code = 2 if ip[i] >= cap_ip * (1 - tolerance) else code
        code = 1 if ip[i] > cap_ip * (1 + tolerance) else code
        code += STRENGTH_OFFSET * (np.int64(size >= least + step) + (size >= least + 2 * step))
        code = code if size > least else 0
        out[i] = code if ratio == ratio else NO_DATA


@kernel
def avo_from_reflectivity(
    intercept: np.ndarray, gradient: np.ndarray, settings: tuple, out: np.ndarray
) -> None:
    polarity, slope, offset, corridor, width, step, split_two, bases = settings
    norm = np.sqrt(1 + slope * slope)
    for i in range(len(intercept)):
        below = polarity * (slope * intercept[i] + offset - gradient[i]) / norm
        mirror = polarity if below > 0 else -polarity
        a, b, strength = intercept[i] * mirror, gradient[i] * mirror, abs(below)
        code = 3 if b < 0 else 4
        code = 2 if a >= -width else code
        code = 5 if (a > 0) & (split_two > 0) else code
        code = 1 if a > width else code
        code += BASE_OFFSET * (below < 0)
        level = np.int64(strength >= corridor + step) + (strength >= corridor + 2 * step)
        code += STRENGTH_OFFSET * level
        code = code if (strength > corridor) & ((below > 0) | (bases > 0)) else 0
        out[i] = code if below == below else NO_DATA


@kernel
def mine(
    ip: np.ndarray, shear: np.ndarray, fluid: np.ndarray, settings: tuple, out: np.ndarray
) -> None:
    cosine, sine, side, reservoir, high, medium, gas, oil, shear_weight = settings
    for i in range(len(ip)):
        pc1, pc2 = ip[i] * cosine + shear[i] * sine, shear[i] * cosine - ip[i] * sine
        term = fluid[i] - shear_weight * shear[i]
        code = 11 + 10 * (np.int64(pc1 >= high) + (pc1 >= medium)) + (term >= gas) + (term >= oil)
        code = code if side * pc2 > side * reservoir else 0
        out[i] = code if (pc1 == pc1) & (term == term) else NO_DATA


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


@kernel
def gather(table: np.ndarray, cells: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(cells)):
        out[i] = table[cells[i]]
