"""How a seismic volume is read."""

from pathlib import Path

import numpy as np

from lithocube.base.arrays import Integers
from lithocube.base.progress import Monitor
from lithocube.formats.segy.content import propose_attribute
from lithocube.formats.segy.layout import SAMPLE_FORMATS
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file, spread_traces
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.workflows.inspection.facts import Facts

_MOST_BYTES_READ_WHOLE = 100_000_000
_SAMPLED_BYTES = 25_000_000  # Of a larger volume.
_BYTES_AT_ONCE = 4_000_000


def volume_facts(path: Path, monitor: Monitor) -> Facts:
    volume = open_volume_file(VolumeFile(str(path)), monitor)
    layout = volume.layout
    grid = volume.grid
    traces = _traces_to_read(volume)
    lowest, highest = _value_range(volume, traces)
    warnings = list(volume.warnings)
    if lowest is None:
        warnings.append("No trace that was read holds data.")
    return {
        "traces": layout.traces,
        "samples": layout.samples,
        "inlines": [grid.inlines.start, grid.inlines.stop],
        "crosslines": [grid.crosslines.start, grid.crosslines.stop],
        "missing_traces": grid.cell_count - layout.traces,
        "domain": grid.domain,
        "z_start": float(grid.z.start),
        "z_step": float(grid.z.step),
        "value_min": lowest,
        "value_max": highest,
        "values_from_traces": traces.size,
        "proposed_attribute": propose_attribute(volume),
        "read_as": _detected_layout(volume),
        "warnings": warnings,
    }


def _detected_layout(volume: Volume) -> Facts:
    format_name = SAMPLE_FORMATS[volume.layout.sample_format].description
    source = volume.source
    return {
        "samples": f"{format_name}, {volume.layout.byte_order}-endian",
        "line_bytes": [source.inline_byte, source.crossline_byte],
        "xy_bytes": [source.x_byte, source.y_byte],
    }


def _traces_to_read(volume: Volume) -> Integers:
    layout = volume.layout
    if layout.traces * layout.trace_bytes <= _MOST_BYTES_READ_WHOLE:
        return spread_traces(layout, layout.traces)
    return spread_traces(layout, _SAMPLED_BYTES // layout.trace_bytes + 1)


def _value_range(volume: Volume, traces: Integers) -> tuple[float, float] | tuple[None, None]:
    """The least and greatest value in these traces, leaving out no data."""
    lowest = np.inf
    highest = -np.inf
    part_count = traces.size * volume.layout.trace_bytes // _BYTES_AT_ONCE + 1
    with TraceReader(volume.encoding) as reader, np.errstate(invalid="ignore"):
        for part in np.array_split(traces, part_count):
            values = reader.read(part)
            data = values[np.abs(values) < NO_DATA_SIZE]
            lowest = min(lowest, float(data.min(initial=np.inf)))
            highest = max(highest, float(data.max(initial=-np.inf)))
    if lowest > highest:
        return None, None
    return lowest, highest
