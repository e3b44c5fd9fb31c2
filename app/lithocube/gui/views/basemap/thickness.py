"""The map of net thickness, or of net-to-gross, that lies under the rest of the base map."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import AnyFloats, Bytes, Floats
from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import NO_VALUE, levels, map_table, table_color
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.plotting.items import Marks
from lithocube.gui.state.seismic_feed import ShownMap
from lithocube.gui.views.basemap.shapes import outline
from lithocube.survey.grid import Grid

_COLOR_MAP = "viridis"
_TRACE_MARK_SIZE = 9  # Pixels.


@dataclass(frozen=True, eq=False)
class _Quantity:
    title: str
    values: AnyFloats  # [inline, crossline]
    limits: Range


class ThicknessLayer:
    """A cube's map is an image. A single line's is a square at each trace."""

    def __init__(self, plot: Canvas) -> None:
        self._plot = plot
        self._image = plot.add(TableImage())
        self._squares = plot.add(Marks(symbol="s"))

    def update(self, shown: ShownMap | None) -> None:
        if self._plot.memo.changed("thickness", shown):
            self._image.hide()
            self._squares.hide()
            if shown:
                self._fill(self._quantity(shown), shown.net.grid)
        if shown:
            quantity = self._quantity(shown)
            self._plot.show_color_bar(map_table(_COLOR_MAP), quantity.limits, quantity.title)
        else:
            self._plot.hide_color_bar()

    def reading(self, shown: ShownMap | None, inline: float, crossline: float) -> dict[str, float]:
        """The map's value at a trace, under its title. It is empty off the map."""
        if shown is None:
            return {}
        cell = int(shown.net.grid.cells_at(np.array(inline), np.array(crossline)))
        if cell < 0:
            return {}
        quantity = self._quantity(shown)
        return {quantity.title: float(quantity.values.flat[cell])}

    def _quantity(self, shown: ShownMap) -> _Quantity:
        return self._plot.memo.get("mapped quantity", (shown,), lambda: _quantity_of(shown))

    def _fill(self, quantity: _Quantity, grid: Grid) -> None:
        shades = levels(quantity.values, quantity.limits)
        if grid.line_xy is not None:
            self._fill_squares(shades.ravel(), grid.line_xy)
            return
        first_trace, first_inline_end, _, first_crossline_end = outline(grid)
        corners = np.array([first_trace, first_inline_end, first_crossline_end])
        self._image.set_pixels(shades, map_table(_COLOR_MAP), corners)
        self._image.show()

    def _fill_squares(self, shades: Bytes, points: Floats) -> None:
        traces = np.flatnonzero((shades != NO_VALUE) & np.isfinite(points[:, 0]))
        traces = traces[np.argsort(shades[traces])]  # Where they overlap, the thickest is on top.
        table = map_table(_COLOR_MAP)
        colors = [table_color(table, shade) for shade in shades[traces]]
        self._squares.set_marks(points[traces], _TRACE_MARK_SIZE, colors)
        self._squares.show()


def _quantity_of(shown: ShownMap) -> _Quantity:
    if shown.ratio:
        title = "Net-to-gross"
        values = shown.net.net_to_gross
    else:
        title = f"Net thickness ({shown.net.measure.thickness_unit})"
        values = shown.net.thickness
    highest = float(np.nan_to_num(values).max())
    return _Quantity(title, values, (0.0, highest or 1.0))
