"""Drawing and reshaping polygons. The project holds the vertices; nothing here keeps a copy."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace, without
from lithocube.gui.plotting.canvas import CLICK_SLOP
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import DASHED, pen, polygon
from lithocube.gui.schemes.polygons.rule_actions import Where, fill_rule_menu, region_change
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.state.session import Change
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.theme import tinted
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Region, Rule

_GRIP = 7
_ELLIPSE_VERTICES = 32
_HINTS = {
    "polygon": (
        "Click to add a vertex. Double-click or Enter closes, Backspace takes one "
        "back, Esc cancels."
    ),
    "rectangle": "Drag from corner to corner.",
    "ellipse": "Drag from corner to corner.",
}


class _Grab(NamedTuple):
    """A drag in progress: of one vertex, or of the whole shape if `vertex` is None."""

    where: Where
    region: Region
    vertex: int | None
    start: QPointF
    label: str
    inserts: bool = False


class PolygonEditor:
    def __init__(self, plot: Surface) -> None:
        self._plot, self._session = plot, plot.session
        self._draft: list[np.ndarray] = []
        self._pointer: QPointF | None = None
        self._grab: _Grab | None = None
        self._moved: Region | None = None
        self._vertex: tuple[Where, int] | None = None

    def regions(self) -> Iterator[tuple[int, int, Region]]:
        """The regions of visible classes that lie on this crossplot's axes."""
        scheme, plane = self._session.scheme, self._plot.plane
        hidden = {row.code for row in self._session.project.classes if not row.visible}
        if isinstance(scheme, PolygonScheme):
            for rule, position, region in scheme.regions():
                if region.plane == plane and scheme.rules[rule].code not in hidden:
                    yield rule, position, region

    def _selected(self) -> tuple[Where, Region, int | None] | None:
        """The selected region, if it is on this plot, and its selected vertex."""
        for rule, position, region in self.regions():
            if (where := (rule, position)) == self._session.selection.region:
                owner, vertex = self._vertex or (None, 0)
                return (
                    where,
                    region,
                    vertex if owner == where and vertex < len(region.vertices) else None,
                )
        return None

    def notes(self) -> list[str]:
        scheme, tool = self._session.scheme, self._session.selection.tool
        if tool in _HINTS:
            return [_HINTS[tool]]
        if not isinstance(scheme, PolygonScheme):
            return []
        if not scheme.rules:
            return ["Choose the Polygon tool (P), then click around a lithology."]
        planes = [view.plane for view in self._session.view.crossplots]
        if all(region.plane not in planes for *_, region in scheme.regions()):
            return ["The polygons lie on other axes: click a class to go there."]
        return []

    def abandon(self) -> None:
        self._draft, self._grab, self._moved = [], None, None

    def _candidates(self) -> list[tuple[Where, Region, np.ndarray]]:
        found = [
            ((r, p), region, self._plot.to_pixels(region.drawn()))
            for r, p, region in self.regions()
        ]
        return sorted(found, key=lambda item: item[0] != self._session.selection.region)

    def _hit(self, pixel: QPointF) -> _Grab | None:
        """What is under the mouse: a vertex, else the selected shape's edge grip, else a shape."""
        point, candidates = np.array([pixel.x(), pixel.y()]), self._candidates()
        for where, region, corners in candidates:
            if (vertex := _nearest(corners, point)) is not None:
                return _Grab(where, region, vertex, pixel, "Move vertex")
        for where, region, corners in candidates[:1]:
            if (
                where == self._session.selection.region
                and (edge := _nearest(_midpoints(corners), point)) is not None
            ):
                return _Grab(where, region, edge + 1, pixel, "Add vertex", inserts=True)
        # The smallest first, so that a shape inside another can be reached.
        shapes = [
            (shapely.Polygon(corners), where, region) for where, region, corners in candidates
        ]
        for shape, where, region in sorted(shapes, key=lambda item: item[0].area):
            if shapely.dwithin(shape, shapely.Point(point), 3):
                return _Grab(where, region, None, pixel, "Move polygon")
        return None

    def press(self, pixel: QPointF) -> bool:
        if self._session.selection.tool != "select":
            if len(self._draft) >= 3 and self._near(self._draft[0], pixel, _GRIP):
                self._finish(np.array(self._draft))
            elif not (self._draft and self._near(self._draft[-1], pixel, CLICK_SLOP)):
                self._draft.append(self._plot.to_values(pixel))
            self.hover(pixel)
            return True
        self._grab, self._moved = self._hit(pixel), None
        self._select(self._grab)
        return self._grab is not None

    def _select(self, grab: _Grab | None) -> None:
        on_vertex = grab and grab.vertex is not None and not grab.inserts
        self._vertex = (grab.where, grab.vertex or 0) if grab and on_vertex else None
        scheme = self._session.scheme
        if grab and isinstance(scheme, PolygonScheme):
            self._session.select(region=grab.where, code=scheme.rules[grab.where[0]].code)
        else:
            self._session.select(region=None)
        self._plot.redraw()

    def _near(self, value: np.ndarray, pixel: QPointF, reach: float) -> bool:
        return bool(np.hypot(*(self._plot.to_pixels(value) - (pixel.x(), pixel.y()))) <= reach)

    def _reshaped(self, grab: _Grab, pixel: QPointF) -> Region:
        plot, region = self._plot, grab.region
        shift = plot.to_values(pixel) - plot.to_values(grab.start)
        if grab.vertex is None:
            return plot.plane.region(region.drawn() + shift)
        place = plot.to_values(pixel) if grab.inserts else region.drawn()[grab.vertex] + shift
        x, y = plot.plane.data(*place)
        after = region.vertices[grab.vertex + (not grab.inserts) :]
        return replace(
            region, vertices=(*region.vertices[: grab.vertex], (float(x), float(y)), *after)
        )

    def drag(self, pixel: QPointF) -> None:
        grab = self._grab
        if grab is None:
            self.hover(pixel)
        elif self._moved or (pixel - grab.start).manhattanLength() > CLICK_SLOP:
            try:
                self._moved = self._reshaped(grab, pixel)
            except LithocubeError as error:  # The shape stays where it last was valid.
                self._session.notice.emit(error.cause)
            else:
                self._session.preview(region_change(grab.where, self._moved))

    def release(self, pixel: QPointF, moved: bool) -> None:
        tool, grab = self._session.selection.tool, self._grab
        if tool in ("rectangle", "ellipse") and self._draft:
            outline, self._draft = self._outline(pixel), []
            if moved:
                self._finish(outline)
            self._plot.redraw()
        elif grab:
            self.drag(pixel)
            if self._moved:
                self._session.edit(grab.label, region_change(grab.where, self._moved))
            self.abandon()

    def _outline(self, pixel: QPointF | None) -> np.ndarray:
        """The shape being drawn, with the mouse at `pixel`."""
        points = np.array([*self._draft, *([self._plot.to_values(pixel)] if pixel else [])])
        tool, (x0, y0), (x1, y1) = self._session.selection.tool, points[0], points[-1]
        if tool == "rectangle":
            return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
        if tool == "ellipse":
            turn = np.linspace(0, 2 * np.pi, _ELLIPSE_VERTICES, endpoint=False)
            circle = np.column_stack([np.cos(turn), np.sin(turn)])
            return (points[0] + points[-1] + circle * (points[-1] - points[0])) / 2
        return points

    def _finish(self, outline: np.ndarray) -> None:
        session = self._session
        try:
            region = self._plot.plane.region(outline)
        except LithocubeError as error:  # The draft is kept, so that Backspace can mend it.
            session.notice.emit(f"{error.cause} Backspace takes a vertex back.")
            return
        change, where = self._addition(region)
        self._draft, self._vertex = [], None
        if session.edit(f"Draw {session.selection.tool}", change):
            assert isinstance(session.scheme, PolygonScheme)
            session.select(
                tool="select", target="new", region=where, code=session.scheme.rules[where[0]].code
            )

    def _addition(self, region: Region) -> tuple[Change, Where]:
        selection, scheme = self._session.selection, self._session.scheme
        rules = scheme.rules if isinstance(scheme, PolygonScheme) else ()
        if selection.target == "rule" and selection.region:
            where = (selection.region[0], len(rules[selection.region[0]].regions))
            return region_change(where, region), where

        def add(project: Project) -> Project:
            code = selection.target
            if not isinstance(code, int):
                project, code = edits.add_class(project)
            return edits.add_rule(project, Rule(code, (region,)))

        return add, (len(rules), 0)

    def double_click(self, pixel: QPointF) -> bool:
        if self._session.selection.tool == "polygon":
            if not (self._draft and self._near(self._draft[-1], pixel, _GRIP)):
                self._draft.append(self._plot.to_values(pixel))
            if len(self._draft) >= 3:
                self._finish(np.array(self._draft))
            return True
        return self._session.selection.tool == "select" and self._add_vertex(pixel)

    def _edge_at(self, pixel: QPointF) -> _Grab | None:
        point = shapely.Point(pixel.x(), pixel.y())
        for where, region, corners in self._candidates():
            edges = shapely.linestrings(np.stack([corners, np.roll(corners, -1, axis=0)], axis=1))
            distance = shapely.distance(edges, point)
            if distance.min() <= _GRIP and _nearest(corners, np.array(point.coords[0])) is None:
                return _Grab(
                    where, region, int(distance.argmin()) + 1, pixel, "Add vertex", inserts=True
                )
        return None

    def _add_vertex(self, pixel: QPointF) -> bool:
        if grab := self._edge_at(pixel):
            self._session.edit(
                grab.label, lambda p: region_change(grab.where, self._reshaped(grab, pixel))(p)
            )
            self._select(grab)
        return grab is not None

    def _delete(self) -> None:
        if selected := self._selected():
            where, region, vertex = selected
            if vertex is None:
                self._session.edit("Delete polygon", region_change(where, None))
            else:
                kept = without(region.vertices, vertex)
                self._session.edit(
                    "Delete vertex",
                    lambda p: region_change(where, replace(region, vertices=kept))(p),
                )
            self._select(None)  # So that a second Delete takes nothing unmeant.

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self.abandon()
            self._session.end_preview()
            self._session.select(tool="select", region=None, target="new")
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._draft:
            self._finish(np.array(self._draft))
        elif key == Qt.Key.Key_Backspace and self._session.selection.tool != "select":
            del self._draft[-1:]
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and not (self._grab or self._draft):
            self._delete()
        else:
            return False
        self._plot.redraw()
        return True

    def hover(self, pixel: QPointF | None) -> None:
        self._pointer = pixel
        if self._draft:
            self._plot.redraw()

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        if self._session.selection.tool == "select" and (grab := self._hit(pixel)):
            self._select(grab)
            if self._vertex is not None:
                add_action(menu, "Delete vertex\tDel", self._delete)
            elif self._edge_at(pixel):
                add_action(menu, "Add vertex here", lambda: self._add_vertex(pixel))
            fill_rule_menu(menu, self._plot, self._session, grab.where)

    def paint(self, painter: QPainter) -> None:
        plot = self._plot
        if selected := self._selected():
            corners = plot.to_pixels(selected[1].drawn())
            painter.setPen(pen(tinted(plot.ink, 0.6)))
            painter.setBrush(plot.paper)
            grips = _midpoints(corners)
            for x, y in grips[np.isfinite(grips[:, 0])].tolist():
                painter.drawEllipse(QPointF(x, y), 2.5, 2.5)
            self._paint_vertices(painter, corners, selected[2])
        if self._draft:
            outline = plot.to_pixels(self._outline(self._pointer))
            crosses = len(outline) > 3 and not shapely.Polygon(outline).is_valid
            painter.setPen(pen("#e02020" if crosses else plot.ink, 1.5, DASHED))
            painter.setBrush(tinted(plot.ink, 0.06))
            painter.drawPolygon(polygon(outline))
            self._paint_vertices(painter, plot.to_pixels(self._draft), None)

    def _paint_vertices(self, painter: QPainter, corners: np.ndarray, current: int | None) -> None:
        painter.setPen(pen(self._plot.ink, 1.2))
        for number, (x, y) in enumerate(corners.tolist()):
            painter.setBrush(tinted(ACCENT, 1) if number == current else self._plot.paper)
            painter.drawRect(QRectF(x - 3.5, y - 3.5, 7, 7))


def _midpoints(corners: np.ndarray) -> np.ndarray:
    """The grips that add a vertex; NaN on edges too short to show one."""
    following = np.roll(corners, -1, axis=0)
    long_enough = np.hypot(*(following - corners).T) > 4 * _GRIP
    return np.where(long_enough[:, None], (corners + following) / 2, np.nan)


def _nearest(points: np.ndarray, point: np.ndarray) -> int | None:
    distance = np.nan_to_num(np.hypot(*(points - point).T), nan=np.inf)
    return int(distance.argmin()) if distance.min() <= _GRIP else None
