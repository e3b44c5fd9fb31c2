"""Contour lines of values on a lattice, by marching squares.

pyqtgraph's `isocurve` visits each cell in Python, and takes twenty times as long.
"""

import numpy as np

from lithocube.base.arrays import AnyFloats, Floats, Integers

# A cell's corners as (column, row) steps from its first, once around and back to the start.
_CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])


def contour(values: AnyFloats, level: float, x: AnyFloats, y: AnyFloats) -> Floats:
    """[segment, 4] end points where `values[row, column]` crosses a level. NaN breaks the line.

    `x` is the position of each column, and `y` of each row.
    """
    rows, columns = _crossed_cells(values, level)
    corner_rows = rows[:, None] + _CORNERS[:4, 1]
    corner_columns = columns[:, None] + _CORNERS[:4, 0]
    at_start = values[corner_rows, corner_columns] - level  # [cell, side]
    at_end = np.roll(at_start, -1, axis=1)

    changes_sign = (at_start > 0) != (at_end > 0)
    complete = np.isfinite(at_start).all(axis=1, keepdims=True)
    cell, side = np.nonzero(changes_sign & complete)
    share = at_start[cell, side] / (at_start[cell, side] - at_end[cell, side])
    in_cell = _CORNERS[side] + (_CORNERS[side + 1] - _CORNERS[side]) * share[:, None]

    crossing_x = np.interp(columns[cell] + in_cell[:, 0], np.arange(x.size), x)
    crossing_y = np.interp(rows[cell] + in_cell[:, 1], np.arange(y.size), y)
    # A cell's rim is crossed two or four times, so the crossings pair up in order.
    return np.column_stack([crossing_x, crossing_y]).reshape(-1, 4)


def _crossed_cells(values: AnyFloats, level: float) -> tuple[Integers, Integers]:
    """The rows and columns of the cells that have some corners above the level, but not all."""
    above = (values > level).view(np.uint8)
    corners_above = above[:-1, :-1] + above[:-1, 1:] + above[1:, 1:] + above[1:, :-1]
    rows, columns = np.nonzero(corners_above % 4)
    return rows, columns
