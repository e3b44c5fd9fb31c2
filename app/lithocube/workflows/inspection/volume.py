"""How a seismic volume is read."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Integers
from lithocube.base.progress import Monitor
from lithocube.formats.segy.content import propose_attribute
from lithocube.formats.segy.from_zgy import ZgyLayout
from lithocube.formats.segy.geometry import ANGLE_CODES, in_degrees
from lithocube.formats.segy.layout import SAMPLE_FORMATS
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import (
    Volume,
    VolumeFile,
    open_volume_file,
    spread_traces,
    trace_positions,
)
from lithocube.rockphysics.attributes import NO_DATA_SIZE, describe
from lithocube.workflows.inspection.facts import Facts

_MOST_BYTES_READ_WHOLE = 100_000_000
_SAMPLED_BYTES = 25_000_000  # Of a larger volume.
_MOST_BYTES_DECODED = 2_000_000_000  # A ZGY cube can be far larger than its file.
_BYTES_AT_ONCE = 4_000_000
_POSITIONS_IN_A_GRID = 5000
_POSITIONS_ON_A_LINE = 200_000


class _Live(NamedTuple):
    total: int
    lowest: float | None
    highest: float | None


def volume_facts(path: Path, monitor: Monitor) -> Facts:
    volume = open_volume_file(VolumeFile(str(path)), monitor)
    layout = volume.layout
    grid = volume.grid
    traces = _traces_to_read(volume)
    attribute = propose_attribute(volume)
    live = _live_values(volume, traces, attribute, monitor)
    warnings = list(volume.warnings)
    if not live.total:
        warnings.append("No trace that was read holds data.")
    if volume.is_full_scale and describe(attribute).dimension:
        warnings.append("Its integers fill their range, so they have no unit without a gain.")
    return {
        "traces": layout.traces,
        "samples": layout.samples,
        "inlines": [grid.inlines.start, grid.inlines.stop],
        "crosslines": [grid.crosslines.start, grid.crosslines.stop],
        "missing_traces": grid.cell_count - layout.traces,
        "domain": grid.domain,
        "z_start": float(grid.z.start),
        "z_step": float(grid.z.step),
        **_map_facts(volume),
        "value_min": live.lowest,
        "value_max": live.highest,
        "live_samples": live.total if traces.size == layout.traces else None,
        "values_from_traces": traces.size,
        "proposed_attribute": attribute,
        "read_as": _detected_layout(volume),
        "choices": {
            decision.subject: {"value": decision.value, "reason": decision.reason}
            for decision in volume.decisions
        },
        "warnings": warnings,
    }


def _detected_layout(volume: Volume) -> Facts:
    if isinstance(volume.layout, ZgyLayout):
        return {"samples": f"ZGY, {np.dtype(volume.layout.cube.stored_as).name}"}
    format_name = SAMPLE_FORMATS[volume.layout.sample_format].description
    source = volume.source
    return {
        "samples": f"{format_name}, {volume.layout.byte_order}-endian",
        "line_bytes": [source.inline_byte, source.crossline_byte],
        "xy_bytes": [source.x_byte, source.y_byte],
    }


def _map_facts(volume: Volume) -> Facts:
    """X and Y in the file's unit, with any angles in degrees."""
    unit = volume.source.xy_unit
    points = trace_positions(volume.source, volume.layout, _outline(volume))
    points = points[np.isfinite(points[:, 0])]
    if not points.size or unit is None:
        return {"x": None, "y": None, "xy_unit": None}
    x, y = in_degrees(points, unit).T
    reported_unit = "degrees" if unit in ANGLE_CODES else unit
    return {
        "x": [float(x.min()), float(x.max())],
        "y": [float(y.min()), float(y.max())],
        "xy_unit": reported_unit if volume.knows_map_unit else None,
    }


def _outline(volume: Volume) -> Integers:
    """The traces at each inline's ends, which hold a grid's extremes, and others all through it."""
    traces = volume.index.trace_of_cell[:-1].reshape(volume.grid.shape)
    present = traces >= 0
    rows = np.flatnonzero(present.any(axis=1))
    firsts = traces[rows, present.argmax(axis=1)[rows]]
    lasts = traces[rows, -1 - present[:, ::-1].argmax(axis=1)[rows]]
    # A line may bend, and a grid's dead edge may have no coordinates.
    count = _POSITIONS_ON_A_LINE if 1 in volume.grid.shape else _POSITIONS_IN_A_GRID
    return np.union1d(np.union1d(firsts, lasts), spread_traces(volume.layout, count))


def _traces_to_read(volume: Volume) -> Integers:
    layout = volume.layout
    if volume.stamp.size <= _MOST_BYTES_READ_WHOLE:
        return spread_traces(layout, _MOST_BYTES_DECODED // layout.trace_bytes + 1)
    return spread_traces(layout, _SAMPLED_BYTES // layout.trace_bytes + 1)


def _live_values(volume: Volume, traces: Integers, attribute: str, monitor: Monitor) -> _Live:
    """Of the samples in these traces that are not no data."""
    must_be_positive = describe(attribute).positive and not volume.encoding.holds_counts
    floor = 0.0 if must_be_positive else -NO_DATA_SIZE
    count = 0
    lowest = np.inf
    highest = -np.inf
    part_count = min(traces.size * volume.layout.trace_bytes // _BYTES_AT_ONCE + 1, traces.size)
    with TraceReader(volume.encoding) as reader, np.errstate(invalid="ignore"):
        for part in np.array_split(traces, part_count):
            monitor.check()
            values = reader.read(part)
            data = values[(values > floor) & (values < NO_DATA_SIZE)]
            count += data.size
            lowest = min(lowest, float(data.min(initial=np.inf)))
            highest = max(highest, float(data.max(initial=-np.inf)))
    return _Live(count, lowest, highest) if count else _Live(0, None, None)
