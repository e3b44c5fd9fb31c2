"""GOCAD triangulated surfaces."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from lithocube.base.arrays import Integers
from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings, listed, quote
from lithocube.formats.grids.picks import (
    EXPORT_AGAIN,
    LARGEST_COORDINATE,
    LARGEST_Z,
    Picks,
    require_picks,
    use_last_picks,
)
from lithocube.formats.grids.wording import Conventions, conventions_of_units

_QUOTED_OR_BARE = re.compile(r'"([^"]*)"|(\S+)')
_NAME = re.compile(r"(?:HEADER\s*\{|HDR)?\s*name\s*[:=]([^}]*)", re.IGNORECASE)
_DESCRIBING = ("AXIS_NAME", "AXIS_UNIT", "ZPOSITIVE", "GEOLOGICAL_TYPE")
_Z_POSITIVE = {
    "depth": Conventions(positive="down"),
    "elevation": Conventions(positive="up", depth_kind="tvdss"),
}


class _Surface:
    """Gathers a file's lines. Its parts share one numbering; each object has its own."""

    def __init__(self) -> None:
        self.coordinates = array("d")  # X, Y and z of each vertex.
        self.corners = array("q")  # Three positions among the vertices for each triangle.
        self.names: dict[str, None] = {}  # In order, and each once.
        self.described: dict[str, list[str]] = {}
        self._is_named = False  # The present object. Its properties have names too.
        self._positions: dict[int, int] = {}  # By the number that the file gives a vertex.

    def add(self, line: str) -> None:
        keyword, *words = line.split()
        keyword = keyword.upper()
        if keyword == "TRGL":
            first, second, third = (self._positions[int(word)] for word in words[:3])
            self.corners.extend((first, second, third))
        elif keyword in ("VRTX", "PVRTX"):
            x, y, z = map(float, words[1:4])
            self._positions[int(words[0])] = len(self.coordinates) // 3
            self.coordinates.extend((x, y, z))
        elif keyword in ("ATOM", "PATOM"):  # Another number for a vertex that is there already.
            self._positions[int(words[0])] = self._positions[int(words[1])]
        elif keyword == "GOCAD":
            is_surface = words[0].lower() == "tsurf"
            require(
                is_surface, f"The file also holds a {quote(words[0])}.", "Export the surface alone."
            )
            self._positions = {}
            self._is_named = False
        elif keyword in _DESCRIBING:
            self._describe(keyword, " ".join(words))
        elif not self._is_named and (name := _NAME.match(line.strip())):
            self.names[name[1].strip()] = None
            self._is_named = True

    def _describe(self, keyword: str, text: str) -> None:
        values = [(quoted or bare).lower() for quoted, bare in _QUOTED_OR_BARE.findall(text)]
        require(
            self.described.setdefault(keyword, values) == values,
            f"The file's surfaces differ in their {keyword}.",
            "Export one surface to a file.",
        )


def read_tsurf(blocks: Iterator[str], findings: Findings) -> Picks:
    surface = _gather(blocks)
    if "fault" in " ".join(surface.described.get("GEOLOGICAL_TYPE", [])):
        findings.warn("The file says that this surface is a fault.")
    vertices = np.frombuffer(surface.coordinates).reshape(-1, 3)
    limits = (LARGEST_COORDINATE, LARGEST_COORDINATE, LARGEST_Z)
    usable = np.asarray((np.abs(vertices) <= limits).all(axis=1))
    xy, z = vertices[usable, :2], vertices[usable, 2]
    require_picks(z)

    triangles: Integers | None = None
    if surface.corners:
        corners = np.frombuffer(surface.corners, np.int64).reshape(-1, 3)
        new_positions = np.cumsum(usable) - 1
        triangles = new_positions[corners[usable[corners].all(axis=1)]]
    else:
        findings.warn("The file has no triangles, and its vertices are read as picks.")
        use_last_picks(xy, z, findings)
    axis_names = surface.described.get("AXIS_NAME", [])
    return Picks(
        z,
        xy=xy,
        triangles=triangles,
        stated=_stated(surface.described),
        heading=axis_names[2] if len(axis_names) == 3 else "",
        notes=list(surface.names),
    )


def _gather(blocks: Iterator[str]) -> _Surface:
    surface = _Surface()
    last_line = ""
    for block in blocks:
        for line in block.split("\n"):
            if not line.strip() or line.startswith("#"):
                continue
            last_line = line
            try:
                surface.add(line)
            except (ValueError, IndexError):
                raise LithocubeError(f"Cannot read the line {quote(line)}.", EXPORT_AGAIN) from None
            except KeyError:
                cause = f"The line {quote(line)} names a vertex that is not given above it."
                raise LithocubeError(cause, EXPORT_AGAIN) from None
    require(
        last_line.strip().upper() == "END",
        "The file does not finish with END.",
        "It may be cut short. Copy or export it again.",
    )
    require(
        len(surface.names) <= 1,
        f"The file holds several surfaces: {listed(map(quote, surface.names))}.",
        "Export one surface to a file.",
    )
    return surface


def _stated(described: dict[str, list[str]]) -> Conventions:
    direction = _Z_POSITIVE.get("".join(described.get("ZPOSITIVE", [])), Conventions())
    units = described.get("AXIS_UNIT", [])
    if len(units) != 3:
        return direction
    return direction.over(conventions_of_units(units[0], units[2]))
