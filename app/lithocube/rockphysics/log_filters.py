"""Filters along a log. Depth is in metres, increasing, and need not be regular."""

import numpy as np

from lithocube.base.errors import require

_MEDIAN_BLOCK = 2_000_000


def _window(depth: np.ndarray, above: float, below: float) -> tuple[np.ndarray, np.ndarray]:
    slack = 1e-6  # So that a sample at the very end of the window is always in it.
    return (
        np.searchsorted(depth, depth - above - slack),
        np.searchsorted(depth, depth + below + slack, side="right"),
    )


class RunningMean:
    """Means of the valid samples near each depth, weighted by their thickness. Gaps stay gaps."""

    def __init__(self, depth: np.ndarray, above: float, below: float) -> None:
        self._first, self._last = _window(depth, above, below)
        self._thickness = np.ones(depth.shape)
        if depth.size > 1:
            steps = np.diff(depth)
            # A long step is missing rows, not one thick sample.
            usual = float(np.median(steps))
            steps = np.pad(np.where(steps > max(1.0, 2 * usual), usual, steps), 1, "edge")
            self._thickness = np.maximum(steps[1:] + steps[:-1], 1e-6)

    def _total(self, values: np.ndarray) -> np.ndarray:
        sums = np.concatenate([[0], np.cumsum(values)])
        return sums[self._last] - sums[self._first]

    def __call__(self, values: np.ndarray) -> np.ndarray:
        valid = np.isfinite(values)
        weighted = self._total(np.where(valid, values, 0) * self._thickness)
        return weighted / np.where(valid, self._total(valid * self._thickness), np.nan)


def running_mean(depth: np.ndarray, values: np.ndarray, above: float, below: float) -> np.ndarray:
    return RunningMean(depth, above, below)(values)


def widened(depth: np.ndarray, mask: np.ndarray, reach: float) -> np.ndarray:
    """Where a marked sample lies within `reach`."""
    first, last = _window(depth, reach, reach)
    counts = np.concatenate([[0], np.cumsum(mask)])
    return counts[last] > counts[first]


def median_filter(depth: np.ndarray, values: np.ndarray, length: float) -> np.ndarray:
    """The median of the valid samples within half of `length`. Gaps stay gaps."""
    require(length > 0, "The filter length must be above zero.")
    result = np.full(values.shape, np.nan)
    valid = np.flatnonzero(np.isfinite(values))
    if not valid.size:
        return result
    first, last = _window(depth[valid], length / 2, length / 2)
    counts = last - first
    offsets = np.arange(counts.max())
    padded = np.concatenate([values[valid], np.zeros(offsets.size)])
    rows = max(1, _MEDIAN_BLOCK // offsets.size)
    for start in range(0, valid.size, rows):
        part = slice(start, start + rows)
        count = counts[part]
        windows = np.where(offsets < count[:, None], padded[first[part, None] + offsets], np.inf)
        windows.sort(axis=1)
        row = np.arange(count.size)
        result[valid[part]] = (windows[row, (count - 1) // 2] + windows[row, count // 2]) / 2
    return result


def backus_average(
    depth: np.ndarray, vp: np.ndarray, vs: np.ndarray, rho: np.ndarray, length: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Vertical Vp, Vs and density of finely layered rock (Backus, 1962).

    Harmonic means of ρVp² and ρVs², and the arithmetic mean of ρ, over `length` metres.
    """
    require(length > 0, "The Backus length must be above zero.")
    mean = RunningMean(depth, length / 2, length / 2)

    def velocity(log: np.ndarray) -> np.ndarray:
        density = mean(np.where(np.isfinite(log), rho, np.nan))
        return np.sqrt(1 / mean(1 / (rho * log**2)) / density)

    return velocity(vp), velocity(vs), mean(rho)


def sonic_time(depth: np.ndarray, vp: np.ndarray) -> np.ndarray:
    """Two-way ms from the first sonic sample, bridging gaps; NaN outside the logged interval."""
    valid = np.isfinite(vp) & np.isfinite(depth)
    require(valid.sum() >= 2, "The well has no sonic log to integrate.")
    z, slowness = depth[valid], 2000 / vp[valid]
    time = np.concatenate([[0], np.cumsum(np.diff(z) * (slowness[1:] + slowness[:-1]) / 2)])
    position = np.arange(vp.size)
    return np.interp(position, position[valid], time, left=np.nan, right=np.nan)
