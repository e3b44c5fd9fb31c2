"""The grid scheme's loops over samples."""

import numpy as np

from lithocube.base.arrays import Bytes, Codes, Floats
from lithocube.jit.kernels import kernel
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.grid.axis import MOST_BINS


@kernel
def grid_cells(
    x: Floats, y: Floats, x_edges: tuple[float, ...], y_edges: tuple[float, ...], out: Codes
) -> None:
    """A sample's bin is the number of inner edges at or below it.

    There are always nine edges, padded with infinity, so that the loop unrolls and vectorises.
    """
    for i in range(len(x)):
        cell = 0
        for edge in range(MOST_BINS - 1):
            cell += MOST_BINS * (x[i] >= x_edges[edge]) + (y[i] >= y_edges[edge])
        out[i] = NO_DATA if np.isnan(x[i]) | np.isnan(y[i]) else cell


@kernel
def translate(codes: Bytes, table: Bytes) -> None:
    """Replace each code by its entry in the table."""
    for i in range(len(codes)):
        codes[i] = table[codes[i]]
