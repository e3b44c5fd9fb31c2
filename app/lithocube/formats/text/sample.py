"""The lines from which a table's form is judged."""

from itertools import islice
from typing import NamedTuple

from lithocube.formats.text.cells import has_number, is_number
from lithocube.formats.text.header import PETREL_HEADER_END
from lithocube.formats.text.lines import ANY_SEPARATOR, FILLER, is_comment, uncomment

# Wide tables need few rows to show their form.
MOST_SAMPLE_ROWS = 300
_LEAST_SAMPLE_ROWS = 12
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_CELLS = 20  # Enough of a line to tell numbers from prose.
_HEADER_LINES = 5


class Sample(NamedTuple):
    lines: dict[int, str]  # By line number, from zero.
    commented: bool  # They stood behind comment marks.


def choose_sample(head: list[str], skip: int) -> Sample:
    """The first lines that may hold data."""
    start = max(skip, end_of_petrel_header(head))
    filled = {at: line for at, line in enumerate(head) if at >= start and line.strip(FILLER)}
    plain = {at: line for at, line in filled.items() if not is_comment(line)}
    hidden = {at: uncomment(line) for at, line in filled.items() if at not in plain}
    commented = _data_are_commented(list(plain.values()), list(hidden.values()))
    lines = hidden if commented else plain

    longest = max(map(len, lines.values()), default=1)
    affordable = _SAMPLE_CHARACTERS // max(longest, 1)
    count = max(_LEAST_SAMPLE_ROWS, min(MOST_SAMPLE_ROWS, affordable))
    return Sample(dict(islice(lines.items(), count)), commented)


def header_words(head: list[str], sample: Sample) -> list[str]:
    """The words of the few lines above the sample's first number, among which its header is."""
    numbered = (at for at, line in sample.lines.items() if has_number(first_words(line)))
    first = next(numbered, 0)
    lines = [line for line in head[max(0, first - _HEADER_LINES) : first] if ":" not in line]
    return [word for line in lines for word in first_words(line)]


def end_of_petrel_header(head: list[str]) -> int:
    """The number of the line after it; zero if there is none."""
    for at, line in enumerate(head):
        if line.strip().upper() == PETREL_HEADER_END:
            return at + 1
    return 0


def _data_are_commented(plain: list[str], comments: list[str]) -> bool:
    """Some reports put a comment mark before every row."""
    if len(plain) >= len(comments) or any(map(is_all_numbers, plain)):
        return False
    return sum(map(is_all_numbers, comments)) > max(len(plain), 1)


def first_words(line: str) -> list[str]:
    """Whatever the separator may be."""
    words = ANY_SEPARATOR.split(line.strip(FILLER), maxsplit=_SAMPLE_CELLS)
    return words[:_SAMPLE_CELLS]


def is_all_numbers(line: str) -> bool:
    cells = first_words(line)
    return len(cells) > 1 and all(map(is_number, cells))
