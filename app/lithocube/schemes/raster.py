"""A square of cells over a crossplot."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Words
from lithocube.schemes.density import ClassDensity

_CELL_VARIANCE = 1 / 12  # Of a position spread evenly over one cell.


class DensityMap(NamedTuple):
    shares: Floats  # The share of the class that lies in each cell.
    single_peak: float  # The share that one sample gives to its own cell.


class Raster(NamedTuple):
    """Arrays on it are indexed [y, x]. The scales are cells for each unit of the attribute."""

    x0: float
    y0: float
    x_scale: float
    y_scale: float
    size: int

    @staticmethod
    def over(low: Floats, high: Floats, size: int) -> "Raster":
        """`size` by `size` cells between two corners."""
        x0, y0 = low.tolist()
        x_scale, y_scale = (size / (high - low)).tolist()
        return Raster(x0, y0, x_scale, y_scale, size)

    @property
    def _origin(self) -> Floats:
        return np.array([self.x0, self.y0])

    @property
    def _scale(self) -> Floats:
        return np.array([self.x_scale, self.y_scale])

    def to_cells(self, points: Floats) -> Floats:
        return (points - self._origin) * self._scale

    def to_data(self, cells: Floats) -> Floats:
        return cells / self._scale + self._origin

    def cells_of(self, x: Floats, y: Floats) -> Words:
        """Each point's flat cell number, clamped to the rim; size² where it has no data."""
        from lithocube.schemes.kernels import raster_cells

        cells = np.empty(x.shape, np.uint32)
        frame = (self.x0, self.y0, self.x_scale, self.y_scale)
        raster_cells(x, y, frame, self.size, cells)
        return cells

    def gaussian(self, covariance: Floats, across: Floats, up: Floats) -> Floats:
        """A normal density's share in the cells that lie `across` and `up` cells from its mean."""
        in_cells = covariance * np.outer(self._scale, self._scale) + np.eye(2) * _CELL_VARIANCE
        (xx, xy), (_, yy) = np.linalg.inv(in_cells)
        distance_squared = xx * across**2 + 2 * xy * across * up + yy * up**2
        normaliser = 2 * np.pi * np.sqrt(np.linalg.det(in_cells))
        shares: Floats = np.exp(-distance_squared / 2) / normaliser
        return shares

    def density(self, fitted: ClassDensity) -> DensityMap:
        """The class's points counted into cells, and smoothed with its kernel."""
        column, row = self.to_cells(fitted.positions).T
        span = [(0, self.size), (0, self.size)]
        counts, _, _ = np.histogram2d(row, column, self.size, span, weights=fitted.weights)

        # Twice the size, so that the FFT does not wrap one side round to the other.
        padded_size = 2 * self.size
        padded_shape = (padded_size, padded_size)
        offsets = np.fft.fftfreq(padded_size, 1 / padded_size).astype(np.float64)
        bell = self.gaussian(fitted.covariance, offsets, offsets[:, None])
        # A kernel narrower than a cell sums to more than one, which would favour its class.
        bell /= max(bell.sum(), 1.0) * fitted.weights.sum()

        spectrum = np.fft.rfft2(counts, padded_shape) * np.fft.rfft2(bell)
        smooth = np.fft.irfft2(spectrum, padded_shape)
        shares = np.maximum(smooth[: self.size, : self.size], 0)
        return DensityMap(shares, float(bell[0, 0]))
