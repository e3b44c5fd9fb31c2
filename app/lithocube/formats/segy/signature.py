"""Telling a seismic volume from the start of its file."""

from pathlib import Path

from lithocube.formats.segy.fields import BinField
from lithocube.formats.segy.layout import FILE_HEADER, BinaryHeader
from lithocube.formats.text.encoding import is_binary
from lithocube.formats.zgy.signature import ZGY_MARKS

_SUFFIXES = (".sgy", ".segy", ".zgy")
_FORMAT_CODES = range(1, 17)


def is_volume_file(path: Path, start: bytes) -> bool:
    if path.suffix.lower() in _SUFFIXES or start.startswith(ZGY_MARKS):
        return True
    if len(start) < FILE_HEADER or not is_binary(start):
        return False
    readings = (BinaryHeader(start, "big"), BinaryHeader(start, "little"))
    return any(header.number(BinField.Format) in _FORMAT_CODES for header in readings)
