"""The lines of a LAS data section as rows, with one cell for each curve."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import quote
from lithocube.formats.text.lines import SPACES, splitter

EXPORT_AGAIN = "Export the file again, or correct its list of curves."

_BEFORE_RUN_ON_MINUS = re.compile(r"(?<=\d)(?=-\.?\d)")  # The join in 100.5-999.25
_TWO_NUMBERS = re.compile(r"-?\d*\.\d+\.\d+")  # 100.5200.5


@dataclass
class RowMaker:
    """It keeps its place between calls, since a wrapped row may span two blocks of lines."""

    separator: str
    width: int
    wrapped: bool  # Each row runs over several lines.
    broken: list[str] = field(default_factory=list)  # Lines with too few values, or too many.
    pending: list[str] = field(default_factory=list)  # The cells of an unfinished wrapped row.

    def rows_in(self, lines: Iterable[str]) -> list[list[str]]:
        rows = self._wrapped_rows(lines) if self.wrapped else self._unwrapped_rows(lines)
        return list(rows)

    def finish(self) -> None:
        """At the end of the data, an unfinished row is a broken one."""
        if self.pending:
            self.broken.append(" ".join(self.pending))

    def _unwrapped_rows(self, lines: Iterable[str]) -> Iterator[list[str]]:
        split = splitter(self.separator)
        for line in lines:
            cells = split(line)
            if len(cells) != self.width:
                cells = untangled(cells, self.separator)
            if len(cells) == self.width:
                yield cells
            else:
                self.broken.append(line)

    def _wrapped_rows(self, lines: Iterable[str]) -> Iterator[list[str]]:
        split = splitter(self.separator)
        for line in lines:
            self.pending += untangled(split(line), self.separator)
            if len(self.pending) > self.width:
                raise _slipped(self.width, line)
            if len(self.pending) == self.width:
                yield self.pending
                self.pending = []


def untangled(cells: list[str], separator: str) -> list[str]:
    """One cell for each value, in spite of a separator at the end or of missing spaces.

    Numbers too wide for their columns run together, and only a minus sign shows the join.
    """
    if separator != SPACES:
        return cells if cells[-1].strip() else cells[:-1]
    values = []
    for cell in cells:
        parts = _BEFORE_RUN_ON_MINUS.split(cell) if "." in cell else [cell]
        for part in parts:
            values.append(part)
            if _TWO_NUMBERS.fullmatch(part):  # Neither can be read, but each fills a column.
                values.append(part)
    return values


def check_wrapped_starts(lines: Iterable[str], separator: str, width: int) -> None:
    """If a row does not start with a lone depth, as the first does, the columns have slipped."""
    maker = RowMaker(separator, width, wrapped=True)
    for line in lines:
        starts_row = not maker.pending
        finished = maker.rows_in([line])
        is_lone_depth = len(maker.pending) == 1 and not finished
        if starts_row and not is_lone_depth:
            raise _slipped(width, line)


def _slipped(width: int, line: str) -> LithocubeError:
    return LithocubeError(
        f"The wrapped rows do not fit the {width} curves at {quote(line)}.", EXPORT_AGAIN
    )
