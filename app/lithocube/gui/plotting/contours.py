"""Contour lines of values on a lattice."""

import numpy as np

_STEPS = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])


def contour(values: np.ndarray, level: float, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """[segment, 4] end points where `values[row, column]` crosses a level. NaN breaks the line."""
    high = (values > level).view(np.uint8)
    rows, columns = np.nonzero((high[:-1, :-1] + high[:-1, 1:] + high[1:, 1:] + high[1:, :-1]) % 4)
    here = values[rows[:, None] + _STEPS[:4, 1], columns[:, None] + _STEPS[:4, 0]] - level
    following = np.roll(here, -1, axis=1)
    # A cell's rim is crossed two or four times, so the crossings pair up in order.
    cell, side = np.nonzero(
        ((here > 0) != (following > 0)) & np.isfinite(here).all(axis=1, keepdims=True)
    )
    share = here[cell, side] / (here[cell, side] - following[cell, side])
    inside = _STEPS[side] + (_STEPS[side + 1] - _STEPS[side]) * share[:, None]
    across = np.interp(columns[cell] + inside[:, 0], np.arange(x.size), x)
    down = np.interp(rows[cell] + inside[:, 1], np.arange(y.size), y)
    return np.column_stack([across, down]).reshape(-1, 4)
