"""Selecting and reshaping polygons. The project holds the vertices; nothing here keeps a copy."""

from functools import partial
from typing import NamedTuple

from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace, without
from lithocube.gui.plotting.canvas import CLICK_SLOP
from lithocube.gui.schemes.polygons import grips
from lithocube.gui.schemes.polygons.grips import Grab
from lithocube.gui.schemes.polygons.regions import ShownRegion, Where, region_change, shown_regions
from lithocube.gui.schemes.polygons.rule_actions import fill_rule_menu
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.schemes.tool import MouseTool
from lithocube.gui.widgets.actions import add_action
from lithocube.project.model import Project
from lithocube.schemes.polygons.shapes import Region


class _Vertex(NamedTuple):
    where: Where
    number: int


class PolygonEditor(MouseTool):
    def __init__(self, plot: Surface) -> None:
        super().__init__(plot)
        self._grab: Grab | None = None
        self._dragged: Region | None = None  # The last valid shape of the drag in progress.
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
            if grab.vertex is not None and not grab.inserts:
                self._clicked_vertex = _Vertex(grab.held.where, grab.vertex)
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
        still_there = vertex.number < len(selected.region.vertices)
        return vertex.number if still_there else None

    def paint(self, painter: QPainter) -> None:
        selected = self._selected_region()
        if selected is not None:
            corners = self.plot.to_pixels(selected.region.drawn())
            grips.paint_edge_grips(self.plot, painter, corners)
            grips.paint_vertices(self.plot, painter, corners, self._selected_vertex(selected))

    # Dragging

    def press(self, pixel: QPointF) -> bool:
        if not self._is_chosen:
            return False
        self._grab = grips.grab_at(self.plot, pixel)
        self._dragged = None
        self._select(self._grab)
        return self._grab is not None

    def drag(self, pixel: QPointF) -> None:
        grab = self._grab
        if grab is None:
            return
        still_a_click = (pixel - grab.start).manhattanLength() <= CLICK_SLOP
        if still_a_click and self._dragged is None:
            return
        try:
            self._dragged = grips.reshaped(self.plot, grab, pixel)
        except LithocubeError as error:  # The shape stays where it last was valid.
            self.session.notice.emit(error.cause)
        else:
            self.session.preview(region_change(grab.held.where, self._dragged))

    def release(self, pixel: QPointF, moved: bool) -> None:
        grab = self._grab
        self.drag(pixel)
        if grab is not None and self._dragged is not None:
            self.session.edit(grab.label, region_change(grab.held.where, self._dragged))
        self.abandon()

    def abandon(self) -> None:
        self._grab = None
        self._dragged = None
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
        elif grips.edge_at(self.plot, pixel) is not None:
            add_action(menu, "Add vertex here", partial(self._add_vertex, pixel))
        fill_rule_menu(menu, self.plot, self.session, grab.held.where)

    def _add_vertex(self, pixel: QPointF) -> bool:
        """False if there is no edge under the mouse."""
        grab = grips.edge_at(self.plot, pixel)
        if grab is None:
            return False

        def add(project: Project) -> Project:
            # Made within the edit, which tells the user if the shape is impossible.
            change = region_change(grab.held.where, grips.reshaped(self.plot, grab, pixel))
            return change(project)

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
            self.session.edit("Delete vertex", partial(_without_vertex, selected, vertex))
        self._select(None)  # So that a second Delete takes nothing unmeant.


def _without_vertex(shown: ShownRegion, vertex: int, project: Project) -> Project:
    kept = without(shown.region.vertices, vertex)
    change = region_change(shown.where, replace(shown.region, vertices=kept))
    return change(project)
