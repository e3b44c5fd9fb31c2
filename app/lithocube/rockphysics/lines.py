"""Straight lines fitted to pairs of values."""

from typing import NamedTuple

import numpy as np

from lithocube.base.errors import require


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
