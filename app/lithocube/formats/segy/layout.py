"""Where things lie in a SEG-Y file, from its file headers."""

from dataclasses import dataclass
from io import RawIOBase
from pathlib import Path
from typing import Literal

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes
from lithocube.base.errors import LithocubeError, require
from lithocube.formats.segy.fields import field_type

ByteOrder = Literal["big", "little"]
TEXT_HEADER, FILE_HEADER, TRACE_HEADER = 3200, 3600, 240
MOST_SAMPLES, MOST_TRACES = 1_000_000, 500_000_000
IBM, IEEE, INT8 = 1, 5, 8
DEAD = 2  # The trace identification code, at byte 29.
SAMPLE_FORMATS = {
    IBM: ("IBM float", "u4"),
    2: ("4-byte integer", "i4"),
    3: ("2-byte integer", "i2"),
    IEEE: ("IEEE float", "f4"),
    6: ("IEEE double", "f8"),
    7: ("3-byte integer", "i3"),
    INT8: ("1-byte integer", "i1"),
    9: ("8-byte integer", "i8"),
    10: ("4-byte unsigned", "u4"),
    11: ("2-byte unsigned", "u2"),
    12: ("8-byte unsigned", "u8"),
    15: ("3-byte unsigned", "u3"),
    16: ("1-byte unsigned", "u1"),
}
_WIDTHS = {code: int(kind[1]) for code, (_, kind) in SAMPLE_FORMATS.items()}
_MOST_EXTENDED_TEXT = 1000


@dataclass(frozen=True)
class Layout:
    path: str
    byte_order: ByteOrder
    sample_format: int
    samples: int
    first_trace: int
    header_bytes: int
    traces: int

    @property
    def prefix(self) -> str:
        return ">" if self.byte_order == "big" else "<"

    @property
    def sample_bytes(self) -> int:
        return _WIDTHS[self.sample_format]

    @property
    def trace_bytes(self) -> int:
        return self.header_bytes + self.samples * self.sample_bytes

    def field(self, headers: np.ndarray, byte: int, kind: str = "i4") -> np.ndarray:
        """The values at a 1-based byte position in rows of header bytes."""
        column = headers[:, byte - 1 : byte - 1 + int(kind[1])]
        return column.view(self.prefix + kind)[:, 0].astype(kind)

    def standard_field(self, headers: Bytes, field: int) -> AnyIntegers:
        """The values of a `TraceField`, read at the width that the standard gives it."""
        return self.field(headers, field, field_type(field))

    def open(self) -> RawIOBase:
        return Path(self.path).open("rb", buffering=0)

    def read_into(self, stream: RawIOBase, trace: int, buffer: np.ndarray, skip: int = 0) -> None:
        """Plain reads: they release the GIL, and fail cleanly if the file shrinks."""
        stream.seek(self.first_trace + trace * self.trace_bytes + skip)
        view = buffer.reshape(-1).data
        while len(view):
            count = stream.readinto(view)
            if not count:
                raise LithocubeError(
                    "The file became shorter while it was being read.",
                    "Wait until whatever writes it has finished, then load it again.",
                    self.path,
                )
            view = view[count:]

    def headers(self, stream: RawIOBase, traces: np.ndarray) -> np.ndarray:
        rows = np.empty((len(traces), TRACE_HEADER), np.uint8)
        for row, trace in zip(rows, traces.tolist(), strict=True):
            self.read_into(stream, trace, row)
        return rows


def decode_text(block: bytes) -> str:
    """A text header in EBCDIC or ASCII, as 80-column lines."""
    readings = (block.decode("cp037"), block.decode("latin-1"))
    text = max(readings, key=lambda t: sum(c.isascii() and (c.isalnum() or c == " ") for c in t))
    text = "".join(c if c.isprintable() else " " for c in text)
    return "\n".join(text[start : start + 80].rstrip() for start in range(0, len(text), 80))


def read_layout(
    path: str, byte_order: ByteOrder | None, sample_format: int | None
) -> tuple[Layout, bytes]:
    """The layout, and the file's first 3600 bytes."""
    with Path(path).open("rb") as stream:
        head = stream.read(FILE_HEADER)
        size = stream.seek(0, 2)
        require(
            len(head) == FILE_HEADER,
            f"At {size} bytes it is too short to be SEG-Y.",
            "Check that it is the right file, and that it was copied whole.",
        )
        order = byte_order or ("little" if head[3224] and not head[3225] else "big")

        def number(byte: int, width: int = 2, signed: bool = False) -> int:
            return int.from_bytes(head[byte - 1 : byte - 1 + width], order, signed=signed)

        code = sample_format or number(3225)
        require(
            code in SAMPLE_FORMATS,
            f"Sample format {code}"
            + (
                " (fixed point with gain) is obsolete and not read."
                if code == 4
                else " is not SEG-Y's."
            ),
            "Export it as IEEE float or, if the header is wrong, set its sample_format.",
        )
        extended = number(3505, signed=True)
        if extended == -1:
            stream.seek(FILE_HEADER)
            blocks = (decode_text(stream.read(TEXT_HEADER)) for _ in range(_MOST_EXTENDED_TEXT))
            ends = (n for n, text in enumerate(blocks, 1) if "endtext" in text.lower())
            extended = next(ends, 0)
        elif not any(head[3500:3502]) and extended > 0:
            # Before revision 1 these bytes were free, so believe them only if text follows.
            stream.seek(FILE_HEADER)
            extended *= stream.read(TRACE_HEADER).count(0) in (*range(40), TRACE_HEADER)
        start = FILE_HEADER + TEXT_HEADER * max(extended, 0)
        require(
            size >= start + TRACE_HEADER,
            "It holds no traces after its headers.",
            "Check that it was copied whole.",
        )
        stream.seek(start + 114)
        in_trace = int.from_bytes(stream.read(2), order)
    extra_headers, samples = 0, number(3221) or in_trace
    if head[3500] == 2:
        samples = number(3269, 4) or samples
        # Revision 2.0 keeps this count in four bytes, and 2.1 in the first two.
        extra_headers = number(3507) or number(3507, 4)
    require(
        0 < samples <= MOST_SAMPLES,
        f"Its header gives {samples} samples a trace; 1 to {MOST_SAMPLES} are read.",
        "Check that it is SEG-Y, and its byte_order.",
    )
    header_bytes, width = TRACE_HEADER * (1 + extra_headers), _WIDTHS[code]
    traces, rest = divmod(size - start, header_bytes + samples * width)
    require(
        traces and not rest,
        f"Its size fits {traces} traces of {samples} samples with {rest} bytes left over: it is "
        "cut short, or its traces vary in length, or its header is wrong.",
        "Copy or export it again, with fixed-length traces.",
    )
    require(traces <= MOST_TRACES, f"It has more than {MOST_TRACES} traces.", "Split the volume.")
    return Layout(path, order, code, samples, start, header_bytes, traces), head
