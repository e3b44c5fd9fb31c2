"""Straight lines and robust ranges."""

from typing import NamedTuple

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import Range


class Line(NamedTuple):
    slope: float
    intercept: float
    correlation: float
    count_used: int


def finite_pairs(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    both = np.isfinite(x) & np.isfinite(y)
    return x[both], y[both]


def fit_line(x: np.ndarray, y: np.ndarray, orthogonal: bool = False) -> Line:
    """Least squares of y on x, or the first principal axis when both carry noise."""
    x, y = finite_pairs(x, y)
    require(
        x.size >= 3 and np.ptp(x) > 0,
        "There are too few different samples to fit a line.",
        "Add data, or widen the filters.",
    )
    (xx, xy), (_, yy) = np.cov(x, y)
    slope = np.tan(np.arctan2(2 * xy, xx - yy) / 2) if orthogonal else xy / xx
    correlation = xy / np.sqrt(xx * yy) if yy > 0 else 0.0
    return Line(float(slope), float(y.mean() - slope * x.mean()), float(correlation), x.size)


def thinned(values: np.ndarray, most: int) -> np.ndarray:
    """At most about `most` values. The stride is odd, so it rarely locks on to trace length."""
    flat = values.reshape(-1)
    return flat[:: (flat.size // most) | 1]


def scattered(size: int, count: int) -> np.ndarray:
    """`count` sorted positions below `size` (or all), spread evenly but with no period."""
    if count >= size:
        return np.arange(size)
    golden = (5**0.5 - 1) / 2
    return np.sort((np.arange(count) * golden % 1 * size).astype(np.int64))


def robust_range(values: np.ndarray, clip: float = 0.5, margin: float = 0.0) -> Range:
    """The range less `clip` percent at each end, widened by a fraction. Never empty."""
    values = thinned(values, 100_000)
    values = values[np.isfinite(values)]
    if not values.size:
        return 0.0, 1.0
    low, high = np.percentile(values, [clip, 100 - clip]).tolist()
    pad = (high - low) * margin if high > low else max(abs(low) * 0.1, 0.5)
    return low - pad, high + pad
