"""Cells into columns of numbers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.formats.text.cells import DecimalMark, to_number
from lithocube.formats.text.lines import SPACES
from lithocube.rockphysics.attributes import NO_DATA_SIZE

MOST_COLUMNS = 5000
MOST_CELLS = 200_000_000

_SMALLEST_NO_DATA = 0.999 * NO_DATA_SIZE  # So that 1e30 counts after single precision too.


@dataclass
class Column:
    """`values` is NaN where a cell is blank or text."""

    values: Floats
    words: int = 0  # How many cells are text.
    example: str = ""  # The first of them.
    has_directions: bool = False  # Its signs come from the letters N, S, E and W.

    @property
    def is_text(self) -> bool:
        """Whether it has more words than numbers."""
        return self.words > 0 and self.words > int(np.count_nonzero(~np.isnan(self.values)))

    @property
    def has_numbers(self) -> bool:
        return not self.is_text and not np.isnan(self.values).all()


def columns_from_rows(rows: Sequence[Sequence[str]], decimal: DecimalMark) -> list[Column]:
    """The general way, for rows of equal length that are already split into cells."""
    return [_to_column(cells, decimal) for cells in zip(*rows, strict=True)]


def _to_column(cells: Sequence[str], decimal: DecimalMark) -> Column:
    numbers = _plain_numbers(cells, decimal)
    if numbers is not None:
        return Column(numbers)
    meanings = {cell: to_number(cell, decimal) for cell in set(cells)}
    values = [meanings[cell] for cell in cells]
    words = values.count(None)
    example = cells[values.index(None)] if words else ""
    return Column(np.array(values, np.float64), words, example)  # numpy makes NaN of None.


def _plain_numbers(cells: Sequence[str], decimal: DecimalMark) -> Floats | None:
    """All the cells converted at once; None if any needs a closer look."""
    joined = "\n".join(cells)
    if "_" in joined:  # float() would take the well 15_9 for 159.
        return None
    if decimal == ",":
        if "." in joined:
            return None
        cells = joined.replace(",", ".").split("\n")
    try:
        return np.array(cells, np.float64)
    except ValueError:
        return None


def columns_from_plain_lines(
    lines: list[str], separator: str, decimal: DecimalMark, labels: Sequence[str]
) -> list[Column] | None:
    """The fast way, through numpy; None if the lines are not as expected.

    `labels` has "" for each column of numbers, and for any other the word in its every row.
    """
    if decimal == ",":
        text = "\n".join(lines)
        if "." in text or separator == ",":
            return None
        lines = text.replace(",", ".").split("\n")
    # With room for one more letter, a longer word cannot be cut down to look like the label.
    types = [f"U{len(label) + 1}" if label else "f8" for label in labels]
    fields = [(str(at), field_type) for at, field_type in enumerate(types)]
    delimiter = None if separator == SPACES else separator
    try:
        rows = np.loadtxt(lines, dtype=fields, comments=None, delimiter=delimiter, ndmin=1)
    except ValueError:
        return None
    if rows.size != len(lines):
        return None
    columns = []
    for at, label in enumerate(labels):
        cells = rows[str(at)]
        if not label:
            columns.append(Column(cells.copy()))
        elif (cells == label).all():
            columns.append(Column(np.full(rows.size, np.nan), rows.size, label))
        else:
            return None
    return columns


class ColumnBuilder:
    """Gathers columns block by block, within the size limits."""

    def __init__(self, width: int) -> None:
        check_width(width)
        self.row_count = 0
        self._pieces: list[list[Column]] = [[] for _ in range(width)]

    def add(self, columns: list[Column]) -> None:
        """Append the columns of the next block. One without rows has none."""
        if not columns:
            return
        self.row_count += columns[0].values.size
        require(
            self.row_count * len(columns) <= MOST_CELLS,
            f"The file holds more than {MOST_CELLS // 1_000_000} million values.",
            "Export a smaller area, or fewer columns.",
        )
        for pieces, column in zip(self._pieces, columns, strict=True):
            pieces.append(column)

    def finish(self) -> list[Column]:
        columns = []
        for pieces in self._pieces:
            columns.append(_joined(pieces))
            pieces.clear()  # So that memory never holds the table twice.
        return columns


def _joined(pieces: list[Column]) -> Column:
    if not pieces:
        return Column(np.empty(0))
    values = np.concatenate([piece.values for piece in pieces])
    values[np.abs(values) >= _SMALLEST_NO_DATA] = np.nan
    words = sum(piece.words for piece in pieces)
    example = next((piece.example for piece in pieces if piece.words), "")
    return Column(values, words, example, any(piece.has_directions for piece in pieces))


def check_width(width: int) -> None:
    require(width <= MOST_COLUMNS, f"There are more than {MOST_COLUMNS} columns.", "Export fewer.")


def distinct_names(names: Iterable[str], blank: str) -> list[str]:
    """A repeated name gets :2, :3 and so on; a missing one is `blank` and its position."""
    uses: dict[str, int] = {}
    distinct = []
    for position, given in enumerate(names, start=1):
        name = given or f"{blank} {position}"
        unique = name
        while unique.casefold() in uses:
            uses[name.casefold()] += 1
            unique = f"{name}:{uses[name.casefold()]}"
        uses[unique.casefold()] = 1
        distinct.append(unique)
    return distinct
