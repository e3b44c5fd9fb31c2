"""Refusing a workbook that would exhaust the memory, before calamine is given it.

Calamine makes room for the whole rectangle round a sheet's cells, and ends the process if it
cannot. One stray cell in the far corner of a small file is enough.
"""

import re
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from string import ascii_uppercase

from lithocube.base.errors import LithocubeError, require

_MEGABYTE = 1 << 20
LARGEST_UNPACKED = 500 * _MEGABYTE
MOST_SHEET_CELLS = 30_000_000  # Empty ones included.

_XLSX_PART = "xl/workbook.xml"
_OTHER_WORKBOOK_PARTS = {"xl/workbook.bin", "content.xml"}  # Of .xlsb and .ods.
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
_PIECE_OVERLAP = 64  # Bytes, so that no reference is lost between two pieces.
_ROW_NUMBER = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*(\d{1,20})""")  # <row r="7">, <c r="B7">
_COLUMN_LETTERS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{1,20})\d""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d{1,20})""")

_TRIAL_SECONDS = 60
_TRIAL = """
import contextlib, sys
from python_calamine import CalamineWorkbook
with contextlib.suppress(ImportError, ValueError, OSError):
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
with contextlib.suppress(Exception), open(sys.argv[1], "rb") as stream:
    book = CalamineWorkbook.from_filelike(stream)
    for name in book.sheet_names:
        with contextlib.suppress(Exception):
            book.get_sheet_by_name(name)
"""


def unreadable_workbook() -> LithocubeError:
    return LithocubeError(
        "This is not a spreadsheet that can be read: it is damaged, has a password, or is "
        "another kind of archive or document.",
        "Save it again as .xlsx without a password, or as CSV. Unpack an archive first.",
    )


def check_workbook(path: str | Path) -> None:
    status = Path(path).stat()
    _check_size(status.st_size)
    _check_once(Path(path).resolve(), (status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(maxsize=16)
def _check_once(path: Path, _version: tuple[int, ...]) -> None:
    if not zipfile.is_zipfile(path):
        _try_in_another_process(path)
        return
    try:
        with zipfile.ZipFile(path) as archive:
            _check_archive(archive, path)
    except _ZIP_ERRORS:
        raise unreadable_workbook() from None


def _check_archive(archive: zipfile.ZipFile, path: Path) -> None:
    parts = {name.lower().replace("\\", "/") for name in archive.namelist()}
    if _XLSX_PART not in parts and parts.isdisjoint(_OTHER_WORKBOOK_PARTS):
        raise unreadable_workbook()
    _check_size(sum(member.file_size for member in archive.infolist()))
    if _XLSX_PART not in parts:
        _try_in_another_process(path)
        return
    for member in archive.infolist():
        _check_extent(_pieces(archive, member))


def _check_size(size: int) -> None:
    require(
        size <= LARGEST_UNPACKED,
        f"The workbook unpacks to {size // _MEGABYTE} MB, "
        f"and at most {LARGEST_UNPACKED // _MEGABYTE} MB can be read.",
        "Save the sheet as CSV.",
    )


def _pieces(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member that is longer than it claims fails its checksum here."""
    piece = b""
    with archive.open(member) as stream:
        while more := stream.read(_MEGABYTE):
            piece = piece[-_PIECE_OVERLAP:] + more
            yield piece


def _check_extent(pieces: Iterator[bytes]) -> None:
    rows = 1
    columns = 1
    for piece in pieces:
        rows = max([rows, *map(int, set(_ROW_NUMBER.findall(piece)))])
        columns = max([columns, *map(_column_number, set(_COLUMN_LETTERS.findall(piece)))])
        require(
            rows * columns <= MOST_SHEET_CELLS,
            f"A sheet reaches to row {rows} and column {columns}, "
            f"which is more than {MOST_SHEET_CELLS // 1_000_000} million cells.",
            "Delete any stray cells far from the table, or save the sheet as CSV.",
        )
        if any(int(count) > MOST_SHEET_CELLS for count in _STRING_COUNT.findall(piece)):
            raise unreadable_workbook()


def _column_number(letters: bytes) -> int:
    """A is 1, and AA is 27."""
    number = 0
    for letter in letters.decode().upper():
        number = number * len(ascii_uppercase) + ascii_uppercase.index(letter) + 1
    return number


def _try_in_another_process(path: Path) -> None:
    """For the formats whose extent cannot be seen without reading them."""
    if getattr(sys, "frozen", False):  # A bundle has no interpreter to start.
        return
    command = [sys.executable, "-P", "-c", _TRIAL, str(path)]
    try:
        subprocess.run(command, capture_output=True, timeout=_TRIAL_SECONDS, check=True)
    except subprocess.SubprocessError:
        raise unreadable_workbook() from None
