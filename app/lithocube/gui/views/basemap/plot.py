"""The window's map: it follows the session, shows the current slice, and moves it."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import draw_marker, pen
from lithocube.gui.plotting.items import Line, open_line
from lithocube.gui.state.contoured import choose_contours, contoured_horizon
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Hover
from lithocube.gui.views.basemap import shapes
from lithocube.gui.views.basemap.lattice import is_areal
from lithocube.gui.views.basemap.map_plot import SECTION_WIDTH, MapPlot
from lithocube.gui.views.basemap.scene import MapScene, Surface
from lithocube.gui.views.basemap.section_lines import SLICE_COLOR, LineTool
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.labels import menu_text
from lithocube.survey.grid import Z_UNIT, Grid


class BaseMap(MapPlot):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self.feed = feed
        self.session = feed.session
        self.setToolTip("Click or drag to move the slice")
        self._lines = LineTool(self, feed)

        self.session.changed.connect(self._follow)
        self.session.hovered.connect(self.redraw)
        feed.changed.connect(self._follow)

    def _follow(self) -> None:
        feed = self.feed
        session = self.session
        grid = feed.grid
        # Each slice has a grid of its own, but the map need not be made again for it.
        survey = _lines_and_position(grid) if grid else ()
        horizon = contoured_horizon(feed) if grid and is_areal(grid) else None
        picks = feed.surfaces[horizon] if horizon else None
        surface = self._surface(horizon, picks)
        if self.memo.changed("scene", session.samples, feed.map, surface, session.units, *survey):
            samples = session.samples
            located = self.memo.get(
                "located", (samples,), lambda: shapes.located_wells(samples.wells)
            )
            wells = tuple(shapes.mapped_wells(located, grid))
            self.show_scene(MapScene(grid, wells, feed.map, surface, session.units))
        if self.memo.changed("slice", feed.slice):
            self.redraw()

    def _surface(self, name: str | None, picks: Floats | None) -> Surface | None:
        """The one on show, unless its picks have changed."""
        grid = self.feed.grid
        if name is None or picks is None or grid is None:
            return None
        shown = self.map_scene.contoured
        if shown and _lines_and_position(shown.grid) != _lines_and_position(grid):
            shown = None
        if not self.memo.changed("picks", name, picks) and shown:
            return shown
        z = picks[: grid.cell_count].reshape(grid.shape)
        is_same = shown and shown.name == name and np.array_equal(shown.z, z, equal_nan=True)
        return shown if is_same else Surface(name, grid, z)

    # The slice, and what the mouse is over

    def is_on_map_slice(self) -> bool:
        return self.feed.slice is not None and self.feed.slice.is_map and not self.exporting

    def update_items(self) -> None:
        super().update_items()
        if self.memo.changed("section", self.feed.slice):
            self.section.set_lines(self._section_lines())

    def _section_lines(self) -> list[Line]:
        shown = self.feed.slice
        if shown is None or shown.is_map or shown.course or shown.grid.line_xy is not None:
            return []
        return [open_line(shapes.section_ends(shown), pen(SLICE_COLOR, SECTION_WIDTH))]

    def paint_plot(self, painter: QPainter) -> None:
        self._lines.paint(painter)
        self._lines.name_lines(self.paint_labels(painter))
        hovered = None if self.exporting else self._hovered_point()
        if hovered is not None:
            draw_marker(painter, self.to_pixels(hovered), ACCENT, self.paper)

    def _hovered_point(self) -> Floats | None:
        hover = self.session.hover
        grid = self.feed.grid
        if hover is None:
            return None
        if hover.sample is not None and self.map_scene.wells:
            well, sample = self.session.samples.locate(hover.sample)
            position = well.logs.position
            path = self.memo.get("hovered", (position, grid), lambda: shapes.on_map(position, grid))
            point: Floats = path[sample]
            return point
        if hover.position and grid:
            inline, crossline, _ = hover.position
            return np.array(grid.to_map(np.array(inline), np.array(crossline)))
        return None

    # A click or a drag moves the section

    def _trace_at(self, pixel: QPointF) -> tuple[float, float] | None:
        """The inline and crossline of the nearest trace; None outside the survey."""
        grid = self.feed.grid
        if grid is None:
            return None
        x, y = self.to_values(pixel)
        cells = grid.cells_at(*grid.to_lines(np.array([x]), np.array([y])))
        if cells[0] < 0:
            return None
        inlines, crosslines = grid.lines_of(cells)
        return float(inlines[0]), float(crosslines[0])

    def press(self, pixel: QPointF) -> bool:
        if self._lines.press(pixel):
            return True
        if self.session.selection.tool == "pan" or self.feed.grid is None:
            return False
        self.drag(pixel)
        return True

    def drag(self, pixel: QPointF) -> None:
        trace = self._trace_at(pixel)
        if self._lines.drag(pixel) or trace is None:
            return
        inline, crossline = trace
        if self.session.view.section.orientation in ("inline", "crossline"):
            self.session.set_part("section", inline=inline, crossline=crossline)
        else:  # No other kind of slice can be moved to a trace.
            self.session.set_part(
                "section", inline=inline, crossline=crossline, orientation="inline", window=None
            )

    def release(self, pixel: QPointF, moved: bool) -> None:
        self._lines.release(pixel, moved)

    def double_click(self, pixel: QPointF) -> bool:
        return self._lines.double_click(pixel)

    def hover(self, pixel: QPointF | None) -> None:
        self._lines.hover(pixel)
        trace = None if pixel is None else self._trace_at(pixel)
        if trace is None:
            self.session.set_hover(None)
            return
        inline, crossline = trace
        reading = self._reading(inline, crossline)

        def value_of(name: str) -> float:
            return reading.get(name, np.nan)

        position = (inline, crossline, np.nan)
        self.session.set_hover(Hover(value_of, position=position, names=tuple(reading)))

    def _reading(self, inline: float, crossline: float) -> dict[str, float]:
        """The map's and the horizon's values at a trace, by their titles."""
        reading = {}
        if quantity := self.quantity:
            reading[quantity.title] = float(quantity.at(np.array(inline), np.array(crossline)))
        if surface := self.map_scene.contoured:
            units = self.map_scene.units
            unit = Z_UNIT[surface.grid.domain]
            z = surface.z.flat[int(surface.grid.cells_at(inline, crossline))]
            reading[units.title(surface.name, unit)] = units.shown(float(z), unit)
        return reading

    def key(self, key: int) -> bool:
        if self._lines.key(key):
            return True
        if key != Qt.Key.Key_Escape:
            return False
        self.feed.show_map(None)
        return True

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        self._lines.fill_menu(menu, pixel)
        if self.feed.surfaces:
            contours = submenu(menu, "Contours")
            shown = contoured_horizon(self.feed)
            for name in (None, *self.feed.surfaces):
                choose = partial(choose_contours, self.session, name)
                add_action(contours, menu_text(name or "None"), choose, checked=name == shown)
        hide = add_action(menu, "Hide the thickness map", lambda: self.feed.show_map(None))
        hide.setEnabled(self.feed.map is not None)


def _lines_and_position(grid: Grid) -> tuple[object, ...]:
    """Equal for two grids of one volume."""
    position = [each.tobytes() for each in (grid.affine, grid.line_xy) if each is not None]
    return grid.inlines, grid.crosslines, grid.domain, *position
