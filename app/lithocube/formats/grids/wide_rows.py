"""Unnamed columns of X, Y, line, trace and z, followed by attributes such as an amplitude."""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.formats.grids.picks import LARGEST_Z
from lithocube.formats.tables.usual_orders import horizon_order
from lithocube.formats.text.cells import null_cells

_USUAL_COLUMNS = 5
LEAST_COLUMNS = _USUAL_COLUMNS + 1
_LEAST_ROWS = 4  # Fewer would fit any map transform.
_SMALLEST_COORDINATE = 20_000  # Beyond any depth or line number.


def wide_columns(columns: Floats) -> dict[str, int]:
    """Each role's position in `columns[column, row]`; empty unless the values bear it out."""
    missing = np.isnan(columns[:_USUAL_COLUMNS]).any(axis=0)
    columns = columns[:, ~missing]
    if columns.shape[1] < _LEAST_ROWS:
        return {}
    roles = {role: at for at, role in enumerate(horizon_order(columns[:_USUAL_COLUMNS]))}
    if not roles or not _are_traces(columns, roles):
        return {}
    if _could_be_z(columns[roles["z"]]):
        return roles
    others = [at for at in range(_USUAL_COLUMNS, len(columns)) if _could_be_z(columns[at])]
    return roles | {"z": others[0]} if len(others) == 1 else {}


def _are_traces(columns: Floats, roles: dict[str, int]) -> bool:
    """A well's samples may have a map position and whole numbers too, but all the same ones."""
    xy = columns[[roles["x"], roles["y"]]]
    lines = columns[[roles["inline"], roles["crossline"]]]
    mostly_moves = np.diff(lines).any(axis=0).mean() > 0.5 and np.diff(xy).any(axis=0).mean() > 0.5
    return bool(mostly_moves and np.abs(xy).max() > _SMALLEST_COORDINATE)


def _could_be_z(values: Floats) -> bool:
    """An amplitude changes its sign, and a time seldom does."""
    picks = values[~null_cells(values) & (np.abs(values) < LARGEST_Z)]
    return bool(np.all(picks >= 0) or np.all(picks <= 0))
