"""Irap grids, as RMS and Petrel write them: classic ASCII, and binary.

Both have a header of 19 numbers, and then rows from the south, each from west to east, as they lie
before the grid is turned anticlockwise about a point.
"""

import math
import struct
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from lithocube.base.errors import require
from lithocube.formats.findings import Findings
from lithocube.formats.grids.node_text import (
    Fields,
    header_numbers,
    read_nodes,
    require_node_count,
    split_head,
)
from lithocube.formats.grids.picks import (
    EXPORT_AGAIN,
    NodeLayout,
    Picks,
    checked_shape,
    picks_on_nodes,
)

_HEADER_NUMBERS = 19  # The last seven are unused.
# Three Fortran records, each with its length before and after it.
_BINARY_HEADER = "4x 2i 6f 4x 4x i 3f 4x 4x 28x 4x"
BINARY_STARTS = {struct.pack(f"{order}2i", 32, -996): order for order in "><"}
_WORD = 4  # Bytes in a value, and in a record's length.


class _Header(NamedTuple):
    rows: float
    x_step: float
    y_step: float  # Negative if the rows run from the north.
    x_first: float
    y_first: float
    columns: float
    degrees: float
    x_pivot: float
    y_pivot: float


def read_irap_text(blocks: Iterator[str], findings: Findings) -> Picks:
    head = split_head(blocks, _is_data)
    cells = " ".join(head.lines).split()
    require(len(cells) == _HEADER_NUMBERS, "The Irap header is not 19 numbers long.", EXPORT_AGAIN)
    numbers = header_numbers(cells, _HEADER_NUMBERS, "the grid's size and position")
    _, rows, x_step, y_step, x_first, _, y_first, _, *placing = numbers[:12]
    layout = _layout(_Header(rows, x_step, y_step, x_first, y_first, *placing), findings)
    return picks_on_nodes(
        read_nodes(head.rest, layout.node_count, Fields()).values, layout, findings
    )


def _is_data(before: Sequence[str], _: str) -> bool:
    return sum(len(line.split()) for line in before) >= _HEADER_NUMBERS


def read_irap_binary(path: Path, findings: Findings) -> Picks:
    with path.open("rb") as stream:
        start = stream.read(struct.calcsize(f">{_BINARY_HEADER}"))
        order = BINARY_STARTS[start[: 2 * _WORD]]
        header = struct.Struct(order + _BINARY_HEADER)
        require(len(start) == header.size, "The Irap header is cut short.", EXPORT_AGAIN)
        numbers = header.unpack(start)
        require(all(map(math.isfinite, numbers)), "The Irap header is damaged.", EXPORT_AGAIN)
        _, rows, x_first, _, y_first, _, x_step, y_step, *placing = numbers
        layout = _layout(_Header(rows, x_step, y_step, x_first, y_first, *placing), findings)
        content = _records(stream, order, layout.node_count, path.stat().st_size)
    values = np.frombuffer(content, f"{order}f4").astype(np.float64)
    return picks_on_nodes(values, layout, findings)


def _records(stream: BinaryIO, order: str, count: int, file_size: int) -> bytearray:
    """The contents of the records, which may be of any length, end to end."""
    content = bytearray()
    while len(content) <= count * _WORD and len(mark := stream.read(_WORD)) == _WORD:
        (length,) = struct.unpack(f"{order}I", mark)
        if length == 0:  # Padding after the last.
            break
        record = stream.read(min(length, file_size))
        content += record
        if len(record) < length:
            break
        is_whole = length % _WORD == 0 and stream.read(_WORD) == mark
        require(is_whole, "A record of the Irap file is damaged.", EXPORT_AGAIN)
    require_node_count(len(content) // _WORD, count)
    return content[: count * _WORD]


def _layout(header: _Header, findings: Findings) -> NodeLayout:
    shape = checked_shape(header.rows, header.columns)
    angle = math.radians(header.degrees)
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    steps = np.array([[0, header.y_step], [header.x_step, 0]]) @ turn
    first = np.array([header.x_first, header.y_first])
    pivot = np.array([header.x_pivot, header.y_pivot])
    if not pivot.any():  # Left blank.
        pivot = first
    origin = pivot + (first - pivot) @ turn
    if np.hypot(*(origin - first)) > abs(header.x_step) / 2:
        findings.warn(
            "The grid is turned about a point other than its first node, as its header says; "
            "some programs ignore that point. Check where it lies."
        )
    return NodeLayout(shape, origin, steps)
