"""A project's volumes and horizons, opened."""

from dataclasses import dataclass, field

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.formats.segy.volume import Volume
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import ATTRIBUTES, POSITION_IN, RELATIVE_OF
from lithocube.rockphysics.units import Unit
from lithocube.survey.grid import Grid
from lithocube.survey.horizon import Horizon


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
        """All that the open volumes can give: catalogue attributes first, and formulas last."""
        catalogue = self.project.volume_catalogue()
        known = catalogue.reachable(self.volumes)
        if self.grid and self.grid.domain == "time":  # A low cut in Hz needs time.
            known.update(name for name, whole in RELATIVE_OF.items() if whole in known)
        in_order = dict.fromkeys([*ATTRIBUTES, *self.volumes])
        names = [name for name in in_order if name in known]
        if self.grid:
            names += catalogue.formulas_from([*names, POSITION_IN[self.grid.domain]])
        return names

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
