"""Traces that are no part of the grid: padding without line numbers, and repeats."""

from io import RawIOBase

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Integers, Integers32, Mask
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.formats.segy.fields import TraceField
from lithocube.formats.segy.layout import Gaps, Layout
from lithocube.formats.segy.lines import prestack_error
from lithocube.formats.segy.scan import Scan, are_live

_POSITION_FIELDS = (TraceField.SourceX, TraceField.SourceY, TraceField.CDP_X, TraceField.CDP_Y)


def padding_traces(scan: Scan) -> Mask:
    """Empty traces numbered 0 and 0, unless the grid is numbered from 0 and one is its corner."""
    padding = scan.is_padding
    if padding.all() or not padding.any():
        return np.zeros_like(padding)
    inlines = scan.inline_of_trace[~padding]
    crosslines = scan.crossline_of_trace[~padding]
    on_an_axis = _spans_zero(inlines) or _spans_zero(crosslines)
    is_near = all(numbers.min() <= 1 and numbers.max() >= -1 for numbers in (inlines, crosslines))
    is_taken = ((inlines == 0) & (crosslines == 0)).any()
    if on_an_axis and is_near and not is_taken:
        padding = padding.copy()
        padding[np.argmax(padding)] = False
    return padding


def _spans_zero(numbers: Integers32) -> bool:
    return bool(numbers.min() <= 0 <= numbers.max())


def repeated_traces(
    layout: Layout, scan: Scan, cells: Integers32, cell_count: int, monitor: Monitor
) -> Integers:
    """Traces that can go because another at their cell is the same, or is live where they are not.

    Any other two traces at one cell are refused. A trace at cell -1 is at none.
    """
    traces = np.arange(cells.size, dtype=np.int32)
    kept_at = np.empty(cell_count + 1, np.int32)
    kept_at[cells[::-1]] = traces[::-1]  # Of those that share a cell, the first is written last.
    later = np.flatnonzero((kept_at[cells] != traces) & (cells >= 0))
    # More repeats than places is no slip in writing, but the wrong bytes or gathers.
    are_few = later.size * 2 <= cells.size
    surplus = np.empty(later.size, np.int64)
    with layout.open() as stream:
        for done, trace in enumerate(later.tolist()):
            monitor.check()
            twin = int(kept_at[cells[trace]])
            rows = _read_pair(layout, stream, twin, trace)
            twin_is_live, trace_is_live = are_live(layout, stream, 0, rows).tolist()
            if not are_few or (twin_is_live and trace_is_live and not _are_same(layout, rows)):
                raise _repeat_error(layout, scan, rows, (twin, trace), later.size)
            surplus[done] = trace
            if trace_is_live and not twin_is_live:
                kept_at[cells[trace]] = trace
                surplus[done] = twin
    return surplus


def _read_pair(layout: Layout, stream: RawIOBase, first: int, second: int) -> Bytes:
    rows = np.empty((2, layout.trace_bytes), np.uint8)
    layout.read_into(stream, first, rows[0])
    layout.read_into(stream, second, rows[1])
    return rows


def _are_same(layout: Layout, rows: Bytes) -> bool:
    fields = (*_POSITION_FIELDS, TraceField.offset, TraceField.TraceWeightingFactor)
    same_place = not any(_differ(layout.standard_field(rows, field)) for field in fields)
    samples = rows[:, layout.header_bytes :]
    return same_place and np.array_equal(samples[0], samples[1])


def _differ(two: AnyIntegers) -> bool:
    return bool(two[0] != two[1])


def _repeat_error(
    layout: Layout, scan: Scan, rows: Bytes, traces: tuple[int, int], repeats: int
) -> LithocubeError:
    """Two traces at one position are a gather if their offsets differ."""
    if _differ(layout.standard_field(rows, TraceField.offset)):
        return prestack_error()
    first, second = traces
    return LithocubeError(
        f"{repeats} traces repeat a position, as traces {first + 1} and {second + 1} do at inline "
        f"{scan.inline_of_trace[first]}, crossline {scan.crossline_of_trace[first]}.",
        "If it is not pre-stack, set inline_byte and crossline_byte (0 and 0 for a 2D line).",
    )


def gaps_at(passed_over: Integers) -> Gaps:
    """From the rising numbers of the file's traces that are left out."""
    kept_before = passed_over - np.arange(passed_over.size)
    before, run_lengths = np.unique(kept_before, return_counts=True)
    return Gaps(tuple(before.tolist()), tuple(np.cumsum(run_lengths).tolist()))
