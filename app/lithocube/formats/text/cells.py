"""Lines into cells, and cells into columns of numbers."""

import csv
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from lithocube.base.errors import require
from lithocube.rockphysics.attributes import NO_DATA_SIZE

Splitter = Callable[[str], list[str]]

MOST_COLUMNS = 5000
MOST_CELLS = 200_000_000
USUAL_NULLS = (-999.25, -999.0, -9999.0, -9999.25, -999.99, -9999.99, -99999.0, -999999.0)

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d*)?"),
}
_BLANK = re.compile(
    r"|[-+]?(?:nan|inf|infinity|1\.#\w+)|#?n/?a|\(?null\)?|none|undef(?:ined)?|[-–—*.?]+|#.+[!?]",
    re.IGNORECASE,
)
_QUOTED = re.compile(r""""([^"]*)"(?!\S)|'([^']*)'(?!\S)|(\S+)""")
_OPENS_CELL = re.compile(r'(?:^|[,;\t])"[^"]+$')
_CLOSES_CELL = re.compile(r'[^"]*"(?:[,;\t]|$)')
_MOST_BREAKS = 5
_LONGEST_NUMBER = 64


def to_number(cell: str, decimal: str = ".") -> float | None:
    """NaN for the ways of writing "no value"; None for other text."""
    cell = cell.strip()
    if not cell.isascii():  # Full-width digits, hard spaces and the true minus sign.
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if len(cell) > _LONGEST_NUMBER:
        return None
    if _GROUPED[decimal].fullmatch(cell):
        cell = re.sub(rf"[^-\d{decimal}]", "", cell)
    if (decimal == "." or "." not in cell) and _NUMBER.fullmatch(
        plain := cell.replace(decimal, ".")
    ):
        return float(plain.lower().replace("d", "e"))
    return math.nan if is_blank(cell) else None


def is_blank(cell: str) -> bool:
    return bool(_BLANK.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    values = (to_number(cell, mark) for mark in ".,")
    return any(value is not None and not math.isnan(value) for value in values)


def split_on_spaces(line: str) -> list[str]:
    if '"' not in line and "'" not in line:
        return line.split()
    return ["".join(groups).strip() for groups in _QUOTED.findall(line)]


def _split_on(separator: str, line: str) -> list[str]:
    if '"' in line and len(line) < csv.field_size_limit():
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator)


def join_quoted_lines(block: str) -> str:
    """A spreadsheet's cell may hold line breaks, inside quotes."""
    if '"' not in block:
        return block
    lines = block.split("\n")
    odd = [at for at, line in enumerate(lines) if line.count('"') % 2]
    for start, stop in zip(odd[::2], odd[1::2], strict=False):
        opens = _OPENS_CELL.search(lines[start]) and _CLOSES_CELL.match(lines[stop])
        if opens and stop - start <= _MOST_BREAKS:
            lines[start : stop + 1] = [" ".join(lines[start : stop + 1])] + [""] * (stop - start)
    return "\n".join(lines)


def splitter(separator: str) -> Splitter:
    require(
        len(separator) == 1 and not separator.isalnum() and separator not in '"\r\n\0.-',
        f"{separator!r} cannot separate columns.",
        'Set "text": {"separator": ...} to one character, such as "," or " ".',
    )
    return split_on_spaces if separator == " " else partial(_split_on, separator)


@dataclass
class Column:
    """`values` is NaN where a cell is blank or text; `words` counts the cells that are text."""

    values: np.ndarray
    words: int = 0
    example: str = ""

    @property
    def is_text(self) -> bool:
        return self.words > 0 and self.words > int(np.count_nonzero(~np.isnan(self.values)))

    @property
    def has_numbers(self) -> bool:
        return not self.is_text and not np.isnan(self.values).all()


def to_column(cells: Sequence[str], decimal: str) -> Column:
    joined = "\n".join(cells)
    if "_" not in joined and (decimal == "." or "." not in joined):  # float() takes "15_9".
        try:
            plain = cells if decimal == "." else joined.replace(",", ".").split("\n")
            return Column(np.array(plain, np.float64))
        except ValueError:
            pass
    known = {cell: to_number(cell, decimal) for cell in set(cells)}
    values = [known[cell] for cell in cells]
    words = values.count(None)
    return Column(np.array(values, np.float64), words, cells[values.index(None)] if words else "")


def plain_columns(
    lines: list[str], separator: str, decimal: str, words: Sequence[str]
) -> list[Column] | None:
    """The fast way. `words` has "" for a column of numbers, else the word in its every row."""
    if decimal == ",":
        text = "\n".join(lines)
        if "." in text or separator == ",":
            return None
        lines = text.replace(",", ".").split("\n")
    fields = [(str(at), f"U{len(word) + 1}" if word else "f8") for at, word in enumerate(words)]
    try:
        rows = np.loadtxt(lines, fields, None, separator.strip(" ") or None, ndmin=1)
    except ValueError:
        return None
    named = list(zip(words, (rows[name] for name, _ in fields), strict=True))
    if rows.size != len(lines) or any(word and (cells != word).any() for word, cells in named):
        return None
    return [
        Column(np.full(rows.size, np.nan), rows.size, word) if word else Column(cells.copy())
        for word, cells in named
    ]


class ColumnBuilder:
    """Gathers columns block by block, within the size limits."""

    def __init__(self, width: int, decimal: str) -> None:
        check_width(width)
        self.decimal = decimal
        self.rows = 0
        self._pieces: list[list[Column]] = [[] for _ in range(width)]

    def add_rows(self, rows: Sequence[Sequence[str]]) -> None:
        if rows:
            self.add([to_column(cells, self.decimal) for cells in zip(*rows, strict=True)])

    def add(self, columns: list[Column]) -> None:
        self.rows += columns[0].values.size
        require(
            self.rows * len(columns) <= MOST_CELLS,
            f"The file holds more than {MOST_CELLS // 1_000_000} million values.",
            "Export a smaller area, or fewer columns.",
        )
        for pieces, column in zip(self._pieces, columns, strict=True):
            pieces.append(column)

    def finish(self) -> list[Column]:
        columns = []
        for pieces in self._pieces:
            values = np.concatenate([np.empty(0), *(piece.values for piece in pieces)])
            values[np.abs(values) >= 0.999 * NO_DATA_SIZE] = np.nan  # 1e30 in single precision too.
            example = next((piece.example for piece in pieces if piece.words), "")
            columns.append(Column(values, sum(piece.words for piece in pieces), example))
            pieces.clear()
        return columns


def check_width(width: int) -> None:
    require(width <= MOST_COLUMNS, f"There are more than {MOST_COLUMNS} columns.", "Export fewer.")


def null_cells(values: np.ndarray, nulls: Iterable[float] = USUAL_NULLS) -> np.ndarray:
    """Where a null stands. An elevation that only passes through -999 is not one."""
    found = np.zeros(values.shape, bool)
    for null in nulls:
        equal = values == null
        if count := np.count_nonzero(equal):
            near = values[np.abs(values - null) <= 2]
            if count > 2 * min(np.count_nonzero(near < null), np.count_nonzero(near > null)):
                found |= equal
    return found


def distinct_names(names: Iterable[str], blank: str) -> list[str]:
    """A repeated name gets :2, :3 and so on; a missing one is `blank` and its position."""
    counts: dict[str, int] = {}
    result = []
    for position, name in enumerate(names, 1):
        name = unique = name or f"{blank} {position}"
        while unique.casefold() in counts:
            counts[name.casefold()] += 1
            unique = f"{name}:{counts[name.casefold()]}"
        counts[unique.casefold()] = 1
        result.append(unique)
    return result
