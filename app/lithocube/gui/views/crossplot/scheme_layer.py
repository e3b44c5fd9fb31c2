"""Any scheme on the crossplot: its shading, lines, handles and labels, and dragging a handle."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.gui.plotting.colors import class_table
from lithocube.gui.plotting.drawing import DASHED, SOLID, Place, TagPlacer, pen
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.plotting.items import Curves, Line
from lithocube.gui.schemes.avo.guide import avo_guide
from lithocube.gui.schemes.handles import (
    Handle,
    PlacedHandle,
    PlacedRail,
    place_handles,
    place_rails,
)
from lithocube.gui.schemes.interface import SchemeGui
from lithocube.gui.schemes.registry import gui_for
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.schemes.tool import MouseTool
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.scheme import Scheme

# All in pixels.
_HANDLE_REACH = 9
_HANDLE_RADIUS = 5.5
_HANDLE_CLEARANCE = 6  # From its centre to any label.

AnyGui = SchemeGui[Scheme]


def shown_schemes(plot: Surface) -> list[AnyGui]:
    """The active scheme, and then the AVO guide if it is on."""
    active = gui_for(plot.session.scheme)
    guide = avo_guide(plot)
    return [active] if guide is None else [active, guide]


class Shading:
    """The plot coloured by the code that a sample would get at each place."""

    def __init__(self, plot: Surface) -> None:
        self._plot = plot
        self._guide_image = plot.add(TableImage())
        self._scheme_image = plot.add(TableImage())

    def update_items(self) -> None:
        self._shade(self._guide_image, avo_guide(self._plot))
        self._shade(self._scheme_image, gui_for(self._plot.session.scheme))

    def _shade(self, image: TableImage, gui: AnyGui | None) -> None:
        plot = self._plot
        codes = gui.codes_across(plot) if gui else None
        image.setVisible(codes is not None)
        if gui is None or codes is None:
            return
        legend = gui.scheme.legend(plot.session.project.classes)
        table = class_table(legend, gui.shading_opacity)
        if plot.memo.changed(("shading", image), codes, table):
            image.set_pixels(codes.view(np.uint8), table, plot.area_corners())


class SchemeLayer:
    """All of a scheme that lies over the data."""

    def __init__(self, plot: Surface) -> None:
        self._plot = plot
        self._own_curves = plot.add(Curves(cached=True))
        self._rail_curves = plot.add(Curves())
        self._own_lines: Sequence[Line] = ()
        self._rails: list[PlacedRail] = []

    def update_items(self) -> None:
        plot = self._plot
        gui = gui_for(plot.session.scheme)
        curves = gui.curves(plot)
        if curves is not self._own_lines:
            self._own_lines = curves
            self._own_curves.set_lines(curves)
        rails = gui.rails(plot)
        if plot.memo.changed("rails", rails, plot.plane, plot.frame, plot.catalogue, plot.ink):
            self._rails = place_rails(plot, rails)
            self._rail_curves.set_lines(self._rail_lines())

    def _rail_lines(self) -> list[Line]:
        """Rails that look alike share a line: a grid has up to 22."""
        pieces: dict[_RailStyle, list[Floats]] = defaultdict(list)
        for rail, pixels in self._rails:
            opacity = 0.7 if rail.label or rail.dashed else 0.3
            pieces[_RailStyle(opacity, rail.dashed)].append(pixels)
        lines = []
        for style, alike in pieces.items():
            color = tinted(self._plot.ink, style.opacity)
            stroke = pen(color, 1, DASHED if style.dashed else SOLID)
            lines.append(self._plot.line_through(alike, stroke))
        return lines

    def paint(self, painter: QPainter, tags: TagPlacer) -> None:
        """Labels are placed in order of importance, since the later ones may find no room."""
        guis = shown_schemes(self._plot)
        handles = self._visible_handles(guis)
        for _, x, y in handles:
            clearance = _HANDLE_CLEARANCE
            tags.reserve(QRectF(x - clearance, y - clearance, 2 * clearance, 2 * clearance))
        for gui in guis:
            gui.paint(self._plot, painter, tags)
        for placed in handles:
            self._paint_handle(painter, tags, placed)
        for rail, pixels in self._rails:
            if rail.label:
                self._label_rail(tags, rail.label, pixels)
        for gui in reversed(guis):
            gui.label_areas(self._plot, tags)

    def _visible_handles(self, guis: list[AnyGui]) -> list[PlacedHandle]:
        plot = self._plot
        handles = [handle for gui in guis for handle in gui.handles(plot)]
        if plot.exporting:
            handles = [handle for handle in handles if handle.exported]
        placed = place_handles(plot, handles)
        return [each for each in placed if math.isfinite(each.x + each.y)]

    def _paint_handle(self, painter: QPainter, tags: TagPlacer, placed: PlacedHandle) -> None:
        plot = self._plot
        painter.setPen(pen(plot.ink, 2))
        painter.setBrush(plot.paper)
        painter.drawEllipse(QPointF(placed.x, placed.y), _HANDLE_RADIUS, _HANDLE_RADIUS)
        tags.place_beside(placed.handle.label, plot.ink, placed.x, placed.y)

    def _label_rail(self, tags: TagPlacer, label: str, pixels: Floats) -> None:
        """Along the rail, as near to its end as there is room."""
        area = self._plot.area
        run, rise = pixels[-1] - pixels[0]
        angle = math.degrees(math.atan2(rise, run))
        places = [Place(x, y, angle) for x, y in pixels[::-1].tolist() if area.contains(x, y)]
        tags.place(label, self._plot.ink, places)


class _RailStyle(NamedTuple):
    opacity: float
    dashed: bool


class _Held(NamedTuple):
    owner: AnyGui
    handle: Handle


class HandleDragging(MouseTool):
    def __init__(self, plot: Surface) -> None:
        super().__init__(plot)
        self._held: _Held | None = None
        self._moved: Scheme | None = None  # The last possible scheme of the drag in progress.

    def press(self, pixel: QPointF) -> bool:
        self.abandon()
        if self.session.selection.tool == "select":
            self._held = self._handle_at(pixel)
        return self._held is not None

    def _handle_at(self, pixel: QPointF) -> _Held | None:
        for gui in shown_schemes(self.plot):
            for handle, x, y in place_handles(self.plot, gui.handles(self.plot)):
                if math.hypot(x - pixel.x(), y - pixel.y()) <= _HANDLE_REACH:
                    return _Held(gui, handle)
        return None

    def drag(self, pixel: QPointF) -> None:
        if self._held is None:
            return
        owner, handle = self._held
        under_mouse = partial(self.plot.attribute_under, pixel)
        try:
            self._moved = owner.drag_handle(self.plot, handle, under_mouse)
        except LithocubeError as error:
            self.session.notice.emit(error.cause)

    def release(self, pixel: QPointF, moved: bool) -> None:
        if self._moved is not None:
            self.session.edit_scheme("Move handle", self._moved)
        self.abandon()

    def abandon(self) -> None:
        self._held = None
        self._moved = None
