"""Which trace lies at each inline and crossline."""

import hashlib
import io
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile

import numpy as np

from lithocube.base.arrays import Integers, Integers32
from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.formats.atomic import write_atomically
from lithocube.formats.segy.layout import Gaps, Layout
from lithocube.formats.segy.probes import LineBytes
from lithocube.formats.segy.scan import scan_headers
from lithocube.formats.segy.surplus import gaps_at, padding_traces, repeated_traces
from lithocube.formats.source import FileStamp
from lithocube.survey.grid import Axis

NO_TRACE = -1
MOST_CELLS = 500_000_000
_SPARSE_UP_TO = 1_000_000  # In a grid of more cells, at least _LEAST_FILL of them hold a trace.
_LEAST_FILL = 0.002
_TRACES_AT_ONCE = 1 << 20  # Keeps the 64-bit copies of line numbers small.

_CACHE_VERSION = 3  # Raise it when what is stored, or how it is found, changes.
_CACHED_FROM_BYTES = 16 << 20
_MOST_CACHE_FILES = 64
_DAMAGED = (OSError, ValueError, KeyError, EOFError, BadZipFile, NotImplementedError, RuntimeError)


@dataclass(frozen=True, eq=False)
class TraceIndex:
    """Traces are counted in the file's order without the `gaps`, and cells as in a `Grid`."""

    inlines: Axis
    crosslines: Axis
    cell_of_trace: Integers32
    trace_of_cell: Integers32  # -1 where there is no trace; one more entry, so cell -1 gives -1.
    start_varies: bool
    first_live: int  # Dead traces often have empty headers, so the start is read from this one.
    gaps: Gaps  # The file's traces that are not counted.


class Placed(NamedTuple):
    """What the cache keeps of a `TraceIndex`: all but `trace_of_cell`, which is quick to make."""

    inlines: Axis
    crosslines: Axis
    cell_of_trace: Integers32
    start_varies: bool
    first_live: int
    passed_over: Integers  # Counted among all the file's traces.


def load_index(layout: Layout, pair: LineBytes, fingerprint: str, monitor: Monitor) -> TraceIndex:
    """Scan every trace header, or take the result of an earlier scan of the same file."""
    status = Path(layout.path).stat()
    cache_file = _cache_file(layout, pair, fingerprint, FileStamp.of(layout.path))
    with suppress(*_DAMAGED):
        return index_of(_read_cache(cache_file))
    placed = _place_traces(layout, pair, monitor)
    if status.st_size >= _CACHED_FROM_BYTES:
        with suppress(OSError, LithocubeError):  # The cache only saves time.
            _write_cache(cache_file, placed)
    return index_of(placed)


def _place_traces(layout: Layout, pair: LineBytes, monitor: Monitor) -> Placed:
    scan = scan_headers(layout, pair, monitor)
    padding = padding_traces(scan)
    numbered = ~padding if padding.any() else slice(None)
    inlines = _axis_through(scan.inline_of_trace[numbered])
    crosslines = _axis_through(scan.crossline_of_trace[numbered])
    believable_cells = max(layout.traces / _LEAST_FILL, _SPARSE_UP_TO)
    require(
        inlines.count * crosslines.count <= min(MOST_CELLS, believable_cells),
        f"Bytes {pair.inline} and {pair.crossline} give {inlines.count} inlines by "
        f"{crosslines.count} crosslines for {layout.traces} traces, which is no survey.",
        "Set inline_byte and crossline_byte to where the line numbers are.",
    )
    cells = np.empty(layout.traces, np.int32)
    for piece in _pieces(layout.traces):
        inline = scan.inline_of_trace[piece].astype(np.int64)
        crossline = scan.crossline_of_trace[piece].astype(np.int64)
        row = (inline - inlines.start) // inlines.step
        column = (crossline - crosslines.start) // crosslines.step
        cells[piece] = np.where(padding[piece], NO_TRACE, row * crosslines.count + column)

    repeats = repeated_traces(layout, scan, cells, inlines.count * crosslines.count, monitor)
    passed_over = np.union1d(np.flatnonzero(padding), repeats)
    first_live = scan.first_live - int(np.searchsorted(passed_over, scan.first_live))
    if passed_over.size:
        cells = np.delete(cells, passed_over)
    first_live = min(first_live, cells.size - 1)
    return Placed(inlines, crosslines, cells, scan.start_varies, first_live, passed_over)


def _pieces(traces: int) -> "list[slice[int, int, None]]":
    return [slice(first, first + _TRACES_AT_ONCE) for first in range(0, traces, _TRACES_AT_ONCE)]


def _axis_through(numbers: Integers32) -> Axis:
    """The axis with the largest step that meets every one of these line numbers."""
    low = int(numbers.min())
    high = int(numbers.max())
    if low == high:
        return Axis(low, 1, 1)
    step = 0  # Every number divides 0, so it starts a running greatest common divisor.
    for piece in _pieces(numbers.size):
        from_low = numbers[piece].astype(np.int64) - low
        step = int(np.gcd.reduce(from_low, initial=step))
        if step == 1:
            break
    return Axis(low, step, (high - low) // step + 1)


def index_of(placed: Placed) -> TraceIndex:
    cells = placed.cell_of_trace
    cell_count = placed.inlines.count * placed.crosslines.count
    trace_of_cell = np.full(cell_count + 1, NO_TRACE, np.int32)
    trace_of_cell[cells] = np.arange(cells.size, dtype=np.int32)
    return TraceIndex(
        placed.inlines,
        placed.crosslines,
        cells,
        trace_of_cell,
        placed.start_varies,
        placed.first_live,
        gaps_at(placed.passed_over),
    )


def _cache_file(layout: Layout, pair: LineBytes, fingerprint: str, stamp: FileStamp) -> Path:
    key = repr((_CACHE_VERSION, layout, tuple(pair), fingerprint, tuple(stamp)))
    digest = hashlib.sha256(key.encode(errors="replace")).hexdigest()
    return user_folder("cache") / "indexes" / f"{digest[:32]}.npz"


def _read_cache(path: Path) -> Placed:
    with path.open("rb") as stream, np.load(stream) as saved:
        inlines, crosslines = (Axis(*row) for row in saved["axes"].tolist())
        start_varies, first_live = saved["start"].tolist()
        cells = saved["cells"]
        return Placed(inlines, crosslines, cells, bool(start_varies), first_live, saved["passed"])


def _write_cache(path: Path, placed: Placed) -> None:
    axes = [[axis.start, axis.step, axis.count] for axis in (placed.inlines, placed.crosslines)]
    start = [placed.start_varies, placed.first_live]
    content = io.BytesIO()
    np.savez(content, axes=axes, cells=placed.cell_of_trace, start=start, passed=placed.passed_over)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content.getvalue())

    oldest_first = sorted(path.parent.glob("*.npz"), key=lambda file: file.stat().st_mtime)
    for file in oldest_first[:-_MOST_CACHE_FILES]:
        file.unlink()
