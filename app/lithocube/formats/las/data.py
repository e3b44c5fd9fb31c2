"""The values in a LAS data section.

lasio reads header lines only: it can shift columns of wrapped or ragged data with a mere warning.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings, counted, listed, quote
from lithocube.formats.las.reader import DataSet, Item, LasFile, data_lines
from lithocube.formats.text.cells import ColumnBuilder, distinct_names, plain_columns, splitter
from lithocube.formats.text.table import TextOptions
from lithocube.formats.wells.log_table import LogTable

_DELIMITERS = {"COMMA": ",", "TAB": "\t"}
_DECIMAL_COMMA = re.compile(r",(?<=\d,)(?=\d)")
_RUN_ON = re.compile(r"(?<=\d)(?=-\.?\d)")
_TWO_NUMBERS = re.compile(r"-?\d*\.\d+\.\d+")
_EXPORT_AGAIN = "Export the file again, or correct its list of curves."


@dataclass
class _Rows:
    """Turns lines into rows with one cell for each curve."""

    separator: str
    width: int
    wrapped: bool = False
    broken: list[str] = field(default_factory=list)
    pending: list[str] = field(default_factory=list)

    def of(self, lines: list[str]) -> Iterator[list[str]]:
        split = splitter(self.separator)
        for line in lines:
            cells = split(line)
            if self.wrapped:
                self.pending += self._untangled(cells)
                require(
                    len(self.pending) <= self.width,
                    f"The wrapped rows do not fit the {self.width} curves at {quote(line)}.",
                    _EXPORT_AGAIN,
                )
                if len(self.pending) == self.width:
                    row, self.pending = self.pending, []
                    yield row
            elif len(cells) == self.width or len(cells := self._untangled(cells)) == self.width:
                yield cells
            else:
                self.broken.append(line)

    def _untangled(self, cells: list[str]) -> list[str]:
        """Numbers too wide for their columns run together; only a minus sign shows the join."""
        if self.separator != " ":
            return cells if cells[-1].strip() else cells[:-1]
        parts = [
            part for cell in cells for part in (_RUN_ON.split(cell) if "." in cell else [cell])
        ]
        return [part for part in parts for _ in range(2 if _TWO_NUMBERS.fullmatch(part) else 1)]


def read_data(las: LasFile, chosen: DataSet, options: TextOptions, findings: Findings) -> LogTable:
    sample = list(islice(chosen.data.lines(), 50))
    require(sample, "The data section has no rows.", "Export the file again, with its logs.")
    separator = options.separator or _separator(las, sample, len(chosen.curves))
    widths = [len(_Rows(separator, 0)._untangled(splitter(separator)(line))) for line in sample]
    width = len(chosen.curves)
    fits = any(len(splitter(separator)(line)) == width for line in sample) or width in widths
    # WRAP is sometimes wrong, but a depth alone on its line is unmistakable.
    wrapped = not fits and (
        las.text("WRAP").upper().startswith("Y") or (widths[0] == 1 and max(widths) > 1)
    )
    curves = chosen.curves if fits or wrapped else _titled_curves(chosen, widths[0], findings)
    blocks, decimal = chosen.data.blocks, options.decimal or "."
    if separator != "," and options.decimal != ".":
        blocks = [_DECIMAL_COMMA.sub(".", block) if "," in block else block for block in blocks]
        decimal = "," if blocks != chosen.data.blocks else decimal
    rows = _Rows(separator, len(curves), wrapped)
    builder = ColumnBuilder(len(curves), ".")
    for lines in filter(None, map(data_lines, blocks)):
        plain = None if wrapped else plain_columns(lines, separator, ".", [""] * len(curves))
        if plain:
            builder.add(plain)
        else:
            builder.add_rows(list(rows.of(lines)))
        _check_broken(rows, max(builder.rows, 10_000))
    rows.broken += [" ".join(rows.pending)] if rows.pending else []
    _check_broken(rows, builder.rows)
    if rows.broken:
        findings.warn(
            f"Left out {counted(len(rows.broken), 'row')} without one value for each curve, "
            f"such as {quote(rows.broken[0])}."
        )
    columns = builder.finish()
    if wrapped and max(widths) > 1 == widths[0]:
        _check_wrapped_starts(chosen, separator, len(curves))
    worded = [at for at, column in enumerate(columns) if column.is_text]
    texts: dict[int, list[str]] = {at: [] for at in worded}
    again = _Rows(separator, len(curves), wrapped)
    for block in blocks if worded else ():
        for row in again.of(data_lines(block)):
            for at in worded:
                texts[at].append(row[at].strip())
    names = distinct_names((curve.name for curve in curves), "Curve")
    units = [curve.unit for curve in curves]
    resolved = TextOptions(options.encoding, separator, "," if decimal == "," else ".")
    return LogTable(names, units, columns, texts, resolved)


def _separator(las: LasFile, sample: list[str], width: int) -> str:
    declared = _DELIMITERS.get(las.text("DLM").upper(), " ")
    likely = ", " in sample[0] and declared == " "
    for separator in ("," if likely else declared, " ", "\t", ",", ";"):
        fitting = sum(len(splitter(separator)(line)) == width for line in sample)
        if fitting > len(sample) / 2:
            return separator
    return declared


def _titled_curves(chosen: DataSet, width: int, findings: Findings) -> list[Item]:
    """When the list of curves does not fit the rows, the names on the ~A line may."""
    titles = chosen.data.title.split()[1:]
    defined = {curve.name.upper(): curve for curve in chosen.curves}
    if len(titles) != width or (defined and titles[0].upper() not in defined):
        raise LithocubeError(
            f"The file lists {counted(len(chosen.curves), 'curve')} and its rows have "
            f"{counted(width, 'value')}, so the columns cannot be named.",
            _EXPORT_AGAIN,
        )
    findings.warn(
        f"The list of curves does not fit the rows, so the names above them are used: "
        f"{listed(titles)}."
    )
    return [defined.get(title.upper(), Item(title)) for title in titles]


def _check_broken(rows: _Rows, count: int) -> None:
    if rows.broken and len(rows.broken) > (max(1, count // 100) if count else 0):
        raise LithocubeError(
            f"Rows such as {quote(rows.broken[0])} do not have one value for each of the "
            f"{rows.width} curves.",
            _EXPORT_AGAIN,
        )


def _check_wrapped_starts(chosen: DataSet, separator: str, width: int) -> None:
    """If a row does not start with a lone depth, as the first does, the columns have slipped."""
    rows = _Rows(separator, width, wrapped=True)
    for line in chosen.data.lines():
        starts = not rows.pending
        done = list(rows.of([line]))
        require(
            not starts or (len(rows.pending) == 1 and not done),
            f"The wrapped rows do not fit the {width} curves at {quote(line)}.",
            _EXPORT_AGAIN,
        )
