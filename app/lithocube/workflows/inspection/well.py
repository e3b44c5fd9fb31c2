"""How a well's logs are read."""

from pathlib import Path

import numpy as np

from lithocube.formats.tables.track import DECIMALS
from lithocube.formats.wells.reader import WellFile, WellReading, read_well_file
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.units import parse_unit
from lithocube.survey.frame import SEA_LEVEL
from lithocube.survey.log_index import LogIndex
from lithocube.survey.placement import Placement
from lithocube.survey.well import Well
from lithocube.workflows.inspection.facts import Facts
from lithocube.workflows.loading.indexing import placed

_MAP_DECIMALS = 4
_VERTICAL_WITHIN = 0.05  # Metres.
_NOT_MEASURED = ("md", "tvdss", "twt", "relative_ip", "relative_is", "intercept", "gradient")


def well_facts(path: Path, well_name: str | None) -> Facts:
    reading = read_well_file(WellFile(str(path), well=well_name), or_first=True)
    well = reading.well
    index = well.index or LogIndex("md", well.md)
    return {
        "name": well.name,
        "well_names": reading.well_names,
        "samples": well.md.size,
        "depth_kind": index.kind,
        "depths": [float(index.values[0]), float(index.values[-1])],
        **_time_range(reading),
        "position": _position(reading),
        "attributes": _measured_attributes(well),
        "curves": list(well.curves),
        "label_curves": reading.label_curves,
        "read_as": {role: choice for role, choice in reading.source.roles.items() if choice.curve},
        "warnings": reading.warnings,
    }


def _time_range(reading: WellReading) -> Facts:
    well = reading.well
    times = placed(well, reading.placement, SEA_LEVEL).position.twt
    known = times[np.isfinite(times)]
    return {"time": [float(known[0]), float(known[-1])]} if known.size else {}


def _position(reading: WellReading) -> Facts:
    """The head, in the file's own unit, and the datum."""
    placement = reading.placement
    source = reading.source
    x_curve = source.positions.get("x")
    unit_name = source.xy_unit or (x_curve.unit if x_curve else None) or "m"
    metres_per_unit = parse_unit(unit_name, "length").convert(1.0)

    def in_file_unit(metres: float | None) -> float | None:
        return None if metres is None else round(metres / metres_per_unit, _MAP_DECIMALS)

    return {
        "x": in_file_unit(placement.x),
        "y": in_file_unit(placement.y),
        "datum": _datum(placement),
    }


def _datum(placement: Placement) -> float | None:
    """An anchor gives it only if the hole is vertical for as far as it is known."""
    path = placement.path()
    if placement.datum is None and np.ptp(path.md - path.tvd) > _VERTICAL_WITHIN:
        return None
    height = placement.datum_height()
    return None if height is None else round(height, DECIMALS)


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
