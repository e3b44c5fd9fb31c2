"""Which trace lies at each inline and crossline."""

import hashlib
import io
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.formats.atomic import write_atomically
from lithocube.formats.segy.layout import DEAD, TRACE_HEADER, Layout
from lithocube.formats.segy.lines import LINE_BYTES, NO_BYTE, prestack_error
from lithocube.survey.grid import Axis

__all__ = ["LINE_BYTES", "NO_BYTE", "TraceIndex", "load_index"]

MOST_CELLS = 500_000_000
_LEAST_FILL = 0.002
_SCAN_BYTES = 1 << 20
_SKIPPING_PAYS = 64 << 10
_CACHED_FROM, _CACHE_FILES = 16 << 20, 64
_PIECE = 1 << 20
_DAMAGED = (OSError, ValueError, KeyError, EOFError, BadZipFile, NotImplementedError, RuntimeError)


@dataclass(frozen=True, eq=False)
class TraceIndex:
    inlines: Axis
    crosslines: Axis
    cell_of_trace: np.ndarray
    trace_of_cell: np.ndarray  # -1 where there is no trace; one more entry, so cell -1 gives -1.
    start_varies: bool
    first_live: int  # Dead traces often have empty headers, so the start is read from this one.


def load_index(
    layout: Layout, pair: tuple[int, int], identity: str, monitor: Monitor
) -> TraceIndex:
    """Scan every trace header, or take the result of an earlier scan of the same file."""
    status = Path(layout.path).stat()
    key = repr((2, layout, pair, identity, status.st_mtime_ns)).encode(errors="replace")
    cached = user_folder("cache") / "indexes" / f"{hashlib.sha256(key).hexdigest()[:32]}.npz"
    with suppress(*_DAMAGED), cached.open("rb") as stream, np.load(stream) as saved:
        inlines, crosslines = (Axis(*row) for row in saved["axes"].tolist())
        return _index(layout, inlines, crosslines, saved["cells"], *saved["start"].tolist())
    index = _scan(layout, pair, monitor)
    if status.st_size >= _CACHED_FROM:
        with suppress(OSError, LithocubeError):  # The cache only saves time.
            _store(cached, index)
    return index


def _store(path: Path, index: TraceIndex) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    content = io.BytesIO()
    axes = [[a.start, a.step, a.count] for a in (index.inlines, index.crosslines)]
    start = [index.start_varies, index.first_live]
    np.savez(content, axes=axes, cells=index.cell_of_trace, start=start)
    write_atomically(path, content.getvalue())
    for old in sorted(path.parent.glob("*.npz"), key=lambda p: p.stat().st_mtime)[:-_CACHE_FILES]:
        old.unlink()


def _scan(layout: Layout, pair: tuple[int, int], monitor: Monitor) -> TraceIndex:
    numbers = np.ones((2, layout.traces), np.int32)
    if pair[1] == NO_BYTE:
        numbers[1] = np.arange(1, layout.traces + 1)
    skipping = layout.trace_bytes >= _SKIPPING_PAYS
    step = 256 if skipping else _SCAN_BYTES // layout.trace_bytes
    buffer = np.empty((step, TRACE_HEADER if skipping else layout.trace_bytes), np.uint8)
    first_live, delay, start_varies = -1, 0, False
    with layout.open() as stream:
        for start in range(0, layout.traces, step):
            monitor.step(start / layout.traces)
            stop = min(start + step, layout.traces)
            rows = buffer[: stop - start]
            if skipping:
                rows = layout.headers(stream, np.arange(start, stop))
            else:
                layout.read_into(stream, start, rows)
            for row, byte in zip(numbers, pair, strict=True):
                if byte != NO_BYTE:
                    row[start:stop] = layout.field(rows, byte)
            delays = layout.field(rows, 109, "i2")
            if first_live < 0 or (not start_varies and np.any(delays != delay)):
                live = np.flatnonzero(_is_live(layout, stream, start, rows))
                if first_live < 0 and live.size:
                    first_live, delay = start + int(live[0]), delays[live[0]]
                start_varies = bool(np.any(delays[live] != delay))
    inlines, crosslines = _axis(numbers[0]), _axis(numbers[1])
    cell_count = inlines.count * crosslines.count
    require(
        cell_count <= min(MOST_CELLS, max(layout.traces / _LEAST_FILL, 1_000_000)),
        f"Bytes {pair[0]} and {pair[1]} give {inlines.count} inlines by {crosslines.count} "
        f"crosslines for {layout.traces} traces, which is no survey.",
        "Set inline_byte and crossline_byte to where the line numbers are.",
    )
    cells = np.empty(layout.traces, np.int32)
    for start in range(0, layout.traces, _PIECE):
        inline, crossline = numbers[:, start : start + _PIECE].astype(np.int64)
        row = (inline - inlines.start) // inlines.step
        column = (crossline - crosslines.start) // crosslines.step
        cells[start : start + _PIECE] = row * crosslines.count + column
    return _index(layout, inlines, crosslines, cells, start_varies, max(first_live, 0))


def _is_live(layout: Layout, stream: io.RawIOBase, start: int, rows: np.ndarray) -> np.ndarray:
    """`rows` are whole traces from `start` on, or only their headers."""
    live = layout.field(rows, 29, "i2") != DEAD
    if rows.shape[1] == layout.trace_bytes:
        return live & rows[:, layout.header_bytes :].any(axis=1)
    whole = np.empty(layout.trace_bytes, np.uint8)
    for row in np.flatnonzero(live).tolist():
        layout.read_into(stream, start + row, whole)
        live[row] = whole[layout.header_bytes :].any()
    return live


def _axis(numbers: np.ndarray) -> Axis:
    low, high, step = int(numbers.min()), int(numbers.max()), 0
    for start in range(0, numbers.size, _PIECE):
        if step != 1:
            piece = numbers[start : start + _PIECE].astype(np.int64) - low
            step = int(np.gcd.reduce(piece, initial=step))
    return Axis(low, step or 1, (high - low) // (step or 1) + 1)


def _index(
    layout: Layout,
    inlines: Axis,
    crosslines: Axis,
    cells: np.ndarray,
    start_varies: bool,
    first_live: int,
) -> TraceIndex:
    traces = np.full(inlines.count * crosslines.count + 1, -1, np.int32)
    order = np.arange(cells.size, dtype=np.int32)
    traces[cells] = order
    if (displaced := np.flatnonzero(traces[cells] != order)).size:
        twins = np.array([displaced[0], traces[cells[displaced[0]]]])
        with layout.open() as stream:
            if np.ptp(layout.field(layout.headers(stream, twins), 37)):
                raise prestack_error()
        row, column = divmod(int(cells[twins[0]]), crosslines.count)
        raise LithocubeError(
            f"{displaced.size} traces repeat a position, as traces {twins[0] + 1} and "
            f"{twins[1] + 1} do at inline {inlines.values[row]}, crossline "
            f"{crosslines.values[column]}.",
            "If it is not pre-stack, set inline_byte and crossline_byte (0 and 0 for a 2D line).",
        )
    return TraceIndex(inlines, crosslines, cells, traces, bool(start_varies), first_live)
