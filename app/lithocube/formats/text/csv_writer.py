"""CSV output. Users' names stay text in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence


def spreadsheet_text(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a name as a formula."""
    return f"'{text}" if re.match(r"\s*[=+\-@]|[\t\r]", text) else text


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8; with a byte-order mark when not ASCII, which Excel needs. NaN is an empty cell."""

    def cell(value: object) -> object:
        if isinstance(value, str):
            return spreadsheet_text(value)
        return "" if value != value else value

    stream = io.StringIO()
    csv.writer(stream).writerows([cell(value) for value in row] for row in rows)
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")
