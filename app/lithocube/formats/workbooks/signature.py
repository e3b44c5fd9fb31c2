"""Telling a workbook from the start of its file."""

from pathlib import Path

ZIP_MARK = b"PK\x03\x04"  # As .xlsx, .xlsm, .xlsb and .ods begin.
_COMPOUND_FILE_MARK = b"\xd0\xcf\x11\xe0"  # As .xls begins.


def is_workbook(path: str | Path) -> bool:
    """Other archives and documents begin alike, and are refused when they are opened."""
    if not Path(path).is_file():
        return False
    with Path(path).open("rb") as stream:
        return stream.read(len(ZIP_MARK)) in (ZIP_MARK, _COMPOUND_FILE_MARK)
