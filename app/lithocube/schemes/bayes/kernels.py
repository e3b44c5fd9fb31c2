"""The Bayesian scheme's loop over samples."""

import numpy as np

from lithocube.jit.kernels import kernel


@kernel
def gather(table: np.ndarray, cells: np.ndarray, out: np.ndarray) -> None:
    for i in range(len(cells)):
        out[i] = table[cells[i]]
