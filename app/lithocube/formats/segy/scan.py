"""One pass over every trace header of a file."""

from collections.abc import Iterator
from io import RawIOBase
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Bytes, Integers32, Mask
from lithocube.base.progress import Monitor
from lithocube.formats.segy.fields import NO_BYTE, TraceField
from lithocube.formats.segy.layout import DEAD, Layout
from lithocube.formats.segy.probes import LineBytes, line_numbers

_READ_BYTES = 1 << 20
_SKIPPING_PAYS = 64 << 10  # In traces of this many bytes, seeking past the samples is faster.
_HEADERS_AT_ONCE = 256


class Scan(NamedTuple):
    inline_of_trace: Integers32
    crossline_of_trace: Integers32
    start_varies: bool  # Among the live traces.
    is_padding: Mask  # For each trace: it is not live, and has 0 for its numbers.
    first_live: int  # 0 if no trace is live.


def scan_headers(layout: Layout, pair: LineBytes, monitor: Monitor) -> Scan:
    inlines = np.ones(layout.traces, np.int32)
    crosslines = np.arange(1, layout.traces + 1, dtype=np.int32)
    no_inline = 1 if pair.inline.byte == NO_BYTE else 0
    is_padding = np.zeros(layout.traces, np.bool_)
    with layout.open() as stream:
        starts = _StartCheck(layout, stream)
        for first, rows in _runs_of_traces(layout, stream, monitor):
            run = slice(first, first + len(rows))
            if pair.inline.byte != NO_BYTE:
                inlines[run] = line_numbers(layout, rows, pair.inline)
            if pair.crossline.byte != NO_BYTE:
                crosslines[run] = line_numbers(layout, rows, pair.crossline)
            unnumbered = (crosslines[run] == 0) & (inlines[run] == no_inline)
            if unnumbered.any():
                is_padding[run] = unnumbered & ~are_live(layout, stream, first, rows)
            starts.add(first, rows)
    return Scan(inlines, crosslines, starts.varies, is_padding, starts.first_live or 0)


def _runs_of_traces(
    layout: Layout, stream: RawIOBase, monitor: Monitor
) -> Iterator[tuple[int, Bytes]]:
    """The first trace of each run, and its rows: whole traces or, if they are long, headers.

    The rows are valid until the next run.
    """
    headers_only = layout.trace_bytes >= _SKIPPING_PAYS
    whole_traces = _READ_BYTES // layout.trace_bytes
    buffer = np.empty((whole_traces, layout.trace_bytes), np.uint8)
    run_length = _HEADERS_AT_ONCE if headers_only else whole_traces
    for first in range(0, layout.traces, run_length):
        monitor.step(first / layout.traces)
        stop = min(first + run_length, layout.traces)
        if headers_only:
            rows = layout.headers(stream, np.arange(first, stop))
        else:
            rows = buffer[: stop - first]
            layout.read_into(stream, first, rows)
        yield first, rows


class _StartCheck:
    """Finds the first live trace, and whether any other live trace starts at another time."""

    def __init__(self, layout: Layout, stream: RawIOBase) -> None:
        self.first_live: int | None = None
        self.varies = False
        self._layout = layout
        self._stream = stream
        self._first_delay = 0

    def add(self, first: int, rows: Bytes) -> None:
        if self.varies:
            return
        delays = self._layout.standard_field(rows, TraceField.DelayRecordingTime)
        if self.first_live is not None and np.all(delays == self._first_delay):
            return  # The usual case, in which the samples need not be looked at.
        live_rows = np.flatnonzero(are_live(self._layout, self._stream, first, rows))
        if self.first_live is None and live_rows.size:
            self.first_live = first + int(live_rows[0])
            self._first_delay = int(delays[live_rows[0]])
        self.varies = bool(np.any(delays[live_rows] != self._first_delay))


def are_live(layout: Layout, stream: RawIOBase, first: int, rows: Bytes) -> Mask:
    """A live trace is not marked as dead, and has a sample that is not zero."""
    live: Mask = layout.standard_field(rows, TraceField.TraceIdentificationCode) != DEAD
    if rows.shape[1] == layout.trace_bytes:
        return live & rows[:, layout.header_bytes :].any(axis=1)
    whole_trace = np.empty(layout.trace_bytes, np.uint8)
    for row in np.flatnonzero(live).tolist():
        layout.read_into(stream, first + row, whole_trace)
        live[row] = whole_trace[layout.header_bytes :].any()
    return live
