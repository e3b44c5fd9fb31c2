"""Filling the cells of a polygon table, a row at a time."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Bytes, Floats
from lithocube.jit.kernels import inner_kernel, kernel
from lithocube.schemes.polygons.table_layout import FIRST_EDGE, LAST_EDGE, SLACK, Polygons


class Canvas(NamedTuple):
    """Both are [row, column]. `behind` keeps what an edge cell covered."""

    cells: Bytes
    behind: Bytes


class _RowMarks(NamedTuple):
    """Flags for each column, for one polygon in one row. They are cleared as they are used."""

    touched: Bytes  # An edge passes through the cell.
    flips: Bytes  # The row's centre line enters or leaves the polygon at the cells from here.


def paint(polygons: Polygons, size: int) -> Canvas:
    """The cells of a table, from polygons whose edges are measured in cells."""
    canvas = Canvas(cells=np.zeros((size, size), np.uint8), behind=np.zeros((size, size), np.uint8))
    # Allocating inside a kernel would slow its compilation.
    marks = _RowMarks(touched=np.zeros(size + 1, np.uint8), flips=np.zeros(size + 1, np.uint8))
    _paint(polygons, marks, canvas)
    return canvas


@kernel
def _paint(polygons: Polygons, marks: _RowMarks, canvas: Canvas) -> None:
    """From the last polygon to the first, so that the first ends up on top."""
    size = len(canvas.cells)
    polygon_count = len(polygons.answers)
    for row in range(size):
        for polygon in range(polygon_count - 1, -1, -1):
            bucket = row * polygon_count + polygon
            leftmost = size
            rightmost = -1
            for edge in range(polygons.starts[bucket], polygons.starts[bucket + 1]):
                left, right = _mark_edge(polygons.edges, edge, row, size, marks)
                leftmost = min(leftmost, left)
                rightmost = max(rightmost, right)
            if leftmost <= rightmost:
                _paint_span(polygons, polygon, row, leftmost, rightmost, marks, canvas)


@inner_kernel
def _mark_edge(edges: Floats, edge: int, row: int, size: int, marks: _RowMarks) -> tuple[int, int]:
    """Mark the cells of a row that an edge touches; return the first and last of their columns."""
    ax = edges[edge, 0]
    ay = edges[edge, 1]
    bx = edges[edge, 2]
    by = edges[edge, 3]
    x_entering = ax
    x_leaving = bx
    is_level = by - ay <= SLACK
    if not is_level:
        share_at_bottom = max(0.0, (row - SLACK - ay) / (by - ay))
        share_at_top = min(1.0, (row + 1 + SLACK - ay) / (by - ay))
        x_entering = ax + (bx - ax) * share_at_bottom
        x_leaving = ax + (bx - ax) * share_at_top
    left = max(0, int(min(x_entering, x_leaving) - SLACK))
    right = min(size - 1, int(max(x_entering, x_leaving) + SLACK))
    for column in range(left, right + 1):
        marks.touched[column] = 1
    if ay <= row + 0.5 < by:
        marks.flips[left] ^= 1  # Any of the touched cells would do: none of them is filled.
    return left, right


@inner_kernel
def _paint_span(
    polygons: Polygons,
    polygon: int,
    row: int,
    leftmost: int,
    rightmost: int,
    marks: _RowMarks,
    canvas: Canvas,
) -> None:
    """Paint one polygon's edge cells in a row, and the cells inside it that lie between them."""
    cells = canvas.cells[row]
    behind = canvas.behind[row]
    answer = polygons.answers[polygon]
    inside = 0
    for column in range(leftmost, rightmost + 1):
        inside ^= marks.flips[column]
        if marks.touched[column]:
            behind[column] = cells[column]
            cells[column] = min(FIRST_EDGE + polygon, LAST_EDGE)
        elif inside and not polygons.combine_bits:
            cells[column] = answer
        elif inside and cells[column] < FIRST_EDGE:
            cells[column] |= answer
        elif inside:
            cells[column] = FIRST_EDGE  # A later polygon's edge is here, so all must be tested.
        marks.touched[column] = 0
        marks.flips[column] = 0
