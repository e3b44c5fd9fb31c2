"""The Bayesian scheme's loop over samples."""

from lithocube.base.arrays import Codes, Words
from lithocube.jit.kernels import kernel


@kernel
def gather(table: Codes, cells: Words, out: Codes) -> None:
    """`table[cells]`, without numpy's widening and checking of each index."""
    for i in range(len(cells)):
        out[i] = table[cells[i]]
