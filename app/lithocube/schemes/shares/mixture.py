"""The cube's crossplot as a mixture of the wells' classes.

All here is in whitened coordinates, where the volumes' noise is round and of unit size.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.progress import SILENT, Monitor
from lithocube.schemes.shares.beds import ClassBeds

_CELLS = 64  # Along each axis.
_RIM_PERCENTILES = (0.01, 99.99)
_LEAST_WIDTH = 1.0
_CLASS_BINS = 96  # Along each axis of a class's own samples, before they are smoothed.
_LEAST_DENSITY = 1e-9
_UNLIKE_DENSITY = 1e-6  # A cell where every class is thinner than this is like none of them.
_EM_STEPS = 200
_REPEATS = 100
_REPEATS_AT_ONCE = 10  # Few enough to stay in the processor's cache.
_SEED = 0


class Mixture(NamedTuple):
    shares: Floats  # [class]
    repeats: Floats  # [repeat, class]: the shares that other wells like these might have given.
    unlike: float  # The share of the cube that lies far from every class.


class _Histogram(NamedTuple):
    """The cube's samples in cells. Those of the rim reach to infinity."""

    edges: Floats  # [axis, edge]
    occupied: Integers  # Flat numbers of the cells that hold any sample.
    shares: Floats  # Of those cells.

    @staticmethod
    def of(cube: Floats) -> "_Histogram":
        low, high = np.percentile(cube, _RIM_PERCENTILES, axis=0)
        padding = np.maximum(_LEAST_WIDTH - (high - low), 0) / 2
        edges = np.linspace(low - padding, high + padding, _CELLS + 1).T
        counts = np.bincount(_flat_cells(cube, edges))
        edges[:, 0] = -np.inf
        edges[:, -1] = np.inf
        occupied = np.flatnonzero(counts)
        return _Histogram(edges, occupied, counts[occupied] / len(cube))


def _flat_cells(points: Floats, edges: Floats) -> Integers:
    first, second = (np.searchsorted(edges[axis, 1:-1], points[:, axis]) for axis in range(2))
    return np.asarray(first * (edges.shape[1] - 1) + second, np.int64)


class _Class:
    """One class's samples, binned finely once so that each repeat only weighs and smooths them."""

    def __init__(self, beds: ClassBeds, histogram: _Histogram) -> None:
        self.beds = beds
        self._histogram = histogram
        edges = np.linspace(beds.points.min(axis=0), beds.points.max(axis=0), _CLASS_BINS + 1).T
        self._bins = _flat_cells(beds.points, edges)
        self._centres = (edges[:, 1:] + edges[:, :-1]) / 2
        own_scatter = np.cov(beds.points.T, bias=True)
        self._error_of_mean = np.linalg.cholesky((own_scatter + np.eye(2)) / beds.count)

    def density(self, weights: Floats, shift: Floats) -> Floats:
        """The class's share in each occupied cell, once noise is added to its samples."""
        from scipy.special import ndtr

        counts = np.bincount(self._bins, weights / weights.sum(), _CLASS_BINS**2)
        centres = self._centres + shift[:, None]
        # [axis, cell, bin]: the chance that noise takes a sample from the bin to the cell.
        spread = np.diff(ndtr(self._histogram.edges[:, :, None] - centres[:, None, :]), axis=1)
        smooth = spread[0] @ counts.reshape(_CLASS_BINS, _CLASS_BINS) @ spread[1].T
        return np.asarray(smooth.ravel()[self._histogram.occupied] + _LEAST_DENSITY)

    def as_drilled(self) -> tuple[Floats, float]:
        """Its density, and its thickness in nodes."""
        weights = np.ones(self.beds.bed.size)
        return self.density(weights, np.zeros(2)), float(weights.sum())

    def redrawn(self, random: np.random.Generator) -> tuple[Floats, float]:
        """The same with each bed weighed at random, and the mean moved within its own error."""
        weights = random.exponential(size=self.beds.count)[self.beds.bed]
        shift = self._error_of_mean @ random.standard_normal(2)
        return self.density(weights, shift), float(weights.sum())


def unmix(cube: Floats, classes: Sequence[ClassBeds], monitor: Monitor = SILENT) -> Mixture:
    """Each class's share of the [sample, 2] points of the cube."""
    histogram = _Histogram.of(cube)
    binned = [_Class(beds, histogram) for beds in classes]
    drilled = [each.as_drilled() for each in binned]
    densest = np.max([density for density, _ in drilled], axis=0)

    random = np.random.default_rng(_SEED)
    repeats = []
    for done in range(0, _REPEATS, _REPEATS_AT_ONCE):
        monitor.step(done / _REPEATS)
        trials = [[each.redrawn(random) for each in binned] for _ in range(_REPEATS_AT_ONCE)]
        repeats.append(_shares(histogram.shares, trials))
    return Mixture(
        shares=_shares(histogram.shares, [drilled])[0],
        repeats=np.vstack(repeats),
        unlike=float(histogram.shares[densest < _UNLIKE_DENSITY].sum()),
    )


def _shares(cube: Floats, trials: Sequence[Sequence[tuple[Floats, float]]]) -> Floats:
    """[trial, class], from each class's density and thickness in each trial.

    The priors come from expectation-maximisation (Saerens, Latinne and Decaestecker, 2002).
    Alone they run low on rare, thin beds, and the wells' own shares run high, as wells are
    drilled on the pay. So the posteriors are summed under the geometric mean of the two.
    """
    densities = np.array([[density for density, _ in trial] for trial in trials])
    thicknesses = np.array([[thickness for _, thickness in trial] for trial in trials])
    priors = np.ones_like(thicknesses)
    for _ in range(_EM_STEPS):
        priors = _summed_posteriors(cube, densities, priors)
    return _summed_posteriors(cube, densities, np.sqrt(priors * thicknesses))


def _summed_posteriors(cube: Floats, densities: Floats, priors: Floats) -> Floats:
    """Σ h·p_k·f_k / Σ_j p_j·f_j over the cells. The priors' scale does not matter."""
    mixed = (priors[:, None, :] @ densities)[:, 0]
    return np.asarray(priors * (densities @ (cube / mixed)[:, :, None])[:, :, 0], np.float64)
