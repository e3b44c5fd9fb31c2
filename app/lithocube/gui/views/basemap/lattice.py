"""Lines over a survey's bins, no finer than the screen can show them.

So the work for a frame depends on the size of the view, and not on that of the survey.
"""

import math
from typing import NamedTuple

import numpy as np
from PyQt6.QtGui import QPen

from lithocube.base.arrays import Floats, Mask
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.items import Line
from lithocube.survey.grid import Axis, Grid

_FINEST_PIXELS = 2.5


class Patch(NamedTuple):
    """Every few bins of those in view."""

    grid: Grid
    rows: "slice[int, int, int]"
    columns: "slice[int, int, int]"
    bin_pixels: float  # The area on screen that each of them stands for.

    @staticmethod
    def in_view(grid: Grid, plot: Canvas) -> "Patch":
        (west, east), (south, north) = plot.limits
        corners_x = np.array([west, west, east, east])
        corners_y = np.array([south, north, south, north])
        inlines, crosslines = grid.to_lines(corners_x, corners_y)
        steps = grid.to_map([0, grid.inlines.step, 0], [0, 0, grid.crosslines.step])
        first, *neighbours = plot.to_pixels(np.column_stack(steps))
        row_pixels, column_pixels = np.hypot(*(np.array(neighbours) - first).T).tolist()
        rows = _part(grid.inlines, inlines, row_pixels)
        columns = _part(grid.crosslines, crosslines, column_pixels)
        return Patch(grid, rows, columns, row_pixels * rows.step * column_pixels * columns.step)

    def on_map(self, segments: Floats) -> Floats:
        """[segment, end, x y], from [segment, 4] columns and rows of the patch."""
        columns, rows = segments.reshape(-1, 2).T
        grid = self.grid
        inline = grid.inlines.start + grid.inlines.step * (self.rows.start + self.rows.step * rows)
        positions = self.columns.start + self.columns.step * columns
        crossline = grid.crosslines.start + grid.crosslines.step * positions
        return np.column_stack(grid.to_map(inline, crossline)).reshape(-1, 2, 2)


def _part(axis: Axis, numbers: Floats, pixels_apart: float) -> "slice[int, int, int]":
    """It starts at a multiple of its stride, so that panning keeps the same bins."""
    stride = max(1, math.ceil(_FINEST_PIXELS / max(pixels_apart, 1e-9)))
    first = max(0, axis.clamp(numbers.min()) // stride - 1) * stride
    return slice(first, axis.clamp(numbers.max()) + 2 * stride, stride)


def is_areal(grid: Grid) -> bool:
    return grid.line_xy is None and 1 not in grid.shape


def edges_of(inside: Mask) -> Floats:
    """[segment, 4] columns and rows of the ends of the bin edges round what is inside."""
    padded = np.pad(inside, 1)
    rows, columns = np.nonzero(padded[1:, 1:-1] != padded[:-1, 1:-1])
    across = np.column_stack([columns, rows, columns + 1, rows])
    rows, columns = np.nonzero(padded[1:-1, 1:] != padded[1:-1, :-1])
    down = np.column_stack([columns, rows, columns, rows + 1])
    return np.vstack([across, down]).astype(np.float64) - 0.5


def broken_line(segments: Floats, stroke: QPen) -> Line:
    """Of [segment, end, x y]."""
    breaks = np.full((len(segments), 1, 2), np.nan)
    x, y = np.concatenate([segments, breaks], axis=1).reshape(-1, 2).T
    return Line(x, y, stroke)
