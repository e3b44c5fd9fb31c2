"""Which trace header bytes hold the inline and crossline numbers."""

import re

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.segy.layout import FILE_HEADER, Layout, decode_text

NO_BYTE = 0  # As inline byte: one line. As crossline byte: traces are numbered from 1.
LINE_BYTES = ((189, 193), (9, 21), (5, 21), (17, 25), (181, 185), (9, 13), (221, 21), (9, 5))
_STANDARD, _RECORD_AND_CHANNEL = LINE_BYTES[0], (9, 13)
_LARGEST_LINE = 200_000  # Larger numbers are more likely coordinates.
_MOST_LAYOUT_BYTES = 1 << 20
_FIXED_FIELDS = {"trctype": 29, "co_scal": 71, "delay": 109, "dt": 117, "tm_scal": 215}


def probe_traces(layout: Layout, runs: int = 12, length: int = 24) -> np.ndarray:
    """Runs of neighbouring traces from all through the file."""
    starts = np.linspace(0, max(layout.traces - length, 0), runs).astype(np.int64)
    traces = np.unique(starts[:, None] + np.arange(length))
    return traces[traces < layout.traces]


def prestack_error() -> LithocubeError:
    return LithocubeError(
        "It holds pre-stack gathers: several traces a position or a shot.",
        "Load stacked or inverted volumes, or one angle stack a file. If it is stacked, set "
        "inline_byte and crossline_byte (0 and 0 for a 2D line).",
    )


def detect_line_bytes(layout: Layout, traces: np.ndarray, headers: np.ndarray) -> tuple[int, int]:
    """The first usual pair of header positions that forms a grid; failing that, a 2D line."""
    if declared := _declared_line_bytes(layout):
        return declared
    neighbours = np.diff(traces) == 1

    def moves(*positions: int) -> bool:
        steps = np.array([np.diff(layout.field(headers, byte))[neighbours] for byte in positions])
        return bool(steps.size and steps.any(axis=0).mean() >= 0.5)

    def counts_traces(numbers: np.ndarray) -> bool:
        steps = np.diff(numbers) * np.sign(numbers[-1] - numbers[0])
        return bool(np.all(steps >= np.diff(traces)))

    located = moves(73, 77, 181, 185)
    one_source = layout.field(headers, 73).any() and not moves(73, 77)
    shots = moves(37, 81, 85) and (one_source or (moves(37) and not located))
    standard = single_line = None
    for pair in LINE_BYTES:
        inline, crossline = (layout.field(headers, byte).astype(np.int64) for byte in pair)
        filled = inline.any() and crossline.any()
        repeated = np.unique(inline << 32 | crossline & 0xFFFFFFFF).size < inline.size
        varied = int(np.ptp(inline) > 0) + int(np.ptp(crossline) > 0)
        along = ((np.diff(inline) == 0) | (np.diff(crossline) == 0))[neighbours]
        on_lines = not along.size or along.mean() >= 0.5
        small = max(np.abs(inline).max(), np.abs(crossline).max()) <= _LARGEST_LINE
        if pair == _STANDARD and filled and (varied or not repeated):
            if on_lines and small:
                return pair  # If positions repeat, the full scan will say why.
            standard = pair
        elif repeated or not varied or (pair == (181, 185) and not small):
            continue
        elif varied == 1:
            single_line = single_line or (pair if pair in LINE_BYTES[:3] else None)
        elif on_lines and not (counts_traces(inline) or counts_traces(crossline)):
            if shots or (pair == _RECORD_AND_CHANNEL and not located):
                if not standard:
                    raise prestack_error()
            else:
                return pair
    if found := standard or single_line:
        return found
    cdp, records = layout.field(headers, 21), layout.field(headers, 9)
    if np.unique(cdp).size == cdp.size and cdp.any():
        return NO_BYTE, 21
    receivers_vary = moves(81, 85) and not located and np.unique(records).size * 2 <= records.size
    if np.ptp(layout.field(headers, 37)) > 0 or receivers_vary:
        raise prestack_error()
    return NO_BYTE, NO_BYTE


def _declared_line_bytes(layout: Layout) -> tuple[int, int] | None:
    """Revision 2.1 can list the trace header's fields in an extended text header."""
    with layout.open() as stream:
        stream.seek(FILE_HEADER)
        block = stream.read(min(layout.first_trace - FILE_HEADER, _MOST_LAYOUT_BYTES)) or b""
    text = "".join(line.ljust(80) for line in decode_text(block).split("\n"))
    if "seg:layout" not in text.lower():
        return None
    main_header = re.split(r"<extension\b", text)[0]
    entries = re.findall(r'<entry\s+name="(\w+)"\s+byte="(\d{1,3})"', main_header)
    declared = {name: int(byte) for name, byte in reversed(entries)}
    require(
        all(declared.get(name, byte) == byte for name, byte in _FIXED_FIELDS.items()),
        "Its extended text header moves the trace header's standard fields, which is not read.",
        "Export it with the standard trace header.",
    )
    inline, crossline = declared.get("iline", 0), declared.get("xline", 0)
    return (inline, crossline) if 0 < inline <= 237 and 0 < crossline <= 237 else None
