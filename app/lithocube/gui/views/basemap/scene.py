"""All that a map draws, as values. A report keeps one while the user goes on editing."""

from dataclasses import dataclass

from lithocube.base.arrays import Floats
from lithocube.gui.state.seismic_feed import ShownMap
from lithocube.gui.views.basemap.shapes import MappedWell
from lithocube.rockphysics.unit_system import METRIC, UnitSystem
from lithocube.survey.grid import Grid


@dataclass(frozen=True, eq=False)
class Surface:
    name: str
    grid: Grid
    z: Floats  # [inline, crossline]


@dataclass(frozen=True, eq=False)
class MapScene:
    grid: Grid | None = None
    wells: tuple[MappedWell, ...] = ()
    shown: ShownMap | None = None
    contoured: Surface | None = None
    units: UnitSystem = METRIC

    @property
    def has_coordinates(self) -> bool:
        """If not, x and y are crossline and inline."""
        return self.grid is None or self.grid.has_coordinates
