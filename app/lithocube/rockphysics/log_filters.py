"""Filters along a log. Depth is in metres, increasing, and need not be regular."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.errors import require
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND

_MEDIAN_BLOCK_VALUES = 2_000_000  # Sorted at a time, which bounds the memory.
_WINDOW_SLACK = 1e-6  # m, so that a sample at the very end of a window is always in it.
_LONGEST_STEP = 1.0  # m. A step longer than this, and than twice the usual one, is missing rows.
_LEAST_WEIGHT = 1e-6
# A metre of hole counts as at least this much rock, which it crosses at 84° from the vertical.
_LEAST_THICKNESS_PER_METRE = 0.1


class ElasticLogs(NamedTuple):
    vp: Floats
    vs: Floats
    rho: Floats


class _Windows(NamedTuple):
    """For each sample, the first sample of its window and the one after the last."""

    start: Integers
    stop: Integers

    @staticmethod
    def along(depth: Floats, above: float, below: float) -> "_Windows":
        start = np.searchsorted(depth, depth - above - _WINDOW_SLACK)
        stop = np.searchsorted(depth, depth + below + _WINDOW_SLACK, side="right")
        return _Windows(start, stop)

    def sums(self, values: Floats | Mask) -> Floats:
        running = np.concatenate([[0.0], np.cumsum(values)])
        sums: Floats = running[self.stop] - running[self.start]
        return sums


def thickness_crossed(md: Floats, tvd: Floats) -> Floats:
    """A depth for each sample that grows by the vertical thickness that the hole crosses.

    It grows where the hole climbs too. It also grows, slowly, where the hole is level, or a whole
    lateral would be averaged to one value: a window spans at most ten times its length of hole.
    """
    along_hole = np.diff(md)
    vertical = np.abs(np.diff(tvd))
    if np.all(np.abs(along_hole - vertical) < _WINDOW_SLACK):
        return md  # To the very bit, which a sum of its steps would not be.
    steps = np.fmax(vertical, _LEAST_THICKNESS_PER_METRE * along_hole)
    return np.append(0, np.cumsum(steps))


def _sample_weights(depth: Floats, md: Floats) -> Floats:
    """In proportion to each sample's thickness: the step above it plus the step below."""
    if depth.size < 2:
        return np.ones(depth.shape)
    steps = np.diff(depth)
    along_hole = np.diff(md)
    usual = float(np.median(along_hole))
    # A long step is missing rows, not one thick sample.
    is_long = along_hole > max(_LONGEST_STEP, 2 * usual)
    steps[is_long] = usual * (steps[is_long] / along_hole[is_long])
    steps = np.pad(steps, 1, "edge")
    return np.maximum(steps[1:] + steps[:-1], _LEAST_WEIGHT)


class RunningMean:
    """Means of the valid samples near each depth, weighted by their thickness. Gaps stay gaps."""

    def __init__(self, depth: Floats, above: float, below: float, md: Floats | None = None) -> None:
        """If `depth` is not along the hole, `md` is, and shows where rows are missing."""
        self._windows = _Windows.along(depth, above, below)
        self._weights = _sample_weights(depth, depth if md is None else md)

    def __call__(self, values: Floats) -> Floats:
        valid = np.isfinite(values)
        weighted_sum = self._windows.sums(np.where(valid, values, 0) * self._weights)
        total_weight = self._windows.sums(valid * self._weights)
        return weighted_sum / np.where(valid, total_weight, np.nan)


def running_mean(depth: Floats, values: Floats, above: float, below: float) -> Floats:
    return RunningMean(depth, above, below)(values)


def widened(depth: Floats, mask: Mask, reach: float) -> Mask:
    """Where a marked sample lies within `reach`."""
    return _Windows.along(depth, reach, reach).sums(mask) > 0


def median_filter(depth: Floats, values: Floats, length: float) -> Floats:
    """The median of the valid samples within half of `length`. Gaps stay gaps."""
    require(length > 0, "The filter length must be above zero.")
    result = np.full(values.shape, np.nan)
    valid = np.flatnonzero(np.isfinite(values))
    if valid.size == 0:
        return result
    windows = _Windows.along(depth[valid], length / 2, length / 2)
    counts = windows.stop - windows.start
    longest = int(counts.max())
    padded = np.concatenate([values[valid], np.zeros(longest)])  # So that no window runs off it.
    block_size = max(1, _MEDIAN_BLOCK_VALUES // longest)
    for first in range(0, valid.size, block_size):
        block = slice(first, first + block_size)
        result[valid[block]] = _medians(padded, windows.start[block], counts[block])
    return result


def _medians(values: Floats, starts: Integers, counts: Integers) -> Floats:
    """The median of `count` values from each start, with all windows sorted at once."""
    offsets = np.arange(counts.max())
    in_window = offsets < counts[:, None]
    # Infinity fills the shorter windows, and sorts behind their own values.
    rows = np.where(in_window, values[starts[:, None] + offsets], np.inf)
    rows.sort(axis=1)
    row = np.arange(counts.size)
    lower_middle: Floats = rows[row, (counts - 1) // 2]
    upper_middle: Floats = rows[row, counts // 2]
    return (lower_middle + upper_middle) / 2


def backus_average(
    depth: Floats, vp: Floats, vs: Floats, rho: Floats, length: float, md: Floats | None = None
) -> ElasticLogs:
    """Vertical Vp, Vs and density of finely layered rock (Backus, 1962).

    Harmonic means of ρVp² and ρVs², and the arithmetic mean of ρ, over `length` metres of `depth`.
    `md` is as for `RunningMean`.
    """
    require(length > 0, "The Backus length must be above zero.")
    mean = RunningMean(depth, length / 2, length / 2, md)

    def averaged(velocity: Floats) -> Floats:
        modulus = 1 / mean(1 / (rho * velocity**2))
        # Over the same samples as the modulus, which a gap in this velocity leaves out.
        density = mean(np.where(np.isfinite(velocity), rho, np.nan))
        return np.sqrt(modulus / density)

    return ElasticLogs(vp=averaged(vp), vs=averaged(vs), rho=mean(rho))


def sonic_time(depth: Floats, vp: Floats) -> Floats:
    """Two-way ms from the first sonic sample, bridging gaps; NaN outside the logged interval.

    Slowness is integrated by the trapezium rule. `vp` is in m/s.
    """
    valid = np.isfinite(vp) & np.isfinite(depth)
    require(valid.sum() >= 2, "The well has no sonic log to integrate.")
    slowness = TWO_WAY_MS_PER_SECOND / vp[valid]
    step_times = np.diff(depth[valid]) * (slowness[1:] + slowness[:-1]) / 2
    time = np.concatenate([[0], np.cumsum(step_times)])
    sample = np.arange(vp.size)
    bridged: Floats = np.interp(sample, sample[valid], time, left=np.nan, right=np.nan)
    return bridged
