"""Where things lie in a SEG-Y file, from its file headers.

A file is a text header, a binary header, any extended text headers, and then traces of one length,
each a trace header followed by its samples.
"""

import os
from dataclasses import dataclass
from io import RawIOBase
from pathlib import Path
from typing import BinaryIO, Literal, NamedTuple

import numpy as np
from segyio import SegySampleFormat

from lithocube.base.arrays import AnyIntegers, Bytes
from lithocube.base.errors import LithocubeError, require
from lithocube.formats.segy.fields import BinField, TraceField, field_type, offset_of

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

_EXTRA_TRACE_HEADERS = 3507  # A binary header field of revision 2, which segyio does not name.
_UNCOUNTED = -1  # As BinField.ExtendedHeaders: they go on until one says "EndText".
_MOST_EXTENDED_HEADERS = 1000
_FEWEST_ZEROS_IN_A_TRACE_HEADER = 40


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


_SAMPLE_BYTES = {code: _width_of(known.stored_as) for code, known in SAMPLE_FORMATS.items()}


@dataclass(frozen=True)
class Layout:
    """All that is needed to find any trace. Traces are counted from 0, in the file's order."""

    path: str
    byte_order: ByteOrder
    sample_format: int  # A key of SAMPLE_FORMATS.
    samples: int  # In each trace.
    first_trace: int  # The bytes before it.
    header_bytes: int  # Of each trace: 240, or a multiple in revision 2.
    traces: int

    @property
    def prefix(self) -> str:
        """The byte order, as it starts a numpy type."""
        return ">" if self.byte_order == "big" else "<"

    @property
    def sample_bytes(self) -> int:
        return _SAMPLE_BYTES[self.sample_format]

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

    def open(self) -> RawIOBase:
        return Path(self.path).open("rb", buffering=0)

    def read_into(self, stream: RawIOBase, trace: int, buffer: Bytes) -> None:
        """Fill `buffer` from the start of a trace on.

        Plain reads, unlike a memory map, release the GIL and fail cleanly if the file shrinks.
        """
        stream.seek(self.first_trace + trace * self.trace_bytes)
        unfilled = buffer.reshape(-1).data
        while len(unfilled):
            count = stream.readinto(unfilled)
            if not count:
                raise LithocubeError(
                    "The file became shorter while it was being read.",
                    "Wait until whatever writes it has finished, then load it again.",
                    self.path,
                )
            unfilled = unfilled[count:]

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


class FileStart(NamedTuple):
    layout: Layout
    head: bytes  # The first 3600 bytes.


def read_layout(path: str, byte_order: ByteOrder | None, sample_format: int | None) -> FileStart:
    """Read the file headers. A byte order or sample format that is given outranks them."""
    with Path(path).open("rb") as stream:
        head = stream.read(FILE_HEADER)
        size = stream.seek(0, os.SEEK_END)
        require(
            len(head) == FILE_HEADER,
            f"At {size} bytes it is too short to be SEG-Y.",
            "Check that it is the right file, and that it was copied whole.",
        )
        binary = BinaryHeader(head, byte_order or _detect_byte_order(head))
        code = sample_format or binary.number(BinField.Format)
        _check_sample_format(code)
        first_trace = FILE_HEADER + TEXT_HEADER * _count_extended_headers(stream, binary)
        require(
            size >= first_trace + TRACE_HEADER,
            "It holds no traces after its headers.",
            "Check that it was copied whole.",
        )
        samples = _samples_per_trace(stream, binary, first_trace)
    header_bytes = TRACE_HEADER * (1 + _count_extra_trace_headers(binary))
    trace_bytes = header_bytes + samples * _SAMPLE_BYTES[code]
    traces = _count_traces(size - first_trace, trace_bytes, samples)
    layout = Layout(path, binary.byte_order, code, samples, first_trace, header_bytes, traces)
    return FileStart(layout, head)


def _detect_byte_order(head: bytes) -> ByteOrder:
    """Every format code fits in one byte, so the other of its two is zero."""
    start = offset_of(BinField.Format)
    first, second = head[start : start + 2]
    return "little" if first and not second else "big"


def _check_sample_format(code: int) -> None:
    if code in SAMPLE_FORMATS:
        return
    if code == SegySampleFormat.FIXED_POINT_WITH_GAIN_4_BYTE:
        cause = f"Sample format {code} (fixed point with gain) is obsolete and not read."
    else:
        cause = f"Sample format {code} is not SEG-Y's."
    raise LithocubeError(
        cause, "Export it as IEEE float or, if the header is wrong, set its sample_format."
    )


def _count_extended_headers(stream: BinaryIO, binary: BinaryHeader) -> int:
    stated = binary.number(BinField.ExtendedHeaders, signed=True)
    stream.seek(FILE_HEADER)
    if stated == _UNCOUNTED:
        for count in range(1, _MOST_EXTENDED_HEADERS + 1):
            if "endtext" in decode_text(stream.read(TEXT_HEADER)).lower():
                return count
    if stated <= 0:
        return 0
    # Before revision 1 these bytes were free, so believe them only if text follows.
    has_revision = binary.number(BinField.SEGYRevision) != 0
    if has_revision or _could_be_text(stream.read(TRACE_HEADER)):
        return stated
    return 0


def _could_be_text(block: bytes) -> bool:
    """Text has few zero bytes, or is left wholly empty. A trace header lies in between."""
    zeros = block.count(0)
    return zeros < _FEWEST_ZEROS_IN_A_TRACE_HEADER or zeros == TRACE_HEADER


def _samples_per_trace(stream: BinaryIO, binary: BinaryHeader, first_trace: int) -> int:
    """From revision 2's wide field, else the binary header's usual one, else the first trace."""
    samples = 0
    if binary.major_revision == 2:
        samples = binary.number(BinField.ExtSamples, width=4)
    if not samples:
        samples = binary.number(BinField.Samples)
    if not samples:
        stream.seek(first_trace + offset_of(TraceField.TRACE_SAMPLE_COUNT))
        samples = int.from_bytes(stream.read(2), binary.byte_order)
    require(
        0 < samples <= MOST_SAMPLES,
        f"Its header gives {samples} samples a trace; 1 to {MOST_SAMPLES} are read.",
        "Check that it is SEG-Y, and its byte_order.",
    )
    return samples


def _count_extra_trace_headers(binary: BinaryHeader) -> int:
    if binary.major_revision != 2:
        return 0
    # Revision 2.0 keeps this count in four bytes, and 2.1 in the first two.
    return binary.number(_EXTRA_TRACE_HEADERS) or binary.number(_EXTRA_TRACE_HEADERS, width=4)


def _count_traces(bytes_of_traces: int, trace_bytes: int, samples: int) -> int:
    traces, left_over = divmod(bytes_of_traces, trace_bytes)
    require(
        traces and not left_over,
        f"Its size fits {traces} traces of {samples} samples with {left_over} bytes left over: it "
        "is cut short, or its traces vary in length, or its header is wrong.",
        "Copy or export it again, with fixed-length traces.",
    )
    require(traces <= MOST_TRACES, f"It has more than {MOST_TRACES} traces.", "Split the volume.")
    return traces
