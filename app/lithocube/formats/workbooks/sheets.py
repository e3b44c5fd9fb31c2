"""The sheets of a workbook, read with calamine."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lithocube.formats.workbooks.safety import check_workbook, unreadable_workbook

if TYPE_CHECKING:
    pass

Cell = int | float | str | bool | datetime.time | datetime.date | datetime.timedelta
Rows = list[list[Cell]]


class _Merged(NamedTuple):
    rows: range
    columns: range


class Workbook:
    """`names` are those of its sheets of cells, in order. Some of them may be `hidden`."""

    def __init__(self, path: str | Path) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        check_workbook(path)
        # From a stream, the format is told by the content; from a path, by the suffix.
        with Path(path).open("rb") as stream, _calamine_errors():
            self._book: CalamineWorkbook = CalamineWorkbook.from_filelike(stream)
            every_sheet = self._book.sheets_metadata
        sheets = [sheet for sheet in every_sheet if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}

    def rows(self, name: str, most: int | None = None) -> Rows:
        """From the sheet's first row, and from its first column that holds anything."""
        with _calamine_errors():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.start is None:
                return []
            first_row, first_column = sheet.start
            rows: Rows = sheet.to_python(nrows=most)
            merged_ranges = sheet.merged_cell_ranges or []
        for (top, left), (bottom, right) in merged_ranges:
            merged = _Merged(
                rows=range(top - first_row, min(bottom - first_row + 1, len(rows))),
                columns=range(left - first_column, min(right - first_column + 1, sheet.width)),
            )
            if merged.rows and merged.columns and top >= first_row and left >= first_column:
                _unmerge(rows, merged)
        empty_rows: Rows = [[]] * first_row
        return empty_rows + rows


@contextmanager
def _calamine_errors() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # A panic in Rust is not an Exception, and has no class to import.
        raise unreadable_workbook() from None


def _unmerge(rows: Rows, merged: _Merged) -> None:
    """A merged cell holds for each of its rows, and a heading for each column beneath it."""
    top_row = rows[merged.rows.start]
    value = top_row[merged.columns.start]
    is_heading = _is_heading(top_row, merged.columns)
    if len(merged.columns) > 1 and not is_heading:
        return
    for row in merged.rows:
        for column in merged.columns:
            rows[row][column] = value


def _is_heading(row: list[Cell], columns: range) -> bool:
    """It stands among words. A title stands alone at the left, and a note has a colon."""
    is_title = columns.start == 0 and not any(row[columns.stop :])
    are_words = all(isinstance(cell, str) and ":" not in cell for cell in row)
    return are_words and not is_title
