"""Where things lie in a SEG-Y file.

A file is a text header, a binary header, any extended text headers, and then traces of one length,
each a trace header followed by its samples.
"""

from bisect import bisect_right
from dataclasses import dataclass
from io import RawIOBase
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from segyio import SegySampleFormat

from lithocube.base.arrays import AnyIntegers, Bytes, Floats
from lithocube.base.errors import LithocubeError
from lithocube.formats.segy.fields import BinField, TraceField, field_type, offset_of
from lithocube.formats.segy.numbers import LARGEST_INT32, HeaderNumber, scaled

ByteOrder = Literal["big", "little"]

# Sizes in bytes.
TEXT_HEADER = 3200
FILE_HEADER = 3600  # The text header and the binary header.
TRACE_HEADER = 240
CARD = 80  # A line of a text header.

MOST_SAMPLES = 1_000_000
MOST_TRACES = 500_000_000
DEAD = 2  # As a TraceField.TraceIdentificationCode.
IBM: int = SegySampleFormat.IBM_FLOAT_4_BYTE
IEEE: int = SegySampleFormat.IEEE_FLOAT_4_BYTE
INT8: int = SegySampleFormat.SIGNED_CHAR_1_BYTE


class SampleFormat(NamedTuple):
    description: str
    stored_as: str  # As numpy names a type, though it has none of 3 bytes.


SAMPLE_FORMATS: dict[int, SampleFormat] = {
    SegySampleFormat.IBM_FLOAT_4_BYTE: SampleFormat("IBM float", "u4"),
    SegySampleFormat.SIGNED_INTEGER_4_BYTE: SampleFormat("4-byte integer", "i4"),
    SegySampleFormat.SIGNED_SHORT_2_BYTE: SampleFormat("2-byte integer", "i2"),
    SegySampleFormat.IEEE_FLOAT_4_BYTE: SampleFormat("IEEE float", "f4"),
    SegySampleFormat.IEEE_FLOAT_8_BYTE: SampleFormat("IEEE double", "f8"),
    SegySampleFormat.SIGNED_CHAR_3_BYTE: SampleFormat("3-byte integer", "i3"),
    SegySampleFormat.SIGNED_CHAR_1_BYTE: SampleFormat("1-byte integer", "i1"),
    SegySampleFormat.SIGNED_INTEGER_8_BYTE: SampleFormat("8-byte integer", "i8"),
    SegySampleFormat.UNSIGNED_INTEGER_4_BYTE: SampleFormat("4-byte unsigned", "u4"),
    SegySampleFormat.UNSIGNED_SHORT_2_BYTE: SampleFormat("2-byte unsigned", "u2"),
    SegySampleFormat.UNSIGNED_INTEGER_8_BYTE: SampleFormat("8-byte unsigned", "u8"),
    SegySampleFormat.UNSIGNED_INTEGER_3_BYTE: SampleFormat("3-byte unsigned", "u3"),
    SegySampleFormat.UNSIGNED_CHAR_1_BYTE: SampleFormat("1-byte unsigned", "u1"),
}


def _width_of(stored_as: str) -> int:
    """The bytes in a type such as "i2"."""
    return int(stored_as[1])


SAMPLE_BYTES = {code: _width_of(known.stored_as) for code, known in SAMPLE_FORMATS.items()}


class Gaps(NamedTuple):
    """Runs of traces that are passed over, such as repeats."""

    before: tuple[int, ...] = ()  # The trace that follows each run, counting only kept ones.
    passed: tuple[int, ...] = ()  # How many have been passed over by the end of each run.


_NO_GAPS = Gaps()


class OddCoordinates(NamedTuple):
    """X and Y that are not integers under the scalar at byte 71, and how to make them so."""

    x: HeaderNumber
    y: HeaderNumber
    own_scalar: int | None  # In place of byte 71.
    new_scalar: int  # Negative, or 1.


@dataclass(frozen=True)
class Layout:
    """All that is needed to find any trace. Traces are counted from 0, in the file's order.

    What it reads has no repeated or unnumbered traces, and has its coordinates as integers with
    their scalar, so nothing downstream need know of either.
    """

    path: str
    byte_order: ByteOrder
    sample_format: int  # A key of SAMPLE_FORMATS.
    samples: int  # In each trace.
    first_trace: int  # The bytes before it.
    header_bytes: int  # Of each trace: 240, or a multiple in revision 2.
    traces: int
    gaps: Gaps = _NO_GAPS
    odd_coordinates: OddCoordinates | None = None

    @property
    def prefix(self) -> str:
        """The byte order, as it starts a numpy type."""
        return ">" if self.byte_order == "big" else "<"

    @property
    def sample_bytes(self) -> int:
        return SAMPLE_BYTES[self.sample_format]

    @property
    def holds_integers(self) -> bool:
        return self.sample_format not in (IBM, IEEE, SegySampleFormat.IEEE_FLOAT_8_BYTE)

    @property
    def trace_bytes(self) -> int:
        return self.header_bytes + self.samples * self.sample_bytes

    def field(self, headers: Bytes, byte: int, kind: str = "i4") -> AnyIntegers:
        """The values at any 1-based byte position, in rows that start with a trace header."""
        start = offset_of(byte)
        columns = headers[:, start : start + _width_of(kind)]
        return columns.view(self.prefix + kind)[:, 0].astype(kind)

    def standard_field(self, headers: Bytes, field: int) -> AnyIntegers:
        """The values of a `TraceField`, read at the width that the standard gives it."""
        return self.field(headers, field, field_type(field))

    def number(self, headers: Bytes, number: HeaderNumber) -> Floats:
        return number.read(headers, self.prefix)

    def put(self, headers: Bytes, byte: int, values: AnyIntegers | int, kind: str = "i4") -> None:
        """The reverse of `field`."""
        start = offset_of(byte)
        headers[:, start : start + _width_of(kind)].view(self.prefix + kind)[:, 0] = values

    def open(self) -> RawIOBase:
        return Path(self.path).open("rb", buffering=0)

    def read_into(self, stream: RawIOBase, trace: int, buffer: Bytes) -> None:
        """Fill `buffer` with whole traces from this one on, or with its header alone."""
        rows = buffer.reshape(-1, min(buffer.size, self.trace_bytes))
        before, passed = self.gaps
        done = 0
        while done < len(rows):
            gaps_behind = bisect_right(before, trace + done)
            in_file = trace + done + (passed[gaps_behind - 1] if gaps_behind else 0)
            end = before[gaps_behind] - trace if gaps_behind < len(before) else len(rows)
            read_exactly(stream, self.first_trace + in_file * self.trace_bytes, rows[done:end])
            done = end
        if self.odd_coordinates:
            self._restate(rows, self.odd_coordinates)

    def _restate(self, headers: Bytes, odd: OddCoordinates) -> None:
        scalar = self.standard_field(headers, TraceField.SourceGroupScalar)
        if odd.own_scalar is not None:
            scalar = np.full(len(headers), odd.own_scalar)
        for number in (odd.x, odd.y):
            stored = np.rint(scaled(self.number(headers, number), scalar) * abs(odd.new_scalar))
            fitting = np.where(np.abs(stored) <= LARGEST_INT32, stored, 0)
            self.put(headers, number.byte, fitting.astype(np.int32))
        self.put(headers, TraceField.SourceGroupScalar, odd.new_scalar, "i2")

    def headers(self, stream: RawIOBase, traces: AnyIntegers) -> Bytes:
        """[trace, 240] bytes."""
        rows = np.empty((len(traces), TRACE_HEADER), np.uint8)
        for row, trace in zip(rows, traces.tolist(), strict=True):
            self.read_into(stream, trace, row)
        return rows

    def read_headers(self, traces: AnyIntegers) -> Bytes:
        """As `headers`, for one who does not have the file open."""
        with self.open() as stream:
            return self.headers(stream, traces)


def read_exactly(stream: RawIOBase, position: int, buffer: Bytes) -> None:
    """Plain reads, unlike a memory map, release the GIL and fail cleanly if the file shrinks."""
    stream.seek(position)
    unfilled = buffer.reshape(-1).data
    while len(unfilled):
        count = stream.readinto(unfilled)
        if not count:
            raise LithocubeError(
                "The file became shorter while it was being read.",
                "Wait until whatever writes it has finished, then load it again.",
            )
        unfilled = unfilled[count:]


@dataclass(frozen=True)
class BinaryHeader:
    head: bytes  # The file's first 3600 bytes, in which a BinField is a position.
    byte_order: ByteOrder

    def number(self, field: int, width: int = 2, signed: bool = False) -> int:
        start = offset_of(field)
        return int.from_bytes(self.head[start : start + width], self.byte_order, signed=signed)

    @property
    def major_revision(self) -> int:
        return self.number(BinField.SEGYRevision, width=1)


def decode_text(block: bytes) -> str:
    """A text header in EBCDIC or ASCII, whichever reads better, as 80-column lines."""
    as_ebcdic = block.decode("cp037")
    as_ascii = block.decode("latin-1")
    text = max(as_ebcdic, as_ascii, key=_count_plain_letters)
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    cards = (printable[start : start + CARD] for start in range(0, len(printable), CARD))
    return "\n".join(card.rstrip() for card in cards)


def _count_plain_letters(text: str) -> int:
    return sum(letter.isascii() and (letter.isalnum() or letter == " ") for letter in text)
