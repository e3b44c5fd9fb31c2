"""The values in a LAS data section.

lasio reads header lines only: it can shift columns of wrapped or ragged data with a mere warning.
"""

import re
from dataclasses import dataclass
from itertools import islice

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings, counted, listed, quote
from lithocube.formats.las.items import HeaderItem
from lithocube.formats.las.reader import DataSet, LasFile
from lithocube.formats.las.rows import EXPORT_AGAIN, RowMaker, check_wrapped_starts, untangled
from lithocube.formats.las.sections import content_lines
from lithocube.formats.text.cells import DecimalMark
from lithocube.formats.text.columns import (
    Column,
    ColumnBuilder,
    columns_from_plain_lines,
    columns_from_rows,
    distinct_names,
)
from lithocube.formats.text.lines import SPACES, splitter
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.table import TextOptions

_SAMPLE_LINES = 50
_DELIMITERS = {"COMMA": ",", "TAB": "\t"}  # By the value of the DLM item.
_ROWS_PER_BROKEN_ROW = 100  # With more broken ones, the list of curves cannot be trusted.
_ASSUMED_ROWS = 10_000  # Until the end is reached, so that early damage does not stop the reading.

# A comma between digits. The pattern starts with the comma so that the search is quick.
_COMMA_IN_NUMBER = re.compile(r",(?<=\d,)(?=\d)")
_THOUSANDS_AND_POINT = re.compile(r",(?<=\d,)\d{3}\.\d")  # 5,280.5


@dataclass(frozen=True)
class _Layout:
    """How the rows are written, which is not always as the header says."""

    curves: list[HeaderItem]
    separator: str
    wrapped: bool = False
    lone_depths: bool = False  # Wrapped, with the first depth on a line of its own.

    def row_maker(self) -> RowMaker:
        return RowMaker(self.separator, len(self.curves), self.wrapped)


def read_data(
    las: LasFile, data_set: DataSet, options: TextOptions, findings: Findings
) -> LogTable:
    layout = _find_layout(las, data_set, options, findings)
    blocks = data_set.section.blocks
    decimal: DecimalMark = options.decimal or "."
    if layout.separator != "," and options.decimal != "," and _groups_thousands(blocks):
        blocks = [_COMMA_IN_NUMBER.sub("", block) for block in blocks]
    elif layout.separator != "," and options.decimal != ".":
        with_points = [_with_decimal_points(block) for block in blocks]
        if with_points != blocks:
            blocks = with_points
            decimal = ","

    columns = _read_columns(blocks, layout, findings)
    if layout.lone_depths:
        check_wrapped_starts(data_set.section.lines(), layout.separator, len(layout.curves))
    return LogTable(
        names=distinct_names((curve.mnemonic for curve in layout.curves), "Curve"),
        units=[curve.unit for curve in layout.curves],
        columns=columns,
        texts=_read_texts(blocks, layout, columns),
        options=TextOptions(options.encoding, layout.separator, decimal),
        descriptions={at: curve.descr for at, curve in enumerate(layout.curves)},
    )


def _groups_thousands(blocks: list[str]) -> bool:
    return any(_THOUSANDS_AND_POINT.search(block) for block in blocks if "," in block)


def _with_decimal_points(block: str) -> str:
    return _COMMA_IN_NUMBER.sub(".", block) if "," in block else block


def _find_layout(
    las: LasFile, data_set: DataSet, options: TextOptions, findings: Findings
) -> _Layout:
    sample = list(islice(data_set.section.lines(), _SAMPLE_LINES))
    require(sample, "The data section has no rows.", "Export the file again, with its logs.")
    curves = data_set.curves
    separator = options.separator or _find_separator(las, sample, len(curves))
    split = splitter(separator)
    rows = [split(line) for line in sample]
    cell_counts = [len(row) for row in rows]
    value_counts = [len(untangled(row, separator)) for row in rows]
    if len(curves) in cell_counts or len(curves) in value_counts:
        return _Layout(curves, separator)

    # WRAP is sometimes wrong, but a depth alone on its line is unmistakable.
    lone_depths = value_counts[0] == 1 and max(value_counts) > 1
    if lone_depths or las.text("WRAP").upper().startswith("Y"):
        return _Layout(curves, separator, wrapped=True, lone_depths=lone_depths)
    return _Layout(_curves_in_title(data_set, value_counts[0], findings), separator)


def _find_separator(las: LasFile, sample: list[str], width: int) -> str:
    """The first that gives most lines one cell for each curve; else the declared one."""
    declared = _DELIMITERS.get(las.text("DLM").upper(), SPACES)
    # Spaces would part "1000, 100" into the right number of cells too.
    likeliest = "," if declared == SPACES and ", " in sample[0] else declared
    for separator in (likeliest, SPACES, "\t", ",", ";"):
        split = splitter(separator)
        fitting = sum(len(split(line)) == width for line in sample)
        if fitting > len(sample) / 2:
            return separator
    return declared


def _curves_in_title(data_set: DataSet, width: int, findings: Findings) -> list[HeaderItem]:
    """When the list of curves does not fit the rows, the names on the ~A line may."""
    names = data_set.section.title.split()[1:]
    defined = {curve.mnemonic.upper(): curve for curve in data_set.curves}
    if len(names) != width or (defined and names[0].upper() not in defined):
        raise LithocubeError(
            f"The file lists {counted(len(data_set.curves), 'curve')} and its rows have "
            f"{counted(width, 'value')}, so the columns cannot be named.",
            EXPORT_AGAIN,
        )
    findings.warn(
        f"The list of curves does not fit the rows, so the names above them are used: "
        f"{listed(names)}."
    )
    return [defined.get(name.upper(), HeaderItem(name)) for name in names]


def _read_columns(blocks: list[str], layout: _Layout, findings: Findings) -> list[Column]:
    maker = layout.row_maker()
    builder = ColumnBuilder(len(layout.curves))
    no_labels = [""] * len(layout.curves)
    for block in blocks:
        lines = content_lines(block)
        if not lines:
            continue
        columns = None
        if not layout.wrapped:
            columns = columns_from_plain_lines(lines, layout.separator, ".", no_labels)
        if not columns:
            columns = columns_from_rows(maker.rows_in(lines), ".")
        builder.add(columns)
        _check_few_broken(maker, max(builder.row_count, _ASSUMED_ROWS))
    maker.finish()
    _check_few_broken(maker, builder.row_count)
    if maker.broken:
        findings.warn(
            f"Left out {counted(len(maker.broken), 'row')} without one value for each curve, "
            f"such as {quote(maker.broken[0])}."
        )
    return builder.finish()


def _check_few_broken(maker: RowMaker, row_count: int) -> None:
    allowed = max(1, row_count // _ROWS_PER_BROKEN_ROW) if row_count else 0
    if len(maker.broken) > allowed:
        raise LithocubeError(
            f"Rows such as {quote(maker.broken[0])} do not have one value for each of the "
            f"{maker.width} curves.",
            EXPORT_AGAIN,
        )


def _read_texts(blocks: list[str], layout: _Layout, columns: list[Column]) -> dict[int, list[str]]:
    """A second pass, for the cells of the columns that turned out to be text."""
    texts: dict[int, list[str]] = {at: [] for at, column in enumerate(columns) if column.is_text}
    if not texts:
        return texts
    maker = layout.row_maker()
    for block in blocks:
        rows = maker.rows_in(content_lines(block))
        for at, cells in texts.items():
            cells.extend(row[at].strip() for row in rows)
    return texts
