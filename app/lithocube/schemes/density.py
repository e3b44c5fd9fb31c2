"""Kernel densities of labelled classes on a crossplot."""

from typing import NamedTuple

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


class Raster(NamedTuple):
    """A square of cells over a crossplot; arrays on it are indexed [y, x]."""

    x0: float
    y0: float
    x_scale: float
    y_scale: float
    size: int

    @staticmethod
    def over(low: np.ndarray, high: np.ndarray, size: int) -> "Raster":
        (x0, y0), (x_scale, y_scale) = low.tolist(), (size / (high - low)).tolist()
        return Raster(x0, y0, x_scale, y_scale, size)

    def to_cells(self, points: np.ndarray) -> np.ndarray:
        return (points - (self.x0, self.y0)) * (self.x_scale, self.y_scale)

    def to_data(self, cells: np.ndarray) -> np.ndarray:
        return cells / (self.x_scale, self.y_scale) + (self.x0, self.y0)

    def cells_of(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        from lithocube.schemes.kernels import raster_cells

        cells = np.empty(x.shape, np.uint32)
        raster_cells(x, y, tuple(self[:4]), self.size, cells)
        return cells

    def gaussian(self, covariance: np.ndarray, dx: np.ndarray, dy: np.ndarray) -> np.ndarray:
        """A normal density's share in the cells that lie dx, dy cells from its mean."""
        scale = np.array([self.x_scale, self.y_scale])
        in_cells = covariance * np.outer(scale, scale) + np.eye(2) / 12  # A cell's own width.
        (a, b), (_, c) = np.linalg.inv(in_cells)
        distance = a * dx**2 + 2 * b * dx * dy + c * dy**2
        return np.exp(-distance / 2) / (2 * np.pi * np.sqrt(np.linalg.det(in_cells)))

    def density(self, fitted: ClassDensity) -> tuple[np.ndarray, float]:
        """The class's share in each cell, and the share at the peak of a single sample."""
        points = np.array(fitted.points, np.float64)
        column, row = self.to_cells(points[:, :2]).T
        span = [[0, self.size]] * 2
        counts = np.histogram2d(row, column, self.size, span, weights=points[:, 2])[0]
        padded = (2 * self.size,) * 2
        offsets = np.fft.fftfreq(padded[0], 1 / padded[0])
        bell = self.gaussian(fitted.covariance, offsets, offsets[:, None])
        # A kernel narrower than a cell sums to more than one, which would favour its class.
        bell /= max(bell.sum(), 1.0) * points[:, 2].sum()
        smooth = np.fft.irfft2(np.fft.rfft2(counts, padded) * np.fft.rfft2(bell), padded)
        return np.maximum(smooth[: self.size, : self.size], 0), float(bell[0, 0])
