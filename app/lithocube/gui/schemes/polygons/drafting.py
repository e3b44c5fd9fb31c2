"""Drawing a new polygon, box, ellipse or loop. With another kind of scheme active, it works too."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import ClassVar

import numpy as np
import shapely
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.gui.plotting.canvas import CLICK_SLOP
from lithocube.gui.plotting.drawing import polygon
from lithocube.gui.schemes.polygons.grips import GRIP_REACH, paint_vertices
from lithocube.gui.schemes.polygons.offers import offer_for
from lithocube.gui.schemes.polygons.regions import (
    Where,
    polygons_of,
    region_change,
    selected_where,
    with_welded_regions,
)
from lithocube.gui.schemes.polygons.sketching import Sketching
from lithocube.gui.state.first_colors import keep_colors
from lithocube.gui.state.selection import Tool
from lithocube.gui.widgets.theme import tinted
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.polygons.freehand import tidy_outline
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.polygons.shapes import Point, Region, Rule

_FEWEST_VERTICES = 3
_ELLIPSE_VERTICES = 32
_CROSSING_COLOR = "#e02020"


class _Drafting(Sketching):
    """A tool whose draft becomes a new polygon."""

    def outline(self) -> list[Point]:
        """The shape so far, with the mouse where it is."""
        return self.draft_to_pointer()

    def notes(self) -> list[str]:
        notes = super().notes()
        if self.draft and self.session.selection.target == "new":
            with suppress(LithocubeError):  # It is no polygon yet.
                if offer := offer_for(self.plot, self.plot.plane.through(self.outline())):
                    notes.append(f"It will be {offer.in_words(self.session.project)}.")
        return notes

    def paint_outline(self, painter: QPainter, warn_of_crossing: bool = True) -> None:
        plot = self.plot
        pixels = self.pixels_of(self.outline())
        crosses = len(pixels) > _FEWEST_VERTICES and not shapely.Polygon(pixels).is_valid
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tinted(plot.ink, 0.06))
        painter.drawPolygon(polygon(pixels))
        color = _CROSSING_COLOR if crosses and warn_of_crossing else plot.ink
        self.paint_line(painter, np.vstack([pixels, pixels[:1]]), color)

    def region_beside_neighbours(self, vertices: list[Point]) -> Region:
        """It follows the neighbours that it runs along, unless it would then cross itself."""
        plane = self.plot.plane
        as_drawn = plane.through(vertices)
        try:
            return plane.through(self.magnet.traced(vertices))
        except LithocubeError:
            return as_drawn

    def add(self, region: Region) -> None:
        """To what is chosen under Draw, as one undo step."""
        session = self.session
        target = session.selection.target
        offer = offer_for(self.plot, region) if target == "new" else None
        code = target if isinstance(target, int) else None
        where = self._place_for_region()
        change = partial(_with_region, region, where, offer.code if offer else code)
        self.draft = []
        keep_colors(session)
        if not session.edit(f"Draw {session.selection.tool}", change):
            return
        rule = polygons_of(session.project).rules[where.rule]
        session.select(tool="select", target="new", region=where, code=rule.code)
        if offer:
            words = offer.in_words(session.project)
            session.notice.emit(f"It is {words}. Right-click it for another class.")

    def _place_for_region(self) -> Where:
        """The end of the selected rule, if that is the target, or else a rule of its own."""
        selected = selected_where(self.session)
        scheme = as_polygons(self.session.scheme)
        rules = scheme.rules if scheme else ()
        if self.session.selection.target == "rule" and selected:
            return Where(selected.rule, len(rules[selected.rule].regions))
        return Where(len(rules), 0)


def _with_region(region: Region, where: Where, code: int | None, project: Project) -> Project:
    """A rule that is new is of the class `code`, or of a new class."""
    if where.position > 0:
        project = region_change(where, region)(project)
    else:
        if code is None:
            project, code = edits.add_class(project)
        project = edits.add_rule(project, Rule(code, (region,)))
    return with_welded_regions(project, {where: region})


class PolygonDrawing(_Drafting):
    hints: ClassVar[Mapping[Tool, str]] = {
        "polygon": (
            "Click to add a vertex; with Ctrl it does not snap. Double-click or Enter closes, "
            "Backspace takes one back, Esc cancels."
        )
    }

    def press(self, pixel: QPointF) -> bool:
        if not self.is_chosen:
            return False
        if len(self.draft) >= _FEWEST_VERTICES and self._is_back_at_start(pixel):
            self.finish()
        else:
            self.add_point(pixel, unless_within=CLICK_SLOP)
        self.hover(pixel)
        return True

    def _is_back_at_start(self, pixel: QPointF) -> bool:
        first = self.draft[0]
        return self.is_near(first, pixel, GRIP_REACH) or self.point_at(pixel) == first

    def double_click(self, pixel: QPointF) -> bool:
        if not self.is_chosen:
            return False
        self.add_point(pixel, unless_within=GRIP_REACH)
        if len(self.draft) >= _FEWEST_VERTICES:
            self.finish()
        return True

    def finish(self) -> None:
        try:
            region = self.region_beside_neighbours(self.draft)
        except LithocubeError as error:  # The draft is kept, so that Backspace can mend it.
            self.session.notice.emit(f"{error.cause} Backspace takes a vertex back.")
        else:
            self.add(region)

    def paint(self, painter: QPainter) -> None:
        if self.draft:
            self.paint_outline(painter)
            paint_vertices(self.plot, painter, self.pixels_of(self.draft))
        if self.is_chosen:
            self.paint_snap(painter)


class _Dragged(_Drafting):
    """A shape that is made in one drag."""

    def region(self) -> Region:
        return self.plot.plane.through(self.outline())

    def press(self, pixel: QPointF) -> bool:
        if self.is_chosen:
            self.draft = [self.point_at(pixel)]
            self.hover(pixel)
        return self.is_chosen

    def release(self, pixel: QPointF, moved: bool) -> None:
        self.drag(pixel)
        if self.draft and (moved or len(self.draft) > _FEWEST_VERTICES):  # A loop ends near home.
            try:
                self.add(self.region())
            except LithocubeError as error:
                self.session.notice.emit(str(error))
        self.abandon()

    def unsnapped(self, pixel: QPointF) -> Point:
        (point,) = self.plot.plane.data_points(self.plot.to_values(pixel).reshape(1, 2))
        return point


class BoxDrawing(_Dragged):
    hints: ClassVar[Mapping[Tool, str]] = {
        "rectangle": "Drag from corner to corner.",
        "ellipse": "Drag from corner to corner.",
    }

    @property
    def _is_ellipse(self) -> bool:
        return self.session.selection.tool == "ellipse"

    def point_at(self, pixel: QPointF) -> Point:
        """The corners of an ellipse's box are not on the ellipse."""
        return self.unsnapped(pixel) if self._is_ellipse else super().point_at(pixel)

    def outline(self) -> list[Point]:
        points = self.draft_to_pointer()
        if self._is_ellipse:
            plane = self.plot.plane
            corners = plane.drawn_points(points)
            return list(plane.data_points(_ellipse(corners[0], corners[-1])))
        x0, y0 = points[0]
        x1, y1 = points[-1]
        return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]

    def paint(self, painter: QPainter) -> None:
        if self.draft:
            self.paint_outline(painter)
        if self.is_chosen and not self._is_ellipse:
            self.paint_snap(painter)


def _ellipse(corner: Floats, opposite: Floats) -> Floats:
    """The one that fills the box between two corners."""
    angles = np.linspace(0, 2 * np.pi, _ELLIPSE_VERTICES, endpoint=False)
    unit_circle = np.column_stack([np.cos(angles), np.sin(angles)])
    outline: Floats = (corner + opposite + unit_circle * (opposite - corner)) / 2
    return outline


class Lasso(_Dragged):
    hints: ClassVar[Mapping[Tool, str]] = {
        "lasso": "Hold the button down and go round the samples. Esc cancels."
    }

    def point_at(self, pixel: QPointF) -> Point:
        """Only the few vertices that are left of the loop snap."""
        return self.unsnapped(pixel)

    def drag(self, pixel: QPointF) -> None:
        if self.draft:
            self.add_point(pixel, unless_within=CLICK_SLOP)
        self.hover(pixel)

    def outline(self) -> list[Point]:
        return self.draft

    def region(self) -> Region:
        plot = self.plot
        corners = tidy_outline(self.pixels_of(self.draft))
        drawn = np.array([plot.to_values(QPointF(x, y)) for x, y in corners.tolist()])
        snapped = dict.fromkeys(self.magnet.snapped(corner) for corner in drawn)
        try:
            return self.region_beside_neighbours(list(snapped))
        except LithocubeError:  # Snapping has folded it.
            return plot.plane.region(drawn)

    def paint(self, painter: QPainter) -> None:
        if self.draft:
            self.paint_outline(painter, warn_of_crossing=False)
