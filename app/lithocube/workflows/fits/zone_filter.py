"""Keeping a fit or a score to one zone. None is no filter."""

import numpy as np

from lithocube.base.arrays import Codes, Mask
from lithocube.project.model import Project
from lithocube.workflows.loading.wells import PreparedWell


def known_zone(project: Project, name: str | None) -> str | None:
    """A filter can outlive its zone. It then filters nothing, as on the crossplot."""
    return name if any(zone.name == name for zone in project.zones) else None


def filter_zone(project: Project) -> str | None:
    return known_zone(project, project.view.zone)


def in_zone(well: PreparedWell, zone: str | None) -> Mask:
    """The samples that are known to lie in the zone."""
    if zone is None:
        return np.ones(well.labels.shape, bool)
    well.require_zones([zone])
    return well.zones[zone].inside


def labels_in_zone(well: PreparedWell, zone: str | None) -> Codes:
    return well.labels if zone is None else well.labels * in_zone(well, zone)


def within(zone: str | None) -> str:
    """Words to end a sentence with."""
    return "" if zone is None else f" in zone '{zone}'"
