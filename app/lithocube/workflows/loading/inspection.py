"""Saying how a file is read. The keys of these facts are those of `inspect --json`."""

from pathlib import Path

import msgspec
import numpy as np

from lithocube.base.arrays import Integers
from lithocube.base.progress import SILENT, Monitor
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.kinds import Kind, detect_kind
from lithocube.formats.segy.content import propose_attribute
from lithocube.formats.segy.layout import SAMPLE_FORMATS
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file, spread_traces
from lithocube.formats.tables.placements import read_placements
from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.project.files import load_project
from lithocube.rockphysics.attributes import NO_DATA_SIZE, describe
from lithocube.survey.well import Well

Facts = dict[str, object]

_MOST_BYTES_READ_WHOLE = 100_000_000
_SAMPLED_BYTES = 25_000_000  # Of a larger volume.
_BYTES_AT_ONCE = 4_000_000
_NOT_MEASURED = ("md", "tvdss", "twt", "relative_ip", "relative_is", "intercept", "gradient")


def inspect_file(path: Path, kind: Kind | None = None, monitor: Monitor = SILENT) -> Facts:
    """Facts about a file, in JSON's types. Its kind is detected unless it is given."""
    kind = kind or detect_kind(path)
    facts = {"kind": kind, **_facts(path, kind, monitor)}
    plain: Facts = msgspec.to_builtins(facts)
    return plain


def _facts(path: Path, kind: Kind, monitor: Monitor) -> Facts:
    if kind == "well":
        return _well_facts(path)
    if kind == "volume":
        return _volume_facts(open_volume_file(VolumeFile(str(path)), monitor))
    if kind == "horizon":
        return _horizon_facts(path)
    if kind == "project":
        return _project_facts(path)
    table = read_placements(path, kind)
    return {
        "summary": table.summary,
        "wells": table.wells,
        "read_as": table.layout,
        "warnings": table.warnings,
    }


def _project_facts(path: Path) -> Facts:
    project = load_project(path)
    return {
        "inputs": [source.path for source in project.sources()],
        "warnings": [],
        "schemes": [scheme.name for scheme in project.schemes],
    }


def _horizon_facts(path: Path) -> Facts:
    reading = read_horizon_file(HorizonFile(str(path)))
    z = reading.horizon.z
    return {
        "name": reading.source.name,
        "summary": reading.summary,
        "points": z.size,
        "domain": reading.horizon.domain,
        "z_min": float(z.min()),
        "z_max": float(z.max()),
        "read_as": reading.source.layout,
        "warnings": reading.warnings,
    }


def _well_facts(path: Path) -> Facts:
    reading = read_well_file(WellFile(str(path)))
    well = reading.well
    return {
        "name": well.name,
        "samples": well.md.size,
        "depths": [float(well.md[0]), float(well.md[-1])],
        "attributes": _measured_attributes(well),
        "curves": list(well.curves),
        "label_curves": reading.label_curves,
        "read_as": {role: choice for role, choice in reading.source.roles.items() if choice.curve},
        "warnings": reading.warnings,
    }


def _measured_attributes(well: Well) -> Facts:
    """A summary of each attribute that the well's curves give, over its valid samples."""
    summaries: Facts = {}
    for name in well.attributes():
        if name in _NOT_MEASURED:
            continue
        values = well.values(name)
        valid = values[np.isfinite(values)]
        if valid.size:
            summaries[name] = {
                "count": valid.size,
                "median": float(np.median(valid)),
                "unit": describe(name).unit,
            }
    return summaries


def _volume_facts(volume: Volume) -> Facts:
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
