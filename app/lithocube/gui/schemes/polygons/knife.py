"""The Cut tool: a line across a polygon splits it in two."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar, NamedTuple

import shapely
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QPainter

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.gui.plotting.canvas import CLICK_SLOP
from lithocube.gui.schemes.polygons.grips import GRIP_REACH, paint_vertices
from lithocube.gui.schemes.polygons.offers import offer_for
from lithocube.gui.schemes.polygons.regions import (
    ShownRegion,
    Where,
    polygons_of,
    shown_regions,
    with_welded_regions,
)
from lithocube.gui.schemes.polygons.sketching import Sketching
from lithocube.gui.state.selection import Tool
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.polygons.cutting import halves, is_cut_by
from lithocube.schemes.polygons.shapes import Point, Region


class _Split(NamedTuple):
    kept: Region  # It stays in the polygon's rule.
    parted: Region  # It gets a rule of its own, next in priority.
    code: int | None  # Of the parted half; None for a new class.


class Knife(Sketching):
    hints: ClassVar[Mapping[Tool, str]] = {
        "cut": (
            "Drag a line across a polygon. For a bent line, click along it and double-click to "
            "end. Esc cancels."
        )
    }

    def press(self, pixel: QPointF) -> bool:
        if self.is_chosen:
            self.add_point(pixel, unless_within=CLICK_SLOP)
            self.hover(pixel)
        return self.is_chosen

    def release(self, pixel: QPointF, moved: bool) -> None:
        if moved and len(self.draft) == 1:
            self.add_point(pixel, unless_within=GRIP_REACH)
            self.finish()

    def double_click(self, pixel: QPointF) -> bool:
        if self.is_chosen:
            self.add_point(pixel, unless_within=GRIP_REACH)
            self.finish()
        return self.is_chosen

    def paint(self, painter: QPainter) -> None:
        if self.draft:
            self.paint_line(painter, self.pixels_of(self.draft_to_pointer()), self.plot.ink)
            paint_vertices(self.plot, painter, self.pixels_of(self.draft))
        if self.is_chosen:
            self.paint_snap(painter)

    def finish(self) -> None:
        if len(self.draft) < 2:
            return
        session = self.session
        line = self.draft
        self.abandon()
        self.plot.redraw()
        try:
            victim = self._polygon_cut_by(line)
            split = self._split(victim, *halves(victim.region, line))
        except LithocubeError as error:
            session.notice.emit(str(error))
            return
        if session.edit("Cut polygon", partial(_with_split, victim.where, split)):
            parted = _parted_place(victim.where)
            code = polygons_of(session.project).rules[parted.rule].code
            session.select(tool="select", target="new", region=parted, code=code)
            name = session.project.class_names()[code]
            session.notice.emit(f"The part cut off is {name}. Right-click it for another class.")

    def _polygon_cut_by(self, line: list[Point]) -> ShownRegion:
        """Of several, the selected one, or else the one that holds most of the line."""
        crossed = [shown for shown in shown_regions(self.plot) if is_cut_by(shown.region, line)]
        require(crossed, "That line goes right through no polygon.", "Draw it from side to side.")
        blade = shapely.LineString(self.pixels_of(line))

        def claim(shown: ShownRegion) -> tuple[bool, float]:
            shape = shapely.make_valid(shapely.Polygon(self.plot.to_pixels(shown.region.drawn())))
            is_selected = shown.where == self.session.selection.region
            return is_selected, shapely.intersection(shape, blade).length

        return max(crossed, key=claim)

    def _split(self, victim: ShownRegion, larger: Region, smaller: Region) -> _Split:
        """The larger half keeps the class, unless the labels say that it is the smaller's."""
        own = victim.rule.code
        of_larger = self._label_of(larger)
        of_smaller = self._label_of(smaller)
        if of_smaller == own and of_larger != own:
            split = _Split(smaller, larger, of_larger)
        else:
            split = _Split(larger, smaller, None if of_smaller == own else of_smaller)
        target = self.session.selection.target
        return split._replace(code=target) if isinstance(target, int) else split

    def _label_of(self, region: Region) -> int | None:
        offer = offer_for(self.plot, region)
        return offer.code if offer else None


def _parted_place(where: Where) -> Where:
    return Where(where.rule + 1, where.position)


def _with_split(where: Where, split: _Split, project: Project) -> Project:
    """Both halves keep the rule's zone and its regions on other axes."""
    code = split.code
    if code is None:
        project, code = edits.add_class(project)
    scheme = polygons_of(project)
    rule = scheme.rules[where.rule]
    parted = _parted_place(where)
    rules = (*scheme.rules[: parted.rule], replace(rule, code=code), *scheme.rules[parted.rule :])
    project = edits.change_scheme(project, replace(scheme, rules=rules))
    return with_welded_regions(project, {where: split.kept, parted: split.parted})
