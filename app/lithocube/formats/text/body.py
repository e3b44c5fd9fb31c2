"""The lines below a table's header, as rows of equal width and as columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Mask
from lithocube.base.errors import require
from lithocube.formats.findings import Findings, counted, quote
from lithocube.formats.text.cells import DecimalMark, has_number, is_number, is_word
from lithocube.formats.text.columns import (
    Column,
    ColumnBuilder,
    columns_from_plain_lines,
    columns_from_rows,
)
from lithocube.formats.text.first_row import no_table
from lithocube.formats.text.lines import (
    COMMENT_MARKS,
    FILLER,
    SPACES,
    Splitter,
    is_comment,
    uncomment,
)
from lithocube.formats.text.tags import CellTags

_END_MARKS = {"EOB", "EOD", "EOF", "END"}
_HOPELESS_LINES = 2000  # Reading stops once the lines without data outnumber the rows by this.

_DIGIT = re.compile(r"\d")
_TOTAL_ROW = re.compile(r'"?(total|sum|average|mean):?"?\s*([,;\t]|\s\d)', re.IGNORECASE)


class ParsedLines(NamedTuple):
    rows: list[list[str]]
    columns: list[Column]


@dataclass
class Body:
    """How the lines below the header are written, and what was amiss in those read so far."""

    split: Splitter
    separator: str
    decimal: DecimalMark
    width: int  # Cells on a line.
    commented: bool  # Every row stands behind a comment mark.
    records: int = 1  # Side by side on each line.
    blocks: list[str] = field(default_factory=list)  # The text, kept for reading names from.
    left_out: list[str] = field(default_factory=list)
    short_rows: int = 0
    all_numbers: bool = False  # No column holds names, so a word belongs to a remark.
    tags: CellTags = field(default_factory=CellTags)

    @property
    def column_count(self) -> int:
        return self.width // self.records

    def read(self, blocks: Iterable[str], findings: Findings) -> list[Column]:
        builder = ColumnBuilder(self.column_count)
        labels = [""] * self.column_count
        for block in blocks:
            lines = self.lines_in(block)
            if not lines:
                continue
            self.blocks.append(block)
            columns = self._plain_columns(lines, labels)
            if columns is None:
                columns = self.parse(lines).columns
                # Labels such as Charisma's "INLINE :" repeat, and let later blocks go the fast way.
                labels = [_label_of(column) for column in columns] or labels
            builder.add(columns)
            if len(self.left_out) > builder.row_count + _HOPELESS_LINES:
                break
        self._report(builder.row_count, findings)
        return builder.finish()

    def lines_in(self, block: str) -> list[str]:
        """Those that may hold data: not comments, empty rows, or a total at the end."""
        lines = block.split("\n")
        if self.commented:
            lines = [uncomment(line) for line in lines]
        elif any(mark in block for mark in COMMENT_MARKS):
            comments = filter(is_comment, lines)
            self.left_out += [line for line in comments if _DIGIT.search(line)]
            lines = [line for line in lines if not is_comment(line)]
        lines = [line for line in lines if line.strip(FILLER)]
        if lines and _TOTAL_ROW.match(lines[-1]):
            self.left_out.append(lines.pop())
        return lines

    def parse(self, lines: list[str]) -> ParsedLines:
        """The general way to read lines. It leaves out the rows that hold no number."""
        rows = self._rows(lines)
        columns = self._columns(rows)
        empty = _rows_without_numbers(columns)
        if rows and empty.any():
            self.left_out += [" ".join(rows[at]) for at in np.flatnonzero(empty)]
            rows = [rows[at] for at in np.flatnonzero(~empty)]
            columns = self._columns(rows)
        return ParsedLines(rows, columns)

    def _columns(self, rows: list[list[str]]) -> list[Column]:
        return self.tags.read(rows, columns_from_rows(rows, self.decimal), self.decimal)

    def _plain_columns(self, lines: list[str], labels: list[str]) -> list[Column] | None:
        """The fast way; None for lines that need `parse`."""
        if self.records > 1 or self.tags.unit_columns:
            return None
        columns = columns_from_plain_lines(lines, self.separator, self.decimal, labels)
        if not columns or _rows_without_numbers(columns).any():
            return None
        return columns

    def _rows(self, lines: list[str]) -> list[list[str]]:
        rows = list(map(self.split, lines))
        widths = set(map(len, rows))
        if widths != {self.width}:
            fitted = map(self._fit, rows)
            rows = [row for row in fitted if row]
        if self.records == 1:
            return rows
        size = self.column_count
        records = []
        for row in rows:
            records += [row[start : start + size] for start in range(0, self.width, size)]
        return [record for record in records if any(record)]

    def _fit(self, row: list[str]) -> list[str]:
        """The row cut or padded to the table's width; nothing if it is to be left out."""
        missing = self.width - len(row)
        surplus = "".join(row[self.width :]).strip()
        if missing <= 0 and not surplus:
            return row[: self.width]
        if self.all_numbers and any(map(is_word, row)):
            return self._without_remark(row)
        if not has_number(row) or (missing > 0 and self._is_prose(row)):
            self.left_out.append(" ".join(row))
            return []
        is_last_record = self.records > 1 and len(row) * self.records == self.width
        # Between spaces, nothing shows which of the cells is missing.
        can_pad = self.separator != SPACES or is_last_record
        require(
            missing > 0 and can_pad,
            f"The row {quote(self.separator.join(row))} has {counted(len(row), 'cell')}, "
            f"and the table has {self.width} columns.",
            'Fill empty cells, quote names, or set "text": {"separator": ...}.',
        )
        if not is_last_record:
            self.short_rows += 1
        return row + [""] * missing

    def _without_remark(self, row: list[str]) -> list[str]:
        """The numbers that a remark follows or precedes; nothing if the line is all remark."""
        surplus = len(row) - self.width
        if surplus > 0 and is_word(row[self.width]) and all(map(is_number, row[: self.width])):
            return row[: self.width]
        if surplus > 0 and not has_number(row[:surplus]) and all(map(is_number, row[surplus:])):
            return row[surplus:]
        self.left_out.append(" ".join(row))
        return []

    def _is_prose(self, row: list[str]) -> bool:
        return self.separator == SPACES and not is_number(row[0]) and not is_number(row[-1])

    def _report(self, row_count: int, findings: Findings) -> None:
        left_out = [line for line in self.left_out if line.strip().upper() not in _END_MARKS]
        # Under known headings, it is a report with many remarks or absent tops, and not prose.
        is_prose = len(left_out) > row_count + 1 and not self.tags.has_known_headings
        if row_count == 0 or is_prose:
            raise no_table()
        if left_out:
            lines = counted(len(left_out), "line")
            findings.warn(f"Left out {lines} without data, such as {quote(left_out[0])}.")
        findings.extend(self.tags.warnings, ())
        if self.short_rows:
            findings.warn(f"The last cells are missing in {counted(self.short_rows, 'row')}.")


def _rows_without_numbers(columns: list[Column]) -> Mask:
    missing = [np.isnan(column.values) for column in columns]
    return np.asarray(np.all(missing, axis=0))


def _label_of(column: Column) -> str:
    """The word to expect in a column that is all words; else nothing."""
    return column.example if column.words == column.values.size else ""
