"""How a horizon is read."""

from pathlib import Path

from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.workflows.inspection.facts import Facts


def horizon_facts(path: Path) -> Facts:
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
