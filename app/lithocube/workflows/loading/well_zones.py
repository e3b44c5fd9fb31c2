"""The project's zones along a well."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.engine.seismic import Seismic
from lithocube.survey.grid import Domain, Grid
from lithocube.survey.placement import Placement
from lithocube.survey.position import WellPosition
from lithocube.survey.zone import Zone, ZoneInWell
from lithocube.survey.zone_mask import ZoneMask


class WellZones(NamedTuple):
    masks: dict[str, ZoneMask]
    failures: dict[str, LithocubeError]  # Why a zone could not be built. It is then all unknown.


def zones_along(position: WellPosition, placement: Placement, seismic: Seismic) -> WellZones:
    zones = WellZones(masks={}, failures={})
    for zone in seismic.project.zones:
        in_well = ZoneInWell(zone, position, placement)
        try:
            surfaces = {
                name: surface_along(name, zone, position, seismic)
                for name in in_well.horizons_needed()
            }
            zones.masks[zone.name] = in_well.mask(surfaces)
        except LithocubeError as error:
            # A copy, since the traceback of the original would keep the well alive.
            zones.failures[zone.name] = LithocubeError(error.cause, error.remedy, error.path)
            nowhere = np.zeros(position.md.shape, bool)
            zones.masks[zone.name] = ZoneMask(inside=nowhere, possible=~nowhere)
    return zones


def surface_along(name: str, zone: Zone, position: WellPosition, seismic: Seismic) -> Floats:
    """A horizon's z at the trace nearest to each sample, which is what the volumes' zones use."""
    if name in seismic.failures:
        raise seismic.failures[name]
    grid = first_grid_in(zone.domain, seismic)
    if grid is None:
        raise LithocubeError(
            f"Zone '{zone.name}' follows the horizon '{name}', and no volume in {zone.domain} is "
            "open to lay that on.",
            "Add such a volume, or give the zone a top that the wells have.",
        )
    return seismic.surface(name, grid)[position.cells_on(grid)]


def first_grid_in(domain: Domain, seismic: Seismic) -> Grid | None:
    for volume in seismic.volumes.values():
        if volume.grid.domain == domain:
            return volume.grid
    return None
