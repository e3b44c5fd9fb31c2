"""Finding the traces of a SEG-Y file, from its file headers and its size."""

import dataclasses
import os
from pathlib import Path
from typing import BinaryIO, NamedTuple

from segyio import SegySampleFormat

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.segy.fields import BinField, TraceField, offset_of
from lithocube.formats.segy.layout import (
    FILE_HEADER,
    MOST_SAMPLES,
    MOST_TRACES,
    SAMPLE_FORMATS,
    TEXT_HEADER,
    TRACE_HEADER,
    BinaryHeader,
    ByteOrder,
    Layout,
    decode_text,
)

# Binary header fields of revision 2, which segyio does not name.
_EXTRA_TRACE_HEADERS = 3507
_TRACE_COUNT = 3513
_FIRST_TRACE = 3521
_TRAILERS = 3529  # Records of 3200 bytes after the last trace.

_UNCOUNTED = -1  # As BinField.ExtendedHeaders: they go on until one says "EndText".
_MOST_EXTENDED_HEADERS = 1000
_FEWEST_ZEROS_IN_A_TRACE_HEADER = 40
_BLOCK = 512  # Of a tape or a disk.
_FILLERS = b"\0 \x40\x1a\r\n"  # Zero, a space in ASCII and in EBCDIC, and ends of a file or line.


class FileStart(NamedTuple):
    layout: Layout
    head: bytes  # The first 3600 bytes.
    warnings: list[str]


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
        first_trace = _first_trace(stream, binary, size)
        require(
            size >= first_trace + TRACE_HEADER,
            "It holds no traces after its headers.",
            "Check that it was copied whole.",
        )
        header_bytes = TRACE_HEADER * (1 + _count_extra_trace_headers(binary))
        unsized = Layout(path, binary.byte_order, code, 0, first_trace, header_bytes, 0)
        sizer = _Sizer(stream, binary, size)
        layout = sizer.sized(unsized)
    require(
        layout.traces <= MOST_TRACES, f"It has more than {MOST_TRACES} traces.", "Split the volume."
    )
    return FileStart(layout, head, sizer.warnings)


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


def _count_extra_trace_headers(binary: BinaryHeader) -> int:
    if binary.major_revision != 2:
        return 0
    # Revision 2.0 keeps this count in four bytes, and 2.1 in the first two.
    return binary.number(_EXTRA_TRACE_HEADERS) or binary.number(_EXTRA_TRACE_HEADERS, width=4)


def _of_revision_2(binary: BinaryHeader, field: int, width: int, signed: bool = False) -> int:
    """0 in an earlier revision, where these bytes were free."""
    return binary.number(field, width, signed) if binary.major_revision == 2 else 0


def _first_trace(stream: BinaryIO, binary: BinaryHeader, size: int) -> int:
    stated = _of_revision_2(binary, _FIRST_TRACE, 8)
    if FILE_HEADER <= stated < size:
        return stated
    return FILE_HEADER + TEXT_HEADER * _count_extended_headers(stream, binary)


class _Sizer:
    """Finds the length and the number of traces that account for the whole file."""

    def __init__(self, stream: BinaryIO, binary: BinaryHeader, size: int) -> None:
        self._stream = stream
        self._binary = binary
        self._size = size
        self.warnings: list[str] = []

    def sized(self, unsized: Layout) -> Layout:
        binary = self._binary
        in_binary = _of_revision_2(binary, BinField.ExtSamples, 4) or binary.number(
            BinField.Samples
        )
        in_trace = self._samples_stated_by(unsized, 0)
        stated = self._holding(unsized, in_binary or in_trace)
        by_traces = self._holding(unsized, in_trace)

        # A wrong length can divide the size by chance, but then its headers are out of step,
        # unless it spans several true traces.
        is_shorter = stated.samples < by_traces.samples and stated.traces > 1
        is_sound = is_shorter and self._fits(stated) and self._keeps_step(stated)
        if not is_sound and by_traces != stated and self._fits(by_traces):
            is_only_fit = not self._fits(stated)
            if self._keeps_step(by_traces) and (by_traces.traces > 1 or is_only_fit):
                self.warnings.append(
                    f"Its binary header gives {in_binary} samples a trace, but its traces and "
                    f"its size give {in_trace}, which is used."
                )
                stated = by_traces
        self._check(stated)
        return stated

    def _holding(self, unsized: Layout, samples: int) -> Layout:
        layout = dataclasses.replace(unsized, samples=samples)
        traces = (self._end(layout) - layout.first_trace) // layout.trace_bytes
        return dataclasses.replace(layout, traces=traces)

    def _end(self, layout: Layout) -> int:
        """Of the traces: before any trailers, if leaving those out accounts for the size."""
        trailers = _of_revision_2(self._binary, _TRAILERS, 4, signed=True)
        if trailers == _UNCOUNTED:
            traces = _of_revision_2(self._binary, _TRACE_COUNT, 8)
            end = layout.first_trace + traces * layout.trace_bytes
        else:
            end = self._size - trailers * TEXT_HEADER
        is_whole = (end - layout.first_trace) % layout.trace_bytes == 0
        return end if is_whole and layout.first_trace < end <= self._size else self._size

    def _left_over(self, layout: Layout) -> int:
        return (self._end(layout) - layout.first_trace) % layout.trace_bytes

    def _fits(self, layout: Layout) -> bool:
        if not (layout.traces and 0 < layout.samples <= MOST_SAMPLES):
            return False
        left_over = self._left_over(layout)
        if not left_over:
            return True
        # A file that is cut in a trace header ends in blanks too, if its headers start with them.
        could_be_cut = self._is_blank(layout.first_trace, left_over) and self._size % _BLOCK != 0
        is_padded = self._is_blank(self._size - left_over, left_over) and not could_be_cut
        states_length = self._samples_stated_by(layout, 0) > 0
        return is_padded and states_length and self._keeps_step(layout)

    def _is_blank(self, start: int, count: int) -> bool:
        self._stream.seek(start)
        return not self._stream.read(count).strip(_FILLERS)

    def _keeps_step(self, layout: Layout) -> bool:
        """Whether trace headers lie where this layout puts them. Padding states no length."""
        first = self._samples_stated_by(layout, 0)
        second = self._samples_stated_by(layout, min(1, layout.traces - 1))
        last = self._samples_stated_by(layout, layout.traces - 1)
        return second == first and last in (first, 0)

    def _samples_stated_by(self, layout: Layout, trace: int) -> int:
        start = layout.first_trace + trace * layout.trace_bytes
        self._stream.seek(start + offset_of(TraceField.TRACE_SAMPLE_COUNT))
        return int.from_bytes(self._stream.read(2), layout.byte_order)

    def _check(self, layout: Layout) -> None:
        require(
            0 < layout.samples <= MOST_SAMPLES,
            f"Its header gives {layout.samples} samples a trace; 1 to {MOST_SAMPLES} are read.",
            "Check that it is SEG-Y, and its byte_order.",
        )
        left_over = self._left_over(layout)
        require(
            self._fits(layout),
            f"Its size fits {layout.traces} traces of {layout.samples} samples with {left_over} "
            "bytes left over: it is cut short, or its traces vary in length, or its header is "
            "wrong.",
            "Copy or export it again, with fixed-length traces.",
        )
        if left_over:
            self.warnings.append(f"The {left_over} blank bytes after its last trace are ignored.")
        promised = _of_revision_2(self._binary, _TRACE_COUNT, 8)
        if layout.traces < promised <= MOST_TRACES:
            self.warnings.append(
                f"Its header counts {promised} traces and it holds {layout.traces}: it may be "
                "cut short."
            )
