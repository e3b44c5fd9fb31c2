"""A sheet's cells as lines of text, so that it is read just as a text table is."""

import datetime
import unicodedata
from collections.abc import Iterator

from lithocube.formats.findings import Findings
from lithocube.formats.text.cells import DecimalMark
from lithocube.formats.text.dialect import choose_decimal
from lithocube.formats.workbooks.sheets import Cell, Rows

SHEET_SEPARATOR = "\t"

_BLOCK_ROWS = 4000
_SAMPLE_ROWS = 2000


def sheet_decimal(rows: Rows, findings: Findings) -> DecimalMark:
    """That of the numbers which are stored as text. The others have no mark."""
    texts = [cell for row in rows[:_SAMPLE_ROWS] for cell in row if isinstance(cell, str)]
    return choose_decimal([texts], SHEET_SEPARATOR, findings)


def sheet_blocks(rows: Rows, decimal: DecimalMark) -> Iterator[str]:
    for start in range(0, len(rows), _BLOCK_ROWS):
        yield "\n".join(_line(row, decimal) for row in rows[start : start + _BLOCK_ROWS])


def _line(row: list[Cell], decimal: DecimalMark) -> str:
    return SHEET_SEPARATOR.join([_text(cell, decimal) for cell in row])


def _text(cell: Cell, decimal: DecimalMark) -> str:
    if isinstance(cell, float):  # Its repr is read back as the very same number.
        return repr(cell).removesuffix(".0").replace(".", decimal)
    if isinstance(cell, datetime.date):  # In one word, and never a number of days.
        return cell.isoformat()
    text = unicodedata.normalize("NFC", " ".join(str(cell).split()))
    if '"' in text:
        return '"' + text.replace('"', '""') + '"'
    return text
