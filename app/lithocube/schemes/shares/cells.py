"""A crossplot in cells, in coordinates where the noise is round and of unit size."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers

_CELLS = 64  # Along each axis.
_RIM_PERCENTILES = (0.01, 99.99)
_LEAST_WIDTH = 1.0


class Cells(NamedTuple):
    """Those of the rim reach to infinity. Results are flat, a value for each cell."""

    edges: Floats  # [axis, edge]

    @staticmethod
    def over(points: Floats, margin: float = 0.0) -> "Cells":
        low, high = np.percentile(points, _RIM_PERCENTILES, axis=0)
        padding = np.maximum(_LEAST_WIDTH - (high - low), 0) / 2 + margin
        edges = np.linspace(low - padding, high + padding, _CELLS + 1).T
        edges[:, 0] = -np.inf
        edges[:, -1] = np.inf
        return Cells(edges)

    @property
    def size(self) -> int:
        return _CELLS**2

    @property
    def widths(self) -> Floats:
        """Along each axis, of the cells within the rim."""
        return np.asarray(self.edges[:, 2] - self.edges[:, 1], np.float64)

    def counts(self, points: Floats) -> Floats:
        return np.bincount(_cell_numbers(points, self.edges), minlength=self.size).astype(float)

    def noisy_counts(self, points: Floats) -> Floats:
        """What the counts would be, on average, with noise added to the points."""
        from scipy.special import ndtr

        # The points are binned over their own extent first, so that the noise is two products.
        bin_edges = np.linspace(points.min(axis=0), points.max(axis=0), _CELLS + 1).T
        binned = Cells(bin_edges).counts(points).reshape(_CELLS, _CELLS)
        centres = (bin_edges[:, 1:] + bin_edges[:, :-1]) / 2
        chances = np.diff(ndtr(self.edges[:, :, None] - centres[:, None, :]), axis=1)
        return np.asarray((chances[0] @ binned @ chances[1].T).ravel(), np.float64)


def _cell_numbers(points: Floats, edges: Floats) -> Integers:
    first, second = (np.searchsorted(edges[axis, 1:-1], points[:, axis]) for axis in range(2))
    return np.asarray(first * _CELLS + second, np.int64)
