"""Straight lines fitted to pairs of values."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require

_FEWEST_POINTS = 3


class Line(NamedTuple):
    slope: float
    intercept: float
    correlation: float
    count_used: int


def finite_pairs(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """x and y at the samples where both have data."""
    both = np.isfinite(x) & np.isfinite(y)
    return x[both], y[both]


def fit_line(x: Floats, y: Floats, orthogonal: bool = False) -> Line:
    """Least squares of y on x, or the first principal axis when both carry noise."""
    x, y = finite_pairs(x, y)
    require(
        x.size >= _FEWEST_POINTS and np.ptp(x) > 0,
        "There are too few different samples to fit a line.",
        "Add data, or widen the filters.",
    )
    (x_variance, covariance), (_, y_variance) = np.cov(x, y)
    if orthogonal:
        axis_angle = np.arctan2(2 * covariance, x_variance - y_variance) / 2
        slope = np.tan(axis_angle)
    else:
        slope = covariance / x_variance
    correlation = covariance / np.sqrt(x_variance * y_variance) if y_variance > 0 else 0.0
    return Line(
        slope=float(slope),
        intercept=float(y.mean() - slope * x.mean()),
        correlation=float(correlation),
        count_used=x.size,
    )
