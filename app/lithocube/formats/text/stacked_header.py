"""Headings that run over several lines, or that a row without numbers parts from the data.

Each run of the lines above the data is tried as the header, and the one whose names and units are
best understood is taken.
"""

import re
from itertools import combinations_with_replacement, pairwise, zip_longest
from typing import NamedTuple

from lithocube.formats.findings import Findings, counted, quote
from lithocube.formats.text.cells import has_number, is_blank
from lithocube.formats.text.column_names import MEASURES, heading_unit, roles_of
from lithocube.formats.text.header import (
    RULED_LINE,
    Heading,
    heading_of,
    labels_in,
    read_header,
    records_on_a_line,
)
from lithocube.formats.text.lines import FILLER, LABELLED, SPACES, is_comment, splitter
from lithocube.formats.text.mnemonics import curves_named, is_unit, vocabulary
from lithocube.formats.text.sample import end_of_petrel_header
from lithocube.rockphysics.units import find_unit

_MOST_HEADING_LINES = 5
_MOST_LINES_ABOVE = 30  # So many tops may be absent before the first that has a depth.
_MOST_COLUMNS = 60  # A wider table holds logs, under a plain header.
_ALIGNED_ROWS = 20
_ANGLES = {"inclination", "azimuth"}
_PLAIN_TIME = ("time", "t")
_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")  # Words with single spaces between them.
_COMMENT_MARK = re.compile(r"^\s*[#%!@/]+")


class _Extent(NamedTuple):
    """Of a cell or a column, in characters along a line."""

    start: int
    end: int

    def overlap(self, other: "_Extent") -> int:
        """Negative if there is a gap between them."""
        return min(self.end, other.end) - max(self.start, other.start)


class _HeaderLine(NamedTuple):
    text: str
    cells: list[str]  # Empty if it does not fall into the columns.


def best_header(
    lines: list[str], first_rows: list[str], separator: str, width: int, findings: Findings
) -> list[Heading]:
    """`lines` are all those above the data."""
    plain_findings = Findings()
    plain = read_header(lines, separator, width, plain_findings)
    best = plain
    unused: list[_HeaderLine] = []
    is_side_by_side = bool(plain) and records_on_a_line(plain) > 1
    is_settled = is_side_by_side or end_of_petrel_header(lines) or width > _MOST_COLUMNS
    if not is_settled and not _names_logs(plain):
        block = _header_lines(lines, _column_extents(first_rows, width), separator, width)
        # From the lowest and shortest run, so that a line is only added or passed over for a gain.
        runs = combinations_with_replacement(reversed(range(len(block))), 2)
        for last, first in runs:
            run = block[first : last + 1]
            if len(run) > _MOST_HEADING_LINES or not all(line.cells for line in run):
                continue
            headings = _stacked([line.cells for line in run])
            if _merit(headings) > _merit(best):
                best = headings
                unused = block[last + 1 :]
    if best is plain:
        findings.extend(plain_findings.warnings, ())
    if unused:
        example = quote(unused[0].text)
        findings.warn(f"Left out {counted(len(unused), 'line')} without data, such as {example}.")
    return best


def _names_logs(headings: list[Heading]) -> bool:
    """Projects refer to curves by name, so a description above a mnemonic is not joined to it."""
    names = [heading.name for heading in headings]
    roles = [role for role in vocabulary().curves if role != "vs"]  # VS is a vertical section too.
    is_checkshot = any("time" in roles_of(name) for name in names)
    return not is_checkshot and any(any(curves_named(role, names)) for role in roles)


def _header_lines(
    lines: list[str], columns: list[_Extent], separator: str, width: int
) -> list[_HeaderLine]:
    """The lines without numbers that stand together just above the data."""
    block: list[_HeaderLine] = []
    for line in reversed(lines[-_MOST_LINES_ABOVE:]):
        if not line.strip(FILLER):
            if any(_merit(_stacked([each.cells])) > 1 for each in block):
                break
        elif not RULED_LINE.fullmatch(line):
            cells = _cells(line, columns, separator, width)
            if has_number(cells):
                break
            block.insert(0, _HeaderLine(line, cells))
    return block


def _cells(line: str, columns: list[_Extent], separator: str, width: int) -> list[str]:
    if LABELLED.search(line):
        return []
    cells = labels_in(line, separator, width)
    if separator == SPACES:
        cells = cells or _aligned_cells(line, columns)
    elif not cells and not is_comment(line):
        cells = [cell.strip() for cell in splitter(separator)(line)]
    is_title = not any(cells[1:]) and not any(map(is_unit, cells[:1]))
    return [] if is_title else cells + [""] * (width - len(cells))


def _column_extents(rows: list[str], width: int) -> list[_Extent]:
    """Where the columns of a table in fixed widths lie; nothing if it is not one."""
    for pattern in (_WORD, _PHRASE):
        split = (_extents(pattern, row) for row in rows[:_ALIGNED_ROWS])
        full = [cells for cells in split if len(cells) == width]
        columns = [
            _Extent(min(cell.start for cell in cells), max(cell.end for cell in cells))
            for cells in zip(*full, strict=True)
        ]
        if columns and all(left.end <= right.start for left, right in pairwise(columns)):
            return columns
    return []


def _extents(pattern: re.Pattern[str], line: str) -> list[_Extent]:
    return [_Extent(*match.span()) for match in pattern.finditer(_as_printed(line))]


def _as_printed(line: str) -> str:
    return _COMMENT_MARK.sub(lambda mark: " " * len(mark[0]), line).expandtabs()


def _aligned_cells(line: str, columns: list[_Extent]) -> list[str]:
    """Each phrase, under the column that it stands over. Prose runs across them, and gives none."""
    if not columns:
        return []
    cells = [""] * len(columns)
    for phrase in _extents(_PHRASE, line):
        pieces = [phrase]
        if sum(phrase.overlap(column) > 0 for column in columns) > 1:
            pieces = [word for word in _extents(_WORD, line) if word.overlap(phrase) > 0]
            if not all(_is_flush(word, columns) for word in pieces):
                return []
        for piece in pieces:
            at = max(range(len(columns)), key=lambda at: piece.overlap(columns[at]))
            if cells[at]:
                return []
            cells[at] = _as_printed(line)[piece.start : piece.end]
    return cells


def _is_flush(word: _Extent, columns: list[_Extent]) -> bool:
    return any(word.start == column.start or word.end == column.end for column in columns)


def _stacked(rows: list[list[str]]) -> list[Heading]:
    return [_joined(cells) for cells in zip_longest(*rows, fillvalue="")]


def _joined(cells: tuple[str, ...]) -> Heading:
    """One column's heading. A cell that is merged over several lines counts once."""
    words: list[str] = []
    unit = ""
    for cell in dict.fromkeys(cell.strip() for cell in cells if not is_blank(cell.strip())):
        bare = cell.strip("()[] ")
        # Below an angle, whatever is in brackets is its unit: the degree sign is often garbled.
        is_of_angle = cell.startswith(("(", "[")) and roles_of(" ".join(words)) & _ANGLES
        if words and (is_unit(bare) or (is_of_angle and not bare.isascii())):
            unit = bare
            continue
        heading = heading_of(cell)
        words.append(heading.name)
        unit = heading.unit or unit
    return heading_of(" ".join(words))._replace(unit=unit)


def _merit(headings: list[Heading]) -> int:
    """How much of a header is understood. Names that repeat lack what tells them apart."""
    names = [heading.name.casefold() for heading in headings if heading.name]
    repeats = len(names) - len(set(names))
    distinct = {heading.name.casefold(): heading for heading in headings}
    merit = sum(map(_merit_of_one, distinct.values()))
    return max(merit - repeats, 1) if merit else 0


def _merit_of_one(heading: Heading) -> int:
    roles = roles_of(heading.name)
    if not roles:  # A name in another language may still have its unit.
        return int(find_unit(heading.unit, "length") is not None)
    is_vague = "depth" in roles or heading.name.casefold() in _PLAIN_TIME
    is_exact = not is_vague and not roles.isdisjoint(MEASURES)
    has_unit = any(heading_unit(*heading, dimension) for dimension in ("length", "time"))
    return 1 + 2 * is_exact + has_unit
