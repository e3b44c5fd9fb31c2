"""A square of cells over a crossplot."""

from typing import NamedTuple

import numpy as np

from lithocube.schemes.density import (
    ClassDensity,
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
