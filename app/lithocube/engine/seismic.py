"""A project's volumes and horizons, opened."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

import numpy as np

from lithocube.base.errors import LithocubeError, about_file
from lithocube.formats.segy.volume import Volume
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import ATTRIBUTES, RELATIVE_OF
from lithocube.rockphysics.units import Unit
from lithocube.survey.grid import Grid
from lithocube.survey.horizon import Horizon


def base_names(project: Project, wanted: Iterable[str], supplied: Collection[str]) -> list[str]:
    """What the catalogue must make: a relative impedance not supplied is cut from the whole one."""
    known = project.volume_catalogue().reachable(supplied)
    return [
        RELATIVE_OF[name] if name not in known and RELATIVE_OF.get(name) in known else name
        for name in wanted
    ]


def volumes_needed(project: Project, wanted: Iterable[str]) -> set[str]:
    """The volumes that supply these attributes, or an error saying which could."""
    supplied = [volume.name for volume in project.volumes]
    try:
        plan = project.volume_catalogue().plan(base_names(project, wanted, supplied), supplied)
    except LithocubeError as error:
        raise LithocubeError(
            error.cause.replace("Nothing", "No volume", 1),
            f"{error.remedy} Add such volumes, or say which attribute a loaded one holds.",
        ) from None
    return set(plan.sources.values())


@dataclass(frozen=True, eq=False)
class Seismic:
    """`failures` says, by name, why a volume or horizon of the project is not open."""

    project: Project
    volumes: dict[str, Volume] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    horizons: dict[str, Horizon] = field(default_factory=dict)
    failures: dict[str, LithocubeError] = field(default_factory=dict)
    surfaces: dict[tuple[Horizon, Grid], np.ndarray] = field(default_factory=dict, repr=False)

    @property
    def grid(self) -> Grid | None:
        return next((volume.grid for volume in self.volumes.values()), None)

    def attributes(self) -> list[str]:
        """All that the open volumes can give: catalogue attributes first."""
        known = self.project.volume_catalogue().reachable(self.volumes)
        if self.grid and self.grid.domain == "time":
            known.update(name for name, whole in RELATIVE_OF.items() if whole in known)
        return [name for name in dict.fromkeys((*ATTRIBUTES, *self.volumes)) if name in known]

    def surface(self, name: str, grid: Grid) -> np.ndarray:
        """A horizon's z at each cell of a volume's grid, with a last NaN for cell -1."""
        if name not in self.horizons:
            raise self.failures.get(name) or LithocubeError(f"There is no horizon '{name}'.")
        key = (self.horizons[name], grid)
        if key not in self.surfaces:
            with about_file(next(h.path for h in self.project.horizons if h.name == name)):
                self.surfaces[key] = np.append(key[0].on_grid(grid), np.nan)
        return self.surfaces[key]
