"""A ZGY file's header and its table of bricks, as OpenZGY (from pyzgy) parses them.

OpenZGY's own reader decodes whole bricks and takes 0.1 s to start, so the table is taken from its
header classes. They are internal to it, which is why pyzgy's version is pinned.
"""

import io
import math
import struct
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Range
from lithocube.formats.zgy.signature import OLD_COMPRESSED_MARK

Triple = tuple[int, int, int]  # For inlines, crosslines and samples.
BrickTable = NDArray[np.uint64]
Dimension = Literal["unknown", "length", "two-way time", "one-way time", "angle"]

DAMAGE_REMEDY = "Copy it again, or export it again as ZGY or SEG-Y."
# An entry of the table is a brick's place in the file, unless it is one of these.
NEVER_WRITTEN = 0
ALL_ZERO = 1
KIND_SHIFT = 56
CONSTANT = 0x80  # In the top byte. The value is in the lowest bytes.
COMPRESSED = 0xC0
PLACE = (1 << KIND_SHIFT) - 1

_STORED_AS = {"SignedInt8": "i1", "SignedInt16": "<i2", "Float32": "<f4"}
_VERTICAL: dict[str, Dimension] = {
    "Depth": "length",
    "SeismicTWT": "two-way time",
    "SeismicOWT": "one-way time",
}
_HORIZONTAL: dict[str, Dimension] = {"Length": "length", "ArcAngle": "angle"}
_LARGEST_BRICK = 1 << 24  # Samples. The usual one has 1 << 18.
_MOST_HEADER_BYTES = 64 << 20  # The table of a cube of a terabyte is 10 MB.
_FILES_KEPT = 16
_LIBRARY_LOCK = threading.RLock()


class Unit(NamedTuple):
    dimension: Dimension
    name: str
    factor: float  # To metres or seconds. Programs that do not know write 1.


@dataclass(frozen=True)
class Cube:
    """Small, so it can go to a worker, which reads the table for itself."""

    path: str
    identity: str  # Differs once the file is written again.
    version: int
    size: Triple
    brick: Triple
    stored_as: str
    coding_range: Range  # The values of the least and the greatest integer.
    origin: tuple[float, float, float]  # The first inline, crossline and z.
    increment: tuple[float, float, float]
    corners: tuple[tuple[float, float], ...]  # First trace, last inline, last crossline; or none.
    horizontal: Unit
    vertical: Unit

    @property
    def range_of_counts(self) -> Range | None:
        """That of its integers, if the file gives them no other values."""
        if np.dtype(self.stored_as).kind == "f":
            return None
        limits = np.iinfo(self.stored_as)
        return self.coding_range if self.coding_range == (limits.min, limits.max) else None


class _Parsed(NamedTuple):
    cube: Cube
    table: BrickTable


@contextmanager
def in_library() -> Iterator[None]:
    """OpenZGY prints and warns, and fails on a damaged file in every way that Python can."""
    try:
        with _LIBRARY_LOCK, warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                yield
    except (LithocubeError, OSError):
        raise
    except ImportError:
        raise LithocubeError("Reading ZGY needs pyzgy.", "Install it: pip install pyzgy") from None
    except Exception as error:
        raise LithocubeError(
            f"It is damaged, or a kind of ZGY that is not read ({type(error).__name__}).",
            DAMAGE_REMEDY,
        ) from None


def read_cube(path: str, identity: str) -> Cube:
    return _parse(path, identity).cube


@lru_cache(_FILES_KEPT)
def brick_table(cube: Cube) -> BrickTable:
    """[inline, crossline, z] entries for the bricks of full resolution."""
    parsed = _parse(cube.path, cube.identity)
    require(
        repr(parsed.cube) == repr(cube), "The file changed while it was being read.", "Try again."
    )
    return parsed.table


class _HeaderFile:
    """What OpenZGY needs of a file. It refuses to read more than a header could be."""

    def __init__(self, stream: io.BufferedReader) -> None:
        self._stream = stream
        self.size = stream.seek(0, io.SEEK_END)
        self.end_of_headers = 0

    def xx_read(self, offset: int, size: int, **_: object) -> bytes:
        is_inside = 0 <= offset <= offset + size <= self.size
        require(
            is_inside and size <= _MOST_HEADER_BYTES,
            "Its ZGY header is damaged or cut short.",
            DAMAGE_REMEDY,
        )
        self.end_of_headers = max(self.end_of_headers, offset + size)
        self._stream.seek(offset)
        return self._stream.read(size)


@lru_cache(_FILES_KEPT)
def _parse(path: str, identity: str) -> _Parsed:
    with Path(path).open("rb") as stream, in_library():
        from openzgy.impl.meta import ZgyInternalMeta

        require(
            stream.read(len(OLD_COMPRESSED_MARK)) != OLD_COMPRESSED_MARK,
            "It is ZGY with Petrel's old compression, which is not read.",
            "Export it without compression, or as SEG-Y.",
        )
        file = _HeaderFile(stream)
        meta = ZgyInternalMeta(file)
        info = meta._ih
        cube = Cube(
            path=path,
            identity=identity,
            version=meta._fh._version,
            size=tuple(info._size),
            brick=tuple(info._bricksize),
            stored_as=_STORED_AS[info._datatype.name],
            coding_range=tuple(info._safe_codingrange),
            origin=tuple(info._orig),
            increment=tuple(info._inc),
            corners=tuple(info._ocp_world or ())[:3],
            horizontal=Unit(
                _HORIZONTAL.get(info._hdim.name, "unknown"),
                info._hunitname or "",
                info._hunitfactor,
            ),
            vertical=Unit(
                _VERTICAL.get(info._vdim.name, "unknown"), info._vunitname or "", info._vunitfactor
            ),
        )
        _check_sizes(cube)
        # The bricks of full resolution come last, with the inline running fastest.
        entries = np.array(meta._blup._lookup[info._brickoffsets[0] :], np.uint64)
        table = entries.reshape(info._lodsizes[0], order="F")
    _check_places(cube, table, file)
    return _Parsed(cube, table)


def _check_sizes(cube: Cube) -> None:
    is_sound = min(*cube.size, *cube.brick) >= 1 and math.prod(cube.brick) <= _LARGEST_BRICK
    require(is_sound, f"Its ZGY header gives an impossible size, {cube.size}.", DAMAGE_REMEDY)


def _check_places(cube: Cube, table: BrickTable, file: _HeaderFile) -> None:
    kinds = table >> np.uint64(KIND_SHIFT)
    stored = (table > ALL_ZERO) & (kinds != CONSTANT)
    places = (table & np.uint64(PLACE))[stored].astype(np.int64)
    brick_bytes = math.prod(cube.brick) * np.dtype(cube.stored_as).itemsize
    ends = places + np.where(kinds[stored] == COMPRESSED, 1, brick_bytes)
    headers_come_first = cube.version > 1
    require(
        np.isin(kinds, (0, CONSTANT, COMPRESSED)).all()
        and (ends <= file.size).all()
        and not (headers_come_first and (places < file.end_of_headers).any()),
        "Some of its bricks lie outside the file: it is cut short or damaged.",
        DAMAGE_REMEDY,
    )


def constant_of(entry: int, stored_as: str) -> float:
    """The one value of a brick that is not stored."""
    if entry == ALL_ZERO:
        return 0.0
    return float(np.frombuffer(struct.pack("<Q", entry), stored_as, count=1)[0])
