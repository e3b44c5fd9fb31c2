"""Reading a ZGY cube's traces. Any thread may call, with a stream of its own.

A plain brick holds its traces one after another, so just the bytes that are wanted are read, and
nothing is kept. A compressed or scrambled one must be decoded whole, and the last few are kept.
"""

import threading
from collections import OrderedDict
from io import RawIOBase

import numpy as np

from lithocube.base.arrays import Floats32
from lithocube.base.errors import require
from lithocube.formats.zgy.cube import (
    ALL_ZERO,
    COMPRESSED,
    CONSTANT,
    DAMAGE_REMEDY,
    KIND_SHIFT,
    NEVER_WRITTEN,
    PLACE,
    Cube,
    Triple,
    brick_table,
    constant_of,
    in_library,
)

_MOST_DECODED_BYTES = 384 << 20
_SUB_BRICK = 8  # Version 1 stores a brick as columns of 8 by 8 traces.


def read_traces(cube: Cube, stream: RawIOBase, first: int, out: Floats32) -> None:
    """Fill `out`, as [trace, sample], from trace `first` on. Traces count along crosslines first.

    What was never written is NaN, and a trace that stands for zeros is zeros.
    """
    table = brick_table(cube)
    rows, columns, depth = cube.brick
    done = 0
    while done < len(out):
        inline, crossline = divmod(first + done, cube.size[1])
        count = min(len(out) - done, cube.size[1] - crossline, columns - crossline % columns)
        entries = table[inline // rows, crossline // columns].tolist()
        for level, entry in enumerate(entries):
            target = out[done : done + count, level * depth : (level + 1) * depth]
            _read_part(cube, stream, entry, (inline % rows, crossline % columns), target)
        done += count
    if np.dtype(cube.stored_as).kind == "i":
        _scale(cube, out)


def _read_part(
    cube: Cube, stream: RawIOBase, entry: int, first: tuple[int, int], out: Floats32
) -> None:
    """The stored numbers of neighbouring traces, from a row and column of one brick."""
    row, column = first
    count, levels = out.shape
    kind = entry >> KIND_SHIFT
    if entry == NEVER_WRITTEN:
        out[:] = np.nan
    elif entry == ALL_ZERO or kind == CONSTANT:
        out[:] = constant_of(entry, cube.stored_as)
    elif kind == COMPRESSED or cube.version == 1:
        out[:] = _DECODED.get(cube, stream, entry)[row, column : column + count, :levels]
    else:
        _, columns, depth = cube.brick
        trace_bytes = depth * np.dtype(cube.stored_as).itemsize
        content = _read(stream, entry + (row * columns + column) * trace_bytes, count * trace_bytes)
        out[:] = np.frombuffer(content, cube.stored_as).reshape(count, depth)[:, :levels]


def _read(stream: RawIOBase, position: int, size: int) -> bytes:
    stream.seek(position)
    content = b""
    while len(content) < size:
        more = stream.read(size - len(content))
        require(more, "The file became shorter while it was being read.", DAMAGE_REMEDY)
        content += more or b""
    return content


def _scale(cube: Cube, values: Floats32) -> None:
    """From integers to the coding range, in the same single precision as OpenZGY."""
    limits = np.iinfo(cube.stored_as)
    low, high = cube.coding_range
    gain = (high - low) / (limits.max - limits.min)
    offset = low - gain * limits.min
    # An empty trace is stored as the integer nearest to zero, which in an impedance is its least.
    nearest_zero = np.clip(np.rint(-offset / gain), limits.min, limits.max)
    is_empty = (values == nearest_zero).all(axis=1)
    with np.errstate(all="ignore"):
        values *= np.float32(gain)
        values += np.float32(offset)
    values[is_empty] = 0


class _DecodedBricks:
    """The bricks that were last decoded, of every cube, shared by all threads."""

    def __init__(self) -> None:
        self._bricks: OrderedDict[tuple[str, str, int], Floats32] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, cube: Cube, stream: RawIOBase, entry: int) -> Floats32:
        key = (cube.path, cube.identity, entry)
        with self._lock:
            if key not in self._bricks:
                self._bricks[key] = _decode(cube, stream, entry)
                self._bytes += self._bricks[key].nbytes
            brick = self._bricks[key]
            self._bricks.move_to_end(key)
            while self._bytes > _MOST_DECODED_BYTES:
                _, oldest = self._bricks.popitem(last=False)
                self._bytes -= oldest.nbytes
        return brick


_DECODED = _DecodedBricks()


def _decode(cube: Cube, stream: RawIOBase, entry: int) -> Floats32:
    plain_bytes = int(np.prod(cube.brick)) * np.dtype(cube.stored_as).itemsize
    if entry >> KIND_SHIFT != COMPRESSED:
        stored = np.frombuffer(_read(stream, entry, plain_bytes), cube.stored_as)
        return _unscrambled(stored.astype(np.float32), cube.brick)

    import zfpy

    place = entry & PLACE
    # The table holds no lengths, but a compressed brick is never longer than a plain one.
    content = _read(stream, place, min(plain_bytes, stream.seek(0, 2) - place))
    with in_library():
        header = zfpy.header(content)
        shape = (header["nz"], header["ny"], header["nx"])
        require(shape == cube.brick, "A compressed brick is damaged.", DAMAGE_REMEDY)
        # The decoder trusts its input, so it is given room to run on in a damaged one.
        padded = content.ljust(4 * int(np.prod(cube.brick)) * np.dtype(np.float32).itemsize, b"\0")
        brick: Floats32 = zfpy.decompress_numpy(padded).astype(np.float32)
    return brick


def _unscrambled(stored: Floats32, brick: Triple) -> Floats32:
    rows, columns, depth = brick
    shape = (rows // _SUB_BRICK, columns // _SUB_BRICK, _SUB_BRICK, _SUB_BRICK, depth)
    return stored.reshape(shape).transpose(0, 2, 1, 3, 4).reshape(brick)
