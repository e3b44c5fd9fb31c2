"""The course of an arbitrary line over a volume."""

import dataclasses
import math
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.project.section_lines import SectionLine
from lithocube.survey.grid import Axis, Grid, LinePosition, median_spacing

MOST_COLUMNS = 8000  # A longer line is shown on every second, third... trace.
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_LEAST_BEND = math.radians(20)
_ROUNDING = 1e-3  # Of a step: a line from one trace to another ends on that trace.


class Foot(NamedTuple):
    """The nearest place on a line to each of some points."""

    distance: Floats  # Along the line.
    offset: Floats  # From there to the point.


def trace_spacings(grid: Grid) -> tuple[float, ...]:
    """From a trace to its neighbours: in metres or, with no coordinates, in line numbers."""
    if grid.line_xy is not None:
        placed = grid.line_xy[np.isfinite(grid.line_xy[:, 0])]
        spacing = median_spacing(placed) if len(placed) > 1 else 0.0
        return (spacing or 1.0,)
    per_inline, per_crossline = (1.0, 1.0) if grid.affine is None else np.hypot(*grid.affine[1:].T)
    return float(per_inline * grid.inlines.step), float(per_crossline * grid.crosslines.step)


class Course:
    """Distances run from the line's first point, in the unit of its points."""

    def __init__(self, line: SectionLine, grid: Grid) -> None:
        require(
            line.by_line_numbers or grid.has_coordinates,
            f"Line '{line.name}' is placed by X and Y, and the volume has no coordinates.",
            "Set the volume's X and Y bytes, or draw a line on this volume.",
        )
        self.line = line
        # Without coordinates, a grid's map is its line numbers.
        numbered = dataclasses.replace(grid, affine=None, line_xy=None)
        self._grid = numbered if line.by_line_numbers else grid
        self.spacings = trace_spacings(self._grid)

        points = np.array(line.points, np.float64)
        moves_on = np.diff(points, axis=0, prepend=np.inf).any(axis=1)
        self._points = points[moves_on]
        self._legs = np.diff(self._points, axis=0)
        self._leg_lengths = np.hypot(self._legs[:, 0], self._legs[:, 1])
        self._distances = np.append(0, self._leg_lengths.cumsum())  # Of each point.

    def columns(self) -> Axis:
        """The distances at which traces are taken, as close as the closest traces lie."""
        length = float(self._distances[-1])
        spacing = min(self.spacings)
        step = spacing * math.ceil(length / spacing / MOST_COLUMNS)
        return Axis(0.0, step, int(length / step + _ROUNDING) + 1)

    def lines_at(self, distance: Floats) -> LinePosition:
        x = np.interp(distance, self._distances, self._points[:, 0])
        y = np.interp(distance, self._distances, self._points[:, 1])
        return self._grid.to_lines(x, y)

    def foot_of(self, inline: Floats, crossline: Floats) -> Foot:
        """NaN for a point that has no place."""
        x, y = self._grid.to_map(inline, crossline)
        distance = np.full(x.shape, np.nan)
        offset = np.full(x.shape, np.inf)
        for number, (leg, length) in enumerate(zip(self._legs, self._leg_lengths, strict=True)):
            east = x - self._points[number, 0]
            north = y - self._points[number, 1]
            share = np.clip((east * leg[0] + north * leg[1]) / length**2, 0, 1)
            from_leg = np.hypot(east - share * leg[0], north - share * leg[1])
            is_nearer = from_leg < offset
            distance = np.where(is_nearer, self._distances[number] + share * length, distance)
            offset = np.where(is_nearer, from_leg, offset)
        return Foot(distance, offset)

    def bends(self) -> Floats:
        """The distances at which the line turns sharply, so that dips seem to change."""
        headings = np.unwrap(np.arctan2(self._legs[:, 0], self._legs[:, 1]))
        return self._distances[1:-1][np.abs(np.diff(headings)) >= _LEAST_BEND]

    def heading(self) -> str:
        """Such as "SW to NE". It is empty if that is not known, or the line ends where it began."""
        east, north = self._points[-1] - self._points[0]
        if self.line.by_line_numbers or math.hypot(east, north) < max(self.spacings):
            return ""
        count = len(_COMPASS)
        towards = round(math.atan2(east, north) / math.tau * count)
        return f"{_COMPASS[(towards + count // 2) % count]} to {_COMPASS[towards % count]}"
