"""The one reader of tables, in text or in a workbook, whatever kind of data they hold."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.values import Value, replace
from lithocube.formats.findings import Findings, counted, listed, quote
from lithocube.formats.text.body import Body
from lithocube.formats.text.cells import DecimalMark
from lithocube.formats.text.columns import Column, distinct_names
from lithocube.formats.text.dialect import choose_decimal, choose_separator, space_splitter
from lithocube.formats.text.encoding import choose_encoding, text_blocks
from lithocube.formats.text.first_row import find_data_start, no_table
from lithocube.formats.text.header import Heading, read_header, records_on_a_line
from lithocube.formats.text.lines import (
    FILLER,
    SPACES,
    join_quoted_lines,
    splitter,
    uncomment,
)
from lithocube.formats.text.mnemonics import words_of
from lithocube.formats.text.reports import table_span
from lithocube.formats.text.sample import MOST_SAMPLE_ROWS, Sample, choose_sample, header_words
from lithocube.formats.text.sheet_lines import SHEET_SEPARATOR, sheet_blocks, sheet_decimal
from lithocube.formats.text.stacked_header import best_header
from lithocube.formats.text.tags import CellTags
from lithocube.formats.workbooks.sheets import Workbook
from lithocube.formats.workbooks.signature import is_workbook

_MOST_SKIPPED_ROWS = 100_000
_HEAD_LINES = 2000  # The rows must begin within this many lines.
_HEAD_CHARACTERS = 1 << 24


class TextOptions(Value, frozen=True):
    """`separator` " " is any white space. `skip_rows` counts lines above the first row of data."""

    encoding: str | None = None
    separator: str | None = None
    decimal: DecimalMark | None = None
    skip_rows: int | None = None
    sheet: str | None = None  # Of a workbook, which needs no encoding or separator.


DETECT = TextOptions()


@dataclass
class Table:
    """A text table as it is written, before its columns have any meaning."""

    names: list[str]
    units: list[str]
    comments: list[str]  # The lines above the rows.
    options: TextOptions  # Those that read it the same way again.
    warnings: list[str]
    questions: list[str]
    columns: list[Column]
    named: bool  # It has a header.
    _body: Body = field(repr=False)

    @property
    def row_count(self) -> int:
        return self.columns[0].values.size

    @property
    def titles(self) -> list[str]:
        """The comments but for those that name the columns."""
        in_header = {word for text in self.names + self.units for word in words_of(text)}
        return [line for line in self.comments if not in_header.issuperset(words_of(line))]

    def preview(self, rows: int) -> list[list[str]]:
        """The cells of the first rows."""
        first_rows = islice(self._rows(), rows)
        return [[cell.strip() for cell in row] for row in first_rows]

    def texts(self, *columns: int) -> list[list[str]]:
        """The cells of these columns as they are written."""
        if not columns:
            return []
        texts: list[list[str]] = [[] for _ in columns]
        for row in self._rows():
            for cells, column in zip(texts, columns, strict=True):
                cells.append(" ".join(row[column].split()))
        return texts

    def remarks(self, pattern: re.Pattern[str]) -> dict[int, list[str]]:
        """The lines among the rows that hold no data and have the pattern, by the row below."""
        remarks: dict[int, list[str]] = {}
        if not any(map(pattern.search, self._body.blocks)):
            return remarks
        row = 0
        for block in self._body.blocks:
            for line in block.split("\n"):
                rows = self._body.parse(self._body.lines_in(line)).rows
                row += len(rows)
                if not rows and pattern.search(line):
                    remarks.setdefault(row, []).append(uncomment(line).strip(FILLER))
        return remarks

    def _rows(self) -> Iterator[list[str]]:
        # Split again on demand: a string for each cell would take many times the file's size.
        for block in self._body.blocks:
            lines = self._body.lines_in(block)
            yield from self._body.parse(lines).rows


def read_table(
    path: str | Path,
    options: TextOptions = DETECT,
    ask: bool = False,
    whole: bool = True,
    suits: Callable[[Table], bool] | None = None,
    join_headings: bool = True,
) -> Table:
    """With `ask`, an unclear decimal mark or sheet is a question. Without `whole`, read the start.

    `suits` tells, from the start of each sheet of a workbook, which could be the one wanted.
    Without `join_headings`, a text file's columns are named by one line of its heading alone.
    """
    findings = Findings(ask)
    with about_file(path):
        if is_workbook(path):
            return _read_workbook(Workbook(path), options, findings, whole, suits)
        encoding = choose_encoding(path, options.encoding, findings)
        blocks = map(join_quoted_lines, text_blocks(path, encoding))
        options = replace(options, encoding=encoding, sheet=None)
        return _read_blocks(blocks, options, findings, whole, join_headings)


def sheet_names(path: str | Path) -> list[str]:
    """None, if the file is not a workbook."""
    with about_file(path):
        return Workbook(path).names if is_workbook(path) else []


def _read_blocks(
    blocks: Iterator[str],
    options: TextOptions,
    findings: Findings,
    whole: bool,
    join_headings: bool = True,
) -> Table:
    skip = options.skip_rows or 0
    head = _take_head(blocks, skip)
    span = table_span(head[: skip + _HEAD_LINES], options.skip_rows, findings)
    head = head[: span.end]
    sample = choose_sample(head[: skip + _HEAD_LINES], max(skip, span.start))
    body, first_row = _examine(sample, header_words(head, sample), options, findings)
    first_lines = head[first_row : first_row + MOST_SAMPLE_ROWS]
    if join_headings:
        header = best_header(head[:first_row], first_lines, body.separator, body.width, findings)
    else:
        header = read_header(head[:first_row], body.separator, body.width, findings)
    headings = _fit_header(header, body, first_lines)
    body.tags = CellTags(headings)
    first_block = "\n".join(head[first_row:])
    later_blocks = blocks if whole and span.end is None else ()
    columns = body.read(chain([first_block], later_blocks), findings)
    decimal = None if findings.questions else body.decimal
    return Table(
        names=distinct_names((heading.name for heading in headings), "Column"),
        units=[heading.unit for heading in body.tags.headings],
        comments=_comments(head[:first_row]),
        options=replace(options, separator=body.separator, decimal=decimal, skip_rows=first_row),
        warnings=findings.warnings,
        questions=findings.questions,
        columns=columns,
        named=bool(header),
        _body=body,
    )


def _read_workbook(
    book: Workbook,
    options: TextOptions,
    findings: Findings,
    whole: bool,
    suits: Callable[[Table], bool] | None,
) -> Table:
    sheet = options.sheet
    if sheet is None:
        sheet = _choose_sheet(book, findings, suits)
    require(
        sheet in book.names,
        f"The workbook has no sheet {quote(sheet)}.",
        f'Set "text": {{"sheet": ...}} to {listed(map(quote, book.names), "or")}.',
    )
    settled = None if findings.questions else sheet
    return _read_sheet(book, sheet, replace(options, sheet=settled), findings, whole)


def _read_sheet(
    book: Workbook, sheet: str, options: TextOptions, findings: Findings, whole: bool
) -> Table:
    rows = book.rows(sheet, None if whole else max(0, options.skip_rows or 0) + _HEAD_LINES)
    decimal = options.decimal or sheet_decimal(rows, findings)
    options = replace(options, encoding=None, separator=SHEET_SEPARATOR, decimal=decimal)
    return _read_blocks(sheet_blocks(rows, decimal), options, findings, whole)


def _choose_sheet(book: Workbook, findings: Findings, suits: Callable[[Table], bool] | None) -> str:
    if len(book.names) == 1:
        return book.names[0]
    tables = {}
    for name in book.names:
        with suppress(LithocubeError):  # A cover sheet, or an empty one.
            tables[name] = _read_sheet(book, name, DETECT, Findings(ask=True), whole=False)
    if not tables:
        raise no_table()
    suitable = [name for name in tables if suits and suits(tables[name])] or list(tables)
    candidates = [name for name in suitable if name not in book.hidden] or suitable
    if len(candidates) > 1:
        names = listed(map(quote, candidates))
        findings.doubt(f"The sheets {names} each hold a table.", '"text": {"sheet": ...}')
    elif len(tables) > 1:
        others = listed(quote(name) for name in tables if name != candidates[0])
        findings.warn(f"The sheet {quote(candidates[0])} is read, and not {others}.")
    return candidates[0]


def _take_head(blocks: Iterator[str], skip: int) -> list[str]:
    """The lines of as many blocks as it takes to find the data. The rest stay in `blocks`."""
    require(
        0 <= skip <= _MOST_SKIPPED_ROWS,
        f'"skip_rows" must be 0 to {_MOST_SKIPPED_ROWS}.',
        "Correct it.",
    )
    head: list[str] = []
    for block in blocks:
        head += block.split("\n")
        if len(head) >= skip + _HEAD_LINES or sum(map(len, head)) > _HEAD_CHARACTERS:
            break
    return head


def _comments(lines: list[str]) -> list[str]:
    texts = (uncomment(line).strip(FILLER) for line in lines)
    return [text for text in texts if text]


def _examine(
    sample: Sample, words: list[str], options: TextOptions, findings: Findings
) -> tuple[Body, int]:
    """How the rows are written, and the line on which they begin."""
    lines = list(sample.lines.values())
    separator = options.separator or choose_separator(lines, findings)
    spaced = separator == SPACES
    split = space_splitter(lines, words) if spaced else splitter(separator)
    rows = {at: split(line) for at, line in sample.lines.items()}
    skipped = options.skip_rows is not None
    start = find_data_start(rows, findings, spaced=spaced, titles_skipped=skipped)

    first = start.line
    if spaced and first > min(sample.lines):  # Judge names again without the titles.
        data_lines = {at: line for at, line in sample.lines.items() if at >= first}
        split = space_splitter(list(data_lines.values()), words)
        rows = {at: split(line) for at, line in data_lines.items()}
        start = find_data_start(rows, findings, spaced=True, titles_skipped=True)

    data_rows = [row for at, row in rows.items() if at >= first]
    decimal = options.decimal or choose_decimal(data_rows, separator, findings)
    body = Body(split, separator, decimal, start.width, sample.commented)
    body.all_numbers = spaced and start.all_numbers
    return body, first


def _fit_header(header: list[Heading], body: Body, first_lines: list[str]) -> list[Heading]:
    """A heading for each column. This settles the body's `width` and `records`."""
    body.width = _settled_width(header, body, first_lines)
    headings = list(header)
    while len(headings) > body.width and not headings[-1].name:
        headings.pop()
    if not headings:
        return [Heading("")] * body.width
    require(
        len(headings) == body.width,
        f"The header names {counted(len(headings), 'column')}, and the rows have {body.width}.",
        'Give every column a name, quote names with spaces, or set "text": {"separator": ...}.',
    )
    body.records = records_on_a_line(headings)
    return headings[: body.column_count]


def _settled_width(header: list[Heading], body: Body, first_lines: list[str]) -> int:
    """Rows may be shorter than their header; a separator that ends every line makes no column."""
    if body.separator == SPACES:
        return body.width
    rows = [body.split(line) for line in body.lines_in("\n".join(first_lines))]
    body.left_out.clear()  # These lines will be read again.
    names = [heading.name for heading in header]
    last_filled = max(_last_filled_cell(row) for row in [names, *rows])
    widest = max(body.width, len(names))
    return min(widest, last_filled + 1)


def _last_filled_cell(row: list[str]) -> int:
    return max((at for at, cell in enumerate(row) if cell.strip()), default=0)
