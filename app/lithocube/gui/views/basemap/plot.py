"""The survey from above: its outline, the wells, the current slice and any thickness map."""

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import TagPlacer, draw_marker, pen
from lithocube.gui.plotting.items import Curves, Line, Marks, closed_line, open_line
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Hover
from lithocube.gui.views.basemap import shapes
from lithocube.gui.views.basemap.section_lines import SLICE_COLOR, LineTool
from lithocube.gui.views.basemap.thickness import ThicknessLayer
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window

_KILOMETRES_PER_METRE = 0.001
_SECTION_WIDTH = 2  # Pixels.
_WELL_HEAD_SIZE = 7  # Pixels.
_LONGEST_NAME = 20


class BaseMap(Canvas):
    """x and y are easting and northing in metres.

    For a volume with no coordinates they are crossline and inline, and only pinned wells show.
    """

    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self.feed = feed
        self.session = feed.session
        self.box.setAspectLocked(True)
        self.setToolTip("Click or drag to move the slice")

        self._thickness = ThicknessLayer(self)
        self._outline = self.add(Curves())
        self._section = self.add(Curves())
        self._well_paths = self.add(Curves())
        self._well_heads = self.add(Marks())
        self._lines = LineTool(self, feed)

        self.session.changed.connect(self._follow)
        self.session.hovered.connect(self.redraw)
        feed.changed.connect(self._follow)
        self.box.sigResized.connect(self._fit)

    @property
    def _in_line_numbers(self) -> bool:
        grid = self.feed.grid
        return grid is not None and not grid.has_coordinates

    def _wells(self) -> list[shapes.MappedWell]:
        samples = self.session.samples
        grid = self.feed.grid
        # Each slice has a grid of its own, but the wells need not be located again for it.
        located = self.memo.get("located", (samples,), lambda: shapes.located_wells(samples.wells))
        return self.memo.get("wells", (samples, grid), lambda: shapes.mapped_wells(located, grid))

    def _follow(self) -> None:
        feed = self.feed
        grid = feed.grid
        if not self.memo.changed("shown", grid, feed.slice, feed.map, self.session.samples):
            return
        self._set_axes()
        self.set_margins(top=4, right=COLOR_BAR_WIDTH if feed.map else 8, bottom=4)
        # The user's zoom is kept until the survey, or the list of well heads, is another.
        survey = (grid.affine, grid.line_xy, grid.shape) if grid else ()
        heads = [(well.name, *well.path[0].tolist()) for well in self._wells()]
        if self.memo.changed("fit", heads, *survey):
            self._fit()
        self.redraw()

    def _set_axes(self) -> None:
        if self._in_line_numbers:
            self.set_titles("Crossline", "Inline")
            scale = 1.0
        else:
            self.set_titles("Easting (km)", "Northing (km)")
            scale = _KILOMETRES_PER_METRE
        if self.memo.changed("scale", scale):
            self.axis("left").setScale(scale)
            self.axis("bottom").setScale(scale)

    def _fit(self) -> None:
        if limits := shapes.extent(self.feed.grid, self._wells()):
            self.box.setRange(xRange=limits[0], yRange=limits[1], padding=0)

    def remember_limits(self, limits: Window | None) -> None:
        if limits is None:
            self._fit()

    def empty_hint(self) -> str:
        if self.feed.grid or self._wells():
            return ""
        return "Volumes, and wells with a position, show here."

    # Items

    def update_items(self) -> None:
        feed = self.feed
        self._thickness.update(feed.map)
        on_map_slice = feed.slice is not None and feed.slice.is_map and not self.exporting
        if self.memo.changed("outline", feed.grid, on_map_slice, feed.map, self.ink):
            self._outline.set_lines(self._outline_lines(on_map_slice))
        if self.memo.changed("section", feed.slice):
            self._section.set_lines(self._section_lines())
        wells = self._wells()
        if self.memo.changed("well items", wells, self.ink, self.paper):
            self._show_wells(wells)

    def _outline_lines(self, on_map_slice: bool) -> list[Line]:
        """A map slice covers the survey, and a single line is its own section: both are orange."""
        grid = self.feed.grid
        if grid is None:
            return []
        outline = shapes.outline(grid)
        if grid.line_xy is not None:
            return [open_line(outline, pen(SLICE_COLOR, _SECTION_WIDTH))]
        color = SLICE_COLOR if on_map_slice else tinted(self.ink, 0.7)
        fill = None if self.feed.map else tinted(self.ink, 0.05)
        return [closed_line(outline, pen(color, 1.4), fill)]

    def _section_lines(self) -> list[Line]:
        shown = self.feed.slice
        if shown is None or shown.is_map or shown.course or shown.grid.line_xy is not None:
            return []
        return [open_line(shapes.section_ends(shown), pen(SLICE_COLOR, _SECTION_WIDTH))]

    def _show_wells(self, wells: list[shapes.MappedWell]) -> None:
        path_pen = pen(self.ink, 1.3)
        self._well_paths.set_lines(open_line(well.path, path_pen) for well in wells)
        heads = np.array([well.path[0] for well in wells]).reshape(-1, 2)
        self._well_heads.set_marks(heads, _WELL_HEAD_SIZE, self.ink, outline=pen(self.paper))

    # Painted over the items

    def paint_plot(self, painter: QPainter) -> None:
        notes = [self.feed.map.net.title] if self.feed.map else []
        tags = TagPlacer(painter, self.area, self.paper)
        tags.reserve(self.draw_notes(painter, notes, []))
        self._name_wells(tags)
        self._lines.paint(painter, tags)
        hovered = None if self.exporting else self._hovered_point()
        if hovered is not None:
            draw_marker(painter, self.to_pixels(hovered), ACCENT, self.paper)

    def _name_wells(self, tags: TagPlacer) -> None:
        """No name may cover any well's head."""
        wells = self._wells()
        heads = [self.to_pixels(well.path[0]) for well in wells]
        for x, y in heads:
            dot = QRectF(0, 0, _WELL_HEAD_SIZE - 1, _WELL_HEAD_SIZE - 1)
            dot.moveCenter(QPointF(x, y))
            tags.reserve(dot)
        for well, (x, y) in zip(wells, heads, strict=True):
            tags.place_beside(well.name[:_LONGEST_NAME], self.ink, x, y, gap=4)

    def _hovered_point(self) -> Floats | None:
        hover = self.session.hover
        grid = self.feed.grid
        if hover is None:
            return None
        if hover.sample is not None and self._wells():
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
        reading = self._thickness.reading(self.feed.map, inline, crossline)

        def value_of(name: str) -> float:
            return reading.get(name, np.nan)

        position = (inline, crossline, np.nan)
        self.session.set_hover(Hover(value_of, position=position, names=tuple(reading)))

    def key(self, key: int) -> bool:
        if self._lines.key(key):
            return True
        if key != Qt.Key.Key_Escape:
            return False
        self.feed.show_map(None)
        return True

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        self._lines.fill_menu(menu, pixel)
        hide = add_action(menu, "Hide the thickness map", lambda: self.feed.show_map(None))
        hide.setEnabled(self.feed.map is not None)
