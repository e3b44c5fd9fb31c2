"""The map of net thickness, or of net-to-gross, that lies under the rest of the base map."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PyQt6.QtGui import QColor

from lithocube.base.arrays import Bytes, Floats, Words
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import NO_VALUE, levels, lookup_table, map_table, table_color
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.plotting.items import Marks
from lithocube.gui.state.seismic_feed import ShownMap
from lithocube.gui.views.basemap.shapes import outline
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.survey.grid import Grid

_COLOR_MAP = "viridis"
# Thin rock fades towards the paper, so that specks of noise do not outweigh the thick bodies.
_THINNEST_OPACITY = 0.3
_OPAQUE_FROM = 0.6  # As a share of the greatest value.
NO_DATA_COLOR = "#8f8f8f"
_NO_DATA_ROW = 0  # The colour of zero is never used: that is left clear.
_TRACE_MARK_SIZE = 9  # Pixels.


@lru_cache(maxsize=4)
def thickness_table(paper: str) -> Words:
    table = map_table(_COLOR_MAP).copy()
    colors = lookup_table(table)[:NO_VALUE, :3]
    shares = np.linspace(0, 1, NO_VALUE)[:, None]
    opacity = np.interp(shares, (0, _OPAQUE_FROM), (_THINNEST_OPACITY, 1))
    blended = opacity * colors + (1 - opacity) * np.array(QColor(paper).getRgb()[:3])
    table[:NO_VALUE] = [QColor(*color).rgb() for color in blended.round().astype(int).tolist()]
    return table


@dataclass(frozen=True, eq=False)
class Quantity:
    name: str
    unit: str
    grid: Grid
    values: Floats  # [inline, crossline]
    highest: float
    has_gaps: bool

    @staticmethod
    def of(shown: ShownMap, units: UnitSystem) -> "Quantity":
        net = shown.net.in_units(units)
        name = "Net-to-gross" if shown.ratio else "Net thickness"
        unit = "" if shown.ratio else net.measure.thickness_unit
        values = net.net_to_gross if shown.ratio else net.thickness
        highest = float(np.nan_to_num(values).max()) or 1.0
        return Quantity(name, unit, net.grid, values, highest, bool(np.isnan(values).any()))

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def at(self, inline: Floats, crossline: Floats) -> Floats:
        """NaN off the map."""
        cells = self.grid.cells_at(inline, crossline)
        return np.where(cells < 0, np.nan, self.values.ravel()[cells])


class ThicknessLayer:
    """A cube's map is an image. A single line's is a square at each trace."""

    def __init__(self, plot: Canvas) -> None:
        self._plot = plot
        self._image = plot.add(TableImage())
        self._squares = plot.add(Marks(symbol="s"))

    @property
    def table(self) -> Words:
        return thickness_table(self._plot.paper.name())

    def update(self, quantity: Quantity | None) -> None:
        if self._plot.memo.changed("thickness", quantity, self._plot.paper):
            self._image.hide()
            self._squares.hide()
            if quantity:
                self._fill(quantity)

    def _fill(self, quantity: Quantity) -> None:
        grid = quantity.grid
        shades = np.maximum(levels(quantity.values, (0.0, quantity.highest)), _NO_DATA_ROW + 1)
        shades[quantity.values == 0] = NO_VALUE
        if grid.line_xy is not None:
            self._fill_squares(shades.ravel(), grid.line_xy)
            return
        shades[np.isnan(quantity.values)] = _NO_DATA_ROW
        table = self.table.copy()
        table[_NO_DATA_ROW] = QColor(NO_DATA_COLOR).rgb()
        first_trace, first_inline_end, _, first_crossline_end = outline(grid)
        corners = np.array([first_trace, first_inline_end, first_crossline_end])
        self._image.set_pixels(shades, table, corners)
        self._image.show()

    def _fill_squares(self, shades: Bytes, points: Floats) -> None:
        traces = np.flatnonzero((shades != NO_VALUE) & np.isfinite(points[:, 0]))
        traces = traces[np.argsort(shades[traces])]  # Where they overlap, the thickest is on top.
        table = self.table
        colors = [table_color(table, shade) for shade in shades[traces]]
        self._squares.set_marks(points[traces], _TRACE_MARK_SIZE, colors)
        self._squares.show()
