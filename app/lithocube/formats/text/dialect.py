"""How a table is written: its separator, its decimal mark and where its rows begin."""

import re
from collections import Counter
from functools import partial
from itertools import compress, takewhile
from typing import Literal

from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import Findings, quote
from lithocube.formats.text.cells import (
    Splitter,
    check_width,
    is_blank,
    is_number,
    split_on_spaces,
    splitter,
)

COMMENT_MARKS = ("#", "%", "!", "@", "//")
_GAP = re.compile(r"\s{2,}|\t")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_TITLE_REACH = 12


def no_table() -> LithocubeError:
    return LithocubeError(
        "The file holds no table of numbers.",
        "Choose a LAS file, or a text table with one row on each line.",
    )


def is_comment(line: str) -> bool:
    line = line.lstrip()
    return line.startswith(COMMENT_MARKS) and not line.startswith("#N/A")


def uncomment(line: str) -> str:
    return line.strip().lstrip("#%!@/").rstrip("#").strip()


def has_number(cells: list[str]) -> bool:
    return any(map(is_number, cells))


def is_all_numbers(line: str) -> bool:
    cells = re.split(r"[\s;,|]+", line.strip(), maxsplit=20)[:20]
    return len(cells) > 1 and all(map(is_number, cells))


def choose_separator(lines: list[str], findings: Findings) -> str:
    """The first mark that parts most rows into cells of at most one number each."""
    numeric = [line for line in lines if has_number(re.split(r'[\s;,|"]+', line))]
    numeric = numeric[len(numeric) // 3 :]  # Titles may hold numbers too.
    for separator in "\t;|,":
        rows = [splitter(separator)(line) for line in numeric]
        rows = [row for row in rows if len(row) > 1 and has_number(row)]
        crowded = sum(any(_holds_several(cell, separator) for cell in row) for row in rows)
        if len(rows) <= 0.6 * len(numeric) or crowded > 0.2 * len(rows):
            continue
        if separator == "\t" and all(sum(map(bool, map(str.strip, row))) < 2 for row in rows):
            continue  # Tabs that only indent.
        if separator == "," and _commas_are_decimal(lines, numeric):
            findings.warn("The commas are read as decimal marks, not as separators.")
            break
        return separator
    return " "


def _holds_several(cell: str, separator: str) -> bool:
    parts = cell.split()
    grouped = separator != "," and is_number(cell)
    return len(parts) > 1 and not grouped and all(map(is_number, parts))


def _commas_are_decimal(lines: list[str], numeric: list[str]) -> bool:
    """'Top A 1025,42' has a decimal comma, but 'Zone 1,1025' has two cells."""
    if any("," in line and not re.search(r"\d,\d", line) for line in lines[-len(numeric) * 2 :]):
        return False
    rows = [line.split() for line in numeric]
    cells = [cell for row in rows for cell in row if "," in cell]
    return (
        all(len(row) > 1 for row in rows)
        and all(map(is_number, cells))
        and any(re.match(r"-?\d{3}", cell) for cell in cells)
    )


def split_on_gaps(line: str) -> list[str]:
    return [cell.strip("\"' ") for cell in _GAP.split(line.strip())]


def _split_round_name(before: int, after: int, line: str) -> list[str]:
    cells = split_on_spaces(line)
    stop = len(cells) - after
    if stop <= before:
        return cells
    return [*cells[:before], " ".join(cells[before:stop]), *cells[stop:]]


def _leading_numbers(cells: list[str]) -> int:
    words = (at for at, cell in enumerate(cells) if not (is_number(cell) or is_blank(cell)))
    return next(words, len(cells))


def space_splitter(lines: list[str]) -> Splitter:
    """Spaces part the cells, except those inside an unquoted name."""
    numeric = [has_number(split_on_spaces(line)) for line in lines]
    headers = [at for at in range(min(_TITLE_REACH, len(lines) - 1)) if not numeric[at]]
    start = headers[-1] + 1 if headers else 0
    lines = list(compress(lines[start:], numeric[start:]))
    rows = [split_on_spaces(line) for line in lines]
    if any('"' in line for line in lines) or all(_leading_numbers(r) == len(r) for r in rows[-3:]):
        return split_on_spaces
    body = slice(0 if headers else min(len(lines) // 3, _TITLE_REACH), None)  # Below any title.
    gapped = [split_on_gaps(line) for line in lines[body]]
    if len({len(row) for row in gapped}) == 1 and all(map(has_number, gapped)):
        cells = [cell for row in gapped for cell in row]
        if not any(":" in cell or _holds_several(cell, ",") for cell in cells):
            return split_on_gaps
    starts = {_leading_numbers(row) for row in rows[body]}
    before, after = min(starts), min(_leading_numbers(row[::-1]) for row in rows[body])
    if len(starts) == 1 and all(len(row) > before + after for row in rows[body]):
        alike = (row for row in rows if _leading_numbers(row) == before)
        if len({len(row) for row in alike if _leading_numbers(row[::-1]) >= after}) > 1:
            return partial(_split_round_name, before, after)
    return split_on_spaces


def find_first_row(
    rows: dict[int, list[str]], spaced: bool, skip: int | None, findings: Findings
) -> tuple[int, int]:
    """The line on which the data begin, and their usual number of cells."""
    numeric = [row for row in rows.values() if has_number(row)]
    if not numeric:
        raise no_table()
    body = numeric[len(numeric) // 3 :]
    widths = Counter(map(len, body))
    width = max(widths, key=lambda cells: (widths[cells], cells))
    check_width(width)
    tally = Counter(at for row in body for at, cell in enumerate(row) if is_number(cell))
    text = Counter(at for row in body for at, cell in enumerate(row) if _is_word(cell))
    columns = [at for at in tally if tally[at] > text[at]]

    def is_data(row: list[str]) -> bool:
        cells = [row[at] for at in columns if at < len(row)]
        numbers, words = sum(map(is_number, cells)), sum(map(_is_word, cells))
        fits = len(row) == width or not spaced or not any(map(_is_word, row))
        return len(row) > 1 and fits and numbers > 0 and numbers >= words

    def is_header(row: list[str]) -> bool:
        return not has_number(row) and all(at < len(row) and _is_word(row[at]) for at in columns)

    def lacks_numbers(row: list[str]) -> bool:
        return len(row) == width and all(is_blank(row[at].strip()) for at in columns if at < width)

    first = next((line for line, row in rows.items() if is_data(row)), None)
    if first is None:
        raise no_table()
    if skip is None:
        # A title such as "Exported 2024" looks like a row, until a header follows it.
        header = next((line for line, row in rows.items() if is_header(row)), first)
        above = [line for line, row in rows.items() if line < header and is_data(row)]
        below = [line for line, row in rows.items() if line > header and is_data(row)]
        if above and len(above) <= min(len(below), 3) and header < first + _TITLE_REACH:
            findings.warn(f"{quote(' '.join(rows[first]))} is read as a title, not as a row.")
            first = below[0]
    # Rows whose numbers are all missing may stand between the header and the first full row.
    before = [line for line in rows if line < first]
    gaps = list(takewhile(lambda line: lacks_numbers(rows[line]), reversed(before)))
    header_above = len(gaps) < len(before) and is_header(rows[before[-len(gaps) - 1]])
    if gaps and (header_above or (skip is not None and gaps == before[::-1])):
        first = gaps[-1]
    return first, width


def _is_word(cell: str) -> bool:
    return not is_number(cell) and not is_blank(cell.strip())


def choose_decimal(rows: list[list[str]], separator: str, findings: Findings) -> Literal[".", ","]:
    cells = {cell.strip() for row in rows for cell in row}
    numbers = sorted(cell for cell in cells if is_number(cell))
    marked = [cell for cell in numbers if "." in cell or "," in cell]
    unsure = [cell for cell in marked if _MAYBE_THOUSANDS.fullmatch(cell)]
    sure = {_decimal_of(cell): cell for cell in marked if not _MAYBE_THOUSANDS.fullmatch(cell)}
    setting = '"text": {"decimal": ...} to "." or ","'
    if len(sure) == 2:
        findings.doubt(f"Both {sure['.']} and {sure[',']} occur: which mark is decimal?", setting)
        return "."
    ungrouped = any(re.match(r"[-+]?\d{4}", cell) for cell in numbers)
    if sure:
        mark = next(iter(sure))
    else:
        mark = "," if unsure and all("," in cell for cell in unsure) else "."
    # Only a spreadsheet groups thousands, and then it seldom leaves another number ungrouped.
    if unsure and not sure and not ungrouped and (mark == "," or separator == ";"):
        findings.doubt(f"{unsure[0]} may have a decimal mark or a thousands mark.", setting)
    elif grouped := [cell for cell in unsure if mark not in cell]:
        findings.warn(f"Numbers such as {grouped[0]} are read as having a thousands mark.")
    return "," if mark == "," else "."


def _decimal_of(cell: str) -> str:
    last = "," if cell.rfind(",") > cell.rfind(".") else "."
    return last if cell.count(last) == 1 else ".,".replace(last, "")
