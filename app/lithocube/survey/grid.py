"""The lines, samples and map position of a seismic volume."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lithocube.base.arrays import AnyFloats, AnyIntegers, Floats, Integers
from lithocube.base.values import Range

Domain = Literal["time", "depth"]
Z_UNIT = {"time": "ms", "depth": "m"}
OUTSIDE = -1  # In place of a position on an axis, or of a cell.
FAR_AWAY = 1e15  # Stands in for a NaN coordinate, which scipy's searches refuse.

# A point belongs to a 2D line within this many trace spacings, or metres, whichever is more.
_LINE_REACH_SPACINGS = 2.5
_LINE_REACH_METRES = 100.0
_LEAST_SINE_BETWEEN_LINES = 1e-3  # Below this, inlines and crosslines run the same way.


class MapPosition(NamedTuple):
    """Eastings and northings, in metres."""

    x: Floats
    y: Floats


class LinePosition(NamedTuple):
    """Line numbers, as the trace headers give them. Between traces they are fractional."""

    inline: Floats
    crossline: Floats


@dataclass(frozen=True)
class Axis:
    """Evenly stepped, increasing line numbers or z values. A position counts steps from 0.

    An axis of line numbers has integers for `start` and `step`, and so for its values.
    """

    start: float
    step: float
    count: int

    @property
    def stop(self) -> float:
        """The last value, which is on the axis."""
        return self.start + self.step * (self.count - 1)

    @property
    def values(self) -> Floats:
        return self.at(np.arange(self.count))

    @property
    def edges(self) -> Range:
        """The extent of an image of the axis: half a step beyond each end."""
        return self.start - self.step / 2, self.stop + self.step / 2

    def at(self, positions: AnyIntegers) -> Floats:
        return self.start + self.step * positions

    def nearest(self, values: ArrayLike) -> Integers:
        """The position nearest to each value; -1 beyond half a step from the ends."""
        steps = (np.asarray(values, np.float64) - self.start) / self.step
        positions = np.floor(steps + 0.5)
        on_axis = (positions >= 0) & (positions < self.count)
        return np.where(on_axis, positions, OUTSIDE).astype(np.int64)

    def exact(self, values: ArrayLike) -> Integers:
        """The position of each value that is on the axis; -1 for the others."""
        positions = self.nearest(values)
        return np.where(self.at(positions) == values, positions, OUTSIDE)

    def clamp(self, value: float) -> int:
        """The position nearest to a value, however far beyond the ends it lies."""
        position = round((value - self.start) / self.step)
        return int(np.clip(position, 0, self.count - 1))

    def between(self, limits: Range | None) -> "slice[int, int, None]":
        """The positions whose values lie within the limits, ends included."""
        if limits is None:
            return slice(0, self.count)
        low, high = limits
        slack = self.step * 1e-6  # So that rounding cannot drop a value that is on a limit.
        first, last = np.searchsorted(self.values, [low - slack, high + slack])
        return slice(int(first), int(last))

    def part(self, positions: "slice[int, int, int | None]") -> "Axis":
        start = self.start + self.step * positions.start
        return Axis(start, self.step, positions.stop - positions.start)


@dataclass(frozen=True, eq=False)
class Grid:
    """Where a volume's samples lie.

    A cell is an (inline, crossline) position, whether or not a trace lies there. Cells are
    numbered from 0 along crosslines first, as in a flattened [inline, crossline] array, and cell
    -1 is outside the grid. `z` is in two-way ms or in metres, as `domain` says, positive down.

    X and Y are in metres. `affine` is [3, 2], such that (1, inline, crossline) @ affine is (x, y).
    A single line has instead `line_xy`, [cell, 2], with NaN where a cell's position is not known.
    With neither, the volume has no usable coordinates.
    """

    inlines: Axis
    crosslines: Axis
    z: Axis
    domain: Domain = "time"
    affine: Floats | None = None
    line_xy: Floats | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return self.inlines.count, self.crosslines.count

    @property
    def cell_count(self) -> int:
        return self.inlines.count * self.crosslines.count

    @property
    def has_coordinates(self) -> bool:
        return self.affine is not None or self.line_xy is not None

    def lines_of(self, cells: AnyIntegers) -> LinePosition:
        row, column = np.divmod(cells, self.crosslines.count)
        return LinePosition(self.inlines.at(row), self.crosslines.at(column))

    def cells_at(self, inline: ArrayLike, crossline: ArrayLike, exact: bool = False) -> Integers:
        """The nearest cells or, with `exact`, those with these very numbers; -1 for none."""
        find = Axis.exact if exact else Axis.nearest
        row = find(self.inlines, inline)
        column = find(self.crosslines, crossline)
        outside = (row < 0) | (column < 0)
        return np.where(outside, OUTSIDE, row * self.crosslines.count + column)

    def to_map(self, inline: ArrayLike, crossline: ArrayLike) -> MapPosition:
        """X and Y; without coordinates, the crossline and inline numbers stand in."""
        inlines, crosslines = np.broadcast_arrays(inline, crossline)
        if self.line_xy is not None:
            cells = self.cells_at(inlines, crosslines)
            on_line = cells >= 0
            points = np.where(on_line[..., None], self.line_xy[cells], np.nan)
            return MapPosition(points[..., 0], points[..., 1])
        if self.affine is None:
            return MapPosition(crosslines.astype(np.float64), inlines.astype(np.float64))
        origin, per_inline, per_crossline = self.affine
        x = origin[0] + per_inline[0] * inlines + per_crossline[0] * crosslines
        y = origin[1] + per_inline[1] * inlines + per_crossline[1] * crosslines
        return MapPosition(x, y)

    def to_lines(self, x: AnyFloats | float, y: AnyFloats | float) -> LinePosition:
        """Fractional inline and crossline numbers; the inverse of `to_map`."""
        if self.line_xy is not None:
            return self._nearest_on_line(self.line_xy, np.stack([x, y], axis=-1))
        if self.affine is None:
            return LinePosition(np.asarray(y, np.float64), np.asarray(x, np.float64))
        origin = self.affine[0]
        east = x - origin[0]
        north = y - origin[1]
        per_east, per_north = np.linalg.inv(self.affine[1:])
        inline = per_east[0] * east + per_north[0] * north
        crossline = per_east[1] * east + per_north[1] * north
        return LinePosition(inline, crossline)

    def _nearest_on_line(self, line_xy: Floats, points: AnyFloats) -> LinePosition:
        """The trace of a 2D line that is nearest to each point; NaN if none is within reach."""
        from scipy.spatial import KDTree

        located_cells = np.flatnonzero(np.isfinite(line_xy[:, 0]))
        trace_xy = line_xy[located_cells]
        reach = _LINE_REACH_METRES
        if len(trace_xy) > 1:
            reach = max(reach, _LINE_REACH_SPACINGS * median_spacing(trace_xy))
        distance, nearest = KDTree(trace_xy).query(np.nan_to_num(points, nan=FAR_AWAY))
        near = distance <= reach
        inline, crossline = self.lines_of(located_cells[nearest])
        return LinePosition(np.where(near, inline, np.nan), np.where(near, crossline, np.nan))

    def cell_area(self) -> float | None:
        """Square metres; None for a 2D line, or a volume without coordinates."""
        if self.affine is None:
            return None
        per_line_number = abs(float(np.linalg.det(self.affine[1:])))
        return per_line_number * self.inlines.step * self.crosslines.step


def median_spacing(points: Floats) -> float:
    """The usual distance from one row of X and Y to the next. It takes at least two rows."""
    steps = np.diff(points, axis=0)
    return float(np.median(np.hypot(steps[:, 0], steps[:, 1])))


class AffineFit(NamedTuple):
    affine: Floats | None  # As `Grid.affine`; None if the points span no area.
    misfit: float  # The largest, in map units.


def fit_affine(inline: ArrayLike, crossline: ArrayLike, x: ArrayLike, y: ArrayLike) -> AffineFit:
    """The least-squares map transform of a grid, from traces whose positions are known."""
    lines = np.column_stack([inline, crossline])
    points = np.column_stack([x, y])
    mean_line = lines.mean(axis=0)
    mean_point = points.mean(axis=0)
    slopes, _, rank, _ = np.linalg.lstsq(lines - mean_line, points - mean_point, rcond=None)
    # The determinant is the product of the two spacings and the sine of the angle between them.
    spacings = np.hypot(slopes[:, 0], slopes[:, 1])
    least_area = _LEAST_SINE_BETWEEN_LINES * np.prod(spacings) + 1e-12
    if rank < 2 or abs(np.linalg.det(slopes)) <= least_area:
        return AffineFit(None, 0.0)
    origin = mean_point - mean_line @ slopes
    errors = origin + lines @ slopes - points
    misfit = np.hypot(errors[:, 0], errors[:, 1]).max()
    return AffineFit(np.vstack([origin, slopes]), float(misfit))
