"""Kernel densities of labelled classes on a crossplot."""

import numpy as np
from msgspec import field

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Value

FEWEST_SAMPLES = 10
_BINS_PER_BANDWIDTH = 2


class ClassDensity(Value, frozen=True):
    """`points` are x, y and a count: the training samples, merged where nearly coincident.

    `bandwidth` is the kernel's covariance: xx, xy, yy.
    """

    code: int = field(name="class")
    prior: float = 1.0
    bandwidth: tuple[float, float, float] = (1.0, 0.0, 1.0)
    points: tuple[tuple[float, float, int], ...] = ()

    def __post_init__(self) -> None:
        xx, xy, yy = self.bandwidth
        require(0 <= self.prior < 1e9, "A prior cannot be negative.")
        require(xx > 0 and xx * yy > xy * xy, "A kernel's bandwidth must enclose an area.")
        require(self.points and all(n > 0 for *_, n in self.points), "A density needs points.")

    @property
    def covariance(self) -> np.ndarray:
        xx, xy, yy = self.bandwidth
        return np.array([[xx, xy], [xy, yy]])


def labelled_points(
    x: np.ndarray, y: np.ndarray, labels: np.ndarray, names: dict[int, str]
) -> dict[int, np.ndarray]:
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
        if len(points) < FEWEST_SAMPLES or not _has_area(points):
            raise LithocubeError(
                f"Class '{names.get(code, code)}' has {len(points)} labelled samples with both "
                f"attributes, too few or too alike to fit (at least {FEWEST_SAMPLES} are needed).",
                "Label more of it, merge it with another class, or take its label off.",
            )
        groups[code] = points
    require(len(groups) >= 2, "Only one class is labelled.", "Label at least two classes.")
    return groups


def _has_area(points: np.ndarray) -> bool:
    (xx, xy), (_, yy) = np.cov(points.T)
    return bool(np.all(np.ptp(points, axis=0) > 0) and xy * xy < xx * yy * (1 - 1e-9))


def fit_density(code: int, points: np.ndarray) -> ClassDensity:
    """Scott's bandwidth, as scipy's gaussian_kde uses."""
    covariance = np.cov(points.T) * len(points) ** (-1 / 3)
    whitened = np.linalg.solve(np.linalg.cholesky(covariance), points.T)
    column, row = np.floor(whitened * _BINS_PER_BANDWIDTH)
    _, group, counts = np.unique(column + 1j * row, return_inverse=True, return_counts=True)
    x, y = (np.bincount(group, values) / counts for values in points.T)
    merged = zip(x.tolist(), y.tolist(), counts.tolist(), strict=True)
    return ClassDensity(
        code,
        1.0,
        (float(covariance[0, 0]), float(covariance[0, 1]), float(covariance[1, 1])),
        tuple((float(f"{a:.6g}"), float(f"{b:.6g}"), count) for a, b, count in merged),
    )
