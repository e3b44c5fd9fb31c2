"""Saying how a file is read."""

from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from lithocube.base.progress import SILENT, Monitor
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.kinds import detect_kind
from lithocube.formats.segy.content import propose_attribute
from lithocube.formats.segy.layout import SAMPLE_FORMATS
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file, spread_traces
from lithocube.formats.tables.placements import read_placements
from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.project.files import load_project
from lithocube.rockphysics.attributes import NO_DATA_SIZE, describe

_READ_WHOLE = 100_000_000
_NOT_MEASURED = ("md", "tvdss", "twt", "relative_ip", "relative_is", "intercept", "gradient")


def inspect_file(path: Path, kind: str | None = None, monitor: Monitor = SILENT) -> dict[str, Any]:
    found: Any = kind or detect_kind(path)
    if found == "well":
        facts = _well(path)
    elif found == "volume":
        facts = describe_volume(open_volume_file(VolumeFile(str(path)), monitor))
    elif found == "horizon":
        horizon = read_horizon_file(HorizonFile(str(path)))
        z = horizon.horizon.z
        facts = {"name": horizon.source.name, "summary": horizon.summary, "points": z.size}
        facts |= {
            "domain": horizon.horizon.domain,
            "z_min": float(z.min()),
            "z_max": float(z.max()),
        }
        facts |= {"read_as": horizon.source.layout, "warnings": horizon.warnings}
    elif found == "project":
        project = load_project(path)
        facts = {"inputs": [source.path for source in project.sources()], "warnings": []}
        facts["schemes"] = [scheme.name for scheme in project.schemes]
    else:
        table = read_placements(path, found)
        facts = {"summary": table.summary, "wells": table.wells, "read_as": table.layout}
        facts["warnings"] = table.warnings
    return msgspec.to_builtins({"kind": found, **facts})


def _well(path: Path) -> dict[str, Any]:
    reading = read_well_file(WellFile(str(path)))
    well, attributes = reading.well, {}
    for name in well.attributes():
        values = well.values(name) if name not in _NOT_MEASURED else np.empty(0)
        if (valid := values[np.isfinite(values)]).size:
            attributes[name] = {
                "count": valid.size,
                "median": float(np.median(valid)),
                "unit": describe(name).unit,
            }
    return {
        "name": well.name,
        "samples": well.md.size,
        "depths": [float(well.md[0]), float(well.md[-1])],
        "attributes": attributes,
        "curves": list(well.curves),
        "label_curves": reading.label_curves,
        "read_as": {role: choice for role, choice in reading.source.roles.items() if choice.curve},
        "warnings": reading.warnings,
    }


def describe_volume(volume: Volume) -> dict[str, Any]:
    layout, grid, source = volume.layout, volume.grid, volume.source
    whole = layout.traces * layout.trace_bytes <= _READ_WHOLE
    traces = spread_traces(
        layout, layout.traces if whole else _READ_WHOLE // 4 // layout.trace_bytes + 1
    )
    low, high = np.inf, -np.inf
    with TraceReader(volume.encoding) as reader, np.errstate(invalid="ignore"):
        for part in np.array_split(traces, traces.size * layout.trace_bytes // 4_000_000 + 1):
            values = reader.read(part)
            values = values[np.abs(values) < NO_DATA_SIZE]
            low, high = min(low, values.min(initial=np.inf)), max(high, values.max(initial=-np.inf))
    return {
        "traces": layout.traces,
        "samples": layout.samples,
        "inlines": [grid.inlines.start, grid.inlines.stop],
        "crosslines": [grid.crosslines.start, grid.crosslines.stop],
        "missing_traces": grid.cell_count - layout.traces,
        "domain": grid.domain,
        "z_start": float(grid.z.start),
        "z_step": float(grid.z.step),
        "value_min": float(low) if low <= high else None,
        "value_max": float(high) if low <= high else None,
        "values_from_traces": traces.size,
        "proposed_attribute": propose_attribute(volume),
        "read_as": {
            "samples": f"{SAMPLE_FORMATS[layout.sample_format][0]}, {layout.byte_order}-endian",
            "line_bytes": [source.inline_byte, source.crossline_byte],
            "xy_bytes": [source.x_byte, source.y_byte],
        },
        "warnings": [
            *volume.warnings,
            *([] if low <= high else ["No trace that was read holds data."]),
        ],
    }
