"""Kernel densities of labelled classes on a crossplot."""

from collections.abc import Mapping

import numpy as np

from lithocube.base.arrays import AnyIntegers, Codes, Floats
from lithocube.base.errors import require
from lithocube.schemes.codes import OfClass

FEWEST_SAMPLES = 10
_BINS_PER_BANDWIDTH = 2
_LARGEST_PRIOR = 1e9
_COLLINEAR = 1 - 1e-9  # A squared correlation from which points lie on one line.


class ClassDensity(OfClass, frozen=True):
    """`points` are x, y and a count: the training samples, merged where nearly coincident.

    `bandwidth` is the kernel's covariance: xx, xy, yy. `emphasis` multiplies the prior in
    choosing a sample's class, but not in its probabilities.
    """

    prior: float = 1.0
    bandwidth: tuple[float, float, float] = (1.0, 0.0, 1.0)
    points: tuple[tuple[float, float, int], ...] = ()
    emphasis: float = 1.0

    def __post_init__(self) -> None:
        xx, xy, yy = self.bandwidth
        require(0 <= self.prior < _LARGEST_PRIOR, "A prior cannot be negative.")
        require(0 < self.emphasis < _LARGEST_PRIOR, "An emphasis must be above zero.")
        require(xx > 0 and xx * yy > xy * xy, "A kernel's bandwidth must enclose an area.")
        counted = all(count > 0 for _, _, count in self.points)
        require(self.points and counted, "A density needs points.")

    @property
    def covariance(self) -> Floats:
        xx, xy, yy = self.bandwidth
        return np.array([[xx, xy], [xy, yy]])

    @property
    def positions(self) -> Floats:
        """The points' x and y, as [point, 2]."""
        return np.array(self.points, np.float64)[:, :2]

    @property
    def weights(self) -> Floats:
        """How many training samples each point stands for."""
        return np.array(self.points, np.float64)[:, 2]


def labelled_points(
    x: Floats, y: Floats, labels: AnyIntegers, class_names: Mapping[int, str]
) -> dict[int, Floats]:
    """The [sample, 2] points of each labelled class, or the reason that they cannot be fitted."""
    require(
        np.any(labels > 0),
        "No sample has a label (blind wells are left out).",
        "Set labels from a curve, from cut-offs or from picked intervals in Classify > Labels.",
    )
    usable = np.isfinite(x) & np.isfinite(y)
    groups = {}
    for code in np.unique(labels[labels > 0]).tolist():
        chosen = usable & (labels == code)
        points = np.column_stack([x[chosen], y[chosen]])
        require(
            can_be_fitted(points),
            f"Class '{class_names.get(code, code)}' has {len(points)} labelled samples with both "
            f"attributes, too few or too alike to fit (at least {FEWEST_SAMPLES} are needed).",
            "Label more of it, merge it with another class, or take its label off.",
        )
        groups[code] = points
    require(len(groups) >= 2, "Only one class is labelled.", "Label at least two classes.")
    return groups


def rare_classes(labels: Codes) -> dict[int, int]:
    """The count of each class that has too few samples to fit."""
    codes, counts = np.unique(labels[labels > 0], return_counts=True)
    pairs = zip(codes.tolist(), counts.tolist(), strict=True)
    return {code: count for code, count in pairs if count < FEWEST_SAMPLES}


def without_rare_classes(x: Floats, y: Floats, labels: Codes) -> Codes:
    """For a fit to a part of the wells, which may hold next to nothing of a class."""
    logged = np.where(np.isfinite(x + y), labels, 0).astype(np.int8)
    logged[np.isin(logged, list(rare_classes(logged)))] = 0
    return logged


def can_be_fitted(points: Floats) -> bool:
    return len(points) >= FEWEST_SAMPLES and _has_area(points)


def _has_area(points: Floats) -> bool:
    (xx, xy), (_, yy) = np.cov(points.T)
    varies_both_ways = np.all(np.ptp(points, axis=0) > 0)
    return bool(varies_both_ways and xy * xy < xx * yy * _COLLINEAR)


def fit_density(code: int, points: Floats) -> ClassDensity:
    """A Gaussian kernel density with Scott's bandwidth, as scipy's gaussian_kde uses.

    In two dimensions the kernel's covariance is the n points' own, times n^(−1/3).
    """
    covariance = np.cov(points.T) * len(points) ** (-1 / 3)
    bandwidth = (float(covariance[0, 0]), float(covariance[0, 1]), float(covariance[1, 1]))
    return ClassDensity(code, bandwidth=bandwidth, points=_merged(points, covariance))


def _merged(points: Floats, covariance: Floats) -> tuple[tuple[float, float, int], ...]:
    """The mean and count of the points in each small bin, so that the project stays small."""
    in_bandwidths = np.linalg.solve(np.linalg.cholesky(covariance), points.T)
    column, row = np.floor(in_bandwidths * _BINS_PER_BANDWIDTH)
    bins = column + 1j * row  # One number for each pair, which np.unique sorts quickly.
    _, bin_of_point, counts = np.unique(bins, return_inverse=True, return_counts=True)
    mean_x = np.bincount(bin_of_point, points[:, 0]) / counts
    mean_y = np.bincount(bin_of_point, points[:, 1]) / counts
    rows = zip(mean_x.tolist(), mean_y.tolist(), counts.tolist(), strict=True)
    return tuple((_six_digits(x), _six_digits(y), count) for x, y, count in rows)


def _six_digits(value: float) -> float:
    return float(f"{value:.6g}")
