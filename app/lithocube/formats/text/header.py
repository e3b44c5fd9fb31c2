"""Column names and units, from the lines above a table's rows."""

import re
from typing import NamedTuple

from lithocube.formats.findings import Findings, quote
from lithocube.formats.text.cells import is_blank, is_number
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.lines import (
    SPACES,
    is_comment,
    split_on_gaps,
    split_on_spaces,
    splitter,
    uncomment,
)
from lithocube.formats.text.mnemonics import is_unit

# Petrel writes one column's name on each line between these two.
PETREL_HEADER_START = "BEGIN HEADER"
PETREL_HEADER_END = "END HEADER"

_LONGEST_NAME = 200

_PETREL_TYPE = re.compile(r"^(float|double|string|int|bool)\w*,", re.IGNORECASE)  # FLOAT,Dip
RULED_LINE = re.compile(r"""[-=_*+~#|;,"\s]*""")  # ------  ------
_NAME_WITH_BRACKETS = re.compile(r"(?P<name>[^(\[]+)[(\[](?P<inside>.*)[)\]]")  # MD (m)
_ALL_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")  # (m), but not (m/s)*(kg/m3)
_COLUMN_NOTE = re.compile(  # Column 2: one-way time (ms)
    r"col(?:umn)?\s*(?P<number>\d{1,4})\b[\s:=.-]*(?P<label>.+)", re.IGNORECASE
)


class Heading(NamedTuple):
    name: str
    unit: str = ""


class _HeaderRows(NamedTuple):
    labels: list[str]  # Each a name, perhaps with its unit in brackets.
    units: list[str]  # Empty unless the units have a row of their own.


def read_header(lines: list[str], separator: str, width: int, findings: Findings) -> list[Heading]:
    """A heading for each column, or none if the table has no header."""
    lines = [line for line in lines if not RULED_LINE.fullmatch(line)]
    labels = _petrel_labels(lines) or _noted_labels(lines, width)
    if labels:
        return [heading_of(label) for label in labels]
    rows = _header_rows(lines, separator, width, findings)
    headings = []
    for at, label in enumerate(rows.labels):
        heading = heading_of(label)
        unit_below = _bare_unit(rows.units[at]) if at < len(rows.units) else ""
        headings.append(Heading(heading.name, unit_below or heading.unit))
    return headings


def heading_of(label: str) -> Heading:
    label = " ".join(label.split()).strip("\"' ")
    label = label[:_LONGEST_NAME]
    match = _NAME_WITH_BRACKETS.fullmatch(label)
    if match and is_unit(match["inside"]):  # "Vp (brine)" is all name.
        return Heading(match["name"].strip(), match["inside"].strip())
    return Heading(label)


def _petrel_labels(lines: list[str]) -> list[str]:
    plain = [line.strip().upper() for line in lines]
    if PETREL_HEADER_START not in plain or PETREL_HEADER_END not in plain:
        return []
    start = plain.index(PETREL_HEADER_START) + 1
    stop = plain.index(PETREL_HEADER_END)
    return [_PETREL_TYPE.sub("", line.strip()) for line in lines[start:stop]]


def _noted_labels(lines: list[str], width: int) -> list[str]:
    """From comments such as '# Column 2 one-way time (ms)', if there are several."""
    labels = {}
    for line in filter(is_comment, lines):
        if match := _COLUMN_NOTE.fullmatch(uncomment(line)):
            labels[int(match["number"])] = match["label"]
    if len(labels) < 2:
        return []
    return [labels.get(number, "") for number in range(1, width + 1)]


def _header_rows(lines: list[str], separator: str, width: int, findings: Findings) -> _HeaderRows:
    """The header is the last line or two above the data, behind comment marks if need be."""
    plain = [line for line in lines if not is_comment(line)]
    for candidates in (plain, lines):
        rows = _last_rows(candidates, separator, width, findings)
        if rows.labels:
            return rows
    if plain:
        findings.warn(f"{quote(plain[-1])} does not fit the columns, and is not used as a header.")
    return _HeaderRows([], [])


def _last_rows(lines: list[str], separator: str, width: int, findings: Findings) -> _HeaderRows:
    if not lines:
        return _HeaderRows([], [])
    last_row = labels_in(lines[-1], separator, width)
    last_cells = last_row or split_on_spaces(uncomment(lines[-1]))
    if len(lines) < 2 or not _is_units_row(last_cells):
        return _HeaderRows(labels=last_row, units=[])
    labels = labels_in(lines[-2], separator, width)
    if labels and not last_row:
        findings.warn("The row of units does not fit the columns, and is not used.")
    return _HeaderRows(labels, units=last_row)


def labels_in(line: str, separator: str, width: int) -> list[str]:
    """The line as one label for each column, however it has to be split; else nothing."""
    splits = _ways_to_split(line, separator)
    fitting = [cells for cells in splits if len(cells) == width]
    if separator != SPACES and not is_comment(line) and len(splits[0]) >= width - 1:
        # Rows may omit their last cells, or end with a separator that the header lacks.
        fitting.append(splits[0])
    return next((cells for cells in fitting if _are_labels(cells)), [])


def _ways_to_split(line: str, separator: str) -> list[list[str]]:
    """The line's cells under each way of splitting it, the likeliest first."""
    text = uncomment(line) if is_comment(line) else line
    if separator == SPACES:
        words = split_on_spaces(text)
        splits = [_join_units(words), words, split_on_gaps(text)]
        # Most rows leave a last column of remarks empty.
        return splits + [cells[:-1] for cells in splits if columns_named("remarks", cells[-1:])]
    split = splitter(separator)
    splits = [[cell.strip() for cell in split(text)]]
    if separator == "\t":
        splits.append(split_on_gaps(text))
    if is_comment(line):  # "#" may itself name a column of row numbers.
        splits.append(split(line))
    return splits


def _are_labels(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    if all(map(is_number, filled)):
        return False
    # One cell alone is a title, unless it is the only unit in a row of units.
    return len(filled) > 1 or is_unit(_bare_unit(filled[0]))


def _join_units(words: list[str]) -> list[str]:
    """Make one label of 'MD' and the '(m)' after it."""
    labels: list[str] = []
    for word in words:
        follows_name = bool(labels) and not labels[-1].endswith((")", "]"))
        is_in_brackets = bool(labels) and labels[-1].count("(") > labels[-1].count(")")
        if is_in_brackets or (follows_name and word.startswith(("(", "["))):
            labels[-1] += f" {word}"
        else:
            labels.append(word)
    return labels


def _bare_unit(cell: str) -> str:
    unit = cell.strip()
    if _ALL_IN_BRACKETS.fullmatch(unit):
        unit = unit[1:-1].strip()
    return "" if is_blank(unit) else unit


def _is_units_row(cells: list[str]) -> bool:
    """Whether at least half of the filled cells are units."""
    filled = [unit for unit in map(_bare_unit, cells) if unit]
    units = sum(map(is_unit, filled))
    if len(filled) == 2:  # One of two is too little to go by.
        return units == 2
    return units > 0 and units >= len(filled) / 2


def records_on_a_line(headings: list[Heading]) -> int:
    """Two for a header such as 'MD TWT MD TWT'."""
    if not headings[0].name:
        return 1
    for size in range(2, len(headings) // 2 + 1):
        records = len(headings) // size
        if headings == headings[:size] * records:
            return records
    return 1
