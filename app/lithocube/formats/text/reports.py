"""Finding the main table in a report, among title blocks and lesser tables.

Only a heading with known names marks a table here. Without one, the whole file is the table.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from lithocube.formats.findings import Findings, quote
from lithocube.formats.text.cells import has_number, is_number
from lithocube.formats.text.column_names import MEASURES, roles_of
from lithocube.formats.text.lines import FILLER, LABELLED, is_comment
from lithocube.formats.text.sample import end_of_petrel_header, first_words, is_all_numbers
from lithocube.rockphysics.units import Unit, find_unit

_MOST_TITLE_LINES = 200
_TELLING_ROWS = 20  # Enough to show how many numbers a table's rows have.
_LEAST_KNOWN_SHARE = 0.5  # Of the words of a line that is surely a heading, and not a remark.
_SEPARATORS = re.compile(r"[\t;,|]")


class Span(NamedTuple):
    """Line numbers from zero. The table may run to the end of the file."""

    start: int = 0
    end: int | None = None


@dataclass
class _Section:
    """A heading and the lines with numbers below it, through any repeats of that heading."""

    start: int
    heading: list[str]
    units: frozenset[Unit] = frozenset()  # Those of length in and below the heading.
    rows: dict[int, str] = field(default_factory=dict)

    def numbers_in_a_row(self) -> int:
        counts = Counter(map(_count_numbers, list(self.rows.values())[:_TELLING_ROWS]))
        return max(counts, key=lambda count: (counts[count], count), default=0)

    def heading_words(self) -> list[str]:
        return [word.casefold() for line in self.heading for word in first_words(line)]


def table_span(head: list[str], first_row: int | None, findings: Findings) -> Span:
    """That of the table with the most rows, or else of the one which has `first_row`."""
    if end_of_petrel_header(head):
        return Span()
    titles, *tables = _joined(_sections(head))
    if not tables:
        return Span()
    if first_row is None:
        chosen = max(tables, key=lambda table: len(table.rows))
        if _are_data(titles, chosen):
            return Span()
        _warn_of_lines_above(titles, tables, chosen, findings)
    else:
        above = [table for table in tables if table.start <= first_row]
        if not above:
            return Span()
        chosen = above[-1]
    later = [table for table in tables if table.start > chosen.start]
    if not later:
        return Span(chosen.start)
    findings.warn(f"Another table, from {quote(later[0].heading[0])} on, is not read.")
    return Span(chosen.start, later[0].start)


def _sections(head: list[str]) -> list[_Section]:
    """The first has no heading, and perhaps no rows."""
    sections = [_Section(0, [])]
    wordy: dict[int, str] = {}  # The lines since the last one with a number.
    for at, line in enumerate(head):
        if is_comment(line) or not line.strip(FILLER):
            continue
        if not has_number(first_words(line)):
            wordy[at] = line
            continue
        heading = {number: text for number, text in wordy.items() if _is_heading(text)}
        if heading:
            start = min(heading)
            units = _length_units([text for number, text in wordy.items() if number >= start])
            sections.append(_Section(start, list(heading.values()), units))
        sections[-1].rows[at] = line
        wordy = {}
    return sections


def _length_units(lines: list[str]) -> frozenset[Unit]:
    units = (find_unit(word, "length") for line in lines for word in first_words(line))
    return frozenset(unit for unit in units if unit)


def _is_heading(line: str) -> bool:
    if LABELLED.search(line):
        return False
    known = [roles for roles in map(roles_of, first_words(line)) if roles]
    return len(known) > 1 and any(not roles.isdisjoint(MEASURES) for roles in known)


def _joined(sections: list[_Section]) -> list[_Section]:
    joined = sections[:2]
    for section in sections[2:]:
        if _continues(joined[-1], section):
            joined[-1].rows.update(section.rows)
        else:
            joined.append(section)
    return joined


def _continues(table: _Section, section: _Section) -> bool:
    """A heading is repeated on each page, and a remark may only look like one."""
    if table.units and section.units and table.units != section.units:
        return False
    words = section.heading_words()
    last_line = first_words(section.heading[-1].casefold())
    if last_line in (first_words(line.casefold()) for line in table.heading):
        return True
    if section.numbers_in_a_row() != table.numbers_in_a_row():
        return False
    measures = [word for word in words if not roles_of(word).isdisjoint(MEASURES)]
    bare_words = [word for word in words if not word.startswith(("(", "["))]
    return len(set(measures)) < 2 or len(measures) <= _LEAST_KNOWN_SHARE * len(bare_words)


def _count_numbers(line: str) -> int:
    # A comma may be a thousands mark, so spaces are tried as well.
    by_spaces = line.split()[: len(first_words(line))]
    words = (
        by_spaces if len(by_spaces) > 1 and all(map(is_number, by_spaces)) else first_words(line)
    )
    return sum(map(is_number, words))


def _are_data(titles: _Section, table: _Section) -> bool:
    """Whether what stands above the first known heading is itself the main table."""
    if len(titles.rows) > _MOST_TITLE_LINES:
        return True
    return sum(map(is_all_numbers, titles.rows.values())) > len(table.rows)


def _warn_of_lines_above(
    titles: _Section, tables: list[_Section], chosen: _Section, findings: Findings
) -> None:
    if chosen is not tables[0]:
        findings.warn(f"A shorter table, under {quote(tables[0].heading[0])}, is not read.")
    line_above = titles.rows.get(chosen.start - 1)
    first_row = next(iter(chosen.rows.values()))
    if line_above and _shape(line_above) == _shape(first_row):
        findings.warn(f"{quote(line_above)} is read as a title, not as a row.")


def _shape(line: str) -> list[bool]:
    cells = _SEPARATORS.split(line) if _SEPARATORS.search(line) else line.split()
    return [is_number(cell) for cell in cells]
