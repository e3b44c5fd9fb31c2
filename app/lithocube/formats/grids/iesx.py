"""IESX (GeoFrame) card images: a PROFILE line, a card for each pick, and EOD."""

import math
import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings, listed, quote
from lithocube.formats.grids.picks import (
    LARGEST_COORDINATE,
    Picks,
    blank_nulls,
    require_picks,
    use_last_picks,
)
from lithocube.formats.grids.wording import Conventions, conventions_of_units
from lithocube.formats.text.cells import null_cells

# A card's fields, which touch where a number fills its field.
_X = slice(0, 16)
_Y = slice(16, 32)
_Z = slice(38, 47)
_TRACE = slice(67, 72)
_DIRECTION = slice(86, 88)
_LINE = slice(88, 95)
_X_EXPONENT = 12
_Y_EXPONENT = 28
_Z_POINT = 44

_PROFILE_NAME = re.compile(r"PROFILE(.*?)(?:TYPE\s+\d|$)")
_OTHER_LINES = ("SNAPPING", "EOD", "#", "!")


class _Card(NamedTuple):
    x: float
    y: float
    z: float
    inline: float = math.nan
    crossline: float = math.nan


def read_iesx(blocks: Iterator[str], findings: Findings) -> Picks:
    profiles: dict[str, str] = {}  # The PROFILE line of each horizon, by its name.
    numbers = array("d")
    for block in blocks:
        for line in block.split("\n"):
            text = line.lstrip()
            if profile := _PROFILE_NAME.match(text):
                profiles.setdefault(profile[1].strip(), text)
            elif text and not text.startswith(_OTHER_LINES):
                numbers.extend(_card(line))
    require(
        len(profiles) == 1,
        f"The file holds several horizons: {listed(map(quote, profiles))}.",
        "Export one horizon to a file.",
    )
    ((name, title),) = profiles.items()

    cards = np.frombuffer(numbers).reshape(-1, len(_Card._fields))
    z = cards[:, 2]
    z[null_cells(z)] = np.nan
    blank_nulls(z, findings)
    cards = cards[np.isfinite(z) & (np.abs(cards[:, :2]) < LARGEST_COORDINATE).all(axis=1)]
    xy, z, lines = cards[:, :2].copy(), cards[:, 2].copy(), cards[:, 3:].copy()
    require_picks(z)
    use_last_picks(xy, z, findings)
    has_lines = "3d_" in title.lower() and np.isfinite(lines).all()
    return Picks(
        z, lines if has_lines else None, xy, prefers_map=True, stated=_units(title), notes=[name]
    )


def _card(line: str) -> _Card:
    try:
        if not _is_in_columns(line):
            return _spaced_card(line)
        x, y, z = float(line[_X]), float(line[_Y]), float(line[_Z])
    except ValueError:
        raise LithocubeError(
            f"The line {quote(line)} is not an IESX card.", "Export the file again."
        ) from None
    inline, crossline = line[_LINE].strip(), line[_TRACE].strip()
    if line[_DIRECTION] == " I" and inline.isdecimal() and crossline.isdecimal():
        return _Card(x, y, z, float(inline), float(crossline))
    return _Card(x, y, z)


def _spaced_card(line: str) -> _Card:
    x, y, segment, color, z, *_ = line.split()
    if not (segment + color).isdecimal():  # Two fields touch, so z is not the fifth.
        raise ValueError(line)
    return _Card(float(x), float(y), float(z))


def _is_in_columns(line: str) -> bool:
    if len(line) < _Z.stop or line[_X_EXPONENT] not in "Ee" or line[_Y_EXPONENT] not in "Ee":
        return False
    return line[_Z_POINT] == "." or line[_Z].isdecimal()  # A null overflows its field.


def _units(title: str) -> Conventions:
    """The PROFILE line ends with the format's file, the map unit and the unit of z."""
    units = title.lower().rpartition(".ifdf")[2].split()
    return conventions_of_units(*units) if len(units) == 2 else Conventions()
