"""The one reader of text tables: wells, tops, deviation, time-depth and horizons."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Literal

import numpy as np

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.values import Value
from lithocube.formats.findings import Findings, counted, quote
from lithocube.formats.text import dialect
from lithocube.formats.text.cells import (
    Column,
    ColumnBuilder,
    Splitter,
    distinct_names,
    join_quoted_lines,
    plain_columns,
    splitter,
    to_column,
)
from lithocube.formats.text.encoding import choose_encoding, text_blocks
from lithocube.formats.text.header import read_header

_HEAD_LINES = 2000  # The rows must begin within this many lines.
_SAMPLE_ROWS = 300
_END_MARKS = {"EOB", "EOD", "EOF", "END"}
_TOTAL = re.compile(r'(?i)"?(total|sum|average|mean):?"?\s*([,;\t]|\s\d)')
_FILLER = ' \t;,|"'


class TextOptions(Value, frozen=True):
    """`separator` " " is any white space. `skip_rows` counts lines above the first row of data."""

    encoding: str | None = None
    separator: str | None = None
    decimal: Literal[".", ","] | None = None
    skip_rows: int | None = None


DETECT = TextOptions()


@dataclass
class _Body:
    """Turns the lines below the header into rows of equal width."""

    split: Splitter
    separator: str
    decimal: str
    width: int
    commented: bool  # Every row stands behind a comment mark.
    records: int = 1  # Side by side on each line.
    left_out: list[str] = field(default_factory=list)
    short: int = 0

    def lines(self, block: str) -> list[str]:
        lines = block.split("\n")
        if self.commented:
            lines = [dialect.uncomment(line) for line in lines]
        elif any(mark in block for mark in dialect.COMMENT_MARKS):
            comments = filter(dialect.is_comment, lines)
            self.left_out += [line for line in comments if re.search(r"\d", line)]
            lines = [line for line in lines if not dialect.is_comment(line)]
        lines = [line for line in lines if line.strip(_FILLER)]
        if lines and _TOTAL.match(lines[-1]):
            self.left_out.append(lines.pop())
        return lines

    def rows(self, lines: list[str]) -> list[list[str]]:
        rows = list(map(self.split, lines))
        if set(map(len, rows)) != {self.width}:
            rows = [fitted for row in rows if (fitted := self._fit(row))]
        if self.records > 1:
            size = self.width // self.records
            rows = [row[at : at + size] for row in rows for at in range(0, self.width, size)]
            rows = [row for row in rows if any(row)]
        return rows

    def _fit(self, row: list[str]) -> list[str]:
        missing = self.width - len(row)
        if missing == 0 or (missing < 0 and not "".join(row[self.width :]).strip()):
            return row[: self.width]
        if not dialect.has_number(row) or (missing > 0 and self._is_prose(row)):
            self.left_out.append(" ".join(row))
            return []
        last_record = self.records > 1 and len(row) * self.records == self.width
        require(
            missing > 0 and (self.separator != " " or last_record),
            f"The row {quote(self.separator.join(row))} has {counted(len(row), 'cell')}, "
            f"and the table has {self.width} columns.",
            'Fill empty cells, quote names, or set "text": {"separator": ...}.',
        )
        self.short += not last_record
        return row + [""] * missing

    def _is_prose(self, row: list[str]) -> bool:
        return self.separator == " " and not any(map(dialect.has_number, ([row[0]], row[-1:])))

    def columns(self, lines: list[str]) -> tuple[list[Column], list[list[str]]]:
        """The columns and rows that are left without the rows that hold no number."""
        rows = self.rows(lines)
        columns = [to_column(cells, self.decimal) for cells in zip(*rows, strict=True)]
        empty = np.all([np.isnan(column.values) for column in columns], axis=0)
        if rows and empty.any():
            self.left_out += [" ".join(rows[at]) for at in np.flatnonzero(empty)]
            rows = [rows[at] for at in np.flatnonzero(~empty)]
            columns = [to_column(cells, self.decimal) for cells in zip(*rows, strict=True)]
        return columns, rows


@dataclass
class Table:
    """`comments` are the lines above the rows; `named` says whether there is a header."""

    names: list[str]
    units: list[str]
    comments: list[str]
    options: TextOptions
    warnings: list[str]
    questions: list[str]
    columns: list[Column]
    named: bool
    _body: _Body = field(repr=False)
    _blocks: list[str] = field(repr=False)

    @property
    def row_count(self) -> int:
        return self.columns[0].values.size

    def _rows(self) -> Iterator[list[str]]:
        for block in self._blocks:
            yield from self._body.columns(self._body.lines(block))[1]

    def preview(self, rows: int) -> list[list[str]]:
        return [[cell.strip() for cell in row] for row in islice(self._rows(), rows)]

    def texts(self, *columns: int) -> list[list[str]]:
        """The cells of these columns as they are written."""
        texts: list[list[str]] = [[] for _ in columns]
        for row in self._rows() if columns else ():
            for cells, column in zip(texts, columns, strict=True):
                cells.append(" ".join(row[column].split()))
        return texts


def read_table(
    path: str | Path, options: TextOptions = DETECT, ask: bool = False, whole: bool = True
) -> Table:
    """With `ask`, an unclear decimal mark is a question. Without `whole`, read the start only."""
    findings = Findings(ask)
    with about_file(path):
        encoding = choose_encoding(path, options.encoding, findings)
        blocks = map(join_quoted_lines, text_blocks(path, encoding))
        skip = options.skip_rows or 0
        require(0 <= skip <= 100_000, '"skip_rows" must be 0 to 100000.', "Correct it.")
        head: list[str] = []
        for block in blocks:
            head += block.split("\n")
            if len(head) >= skip + _HEAD_LINES or sum(map(len, head)) > 1 << 24:
                break
        body, first = _examine(head[: skip + _HEAD_LINES], options, findings)
        names, units = read_header(head[:first], body.separator, body.width, findings)
        named = bool(names)
        names, units = _fit_header(names, units, body, head[first : first + _SAMPLE_ROWS])
        rest = chain(["\n".join(head[first:])], blocks if whole else ())
        columns, kept = _read_body(body, rest, findings)
    comments = [text for line in head[:first] if (text := dialect.uncomment(line).strip(_FILLER))]
    decimal: Literal[".", ","] = "," if body.decimal == "," else "."
    resolved = TextOptions(encoding, body.separator, None if findings.questions else decimal, first)
    names = distinct_names(names, "Column")
    told = (findings.warnings, findings.questions)
    return Table(names, units, comments, resolved, *told, columns, named, body, kept)


def _examine(head: list[str], options: TextOptions, findings: Findings) -> tuple[_Body, int]:
    ends = [at + 1 for at, line in enumerate(head) if line.strip().upper() == "END HEADER"]
    start = max([options.skip_rows or 0, *ends[:1]])
    lines = {at: line for at, line in enumerate(head) if at >= start and line.strip(_FILLER)}
    plain = {at: line for at, line in lines.items() if not dialect.is_comment(line)}
    commented = False
    if len(plain) < len(lines) / 2 and not any(map(dialect.is_all_numbers, plain.values())):
        hidden = {at: dialect.uncomment(line) for at, line in lines.items() if at not in plain}
        commented = sum(map(dialect.is_all_numbers, hidden.values())) > max(len(plain), 1)
        plain = hidden if commented else plain
    # Wide tables need few rows to show their form.
    longest = max(map(len, plain.values()), default=1)
    sample = dict(islice(plain.items(), max(12, min(_SAMPLE_ROWS, 100_000 // max(longest, 1)))))
    texts = list(sample.values())
    separator = options.separator or dialect.choose_separator(texts, findings)
    split = splitter(separator)
    if separator == " ":
        split = dialect.space_splitter(texts)
    rows = {at: split(line) for at, line in sample.items()}
    first, width = dialect.find_first_row(rows, separator == " ", options.skip_rows, findings)
    if separator == " " and first > min(sample):  # Judge names again without the titles.
        split = dialect.space_splitter([line for at, line in sample.items() if at >= first])
        rows = {at: split(line) for at, line in sample.items() if at >= first}
        width = dialect.find_first_row(rows, True, first, findings)[1]
    data = [row for at, row in rows.items() if at >= first]
    decimal = options.decimal or dialect.choose_decimal(data, separator, findings)
    return _Body(split, separator, decimal, width, commented), first


def _fit_header(
    names: list[str], units: list[str], body: _Body, sample: list[str]
) -> tuple[list[str], list[str]]:
    """Settle the width of the table, and fold records that stand side by side."""
    rows = [body.split(line) for line in body.lines("\n".join(sample))]
    body.left_out.clear()
    if body.separator != " ":  # A separator at the end of every line makes no column.
        filled = (at for row in (names, *rows) for at, cell in enumerate(row) if cell.strip())
        body.width = min(max(body.width, len(names)), max(filled, default=0) + 1)
    while names and not names[-1] and len(names) > body.width:
        names, units = names[:-1], units[:-1]
    if names and len(names) != body.width:
        raise LithocubeError(
            f"The header names {counted(len(names), 'column')}, and the rows have {body.width}.",
            'Give every column a name, quote names with spaces, or set "text": {"separator": ...}.',
        )
    if not names:
        return [""] * body.width, [""] * body.width
    for size in range(2, body.width // 2 + 1):
        records = body.width // size
        if names[0] and names == names[:size] * records and units == units[:size] * records:
            body.records = records
            return names[:size], units[:size]
    return names, units


def _read_body(
    body: _Body, blocks: Iterator[str], findings: Findings
) -> tuple[list[Column], list[str]]:
    width = body.width // body.records
    builder = ColumnBuilder(width, body.decimal)
    kept = []
    words = [""] * width
    for block in blocks:
        if not (lines := body.lines(block)):
            continue
        kept.append(block)
        plain = body.records == 1 and plain_columns(lines, body.separator, body.decimal, words)
        if plain and not np.all([np.isnan(column.values) for column in plain], axis=0).any():
            builder.add(plain)
        elif columns := body.columns(lines)[0]:
            builder.add(columns)
            # Labels such as Charisma's "INLINE :" repeat, and let later blocks go the fast way.
            words = [c.example if c.words == c.values.size else "" for c in columns]
        if len(body.left_out) > builder.rows + _HEAD_LINES:
            break
    left_out = [line for line in body.left_out if line.strip().upper() not in _END_MARKS]
    if builder.rows == 0 or len(left_out) > builder.rows + 1:
        raise dialect.no_table()
    if left_out:
        findings.warn(
            f"Left out {counted(len(left_out), 'line')} without data, such as {quote(left_out[0])}."
        )
    if body.short:
        findings.warn(f"The last cells are missing in {counted(body.short, 'row')}.")
    return builder.finish(), kept
