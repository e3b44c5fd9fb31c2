"""Data mining's loop over samples. It is written to vectorise."""

import numpy as np

from lithocube.jit.kernels import kernel
from lithocube.schemes.codes import NO_DATA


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
