"""A map of a `MapScene`, for the window or for a page."""

import numpy as np
from PyQt6.QtCore import QRectF, QSize, QTimer
from PyQt6.QtGui import QFontMetrics, QPainter, QResizeEvent

from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH
from lithocube.gui.plotting.drawing import LEFT, RIGHT, TagPlacer, draw_text, pen
from lithocube.gui.plotting.items import Curves, Line, Marks, closed_line, open_line
from lithocube.gui.views.basemap import furniture, shapes
from lithocube.gui.views.basemap.contour_layer import ContourLayer
from lithocube.gui.views.basemap.lattice import is_areal
from lithocube.gui.views.basemap.names import WELL_HEAD_SIZE, HaloTags, name_corners, name_wells
from lithocube.gui.views.basemap.outline_layer import OutlineLayer
from lithocube.gui.views.basemap.scene import MapScene
from lithocube.gui.views.basemap.section_lines import SLICE_COLOR
from lithocube.gui.views.basemap.thickness import Quantity, ThicknessLayer
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.rockphysics.unit_system import LENGTH
from lithocube.rockphysics.units import METRES_PER_KILOMETRE

SECTION_WIDTH = 2  # Pixels, as are the next three.
_SMALLEST_WITH_AXES = QSize(420, 300)
_MARGIN = 4
_SMALL_MAP_TEXT_LESS = 2
_MOST_SEGMENTS_WHILE_MOVING = 8000  # More are left out until a zoom or a pan has come to rest.
_REST_MS = 200


class MapPlot(Canvas):
    """x and y are easting and northing in metres.

    For a volume with no coordinates they are crossline and inline, and only pinned wells show.
    A small map gives up its axes and its colour bar for a scale bar and a strip of colours.
    """

    map_scene = MapScene()
    _is_small = False
    _is_made = False  # Qt sends events while pyqtgraph's own __init__ runs.

    def __init__(self) -> None:
        super().__init__()
        self.box.setAspectLocked(True)
        self._thickness = ThicknessLayer(self)
        self._survey = self.add(Curves())
        self._contours = ContourLayer(self)
        self._outlines = OutlineLayer(self)
        self.section = self.add(Curves())
        self._well_paths = self.add(Curves())
        self._well_heads = self.add(Marks())
        self._moving = QTimer(self)
        self._moving.setSingleShot(True)
        self._moving.setInterval(_REST_MS)
        self._moving.timeout.connect(self.redraw)
        self._is_made = True
        self.box.sigResized.connect(self._fit)

    def show_scene(self, scene: MapScene) -> None:
        self.map_scene = scene
        self._lay_out()
        # The user's zoom is kept until the survey, or the list of well heads, is another.
        grid = scene.grid
        survey = (grid.affine, grid.line_xy, grid.shape) if grid else ()
        heads = [(well.name, *well.path[0].tolist()) for well in scene.wells]
        if self.memo.changed("fit", heads, *survey):
            self._fit()
        self.redraw()

    @property
    def quantity(self) -> Quantity | None:
        shown = self.map_scene.shown
        units = self.map_scene.units
        if shown is None:
            return None
        depends = (shown.net, shown.ratio, units)
        return self.memo.get("quantity", depends, lambda: Quantity.of(shown, units))

    def empty_hint(self) -> str:
        if self.map_scene.grid or self.map_scene.wells:
            return ""
        return "Volumes, and wells with a position, show here."

    # Layout

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        if self._is_made:
            self._lay_out()
        super().resizeEvent(event)

    def _lay_out(self) -> None:
        scene = self.map_scene
        size = self.size()
        self._is_small = size.expandedTo(_SMALLEST_WITH_AXES) != size
        has_axes = not (self._is_small and scene.has_coordinates)
        if self.memo.changed("has axes", has_axes):
            for side in ("left", "bottom"):
                self.getPlotItem().showAxis(side, has_axes)
        self._name_axes()

        line = QFontMetrics(self.small_font).height()
        has_map = scene.shown is not None
        has_heading = has_map or (scene.contoured is not None and not self._is_small)
        self.set_margins(
            top=_MARGIN + line * has_heading,
            right=COLOR_BAR_WIDTH if has_map and not self._is_small else _MARGIN + 1,
            bottom=_MARGIN + line * (has_map and self._is_small),
        )

    def _name_axes(self) -> None:
        units = self.map_scene.units
        if not self.map_scene.has_coordinates:
            self.set_titles("Crossline", "Inline")
            self.set_axis_scales()
            return
        unit = units.symbol(LENGTH) if units.feet else "km"
        scale = units.shown(1.0, LENGTH) if units.feet else 1 / METRES_PER_KILOMETRE
        self.set_titles(f"Easting ({unit})", f"Northing ({unit})")
        self.set_axis_scales(scale, scale)

    def _fit(self) -> None:
        if limits := shapes.extent(self.map_scene.grid, self.map_scene.wells):
            self.box.setRange(xRange=limits[0], yRange=limits[1], padding=0)

    def remember_limits(self, limits: Window | None) -> None:
        if limits is None:
            self._fit()
            return
        segment_count = self._contours.segment_count + self._outlines.segment_count
        if self._moving.isActive() or segment_count > _MOST_SEGMENTS_WHILE_MOVING:
            self._moving.start()

    # Items

    def is_on_map_slice(self) -> bool:
        return False

    def update_items(self) -> None:
        scene = self.map_scene
        quantity = self.quantity
        self._thickness.update(quantity)
        if quantity and not self._is_small:
            self.show_color_bar(self._thickness.table, (0.0, quantity.highest), quantity.title)
        else:
            self.hide_color_bar()
        has_lines = self.exporting or not self._moving.isActive()
        self._contours.update(scene.contoured if has_lines else None, scene.units)
        self._outlines.update(scene.shown if has_lines else None)
        if self.memo.changed("survey", scene, self.is_on_map_slice(), self.ink):
            self._survey.set_lines(self._survey_lines())
        if self.memo.changed("well items", scene.wells, self.ink, self.paper):
            self._show_wells()

    def _survey_lines(self) -> list[Line]:
        """A map slice covers the survey, and a single line is its own section: both are orange."""
        grid = self.map_scene.grid
        if grid is None:
            return []
        outline = shapes.outline(grid)
        if grid.line_xy is not None:
            return [open_line(outline, pen(SLICE_COLOR, SECTION_WIDTH))]
        color = SLICE_COLOR if self.is_on_map_slice() else tinted(self.ink, 0.7)
        fill = None if self.map_scene.shown else tinted(self.ink, 0.05)
        return [closed_line(outline, pen(color, 1.4), fill)]

    def _show_wells(self) -> None:
        wells = self.map_scene.wells
        strokes = (pen(tinted(self.paper, 0.7), 3.2), pen(self.ink, 1.5))
        self._well_paths.set_lines(open_line(well.path, each) for each in strokes for well in wells)
        heads = np.array([well.path[0] for well in wells]).reshape(-1, 2)
        self._well_heads.set_marks(heads, WELL_HEAD_SIZE, self.ink, outline=pen(self.paper))

    # Painted over the items

    def paint_margins(self, painter: QPainter) -> None:
        area = self.area
        line = painter.fontMetrics().height()
        heading = QRectF(area.left(), area.top() - line - 2, area.width(), line)
        shown = self.map_scene.shown
        quantity = self.quantity
        title = shown.net.title if shown else ""
        draw_text(painter, heading, title, self.ink, LEFT)
        if not self._is_small:
            grey = "Grey: no data" if quantity and quantity.has_gaps else ""
            notes = ". ".join(filter(None, (grey, self._contours.caption)))
            heading.setLeft(heading.left() + painter.fontMetrics().horizontalAdvance(f"{title}   "))
            draw_text(painter, heading, notes if heading.width() > 0 else "", self.ink, RIGHT)
        elif quantity:
            foot = QRectF(area.left(), self.viewport().height() - line - 2, area.width(), line)
            highest = f"{quantity.highest:.4g} {quantity.unit}".strip()
            table = self._thickness.table
            furniture.draw_color_strip(painter, self, foot, table, quantity.name, highest)

    def paint_plot(self, painter: QPainter) -> None:
        self.paint_labels(painter)

    def paint_labels(self, painter: QPainter) -> TagPlacer:
        """Returns a placer for more labels, which keeps clear of these."""
        depends = (self.map_scene, self._is_small, self._contours.caption)
        placed = self.cached(painter, "labels", depends, self._paint_labels)
        return placed.continued(painter)

    def _paint_labels(self, painter: QPainter) -> HaloTags:
        scene = self.map_scene
        if self._is_small:
            font = painter.font()
            font.setPixelSize(font.pixelSize() - _SMALL_MAP_TEXT_LESS)
            painter.setFont(font)
        tags = HaloTags(painter, self.area, self.paper)
        if scene.has_coordinates:
            tags.reserve(furniture.draw_scale_bar(painter, self, scene.units))
            tags.reserve(furniture.draw_north_arrow(painter, self))
        name_wells(painter, self, tags, scene.wells, self.quantity)
        self._outlines.label(scene.shown, tags)
        grid = scene.grid
        if grid and grid.has_coordinates and is_areal(grid) and not self._is_small:
            name_corners(painter, self, tags, grid)
        if not (self._is_small and scene.shown):  # There they would hide what is mapped.
            self._contours.label(tags)
        return tags
