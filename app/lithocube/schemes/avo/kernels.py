"""The AVO schemes' loops over samples. Each is written to vectorise."""

import numpy as np

from lithocube.jit.kernels import kernel
from lithocube.schemes.avo.legend import BASE_OFFSET, STRENGTH_OFFSET
from lithocube.schemes.codes import NO_DATA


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
