"""CSV output. Users' names stay text in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from lithocube.formats.text.plain import text_bytes

_STARTS_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def spreadsheet_text(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a name as a formula."""
    return f"'{text}" if _STARTS_FORMULA.match(text) else text


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """The bytes of a CSV file, in which NaN is an empty cell."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    for row in rows:
        writer.writerow([_cell(value) for value in row])
    return text_bytes(stream.getvalue())


def _cell(value: object) -> object:
    if isinstance(value, str):
        return spreadsheet_text(value)
    is_nan = value != value  # Unlike math.isnan, this takes a value of any type.
    return "" if is_nan else value
