"""Where a table's data begin, below its titles and header, and how wide they are."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import Findings, quote
from lithocube.formats.text.cells import has_number, is_blank, is_number, is_word
from lithocube.formats.text.columns import check_width
from lithocube.formats.text.dialect import TITLE_REACH

RowsByLine = dict[int, list[str]]  # The cells of each line, by its number from zero.

_MOST_TITLES = 3  # More rows of numbers than this above a header are data.


class DataStart(NamedTuple):
    line: int
    width: int  # The usual number of cells in a row.
    all_numbers: bool


@dataclass(frozen=True)
class _RowForm:
    """What a table's rows of data have in common."""

    width: int
    number_columns: list[int]
    spaced: bool  # Spaces part the cells, so a title falls into as many as it has words.

    def is_data(self, row: list[str]) -> bool:
        ends_in_remark = len(row) > self.width and all(map(is_number, row[: self.width]))
        is_prose = self.spaced and len(row) != self.width and any(map(is_word, row))
        is_prose = is_prose and not ends_in_remark
        if len(row) <= 1 or is_prose:
            return False
        cells = [row[at] for at in self.number_columns if at < len(row)]
        numbers = sum(map(is_number, cells))
        words = sum(map(is_word, cells))
        return numbers > 0 and numbers >= words

    def is_header(self, row: list[str]) -> bool:
        if has_number(row):
            return False
        return all(at < len(row) and is_word(row[at]) for at in self.number_columns)

    def lacks_numbers(self, row: list[str]) -> bool:
        """Whether it is a row of data in which every number is left blank."""
        if len(row) != self.width:
            return False
        return all(is_blank(row[at].strip()) for at in self.number_columns if at < self.width)


def no_table() -> LithocubeError:
    return LithocubeError(
        "The file holds no table of numbers.",
        "Choose a LAS file, or a text table with one row on each line.",
    )


def find_data_start(
    rows: RowsByLine, findings: Findings, *, spaced: bool, titles_skipped: bool
) -> DataStart:
    """`titles_skipped` says that `rows` is already known to begin with the data."""
    form = _usual_form(rows, spaced)
    first = next((line for line, row in rows.items() if form.is_data(row)), None)
    if first is None:
        raise no_table()
    if not titles_skipped:
        first = _below_titles(rows, form, first, findings)
    first = _with_blank_rows_above(rows, form, first, titles_skipped)
    return DataStart(first, form.width, set(form.number_columns) >= set(range(form.width)))


def _usual_form(rows: RowsByLine, spaced: bool) -> _RowForm:
    numeric = [row for row in rows.values() if has_number(row)]
    if not numeric:
        raise no_table()
    body = numeric[len(numeric) // 3 :]  # Titles may hold numbers too.
    widths = Counter(map(len, body))
    width = max(widths, key=lambda cells: (widths[cells], cells))  # The commonest, then widest.
    check_width(width)
    numbers: Counter[int] = Counter()
    words: Counter[int] = Counter()
    # Between spaces, the words of a remark fall under no column.
    for row in (row for row in body if len(row) == width or not spaced):
        for at, cell in enumerate(row):
            if is_number(cell):
                numbers[at] += 1
            elif is_word(cell):
                words[at] += 1
    number_columns = [at for at in numbers if numbers[at] > words[at]]
    return _RowForm(width, number_columns, spaced)


def _below_titles(rows: RowsByLine, form: _RowForm, first: int, findings: Findings) -> int:
    """A title such as "Exported 2024" looks like a row, until a header follows it."""
    header = next((line for line, row in rows.items() if form.is_header(row)), None)
    if header is None or not first < header < first + TITLE_REACH:
        return first
    above = [line for line, row in rows.items() if line < header and form.is_data(row)]
    below = [line for line, row in rows.items() if line > header and form.is_data(row)]
    if len(above) > min(len(below), _MOST_TITLES):
        return first
    findings.warn(f"{quote(' '.join(rows[first]))} is read as a title, not as a row.")
    return below[0]


def _with_blank_rows_above(
    rows: RowsByLine, form: _RowForm, first: int, titles_skipped: bool
) -> int:
    """Rows whose numbers are all missing may stand between the header and the first full row."""
    above = [line for line in rows if line < first]
    top = first
    while above and form.lacks_numbers(rows[above[-1]]):
        top = above.pop()
    reaches_header = form.is_header(rows[above[-1]]) if above else titles_skipped
    return top if reaches_header else first
