"""How a well's logs are read."""

from pathlib import Path

import numpy as np

from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.rockphysics.attributes import describe
from lithocube.survey.well import Well
from lithocube.workflows.inspection.facts import Facts

_NOT_MEASURED = ("md", "tvdss", "twt", "relative_ip", "relative_is", "intercept", "gradient")


def well_facts(path: Path, well_name: str | None) -> Facts:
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
