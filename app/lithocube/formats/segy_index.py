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
from lithocube.formats.segy_layout import TRACE_HEADER, Layout
from lithocube.survey.grid import Axis

NO_BYTE = 0  # As inline byte: one line. As crossline byte: traces are numbered from 1.
LINE_BYTES = ((189, 193), (9, 21), (5, 21), (17, 25), (181, 185), (9, 13), (221, 21), (9, 5))
MOST_CELLS = 500_000_000
_LEAST_FILL = 0.002
_SCAN_BYTES = 1 << 20
_SKIPPING_PAYS = 64 << 10
_CACHED_FROM, _CACHE_FILES = 16 << 20, 64
_PIECE = 1 << 20


@dataclass(frozen=True, eq=False)
class TraceIndex:
    inlines: Axis
    crosslines: Axis
    cell_of_trace: np.ndarray
    trace_of_cell: np.ndarray  # -1 where there is no trace; one more entry, so cell -1 gives -1.
    start_varies: bool


def probe_traces(layout: Layout, runs: int = 12, length: int = 24) -> np.ndarray:
    """Runs of neighbouring traces from all through the file."""
    starts = np.linspace(0, max(layout.traces - length, 0), runs).astype(np.int64)
    traces = np.unique(starts[:, None] + np.arange(length))
    return traces[traces < layout.traces]


def detect_line_bytes(layout: Layout, traces: np.ndarray, headers: np.ndarray) -> tuple[int, int]:
    """The first usual pair of header positions that forms a grid; failing that, a 2D line."""
    neighbours = np.diff(traces) == 1
    offsets = layout.field(headers, 37)
    single_line = None
    for pair in LINE_BYTES:
        inline, crossline = (layout.field(headers, byte).astype(np.int64) for byte in pair)
        if not (inline.any() or crossline.any()):
            continue
        repeated = np.unique(inline << 32 | crossline & 0xFFFFFFFF).size < inline.size
        varied = int(np.ptp(inline) > 0) + int(np.ptp(crossline) > 0)
        along_a_line = ((np.diff(inline) == 0) | (np.diff(crossline) == 0))[neighbours]
        if repeated and pair == LINE_BYTES[0] and varied and inline.any() and crossline.any():
            return pair  # The full scan will say what is wrong with it.
        if repeated:
            continue
        if pair == LINE_BYTES[0] and inline.any() and crossline.any():
            return pair
        if pair == (181, 185) and max(np.abs(inline).max(), np.abs(crossline).max()) > 200_000:
            continue  # These are coordinates.
        if varied == 2 and along_a_line.mean() >= 0.5:
            return pair
        if varied == 1 and pair in LINE_BYTES[:3]:
            single_line = single_line or pair
    if single_line:
        return single_line
    cdp = layout.field(headers, 21)
    if np.unique(cdp).size == cdp.size and cdp.any():
        return NO_BYTE, 21
    shots = layout.field(headers, 9)
    receivers_vary = np.ptp(layout.field(headers, 81)) > 0 and not layout.field(headers, 181).any()
    if np.ptp(offsets) > 0 or (receivers_vary and np.unique(shots).size * 2 <= shots.size):
        raise _prestack()
    return NO_BYTE, NO_BYTE


def _prestack() -> LithocubeError:
    return LithocubeError(
        "It holds pre-stack gathers: several traces a position, at different offsets.",
        "Load stacked or inverted volumes, or one angle stack a file.",
    )


def load_index(
    layout: Layout, pair: tuple[int, int], identity: str, monitor: Monitor
) -> TraceIndex:
    """Scan every trace header, or take the result of an earlier scan of the same file."""
    status = Path(layout.path).stat()
    key = repr((1, layout, pair, identity, status.st_mtime_ns)).encode(errors="replace")
    cached = user_folder("cache") / "indexes" / f"{hashlib.sha256(key).hexdigest()[:32]}.npz"
    with suppress(OSError, ValueError, KeyError, EOFError, BadZipFile), np.load(cached) as saved:
        inlines, crosslines = (Axis(*row) for row in saved["axes"].tolist())
        return _index(layout, inlines, crosslines, saved["cells"], bool(saved["start_varies"]))
    index = _scan(layout, pair, monitor)
    if status.st_size >= _CACHED_FROM:
        with suppress(OSError, LithocubeError):  # The cache only saves time.
            _store(cached, index)
    return index


def _store(path: Path, index: TraceIndex) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    content = io.BytesIO()
    axes = [[a.start, a.step, a.count] for a in (index.inlines, index.crosslines)]
    np.savez(content, axes=axes, cells=index.cell_of_trace, start_varies=index.start_varies)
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
    earliest, latest = np.inf, -np.inf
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
            if delays.min() != earliest or delays.max() != latest:
                delays = (
                    delays[rows[:, layout.header_bytes :].any(axis=1)] if not skipping else delays
                )
                earliest = min(earliest, delays.min() if delays.size else np.inf)
                latest = max(latest, delays.max() if delays.size else -np.inf)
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
    return _index(layout, inlines, crosslines, cells, bool(latest > earliest))


def _axis(numbers: np.ndarray) -> Axis:
    low, high, step = int(numbers.min()), int(numbers.max()), 0
    for start in range(0, numbers.size, _PIECE):
        if step != 1:
            piece = numbers[start : start + _PIECE].astype(np.int64) - low
            step = int(np.gcd.reduce(piece, initial=step))
    return Axis(low, step or 1, (high - low) // (step or 1) + 1)


def _index(
    layout: Layout, inlines: Axis, crosslines: Axis, cells: np.ndarray, start_varies: bool
) -> TraceIndex:
    traces = np.full(inlines.count * crosslines.count + 1, -1, np.int32)
    order = np.arange(cells.size, dtype=np.int32)
    traces[cells] = order
    if (displaced := np.flatnonzero(traces[cells] != order)).size:
        twins = np.array([displaced[0], traces[cells[displaced[0]]]])
        with layout.open() as stream:
            if np.ptp(layout.field(layout.headers(stream, twins), 37)):
                raise _prestack()
        row, column = divmod(int(cells[twins[0]]), crosslines.count)
        raise LithocubeError(
            f"{displaced.size} traces repeat a position, as traces {twins[0] + 1} and "
            f"{twins[1] + 1} do at inline {inlines.values[row]}, crossline "
            f"{crosslines.values[column]}.",
            "If it is not pre-stack, set inline_byte and crossline_byte (0 and 0 for a 2D line).",
        )
    return TraceIndex(inlines, crosslines, cells, traces, start_varies)
