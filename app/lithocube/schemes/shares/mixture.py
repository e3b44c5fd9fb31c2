"""The cube's crossplot as a mixture of the wells' classes.

All here is in whitened coordinates, where the volumes' noise is round and of unit size.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats, Integers
from lithocube.base.progress import SILENT, Monitor
from lithocube.schemes.shares.beds import WellRock

_CELLS = 64  # Along each axis.
_RIM_PERCENTILES = (0.01, 99.99)
_LEAST_WIDTH = 1.0
_FINE_BINS = 64  # Along each axis of a setting's own nodes, before they are smoothed.
_LEAST_DENSITY = 1e-9
_UNLIKE_DENSITY = 1e-6  # A cell where every setting is thinner than this is like none of them.
_EM_STEPS = 200
REPEATS = 100
_REPEATS_AT_ONCE = 10  # Few enough to stay in the processor's cache.
_WELLS_SAY = 0.4  # The wells' part in the geometric mean of their shares and the cube's priors.
_SEED = 0


class Mixture(NamedTuple):
    """Shares are by class, in the order of `WellRock.codes`."""

    shares: Floats
    repeats: Floats  # [repeat, class]: the shares that other wells like these might have given.
    weights: Floats  # For each node of the wells, how common its setting is in the cube.
    unlike: float  # The share of the cube that lies far from all of the wells' rock.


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


class _Trial(NamedTuple):
    """One setting's nodes, weighed and moved in one way."""

    weights: Floats  # Of its nodes.
    spread: Floats  # [axis, cell, bin]: the chance that noise takes a node from bin to cell.
    density: Floats  # Its share in each occupied cell.


class _Setting:
    """The nodes of one setting, binned finely once so that a trial only weighs and smooths."""

    def __init__(self, rock: WellRock, code: int, histogram: _Histogram) -> None:
        self.nodes = np.flatnonzero(rock.settings == code)
        self._histogram = histogram
        self._run = np.cumsum(rock.run_starts(rock.settings)[self.nodes]) - 1
        self._run_count = int(self._run[-1]) + 1
        points = rock.points[self.nodes]
        edges = np.linspace(points.min(axis=0), points.max(axis=0), _FINE_BINS + 1).T
        self._bins = _flat_cells(points, edges)
        self._centres = (edges[:, 1:] + edges[:, :-1]) / 2
        scatter = np.cov(points.T, bias=True) + np.eye(2)
        self._error_of_mean = np.linalg.cholesky(scatter / self._run_count)

    def as_drilled(self) -> _Trial:
        return self._trial(np.ones(self.nodes.size), np.zeros(2))

    def redrawn(self, random: np.random.Generator) -> _Trial:
        """With each run weighed at random, and the mean moved within its own error."""
        weights = random.exponential(size=self._run_count)[self._run]
        return self._trial(weights, self._error_of_mean @ random.standard_normal(2))

    def _trial(self, weights: Floats, shift: Floats) -> _Trial:
        from scipy.special import ndtr

        counts = np.bincount(self._bins, weights / weights.sum(), _FINE_BINS**2)
        centres = self._centres + shift[:, None]
        spread = np.diff(ndtr(self._histogram.edges[:, :, None] - centres[:, None, :]), axis=1)
        smooth = spread[0] @ counts.reshape(_FINE_BINS, _FINE_BINS) @ spread[1].T
        return _Trial(weights, spread, smooth.ravel()[self._histogram.occupied] + _LEAST_DENSITY)

    def claims(self, trial: _Trial, demand: Floats) -> Floats:
        """Each node's part of the cube, given the cube over the mixture in each occupied cell."""
        cells = np.zeros(_CELLS**2)
        cells[self._histogram.occupied] = demand
        by_bin = trial.spread[0].T @ cells.reshape(_CELLS, _CELLS) @ trial.spread[1]
        by_node = by_bin.ravel()[self._bins] + _LEAST_DENSITY * demand.sum()
        return np.asarray(by_node * trial.weights / trial.weights.sum(), np.float64)


def unmix(
    cube: Floats, rock: WellRock, repeats: int = REPEATS, monitor: Monitor = SILENT
) -> Mixture:
    """Each class's share of the [sample, 2] points of the cube."""
    histogram = _Histogram.of(cube)
    settings = [_Setting(rock, code, histogram) for code in np.unique(rock.settings).tolist()]

    def shares_of(trials: Sequence[_Trial], priors: Floats) -> Floats:
        return _class_shares(histogram.shares, rock.labels, settings, trials, priors)

    random = np.random.default_rng(_SEED)
    repeated: list[Floats] = []
    for done in range(0, repeats, _REPEATS_AT_ONCE):
        monitor.step(done / repeats)
        batch = [[each.redrawn(random) for each in settings] for _ in range(_REPEATS_AT_ONCE)]
        repeated += map(shares_of, batch, _priors(histogram.shares, batch))

    drilled = [setting.as_drilled() for setting in settings]
    priors = _priors(histogram.shares, [drilled])[0]
    weights = np.empty(rock.labels.size)
    for setting, prior in zip(settings, priors, strict=True):
        weights[setting.nodes] = prior / setting.nodes.size
    densest = np.max([trial.density for trial in drilled], axis=0)
    return Mixture(
        shares=shares_of(drilled, priors),
        repeats=np.reshape(repeated, (-1, len(rock.codes))),
        weights=weights,
        unlike=float(histogram.shares[densest < _UNLIKE_DENSITY].sum()),
    )


def _priors(cube: Floats, batch: Sequence[Sequence[_Trial]]) -> Floats:
    """How common each setting is in the cube, as [repeat, setting], on any scale.

    Expectation-maximisation (Saerens, Latinne and Decaestecker, 2002) runs low on rare, thin
    beds, and the wells' own shares run high, as wells are drilled on the pay. This lies between.
    """
    densities = np.array([[trial.density for trial in trials] for trials in batch])
    in_wells = np.array([[trial.weights.sum() for trial in trials] for trials in batch])
    priors = np.ones_like(in_wells)
    for _ in range(_EM_STEPS):
        mixed = (priors[:, None, :] @ densities)[:, 0]
        priors = priors * (densities @ (cube / mixed)[:, :, None])[:, :, 0]
        priors = np.maximum(priors, _LEAST_DENSITY)
    return np.asarray(priors ** (1 - _WELLS_SAY) * in_wells**_WELLS_SAY, np.float64)


def _class_shares(
    cube: Floats,
    labels: Codes,
    settings: Sequence[_Setting],
    trials: Sequence[_Trial],
    priors: Floats,
) -> Floats:
    """Bayes' rule shares each cell out among the wells' nodes, and those are summed by label."""
    demand = cube / (priors @ np.array([trial.density for trial in trials]))
    claims = np.empty(labels.size)
    for setting, trial, prior in zip(settings, trials, priors, strict=True):
        claims[setting.nodes] = prior * setting.claims(trial, demand)
    return np.asarray(np.bincount(labels, claims)[np.unique(labels)], np.float64)
