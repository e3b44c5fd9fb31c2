"""Lines of text: which are comments, and the ways of splitting the rest into cells."""

import csv
import re
from collections.abc import Callable
from functools import partial

from lithocube.base.errors import require

Splitter = Callable[[str], list[str]]

ANY_SEPARATOR = re.compile(r'[\s;,|"]+')
LABELLED = re.compile(r"[:=](\s|$|[,;])")  # North Reference: Grid
SPACES = " "  # The separator that stands for any run of white space.
COMMENT_MARKS = ("#", "%", "!", "@", "//")
FILLER = ' \t;,|"'  # All that a spreadsheet writes for an empty row.

_NEVER_SEPARATORS = '"\r\n\0.-'
_MOST_BREAKS_IN_CELL = 5  # Quotes that lie farther apart are taken for strays, such as 8.5".

_GAP = re.compile(r"\s{2,}|\t")
_SPACED_CELL = re.compile(
    r"""
      "([^"]*)" (?!\S)  # "Top Hugin"
    | '([^']*)' (?!\S)  # 'Top Hugin'
    | (\S+)
    """,
    re.VERBOSE,
)
_OPENS_CELL = re.compile(r'(?:^|[,;\t])"[^"]+$')  # A-1,"Top
_CLOSES_CELL = re.compile(r'[^"]*"(?:[,;\t]|$)')  # Hugin",1200


def is_comment(line: str) -> bool:
    line = line.lstrip()
    return line.startswith(COMMENT_MARKS) and not line.startswith("#N/A")


def uncomment(line: str) -> str:
    """The line without its comment marks."""
    return line.strip().lstrip("#%!@/").rstrip("#").strip()


def splitter(separator: str) -> Splitter:
    """The function that splits a line at this separator, but not inside quotes."""
    require(
        len(separator) == 1 and not separator.isalnum() and separator not in _NEVER_SEPARATORS,
        f"{separator!r} cannot separate columns.",
        'Set "text": {"separator": ...} to one character, such as "," or " ".',
    )
    if separator == SPACES:
        return split_on_spaces
    return partial(_split_on, separator)


def _split_on(separator: str, line: str) -> list[str]:
    if '"' in line and len(line) < csv.field_size_limit():
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator)


def split_on_spaces(line: str) -> list[str]:
    if '"' not in line and "'" not in line:
        return line.split()
    # Of a match's three groups, two are empty.
    return ["".join(groups).strip() for groups in _SPACED_CELL.findall(line)]


def split_on_gaps(line: str) -> list[str]:
    """Split at tabs and runs of spaces, so that a single space stays inside its cell."""
    return [cell.strip("\"' ") for cell in _GAP.split(line.strip())]


def join_quoted_lines(block: str) -> str:
    """A spreadsheet's cell may hold line breaks, inside quotes. Put each such row on one line."""
    if '"' not in block:
        return block
    lines = block.split("\n")
    unbalanced = [at for at, line in enumerate(lines) if line.count('"') % 2]
    for first, last in zip(unbalanced[::2], unbalanced[1::2], strict=False):
        breaks = last - first
        is_one_cell = _OPENS_CELL.search(lines[first]) and _CLOSES_CELL.match(lines[last])
        if is_one_cell and breaks <= _MOST_BREAKS_IN_CELL:
            lines[first] = " ".join(lines[first : last + 1])
            lines[first + 1 : last + 1] = [""] * breaks  # Later lines keep their numbers.
    return "\n".join(lines)
