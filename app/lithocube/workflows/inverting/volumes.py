"""Putting inverted cubes into a project, in place of its earlier impedances."""

from collections.abc import Sequence
from typing import NamedTuple

from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import RELATIVE_OF


class Replaced(NamedTuple):
    project: Project
    removed: tuple[VolumeFile, ...]


def with_impedances(project: Project, inverted: Sequence[VolumeFile]) -> Replaced:
    """Whatever follows from Ip and Is goes too, or it would be used instead of the new ones.

    An earlier Is goes even if only Ip is new: the ratio of two inversions is no Vp/Vs.
    """
    stale = _stale_attributes(project)
    removed = tuple(volume for volume in project.volumes if volume.name in stale)
    kept = (volume for volume in project.volumes if volume.name not in stale)
    return Replaced(replace(project, volumes=(*inverted, *kept)), removed)


def _stale_attributes(project: Project) -> set[str]:
    """Density stays, which is not inverted; and Vp, unless with that it makes an impedance."""
    catalogue = project.well_catalogue()
    elastic = catalogue.reachable(("ip", "is", "rho")) | set(RELATIVE_OF)
    has_density = any(volume.name == "rho" for volume in project.volumes)
    return elastic - ({"rho"} if has_density else {"vp"})
