"""Telling the formats that hold only a surface from the start of their files."""

import re
from pathlib import Path
from typing import Literal

import numpy as np

from lithocube.formats.grids.irap import BINARY_STARTS
from lithocube.formats.grids.picks import LARGEST_COORDINATE
from lithocube.formats.grids.wide_rows import LEAST_COLUMNS, wide_columns
from lithocube.formats.text.encoding import is_binary

SurfaceFormat = Literal["ZMAP+", "Irap ASCII", "Irap binary", "CPS-3", "IESX", "GOCAD TSurf"]

_LONGEST_PREAMBLE = 1 << 16  # Bytes of comments before the line that tells the format.
_LONGEST_FIRST_LINE = 1000
_COMMENT_MARKS = (b"!", b"#")
_NOT_OF_ASCII_TEXT = bytes([0, 0xEF, 0xBB, 0xBF, 0xFE, 0xFF])  # Byte-order marks, and UTF-16.
_FIRST_LINES: dict[SurfaceFormat, re.Pattern[bytes]] = {
    "ZMAP+": re.compile(rb"@.*,\s*GRID\s*(,|$)", re.IGNORECASE),
    "Irap ASCII": re.compile(rb"-996\s+\d+(\s+\S+){2}((\s+\S+){15})?$"),
    "CPS-3": re.compile(rb"FSASCI\s", re.IGNORECASE),
    "IESX": re.compile(rb"PROFILE\s.*(\.ifdf|TYPE\s+\d)"),
    "GOCAD TSurf": re.compile(rb"GOCAD\s+TSurf\b", re.IGNORECASE),
}


def is_surface_file(path: Path, start: bytes) -> bool:
    return surface_format(path) is not None or _is_wide_rows(start)


def surface_format(path: Path) -> SurfaceFormat | None:
    """None for any other file, such as a table of picks."""
    if not path.is_file():  # Opening a pipe would wait for ever. The table reader says why not.
        return None
    with path.open("rb") as stream:
        start = stream.read(_LONGEST_PREAMBLE)
    if start.startswith(tuple(BINARY_STARTS)):
        return "Irap binary"
    first_line = b"".join(_data_lines(start)[:1])[:_LONGEST_FIRST_LINE]
    return next((name for name, line in _FIRST_LINES.items() if line.match(first_line)), None)


def _data_lines(start: bytes) -> list[bytes]:
    lines = (line.strip() for line in start.translate(None, _NOT_OF_ASCII_TEXT).splitlines())
    return [line for line in lines if line and not line.startswith(_COMMENT_MARKS)]


def _is_wide_rows(start: bytes) -> bool:
    if is_binary(start):
        return False
    whole_lines = _data_lines(start)[:-1]
    try:
        rows = np.array([line.replace(b",", b" ").split() for line in whole_lines], np.float64)
    except ValueError:
        return False
    if rows.ndim != 2 or rows.shape[1] < LEAST_COLUMNS:
        return False
    return bool(np.all(np.abs(rows[:, :4]) < LARGEST_COORDINATE)) and bool(wide_columns(rows.T))
