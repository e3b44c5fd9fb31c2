"""Keeping a fit or a score to one zone. None is no filter."""

from collections.abc import Sequence

import numpy as np

from lithocube.base.arrays import Codes, Mask
from lithocube.base.errors import LithocubeError
from lithocube.project.model import Project
from lithocube.workflows.loading.wells import PreparedWell


class LostZoneError(LithocubeError):
    """A fit cannot be repeated, since the zone that it was made in has been deleted."""

    @staticmethod
    def of(zone: str) -> "LostZoneError":
        return LostZoneError(
            f"The scheme was fitted in zone '{zone}', which the project does not have.",
            "Add that zone again, or fit the scheme afresh.",
        )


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


def of_classes(well: PreparedWell, codes: Sequence[int], zone: str | None) -> Mask:
    """The zone's samples that have one of these labels; with no codes, all of its samples."""
    inside = in_zone(well, zone)
    return inside & np.isin(well.labels, codes) if codes else inside


def labels_in_zone(well: PreparedWell, zone: str | None) -> Codes:
    return well.labels if zone is None else well.labels * in_zone(well, zone)


def within(zone: str | None) -> str:
    """Words to end a sentence with."""
    return "" if zone is None else f" in zone '{zone}'"
