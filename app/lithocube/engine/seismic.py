"""A project's volumes and horizons, opened."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.formats.segy.volume import Volume
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import ATTRIBUTES, RELATIVE_OF
from lithocube.rockphysics.units import Unit
from lithocube.survey.grid import Grid
from lithocube.survey.horizon import Horizon


def base_names(project: Project, wanted: Iterable[str], supplied: Collection[str]) -> list[str]:
    """What the catalogue must make: a relative impedance not supplied is cut from the whole one."""
    known = project.volume_catalogue().reachable(supplied)
    names = []
    for name in wanted:
        is_cut_from_whole = name not in known and RELATIVE_OF.get(name) in known
        names.append(RELATIVE_OF[name] if is_cut_from_whole else name)
    return names


def volumes_needed(project: Project, wanted: Iterable[str]) -> set[str]:
    """The volumes that supply these attributes, or an error saying which could."""
    supplied = [volume.name for volume in project.volumes]
    try:
        names = base_names(project, wanted, supplied)
        plan = project.volume_catalogue().plan(names, supplied)
    except LithocubeError as error:
        raise LithocubeError(
            error.cause.replace("Nothing", "No volume", 1),
            f"{error.remedy} Add such volumes, or say which attribute a loaded one holds.",
        ) from None
    return set(plan.sources.values())


@dataclass(frozen=True, eq=False)
class Seismic:
    """The open volumes, their units and the horizons, each under its name in the project.

    `failures` says, by name, why a volume or horizon of the project is not open. `surfaces`
    remembers what `surface` has gridded.
    """

    project: Project
    volumes: dict[str, Volume] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    horizons: dict[str, Horizon] = field(default_factory=dict)
    failures: dict[str, LithocubeError] = field(default_factory=dict)
    surfaces: dict[tuple[Horizon, Grid], Floats] = field(default_factory=dict, repr=False)

    @property
    def grid(self) -> Grid | None:
        """That of the first open volume."""
        return next((volume.grid for volume in self.volumes.values()), None)

    def attributes(self) -> list[str]:
        """All that the open volumes can give: catalogue attributes first."""
        known = self.project.volume_catalogue().reachable(self.volumes)
        if self.grid and self.grid.domain == "time":  # A low cut in Hz needs time.
            known.update(name for name, whole in RELATIVE_OF.items() if whole in known)
        in_order = dict.fromkeys([*ATTRIBUTES, *self.volumes])
        return [name for name in in_order if name in known]

    def surface(self, name: str, grid: Grid) -> Floats:
        """A horizon's z at each cell of a volume's grid, with a last NaN for cell -1.

        Depths are below the seismic datum, as the volume's are.
        """
        if name not in self.horizons:
            raise self.failures.get(name) or LithocubeError(f"There is no horizon '{name}'.")
        horizon = self.horizons[name]
        try:
            z = self._gridded(horizon, grid)
        except LithocubeError as error:
            path = next(source.path for source in self.project.horizons if source.name == name)
            cause = f"Horizon '{name}' cannot be used. {error.cause}"
            raise LithocubeError(cause, error.remedy, path) from None
        # What is remembered is in the horizon's own datum, and so outlives a change of this one.
        return horizon.as_in_volumes(z, self.project.settings.seismic_datum)

    def _gridded(self, horizon: Horizon, grid: Grid) -> Floats:
        if (horizon, grid) not in self.surfaces:
            self.surfaces[horizon, grid] = np.append(horizon.on_grid(grid), np.nan)
        z = self.surfaces[horizon, grid]
        require(
            np.isfinite(z).any(),
            "It covers none of the volume's traces.",
            "Check its columns and its map unit, and that it is from this survey.",
        )
        return z
