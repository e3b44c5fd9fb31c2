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


def running_mean(depth: np.ndarray, values: np.ndarray, above: float, below: float) -> np.ndarray:
    """The mean of the valid samples near each depth. Gaps stay gaps."""
    valid = np.isfinite(values)
    first, last = _window(depth, above, below)
    sums = np.concatenate([[0], np.cumsum(np.where(valid, values, 0))])
    counts = np.concatenate([[0], np.cumsum(valid)])
    mean = (sums[last] - sums[first]) / np.maximum(counts[last] - counts[first], 1)
    return np.where(valid, mean, np.nan)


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

    def mean(values: np.ndarray) -> np.ndarray:
        return running_mean(depth, values, length / 2, length / 2)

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
