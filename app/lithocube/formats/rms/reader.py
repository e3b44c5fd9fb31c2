"""An RMS well: four lines about the well, a line for each log, and then a row for each point.

1.0
Undefined
A-1 452610.0 6781930.0 28.0     The name, the head's X and Y, and perhaps the kelly bushing.
2
GR UNK lin                      A log's name, unit and scale.
Facies DISC 0 Shale 1 Sand      A discrete log, with the name of each code.
452610.0 6781930.0 1622.0 61.5 0     X, Y, depth below sea level, and the logs.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings, counted, quote
from lithocube.formats.text.cells import to_number
from lithocube.formats.text.columns import (
    Column,
    ColumnBuilder,
    check_width,
    columns_from_plain_lines,
    columns_from_rows,
    distinct_names,
)
from lithocube.formats.text.encoding import text_blocks
from lithocube.formats.text.lines import SPACES
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.mnemonics import dimension_of
from lithocube.formats.text.table import TextOptions

NULL = -999.0

_POSITION_NAMES = ("X", "Y", "TVDSS")
_EXPORT_AGAIN = "Export the well from RMS again, as RMS well text."
_WORD = re.compile(r'"[^"]*"|\S+')
_CODE = re.compile(r"-?\d{1,9}")
_HIGHEST_BUSHING = 30_000  # In feet. A larger last number is the head's Y.
_LINES_AT_ONCE = 50_000


@dataclass(frozen=True)
class RmsWell:
    """Lengths are in the unit of the RMS project, which the file does not state."""

    name: str
    x: float
    y: float
    kelly_bushing: float | None
    table: LogTable


class _Log(NamedTuple):
    name: str
    unit: str
    code_names: dict[int, str]


def read_rms_well(path: str | Path, encoding: str, findings: Findings) -> RmsWell:
    blocks = (block.split("\n") for block in text_blocks(path, encoding))
    lines = (line for line in chain.from_iterable(blocks) if line.strip())
    well_line, log_count = _read_start(lines)
    name, x, y, kelly_bushing = _parse_well_line(well_line)
    logs = [_Log(position, "", {}) for position in _POSITION_NAMES]
    logs += [_parse_log_line(line) for line in islice(lines, log_count)]
    table = LogTable(
        names=distinct_names((log.name for log in logs), "Log"),
        units=[log.unit for log in logs],
        columns=_read_rows(lines, len(logs), findings),
        texts={},
        options=TextOptions(encoding),
        code_names={at: log.code_names for at, log in enumerate(logs)},
    )
    return RmsWell(name, x, y, kelly_bushing, table)


def _read_start(lines: Iterator[str]) -> tuple[str, int]:
    """The line about the well, and the number of logs. The well's type may be blank."""
    start = list(islice(lines, 3))
    if not start[-1].strip().isdecimal():
        start += islice(lines, 1)
    count = start[-1].strip()
    require(_CODE.fullmatch(count), f"{quote(count)} is not a number of logs.", _EXPORT_AGAIN)
    check_width(int(count))
    return start[-2], int(count)


def _parse_well_line(line: str) -> tuple[str, float, float, float | None]:
    """A name can hold spaces and end in a number, so the line is read from its end."""
    words = _WORD.findall(line)
    numbers: list[float] = []
    while len(words) > 1 and len(numbers) < 3 and (number := to_number(words[-1])) is not None:
        is_part_of_name = len(numbers) == 2 and abs(numbers[-1]) > _HIGHEST_BUSHING
        if is_part_of_name:
            break
        numbers.insert(0, number)
        words.pop()
    require(len(numbers) >= 2, f"{quote(line)} is not a well's name, X and Y.", _EXPORT_AGAIN)
    kelly_bushing = numbers[2] if len(numbers) == 3 else None
    return " ".join(words).strip('"'), numbers[0], numbers[1], kelly_bushing


def _parse_log_line(line: str) -> _Log:
    name, *words = (word.strip('"') for word in _WORD.findall(line))
    require(
        to_number(name) is None,
        f"The file names fewer logs than it says it has, as {quote(line)} is a row of values.",
        _EXPORT_AGAIN,
    )
    kind = words[0] if words else ""
    if kind.upper() == "DISC":
        return _Log(name, "", _code_names(words[1:]))
    return _Log(name, kind if dimension_of(kind) else "", {})


def _code_names(words: list[str]) -> dict[int, str]:
    """Each code is followed by its name, which can be several words, or a number."""
    names: dict[int, list[str]] = {}
    name: list[str] | None = None
    for word in words:
        if _CODE.fullmatch(word) and name != []:
            name = names.setdefault(int(word), [])
        elif name is not None:
            name.append(word)
    return {code: " ".join(name) for code, name in names.items() if name}


def _read_rows(lines: Iterator[str], width: int, findings: Findings) -> list[Column]:
    builder = ColumnBuilder(width)
    while batch := list(islice(lines, _LINES_AT_ONCE)):
        columns = columns_from_plain_lines(batch, SPACES, ".", [""] * width)
        builder.add(columns or columns_from_rows(_whole_rows(batch, width, findings), "."))
    require(builder.row_count, "The well has no rows.", _EXPORT_AGAIN)
    return builder.finish()


def _whole_rows(lines: list[str], width: int, findings: Findings) -> list[list[str]]:
    rows = [line.split() for line in lines]
    if len(rows) > 1 and len(rows[-1]) < width:
        findings.warn(f"Left out the row {quote(lines[-1])}, so the file may be cut short.")
        rows.pop()
    for row in rows:
        if len(row) != width:
            raise LithocubeError(
                f"The row {quote(' '.join(row))} has {counted(len(row), 'value')}, and not the "
                f"{width} of X, Y, depth and the logs.",
                _EXPORT_AGAIN,
            )
    return rows
