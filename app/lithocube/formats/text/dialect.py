"""How a table is written: what parts its cells, and which mark is decimal."""

import re
from collections import Counter
from functools import partial
from itertools import compress

from lithocube.formats.findings import Findings
from lithocube.formats.text.cells import (
    DecimalMark,
    has_number,
    is_blank,
    is_number,
    is_plain_number,
    to_angle,
    to_tagged,
)
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.lines import (
    ANY_SEPARATOR,
    SPACES,
    Splitter,
    split_on_gaps,
    split_on_spaces,
    splitter,
)

TITLE_REACH = 12  # Lines, from the top, among which titles and a header are looked for.

_SEPARATORS = ("\t", ";", "|", ",")  # The comma is last, as it may also be a decimal mark.
# A separator need not suit every line: a table may end in notes, and a name may hold numbers.
_LEAST_SPLIT_SHARE = 0.6
_MOST_CROWDED_SHARE = 0.2
_LAST_ROWS = 3  # Enough to show that there are no names, and the farthest from any title.
_SET_DECIMAL = '"text": {"decimal": ...} to "." or ","'

_COMMA_IN_NUMBER = re.compile(r"\d,\d")
_THREE_DIGITS = re.compile(r"-?\d{3}")
_FOUR_DIGITS = re.compile(r"[-+]?\d{4}")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,080 may be 1.08 or 1080.


def choose_separator(lines: list[str], findings: Findings) -> str:
    """The first mark that parts most rows into cells of at most one number each."""
    numeric = [line for line in lines if has_number(ANY_SEPARATOR.split(line))]
    numeric = numeric[len(numeric) // 3 :]  # Titles may hold numbers too.
    separator = next((mark for mark in _SEPARATORS if _parts_cells(mark, numeric)), SPACES)
    if separator == "," and _commas_are_decimal(lines, numeric):
        findings.warn("The commas are read as decimal marks, not as separators.")
        return SPACES
    return separator


def _parts_cells(separator: str, lines: list[str]) -> bool:
    rows = map(splitter(separator), lines)
    split_rows = [row for row in rows if len(row) > 1 and has_number(row)]
    if len(split_rows) <= _LEAST_SPLIT_SHARE * len(lines):
        return False
    crowded = sum(_is_crowded(row, separator) for row in split_rows)
    if crowded > _MOST_CROWDED_SHARE * len(split_rows):
        return False
    only_indents = separator == "\t" and all(_filled_cells(row) < 2 for row in split_rows)
    return not only_indents


def _filled_cells(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip())


def _is_crowded(row: list[str], separator: str) -> bool:
    """Whether a cell holds several numbers, which shows that something else parts them."""
    for cell in row:
        parts = cell.split()
        if len(parts) > 1 and all(map(is_number, parts)) and to_angle(cell) is None:
            is_grouped = separator != "," and is_number(cell)  # As in 1 200,5.
            if not is_grouped:
                return True
    return False


def _commas_are_decimal(lines: list[str], numeric: list[str]) -> bool:
    """'Top A 1025,42' has a decimal comma, but 'Zone 1,1025' has two cells."""
    nearby = lines[-len(numeric) * 2 :]  # Far enough up to take in a header.
    if any("," in line and not _COMMA_IN_NUMBER.search(line) for line in nearby):
        return False
    rows = [line.split() for line in numeric]
    with_comma = [cell for row in rows for cell in row if "," in cell]
    return (
        all(len(row) > 1 for row in rows)
        and all(map(is_number, with_comma))
        and any(_THREE_DIGITS.match(cell) for cell in with_comma)
    )


def space_splitter(lines: list[str], header_words: list[str]) -> Splitter:
    """Spaces part the cells, except those inside an unquoted name."""
    numeric = [has_number(split_on_spaces(line)) for line in lines]
    if _has_tags_apart(lines) and not columns_named("units", header_words):
        return partial(_split_with_tags, has_offsets=bool(columns_named("north", header_words)))
    if _is_numbers_and_remarks(lines):
        return split_on_spaces
    reach = min(TITLE_REACH, len(lines) - 1)
    header_end = max((at + 1 for at in range(reach) if not numeric[at]), default=0)
    data_lines = list(compress(lines[header_end:], numeric[header_end:]))
    rows = [split_on_spaces(line) for line in data_lines]

    has_quotes = any('"' in line for line in data_lines)
    has_names = any(_leading_numbers(row) < len(row) for row in rows[-_LAST_ROWS:])
    if has_quotes or not has_names:
        return split_on_spaces

    # Without a header to end them, the first lines may be titles that hold numbers.
    titles = 0 if header_end else min(len(rows) // 3, TITLE_REACH)
    if _gaps_part_cells(data_lines[titles:]):
        return split_on_gaps
    return _splitter_round_names(rows, titles)


def _split_with_tags(line: str, has_offsets: bool = False) -> list[str]:
    """Split at spaces, but not inside 500 m, 6.10 S or N 45.5 E.

    Only the header tells the offsets "5 N 45.5 E" from an inclination and a bearing.
    """
    words = split_on_spaces(line)
    starts = [at for at in range(len(words) - 2) if _is_bearing(words[at : at + 3])]
    poles = sum(word in ("N", "S") for word in words)
    bearings = starts[: max(0, poles - has_offsets)]
    cells = []
    at = 0
    while at < len(words):
        length = 1
        if at in bearings:
            length = 3
        elif (
            at + 1 not in bearings
            and is_plain_number(words[at])
            and to_tagged(" ".join(words[at : at + 2]))
        ):
            length = 2
        cells.append(" ".join(words[at : at + length]))
        at += length
    return cells


def _is_bearing(words: list[str]) -> bool:
    return words[0] in ("N", "S") and to_angle(" ".join(words)) is not None


def _has_tags_apart(lines: list[str]) -> bool:
    last_lines = lines[len(lines) // 2 :][-TITLE_REACH:]
    widths = [len(split_on_spaces(line)) for line in last_lines]
    joined_widths = [len(_split_with_tags(line)) for line in last_lines]
    shortened = sum(joined < width for joined, width in zip(joined_widths, widths, strict=True))
    return shortened > _LEAST_SPLIT_SHARE * len(last_lines)


def _is_numbers_and_remarks(lines: list[str]) -> bool:
    """Whether most rows are only numbers, so that words are remarks and not a column of names."""
    rows = [row for row in map(split_on_spaces, lines) if has_number(row)]
    widths = Counter(len(row) for row in rows if _leading_numbers(row) == len(row))
    return max(widths.values(), default=0) > _LEAST_SPLIT_SHARE * len(rows)


def _gaps_part_cells(lines: list[str]) -> bool:
    rows = [split_on_gaps(line) for line in lines]
    widths = {len(row) for row in rows}
    if len(widths) != 1 or not all(map(has_number, rows)):
        return False
    has_labels = any(":" in cell for row in rows for cell in row)  # As in "INLINE : 100".
    return not has_labels and not any(_is_crowded(row, ",") for row in rows)


def _splitter_round_names(rows: list[list[str]], titles: int) -> Splitter:
    """For rows such as '1200 Top of Hugin 3': a name of any length between fixed numbers."""
    body = rows[titles:]
    counts_before = {_leading_numbers(row) for row in body}
    before = min(counts_before)
    after = min(_trailing_numbers(row) for row in body)
    if len(counts_before) > 1 or any(len(row) <= before + after for row in body):
        return split_on_spaces
    widths = {
        len(row)
        for row in rows
        if _leading_numbers(row) == before and _trailing_numbers(row) >= after
    }
    if len(widths) > 1:
        return partial(_split_round_name, before, after)
    return split_on_spaces


def _split_round_name(before: int, after: int, line: str) -> list[str]:
    cells = split_on_spaces(line)
    name_end = len(cells) - after
    if name_end <= before:
        return cells
    name = " ".join(cells[before:name_end])
    return [*cells[:before], name, *cells[name_end:]]


def _leading_numbers(cells: list[str]) -> int:
    """How many cells, blank ones included, stand before the first word."""
    for at, cell in enumerate(cells):
        if not (is_number(cell) or is_blank(cell)):
            return at
    return len(cells)


def _trailing_numbers(cells: list[str]) -> int:
    return _leading_numbers(cells[::-1])


def choose_decimal(rows: list[list[str]], separator: str, findings: Findings) -> DecimalMark:
    """The mark that the numbers show. Where they could be read both ways, that is a doubt."""
    cells = {cell.strip() for row in rows for cell in row}
    bare = {tagged.number if (tagged := to_tagged(cell)) else cell for cell in cells}
    numbers = sorted(filter(is_plain_number, bare))
    marked = [cell for cell in numbers if "." in cell or "," in cell]
    unsure = [cell for cell in marked if _MAYBE_THOUSANDS.fullmatch(cell)]
    # For each mark, a number that can only be read with it.
    proofs = {_decimal_of(cell): cell for cell in marked if not _MAYBE_THOUSANDS.fullmatch(cell)}
    if len(proofs) == 2:
        cause = f"Both {proofs['.']} and {proofs[',']} occur: which mark is decimal?"
        findings.doubt(cause, _SET_DECIMAL)
        return "."

    mark: DecimalMark = "."
    if proofs:
        (mark,) = proofs
    elif unsure and all("," in cell for cell in unsure):
        mark = ","

    # Only a spreadsheet groups thousands, and then it seldom leaves another number ungrouped.
    like_spreadsheet = mark == "," or separator == ";"
    has_ungrouped = any(_FOUR_DIGITS.match(cell) for cell in numbers)
    grouped = [cell for cell in unsure if mark not in cell]
    if unsure and not proofs and like_spreadsheet and not has_ungrouped:
        findings.doubt(f"{unsure[0]} may have a decimal mark or a thousands mark.", _SET_DECIMAL)
    elif grouped:
        findings.warn(f"Numbers such as {grouped[0]} are read as having a thousands mark.")
    return mark


def _decimal_of(number: str) -> DecimalMark:
    """The last mark is the decimal one, unless it repeats, as in 1,200,000."""
    if number.rfind(",") > number.rfind("."):
        return "," if number.count(",") == 1 else "."
    return "." if number.count(".") == 1 else ","
