"""Selecting and reshaping polygons. The project holds the vertices; nothing here keeps a copy."""

from functools import partial
from typing import NamedTuple

from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QApplication, QMenu

from lithocube.base.errors import LithocubeError
from lithocube.gui.plotting.canvas import CLICK_SLOP
from lithocube.gui.schemes.polygons import grips
from lithocube.gui.schemes.polygons.grips import Grab
from lithocube.gui.schemes.polygons.magnet import paint_catch
from lithocube.gui.schemes.polygons.regions import (
    Regions,
    ShownRegion,
    Where,
    region_change,
    regions_on,
    shown_regions,
    with_regions,
    with_welded_regions,
)
from lithocube.gui.schemes.polygons.reshaping import Reshaping, with_new_vertex, without_vertex
from lithocube.gui.schemes.polygons.rule_actions import fill_rule_menu
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.schemes.tool import MouseTool
from lithocube.gui.widgets.actions import add_action
from lithocube.project.model import Project
from lithocube.schemes.polygons.shapes import Point

_ALONE_KEY = Qt.KeyboardModifier.AltModifier
_DRAG_HINT = "Shared corners move together. Alt moves this polygon alone; Ctrl stops snapping."


class _Vertex(NamedTuple):
    where: Where
    point: Point  # Not its number, which changes when a neighbour adds a vertex before it.


class PolygonEditor(MouseTool):
    def __init__(self, plot: Surface) -> None:
        super().__init__(plot)
        self._grab: Grab | None = None
        self._reshaping: Reshaping | None = None
        self._dragged: Regions | None = None  # The last valid shapes of the drag in progress.
        self._dragged_to: QPointF | None = None
        self._clicked_vertex: _Vertex | None = None

    @property
    def _is_chosen(self) -> bool:
        return self.session.selection.tool == "select"

    # The selection

    def _select(self, grab: Grab | None) -> None:
        self._clicked_vertex = None
        if grab is None:
            self.session.select(region=None)
        else:
            if grab.part == "vertex":
                point = grab.held.region.vertices[grab.number]
                self._clicked_vertex = _Vertex(grab.held.where, point)
            self.session.select(region=grab.held.where, code=grab.held.rule.code)
        self.plot.redraw()

    def _selected_region(self) -> ShownRegion | None:
        """None if it is not on this plot."""
        for shown in shown_regions(self.plot):
            if shown.where == self.session.selection.region:
                return shown
        return None

    def _selected_vertex(self, selected: ShownRegion) -> int | None:
        vertex = self._clicked_vertex
        if vertex is None or vertex.where != selected.where:
            return None
        vertices = selected.region.vertices
        return vertices.index(vertex.point) if vertex.point in vertices else None

    def paint(self, painter: QPainter) -> None:
        selected = self._selected_region()
        if selected is not None:
            corners = self.plot.to_pixels(selected.region.drawn())
            grips.paint_edge_grips(self.plot, painter, corners)
            grips.paint_vertices(self.plot, painter, corners, self._selected_vertex(selected))
        if self._reshaping and self._reshaping.caught:
            paint_catch(self.plot, painter, self._reshaping.caught)

    def notes(self) -> list[str]:
        return [_DRAG_HINT] if self._reshaping and self._reshaping.is_shared else []

    # Dragging

    def press(self, pixel: QPointF) -> bool:
        if not self._is_chosen:
            return False
        self.abandon()
        self._grab = grips.grab_at(self.plot, pixel)
        self._select(self._grab)
        return self._grab is not None

    def drag(self, pixel: QPointF) -> None:
        grab = self._grab
        if grab is None:
            return
        still_a_click = (pixel - grab.start).manhattanLength() <= CLICK_SLOP
        if still_a_click and self._dragged is None:
            return
        self._dragged_to = pixel
        try:
            reshaping = self._reshaping_for(grab)
            self._dragged = reshaping.regions_at(pixel)
        except LithocubeError as error:  # The shapes stay where they last were valid.
            self.session.notice.emit(error.cause)
            return
        if self._clicked_vertex is not None:
            self._clicked_vertex = _Vertex(grab.held.where, reshaping.places[0])
        self.session.preview(partial(with_regions, regions=self._dragged))

    def _reshaping_for(self, grab: Grab) -> Reshaping:
        """Alt counts from any moment of the drag, as some desktops take Alt with a press."""
        alone = _ALONE_KEY in self.plot.modifiers
        if self._reshaping is None or (alone and not self._reshaping.alone):
            self._reshaping = Reshaping(self.plot, grab, alone)
        return self._reshaping

    def release(self, pixel: QPointF, moved: bool) -> None:
        grab = self._grab
        if pixel != self._dragged_to:  # Letting go of Ctrl first must not snap what was shown.
            self.drag(pixel)
        if grab is not None and self._dragged is not None:
            self.session.edit(grab.label, partial(with_welded_regions, regions=self._dragged))
        self.abandon()
        self.plot.redraw()

    def abandon(self) -> None:
        self._grab = None
        self._reshaping = None
        self._dragged = None
        self._dragged_to = None
        if self.session.selection.tool not in ("select", "pan"):
            self._clicked_vertex = None  # The shape that is drawn next may take its region's place.

    # Adding and deleting

    def double_click(self, pixel: QPointF) -> bool:
        return self._is_chosen and self._add_vertex(pixel)

    def key(self, key: int) -> bool:
        if key not in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) or self._grab is not None:
            return False
        self._delete_selected()
        return True

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        grab = grips.grab_at(self.plot, pixel) if self._is_chosen else None
        if grab is None:
            return
        self._select(grab)
        if self._clicked_vertex is not None:
            add_action(menu, "Delete vertex\tDel", self._delete_selected)
        elif grips.new_vertex_at(self.plot, pixel) is not None:
            add_action(menu, "Add vertex here", partial(self._add_vertex, pixel))
        fill_rule_menu(menu, self.plot, self.session, grab.held.where)

    def _add_vertex(self, pixel: QPointF) -> bool:
        """False if there is no edge under the mouse."""
        grab = grips.new_vertex_at(self.plot, pixel)
        if grab is None:
            return False

        def add(project: Project) -> Project:
            # Made within the edit, which tells the user if the shape is impossible.
            return with_welded_regions(project, {grab.held.where: with_new_vertex(grab)})

        self.session.edit(grab.label, add)
        self._select(grab)
        return True

    def _delete_selected(self) -> None:
        """The selected vertex, or else the selected polygon."""
        selected = self._selected_region()
        if selected is None:
            return
        vertex = self._selected_vertex(selected)
        if vertex is None:
            self.session.edit("Delete polygon", region_change(selected.where, None))
        else:
            alone = _ALONE_KEY in QApplication.keyboardModifiers()
            self.session.edit("Delete vertex", partial(_without_vertex, selected, vertex, alone))
        self._select(None)  # So that a second Delete takes nothing unmeant.


def _without_vertex(shown: ShownRegion, vertex: int, alone: bool, project: Project) -> Project:
    regions = {shown.where: shown.region} if alone else regions_on(project, shown.region.plane)
    return with_regions(project, without_vertex(regions, shown.where, vertex))
