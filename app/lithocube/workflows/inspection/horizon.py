"""How a horizon is read."""

from pathlib import Path

from lithocube.formats.grids.horizon import (
    HorizonFile,
    HorizonReading,
    metres_in,
    read_horizon_file,
)
from lithocube.workflows.inspection.facts import Facts

_DECIMALS = 6  # Converting to metres and back leaves noise beyond these.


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
        **_map_limits(reading),
        "format": reading.format or "table",
        "positive": reading.source.positive,
        "depth_kind": reading.source.depth_kind,
        "xy_unit": reading.source.xy_unit,
        "read_as": reading.source.layout,
        "warnings": reading.warnings,
    }


def _map_limits(reading: HorizonReading) -> Facts:
    """In the file's own unit."""
    if reading.horizon.xy is None:
        return {}
    metres = metres_in(reading.source.xy_unit)
    limits: Facts = {}
    for name, values in zip("xy", reading.horizon.xy.T, strict=True):
        limits[name] = [
            round(float(end) / metres, _DECIMALS) for end in (values.min(), values.max())
        ]
    return limits
