"""A map of a survey's bins as a ZMAP+ or an Irap grid.

Irap holds a rectangular lattice at any angle, and ZMAP+ only one that is square to north. Where
the bins are such a lattice they are the nodes. Otherwise each node of a finer lattice takes the
value of the bin that it lies in, so that no value is made up and edges stay sharp.
"""

import math
import struct
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.formats.text.plain import one_line

_MISPLACEMENT = 0.05  # As a share of a bin: the most that calling the bins a lattice may move one.
_NODES_PER_BIN = 2  # Each way, on a finer lattice,
_MOST_FINE_NODES = 4_000_000  # unless that takes more nodes than this.
_IRAP_MARK = -996
_IRAP_TEXT_NULL = 9999900.0
_IRAP_BINARY_NULL = 1e30
_IRAP_PER_LINE = 6
_ZMAP_NULL = -99999.0
_ZMAP_PER_LINE = 5
_ZMAP_WIDTH = 15
_DECIMALS = 5


class Bins(NamedTuple):
    """`values[row, column]` lies at `origin + row × row_step + column × column_step`."""

    values: Floats  # NaN is no data.
    origin: Floats
    row_step: Floats
    column_step: Floats

    def transposed(self) -> "Bins":
        return Bins(self.values.T, self.origin, self.column_step, self.row_step)

    def rows_reversed(self) -> "Bins":
        last_row = self.origin + (len(self.values) - 1) * self.row_step
        return Bins(self.values[::-1], last_row, -self.row_step, self.column_step)


class _Lattice(NamedTuple):
    """Rows run from the south and columns from the west, before it is turned anticlockwise."""

    values: Floats
    x: float  # Of the first node, about which it is turned.
    y: float
    x_step: float
    y_step: float
    degrees: float

    @property
    def limits(self) -> tuple[float, float, float, float]:
        """West, east, south and north, before it is turned."""
        rows, columns = self.values.shape
        east = self.x + (columns - 1) * self.x_step
        north = self.y + (rows - 1) * self.y_step
        return self.x, east, self.y, north


def zmap_bytes(bins: Bins, comments: Iterable[str]) -> bytes:
    lattice = _own_lattice(bins, may_turn=False) or _finer_lattice(bins)
    rows, columns = lattice.values.shape
    limits = ", ".join(f"{limit:.4f}" for limit in lattice.limits)
    header = [
        *(f"! {one_line(comment)}" for comment in comments),
        f"@Lithocube, GRID, {_ZMAP_PER_LINE}",
        f"{_ZMAP_WIDTH}, {_ZMAP_NULL:.1f}, , {_DECIMALS}, 1",
        f"{rows}, {columns}, {limits}",
        "0.0, 0.0, 0.0",
        "@\n",
    ]
    from_north = np.nan_to_num(lattice.values[::-1], nan=_ZMAP_NULL)
    style = f"%{_ZMAP_WIDTH}.{_DECIMALS}f"
    body = "".join(_lines(column, style, _ZMAP_PER_LINE) for column in from_north.T)
    return ("\n".join(header) + body).encode("ascii", "replace")


def irap_text_bytes(bins: Bins) -> bytes:
    lattice = _own_lattice(bins, may_turn=True) or _finer_lattice(bins)
    rows, columns = lattice.values.shape
    header = [
        f"{_IRAP_MARK} {rows} {lattice.x_step:.8f} {lattice.y_step:.8f}",
        " ".join(f"{limit:.4f}" for limit in lattice.limits),
        f"{columns} {lattice.degrees:.8f} {lattice.x:.4f} {lattice.y:.4f}",
        "0 0 0 0 0 0 0\n",
    ]
    values = np.nan_to_num(lattice.values, nan=_IRAP_TEXT_NULL).ravel()
    return ("\n".join(header) + _lines(values, f" %.{_DECIMALS}f", _IRAP_PER_LINE)).encode()


def irap_binary_bytes(bins: Bins) -> bytes:
    """Its 4-byte floats hold a northing only to the nearest half metre."""
    lattice = _own_lattice(bins, may_turn=True) or _finer_lattice(bins)
    rows, columns = lattice.values.shape
    values = np.nan_to_num(lattice.values, nan=_IRAP_BINARY_NULL).astype(">f4")
    records = [
        struct.pack(">2i6f", _IRAP_MARK, rows, *lattice.limits, lattice.x_step, lattice.y_step),
        struct.pack(">i3f", columns, lattice.degrees, lattice.x, lattice.y),
        struct.pack(">7i", *[0] * 7),
        *(row.tobytes() for row in values),
    ]
    return b"".join(map(_fortran_record, records))


def _fortran_record(content: bytes) -> bytes:
    length = struct.pack(">i", len(content))
    return length + content + length


def _lines(values: Floats, style: str, per_line: int) -> str:
    whole_lines, rest = divmod(values.size, per_line)
    layout = (style * per_line + "\n") * whole_lines
    if rest:
        layout += style * rest + "\n"
    return layout % tuple(values.tolist())


def _own_lattice(bins: Bins, may_turn: bool) -> _Lattice | None:
    """None if the bins are skewed, or turned where they may not be."""
    bins = _facing_east(bins)
    x_step = float(np.hypot(*bins.column_step))
    y_step = float(np.hypot(*bins.row_step))
    angle = math.atan2(bins.column_step[1], bins.column_step[0]) if may_turn else 0.0
    along_row = x_step * np.array([math.cos(angle), math.sin(angle)])
    along_column = y_step * np.array([-math.sin(angle), math.cos(angle)])

    rows, columns = bins.values.shape
    misplacement = columns * np.hypot(*(bins.column_step - along_row))
    misplacement += rows * np.hypot(*(bins.row_step - along_column))
    if misplacement > _MISPLACEMENT * min(x_step, y_step):
        return None
    x, y = bins.origin.tolist()
    degrees = round(math.degrees(angle), 8) % 360
    return _Lattice(bins.values, x, y, x_step, y_step, degrees)


def _facing_east(bins: Bins) -> Bins:
    """The same bins, with each row running as near to east as it can, and the next to its left."""
    if _eastward_share(bins.row_step) > _eastward_share(bins.column_step):
        bins = bins.transposed()
    if bins.column_step[0] < 0:
        bins = bins.transposed().rows_reversed().transposed()
    is_mirrored = np.linalg.det([bins.column_step, bins.row_step]) < 0
    return bins.rows_reversed() if is_mirrored else bins


def _eastward_share(step: Floats) -> float:
    return float(abs(step[0]) / np.hypot(*step))


def _finer_lattice(bins: Bins) -> _Lattice:
    """Square to north, over all the bins."""
    rows, columns = bins.values.shape
    steps = np.array([bins.row_step, bins.column_step])
    edges = np.array([(0, 0), (rows, 0), (0, columns), (rows, columns)]) - 0.5
    corners = bins.origin + edges @ steps
    size = np.ptp(corners, axis=0)
    spacing = float(np.hypot(*steps.T).min())
    if size.prod() * (_NODES_PER_BIN / spacing) ** 2 <= _MOST_FINE_NODES:
        spacing /= _NODES_PER_BIN

    first = corners.min(axis=0) + spacing / 2
    x_count, y_count = np.maximum(np.ceil(size / spacing), 2).astype(int)
    east = first[0] - bins.origin[0] + spacing * np.arange(x_count)
    to_bins = np.linalg.inv(steps)
    values = np.full((y_count, x_count), np.nan)
    for number, nodes in enumerate(values):  # A row at a time, so that a large survey fits.
        north = first[1] - bins.origin[1] + spacing * number
        row, column = np.rint(np.outer(east, to_bins[0]) + north * to_bins[1]).astype(int).T
        inside = (row >= 0) & (row < rows) & (column >= 0) & (column < columns)
        nodes[inside] = bins.values[row[inside], column[inside]]
    return _Lattice(values, float(first[0]), float(first[1]), spacing, spacing, 0.0)
