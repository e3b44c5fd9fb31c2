"""The names and colours of the grid's cells."""

from typing import NamedTuple

from lithocube.rockphysics.attributes import describe
from lithocube.schemes.grid.axis import MOST_BINS, GridAxis
from lithocube.schemes.legend import Legend, LithoClass, blend

_LOWER_LEFT = "#fbf3c4"
_UPPER_LEFT = "#d1311f"
_LOWER_RIGHT = "#1f8fc4"
_UPPER_RIGHT = "#2a1a52"


class _Bin(NamedTuple):
    number: int
    share: float  # How far along its axis it lies, from 0 to 1.
    words: str


def cell_code(column: int, row: int) -> int:
    return MOST_BINS * column + row


def cell_legend(x: GridAxis, y: GridAxis) -> Legend:
    """Colours blend between four corners, so that neighbouring cells look alike."""
    columns = _bins_of(x)
    rows = _bins_of(y)
    return tuple(_cell(column, row) for column in columns for row in rows)


def _cell(column: _Bin, row: _Bin) -> LithoClass:
    left = blend(_LOWER_LEFT, _UPPER_LEFT, row.share)
    right = blend(_LOWER_RIGHT, _UPPER_RIGHT, row.share)
    return LithoClass(
        code=cell_code(column.number, row.number),
        name=f"{column.words}, {row.words}",
        color=blend(left, right, column.share),
    )


def _bins_of(axis: GridAxis) -> list[_Bin]:
    edges = axis.edges()
    label = describe(axis.attribute).label
    last = max(axis.bins - 1, 1)
    return [
        _Bin(number, number / last, f"{label} {edges[number]:.4g} to {edges[number + 1]:.4g}")
        for number in range(axis.bins)
    ]
