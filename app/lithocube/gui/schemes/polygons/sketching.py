"""What the tools that draw have in common: a draft of snapped points, and how it is shown."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.drawing import DASHED, line_path, pen
from lithocube.gui.schemes.polygons.magnet import Magnet, paint_catch
from lithocube.gui.schemes.polygons.regions import shown_regions
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.schemes.tool import MouseTool
from lithocube.gui.state.selection import Tool
from lithocube.schemes.polygons.shapes import Point

_LINE_WIDTH = 1.5  # Pixels.
_HALO_WIDTH = 3.5


class Sketching(MouseTool):
    """A subclass takes the mouse while one of the tools in its `hints` is chosen."""

    hints: ClassVar[Mapping[Tool, str]]

    def __init__(self, plot: Surface) -> None:
        super().__init__(plot)
        self.draft: list[Point] = []  # In data units, so that a snapped point stays exact.
        self.pointer: QPointF | None = None

    @property
    def is_chosen(self) -> bool:
        return self.session.selection.tool in self.hints

    def finish(self) -> None:
        """Put the draft into the project, or say why it cannot be."""

    def abandon(self) -> None:
        self.draft = []

    def notes(self) -> list[str]:
        return [self.hints[self.session.selection.tool]] if self.is_chosen else []

    def hover(self, pixel: QPointF | None) -> None:
        self.pointer = pixel
        if self.is_chosen:
            self.plot.redraw()

    def drag(self, pixel: QPointF) -> None:
        self.hover(pixel)

    def key(self, key: int) -> bool:
        if not self.is_chosen:
            return False
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.draft:
            self.finish()
        elif key == Qt.Key.Key_Backspace:
            del self.draft[-1:]
        elif not (key == Qt.Key.Key_Delete and self.draft):  # It must not reach the selection.
            return False
        return True

    # Points

    @property
    def magnet(self) -> Magnet:
        plot = self.plot
        regions = [shown.region for shown in shown_regions(plot)]
        return plot.memo.get("magnet", (regions, plot.frame), lambda: Magnet(plot, regions))

    def point_at(self, pixel: QPointF) -> Point:
        return self.magnet.snapped(self.plot.to_values(pixel))

    def add_point(self, pixel: QPointF, unless_within: float) -> None:
        """`unless_within` is pixels from the last point, so that a double click adds one."""
        point = self.point_at(pixel)
        last = self.draft[-1] if self.draft else None
        if last is None or not (point == last or self.is_near(last, pixel, unless_within)):
            self.draft.append(point)

    def is_near(self, point: Point, pixel: QPointF, reach: float) -> bool:
        ((x, y),) = self.pixels_of([point])
        return bool(np.hypot(x - pixel.x(), y - pixel.y()) <= reach)

    def draft_to_pointer(self) -> list[Point]:
        return [*self.draft, self.point_at(self.pointer)] if self.pointer else self.draft

    def pixels_of(self, points: list[Point]) -> Floats:
        return self.plot.to_pixels(self.plot.plane.drawn_points(points))

    # Painting

    def paint_line(self, painter: QPainter, pixels: Floats, color: str | QColor) -> None:
        path = line_path(pixels[:, 0], pixels[:, 1])
        painter.strokePath(path, pen(self.plot.paper, _HALO_WIDTH))
        painter.strokePath(path, pen(color, _LINE_WIDTH, DASHED))

    def paint_snap(self, painter: QPainter) -> None:
        """Ring the point that a click would snap to."""
        if self.pointer is not None:
            catch = self.magnet.catch(self.plot.to_values(self.pointer).reshape(1, 2))
            if catch:
                paint_catch(self.plot, painter, catch.point)
