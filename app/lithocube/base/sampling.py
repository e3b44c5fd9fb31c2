"""Cheap draws from large arrays, and the range that they show."""

import numpy as np

from lithocube.base.values import Range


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
