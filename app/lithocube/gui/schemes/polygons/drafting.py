"""Drawing a new polygon, rectangle or ellipse. With another kind of scheme active, it works too."""

import numpy as np
import shapely
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.gui.plotting.canvas import CLICK_SLOP
from lithocube.gui.plotting.drawing import DASHED, pen, polygon
from lithocube.gui.schemes.polygons.grips import GRIP_REACH, paint_vertices
from lithocube.gui.schemes.polygons.regions import (
    Where,
    polygons_of,
    region_change,
    selected_where,
)
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.schemes.tool import MouseTool
from lithocube.gui.state.session import Change
from lithocube.gui.widgets.theme import tinted
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.polygons.shapes import Region, Rule

# The tools of the tool bar that draw, and how to use each.
DRAWING_HINTS = {
    "polygon": (
        "Click to add a vertex. Double-click or Enter closes, Backspace takes one "
        "back, Esc cancels."
    ),
    "rectangle": "Drag from corner to corner.",
    "ellipse": "Drag from corner to corner.",
}
_FEWEST_VERTICES = 3
_ELLIPSE_VERTICES = 32
_CROSSING_COLOR = "#e02020"


class Drafting(MouseTool):
    def __init__(self, plot: Surface) -> None:
        super().__init__(plot)
        self._draft: list[Floats] = []  # The points clicked so far, in drawn coordinates.
        self._pointer: QPointF | None = None

    def abandon(self) -> None:
        self._draft = []

    def notes(self) -> list[str]:
        hint = DRAWING_HINTS.get(self.session.selection.tool)
        return [hint] if hint else []

    # The mouse and keys

    def press(self, pixel: QPointF) -> bool:
        if self.session.selection.tool not in DRAWING_HINTS:
            return False
        can_close = len(self._draft) >= _FEWEST_VERTICES
        if can_close and self._is_near(self._draft[0], pixel, GRIP_REACH):
            self._finish(np.array(self._draft))
        else:
            self._add_point(pixel, unless_within=CLICK_SLOP)
        self.hover(pixel)
        return True

    def drag(self, pixel: QPointF) -> None:
        self.hover(pixel)

    def release(self, pixel: QPointF, moved: bool) -> None:
        if self.session.selection.tool in ("rectangle", "ellipse") and self._draft:
            outline = self._outline(pixel)
            self._draft = []
            if moved:
                self._finish(outline)
            self.plot.redraw()

    def double_click(self, pixel: QPointF) -> bool:
        if self.session.selection.tool != "polygon":
            return False
        self._add_point(pixel, unless_within=GRIP_REACH)
        if len(self._draft) >= _FEWEST_VERTICES:
            self._finish(np.array(self._draft))
        return True

    def hover(self, pixel: QPointF | None) -> None:
        self._pointer = pixel
        if self._draft:
            self.plot.redraw()

    def key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._draft:
            self._finish(np.array(self._draft))
        elif key == Qt.Key.Key_Backspace and self.session.selection.tool != "select":
            del self._draft[-1:]
        elif not (key == Qt.Key.Key_Delete and self._draft):  # It must not reach the selection.
            return False
        return True

    # The shape so far

    def _add_point(self, pixel: QPointF, unless_within: float) -> None:
        """`unless_within` is pixels from the last point, so that a double click adds one."""
        repeats = self._draft and self._is_near(self._draft[-1], pixel, unless_within)
        if not repeats:
            self._draft.append(self.plot.to_values(pixel))

    def _is_near(self, point: Floats, pixel: QPointF, reach: float) -> bool:
        x, y = self.plot.to_pixels(point)
        return bool(np.hypot(x - pixel.x(), y - pixel.y()) <= reach)

    def _outline(self, pixel: QPointF | None) -> Floats:
        """The shape being drawn, with the mouse at `pixel`."""
        points = list(self._draft)
        if pixel:
            points.append(self.plot.to_values(pixel))
        tool = self.session.selection.tool
        if tool == "rectangle":
            return _rectangle(points[0], points[-1])
        if tool == "ellipse":
            return _ellipse(points[0], points[-1])
        return np.array(points)

    def paint(self, painter: QPainter) -> None:
        if not self._draft:
            return
        plot = self.plot
        outline = plot.to_pixels(self._outline(self._pointer))
        crosses = len(outline) > _FEWEST_VERTICES and not shapely.Polygon(outline).is_valid
        painter.setPen(pen(_CROSSING_COLOR if crosses else plot.ink, 1.5, DASHED))
        painter.setBrush(tinted(plot.ink, 0.06))
        painter.drawPolygon(polygon(outline))
        paint_vertices(plot, painter, plot.to_pixels(self._draft))

    # Adding it to the project

    def _finish(self, outline: Floats) -> None:
        session = self.session
        try:
            region = self.plot.plane.region(outline)
        except LithocubeError as error:  # The draft is kept, so that Backspace can mend it.
            session.notice.emit(f"{error.cause} Backspace takes a vertex back.")
            return
        self._draft = []
        change, where = self._addition(region)
        if session.edit(f"Draw {session.selection.tool}", change):
            rule = polygons_of(session.project).rules[where.rule]
            session.select(tool="select", target="new", region=where, code=rule.code)

    def _addition(self, region: Region) -> tuple[Change, Where]:
        """The edit that adds a region to what is chosen under Draw, and where it will lie."""
        target = self.session.selection.target
        selected = selected_where(self.session)
        scheme = as_polygons(self.session.scheme)
        rules = scheme.rules if scheme else ()
        if target == "rule" and selected:
            where = Where(selected.rule, len(rules[selected.rule].regions))
            return region_change(where, region), where

        def add_rule(project: Project) -> Project:
            if isinstance(target, int):
                code = target
            else:
                project, code = edits.add_class(project)
            return edits.add_rule(project, Rule(code, (region,)))

        return add_rule, Where(len(rules), 0)


def _rectangle(corner: Floats, opposite: Floats) -> Floats:
    x0, y0 = corner
    x1, y1 = opposite
    return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])


def _ellipse(corner: Floats, opposite: Floats) -> Floats:
    """The one that fills the box between two corners."""
    angles = np.linspace(0, 2 * np.pi, _ELLIPSE_VERTICES, endpoint=False)
    unit_circle = np.column_stack([np.cos(angles), np.sin(angles)])
    outline: Floats = (corner + opposite + unit_circle * (opposite - corner)) / 2
    return outline
