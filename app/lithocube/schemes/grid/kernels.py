"""The grid scheme's loops over samples. Each is written to vectorise."""

import numpy as np

from lithocube.jit.kernels import kernel
from lithocube.schemes.codes import NO_DATA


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
