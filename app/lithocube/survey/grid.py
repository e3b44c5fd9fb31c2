"""The lines, samples and map position of a seismic volume."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

Domain = Literal["time", "depth"]
Z_UNIT = {"time": "ms", "depth": "m"}
_LINE_REACH = 2.5  # A point belongs to a 2D line within this many trace spacings, or 100 m.


@dataclass(frozen=True)
class Axis:
    """Evenly stepped, increasing line numbers or z values."""

    start: float
    step: float
    count: int

    @property
    def stop(self) -> float:
        return self.start + self.step * (self.count - 1)

    @property
    def values(self) -> np.ndarray:
        return self.start + self.step * np.arange(self.count)

    @property
    def edges(self) -> tuple[float, float]:
        return self.start - self.step / 2, self.stop + self.step / 2

    def nearest(self, values: np.ndarray | float) -> np.ndarray:
        """The position nearest to each value; -1 beyond half a step from the ends."""
        position = np.floor((np.asarray(values, np.float64) - self.start) / self.step + 0.5)
        return np.where((position >= 0) & (position < self.count), position, -1).astype(np.int64)

    def exact(self, values: np.ndarray) -> np.ndarray:
        """The position of each value that is on the axis; -1 for the others."""
        position = self.nearest(values)
        return np.where(self.start + self.step * position == values, position, -1)

    def clamp(self, value: float) -> int:
        return int(np.clip(round((value - self.start) / self.step), 0, self.count - 1))

    def between(self, limits: tuple[float, float] | None) -> slice:
        """The positions whose values lie within the limits, ends included."""
        if limits is None:
            return slice(0, self.count)
        slack = self.step * 1e-6
        first, last = np.searchsorted(self.values, [limits[0] - slack, limits[1] + slack])
        return slice(int(first), int(last))

    def part(self, positions: slice) -> "Axis":
        start = self.start + self.step * positions.start
        return Axis(start, self.step, positions.stop - positions.start)


@dataclass(frozen=True, eq=False)
class Grid:
    """A cell is an (inline, crossline) position, numbered along crosslines first.

    `affine` maps (1, inline, crossline) to (x, y). A single line has instead `line_xy`, the
    position of each cell. With neither, the volume has no usable coordinates.
    """

    inlines: Axis
    crosslines: Axis
    z: Axis
    domain: Domain = "time"
    affine: np.ndarray | None = None
    line_xy: np.ndarray | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return self.inlines.count, self.crosslines.count

    @property
    def cell_count(self) -> int:
        return self.inlines.count * self.crosslines.count

    @property
    def has_coordinates(self) -> bool:
        return self.affine is not None or self.line_xy is not None

    def lines_of(self, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        row, column = np.divmod(cells, self.crosslines.count)
        return (
            self.inlines.start + self.inlines.step * row,
            self.crosslines.start + self.crosslines.step * column,
        )

    def cells_at(
        self, inline: np.ndarray, crossline: np.ndarray, exact: bool = False
    ) -> np.ndarray:
        find = Axis.exact if exact else Axis.nearest
        row, column = find(self.inlines, inline), find(self.crosslines, crossline)
        return np.where((row < 0) | (column < 0), -1, row * self.crosslines.count + column)

    def to_map(self, inline: np.ndarray, crossline: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """X and Y; without coordinates, the crossline and inline numbers stand in."""
        inline, crossline = np.broadcast_arrays(inline, crossline)
        if self.line_xy is not None:
            cells = self.cells_at(inline, crossline)
            points = np.where((cells >= 0)[..., None], self.line_xy[cells], np.nan)
            return points[..., 0], points[..., 1]
        if self.affine is None:
            return crossline.astype(np.float64), inline.astype(np.float64)
        x, y = (a + b * inline + c * crossline for a, b, c in self.affine.T)
        return x, y

    def to_lines(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Fractional inline and crossline numbers; the inverse of `to_map`."""
        if self.line_xy is not None:
            return self._along_line(self.line_xy, np.asarray(x), np.asarray(y))
        if self.affine is None:
            return np.asarray(y, np.float64), np.asarray(x, np.float64)
        east, north = x - self.affine[0, 0], y - self.affine[0, 1]
        inline, crossline = (a * east + b * north for a, b in np.linalg.inv(self.affine[1:]).T)
        return inline, crossline

    def _along_line(
        self, line: np.ndarray, x: np.ndarray, y: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        from scipy.spatial import KDTree

        cells = np.flatnonzero(np.isfinite(line[:, 0]))
        steps = np.hypot(*np.diff(line[cells], axis=0).T)
        reach = max(100.0, _LINE_REACH * float(np.median(steps)) if steps.size else 0.0)
        points = np.stack([x, y], axis=-1)
        distance, nearest = KDTree(line[cells]).query(np.nan_to_num(points, nan=1e15))
        near = distance <= reach
        inline, crossline = self.lines_of(cells[nearest])
        return np.where(near, inline, np.nan), np.where(near, crossline, np.nan)

    def cell_area(self) -> float | None:
        """Square metres, if the volume has coordinates."""
        if self.affine is None:
            return None
        return abs(float(np.linalg.det(self.affine[1:]))) * self.inlines.step * self.crosslines.step


def fit_affine(
    inline: np.ndarray, crossline: np.ndarray, x: np.ndarray, y: np.ndarray
) -> tuple[np.ndarray | None, float]:
    """The map transform of a grid, and its largest misfit in map units."""
    lines, points = np.column_stack([inline, crossline]), np.column_stack([x, y])
    centred = lines - lines.mean(axis=0)
    slopes, _, rank, _ = np.linalg.lstsq(centred, points - points.mean(axis=0), rcond=None)
    if rank < 2 or abs(np.linalg.det(slopes)) <= 1e-3 * np.prod(np.hypot(*slopes.T)) + 1e-12:
        return None, 0.0
    origin = points.mean(axis=0) - lines.mean(axis=0) @ slopes
    misfit = np.hypot(*(origin + lines @ slopes - points).T).max()
    return np.vstack([origin, slopes]), float(misfit)
