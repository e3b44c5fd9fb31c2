"""Arbitrary lines on the base map: they are drawn, picked and reshaped here."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter, QPen
from PyQt6.QtWidgets import QMenu

from lithocube.base.arrays import Floats
from lithocube.base.values import replace_at, without
from lithocube.gui.dialogs.section_lines import fill_lines_menu
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import DASHED, TagPlacer, pen, polygon
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.actions import add_action, guarded
from lithocube.gui.widgets.theme import tinted
from lithocube.project.section_lines import Point, SectionLine

SLICE_COLOR = "#e8590c"
_LONGEST_NAME = 20
_HINT = "Click along the line on the map. A double click ends it, and Esc drops it."

# In pixels.
_REACH = 6
_HANDLE_RADIUS = 3
_LINE_WIDTH = 2


class LineTool:
    """The map offers it each event first. True means that the event was for a line."""

    def __init__(self, plot: Canvas, feed: SeismicFeed) -> None:
        self._plot = plot
        self._feed = feed
        self._session = feed.session
        self._lines = feed.lines
        self._mouse: Point | None = None  # Where the next click of a draft would go.
        self._has_mouse = False
        self._dragged: int | None = None  # A point of the line on show.
        self._reshaped: tuple[Point, ...] = ()  # That line's points, during the drag.
        self._lines.drafted.connect(self._follow_draft)
        self._session.changed.connect(self._follow_lines)

    def _follow_draft(self) -> None:
        if self._lines.draft is None:
            self._plot.viewport().unsetCursor()
            self._plot.viewport().setToolTip("")
        else:
            self._plot.viewport().setCursor(Qt.CursorShape.CrossCursor)
            self._plot.viewport().setToolTip(_HINT)
            self._plot.setFocus()
            self._session.notice.emit(_HINT)
        self._plot.redraw()

    def _follow_lines(self) -> None:
        lines = self._session.project.section_lines
        if self._plot.memo.changed("arbitrary lines", lines, self._lines.shown):
            self._dragged = None
            self._plot.redraw()

    # Where things are

    def _is_by_line_numbers(self) -> bool:
        grid = self._feed.grid
        return grid is not None and not grid.has_coordinates

    def _pixels(self, points: Sequence[Point], by_line_numbers: bool) -> Floats:
        """[point, 2]; none if the map cannot place them."""
        on_map = np.array(points, np.float64).reshape(-1, 2)
        grid = self._feed.grid
        if by_line_numbers and grid:
            on_map = np.column_stack(grid.to_map(on_map[:, 1], on_map[:, 0]))
        elif by_line_numbers or self._is_by_line_numbers():
            return np.empty((0, 2))
        return self._plot.to_pixels(on_map)

    def _point_at(self, pixel: QPointF, by_line_numbers: bool) -> Point:
        """A click near a well's head is on that head."""
        point = self._plot.to_values(pixel)
        heads = self._well_heads()
        nearest = _nearest(self._plot.to_pixels(heads), pixel)
        x, y = point if nearest is None else heads[nearest]
        grid = self._feed.grid
        if by_line_numbers and grid:
            y, x = grid.to_lines(x, y)
        return round(float(x), 2), round(float(y), 2)

    def _well_heads(self) -> Floats:
        grid = self._feed.grid
        samples = self._session.samples

        def locate() -> Floats:
            if grid is None:
                return np.empty((0, 2))
            visible = [well for well in samples.wells if well.entry.visible]
            heads = [well.placement.locate(np.zeros(1)).lines_on(grid) for well in visible]
            points = np.array([grid.to_map(*head) for head in heads]).reshape(-1, 2)
            placed: Floats = points[np.isfinite(points).all(axis=1)]
            return placed

        return self._plot.memo.get("heads for lines", (samples, grid), locate)

    def _handle_at(self, pixel: QPointF) -> int | None:
        line = self._lines.shown
        return _nearest(self._pixels(line.points, line.by_line_numbers), pixel) if line else None

    def _leg_at(self, line: SectionLine, pixel: QPointF) -> int | None:
        pixels = self._pixels(line.points, line.by_line_numbers)
        legs = np.diff(pixels, axis=0)
        to_mouse = np.array([pixel.x(), pixel.y()]) - pixels[:-1]
        shares = (to_mouse * legs).sum(axis=1) / np.maximum((legs**2).sum(axis=1), 1e-12)
        return _nearest(pixels[:-1] + shares.clip(0, 1)[:, None] * legs, pixel)

    # The mouse and keys

    def press(self, pixel: QPointF) -> bool:
        self._has_mouse = self._take_press(pixel)
        return self._has_mouse

    def _take_press(self, pixel: QPointF) -> bool:
        draft = self._lines.draft
        if draft is not None:
            self._lines.set_draft((*draft, self._point_at(pixel, self._is_by_line_numbers())))
            return True
        if self._session.selection.tool == "pan":
            return False
        shown = self._lines.shown
        self._dragged = self._handle_at(pixel)
        if shown and (self._dragged is not None or self._leg_at(shown, pixel) is not None):
            self._reshaped = shown.points
            return True
        for line in self._session.project.section_lines:
            if self._leg_at(line, pixel) is not None:
                self._lines.show(line.name)
                return True
        return False

    def drag(self, pixel: QPointF) -> bool:
        line = self._lines.shown
        if line and self._dragged is not None:
            point = self._point_at(pixel, line.by_line_numbers)
            self._reshaped = replace_at(line.points, self._dragged, point)
            self._plot.redraw()
        return self._has_mouse

    def release(self, pixel: QPointF, moved: bool) -> None:
        self.drag(pixel)
        line = self._lines.shown
        was_dragged = moved and self._dragged is not None
        self._dragged = None
        self._has_mouse = False
        self._plot.redraw()
        if line and was_dragged:
            self._reshape("Move a line's point", line, self._reshaped)

    def double_click(self, pixel: QPointF) -> bool:
        """It ends a draft, or adds a point to the line on show."""
        if self._lines.draft is not None:
            self._finish(self._lines.draft)
            return True
        line = self._lines.shown
        leg = self._leg_at(line, pixel) if line else None
        if line is None or leg is None or self._handle_at(pixel) is not None:
            return False
        point = self._point_at(pixel, line.by_line_numbers)
        points = (*line.points[: leg + 1], point, *line.points[leg + 1 :])
        self._reshape("Add a point to a line", line, points)
        return True

    def hover(self, pixel: QPointF | None) -> None:
        self._mouse = None
        if self._lines.draft is not None:
            if pixel is not None:
                self._mouse = self._point_at(pixel, self._is_by_line_numbers())
            self._plot.redraw()

    def key(self, key: int) -> bool:
        draft = self._lines.draft
        if draft is None:
            return False
        if key == Qt.Key.Key_Escape:
            self._lines.set_draft(None)
        elif key == Qt.Key.Key_Backspace:
            self._lines.set_draft(draft[:-1])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish(draft)
        else:
            return False
        return True

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        line = self._lines.shown
        handle = self._handle_at(pixel)
        if line and handle is not None and len(line.points) > 2:
            points = without(line.points, handle)
            remove = partial(self._reshape, "Remove a line's point", line, points)
            add_action(menu, "Remove this point", remove)
        fill_lines_menu(menu, self._plot, self._feed)
        menu.addSeparator()

    def _finish(self, draft: tuple[Point, ...]) -> None:
        """With only one point so far, the drawing goes on."""
        if len(set(draft)) < 2:
            return
        self._lines.set_draft(None)

        def add() -> None:
            self._lines.add(SectionLine(self._lines.free_name(), draft, self._is_by_line_numbers()))

        guarded(self._plot, add)()

    def _reshape(self, label: str, line: SectionLine, points: tuple[Point, ...]) -> None:
        guarded(self._plot, partial(self._lines.reshape, label, line, points))()

    # Painting

    def paint(self, painter: QPainter) -> None:
        """Call it before anything is named, so that no line strikes through a name."""
        plot = self._plot
        for line, pixels in self._placed_lines():
            if line is self._lines.shown:
                self._paint_line(painter, pixels, pen(SLICE_COLOR, _LINE_WIDTH), not plot.exporting)
            else:
                self._paint_line(painter, pixels, pen(tinted(plot.ink, 0.7), 1, DASHED), False)
        if self._lines.draft is not None and not plot.exporting:
            self._paint_draft(painter, self._lines.draft)

    def name_lines(self, tags: TagPlacer) -> None:
        """Each name is at its line's start, where the distance is zero."""
        for line, pixels in self._placed_lines():
            x, y = pixels[0]
            color = SLICE_COLOR if line is self._lines.shown else self._plot.ink
            tags.place_beside(line.name[:_LONGEST_NAME], color, x, y, gap=5)

    def _placed_lines(self) -> Iterator[tuple[SectionLine, Floats]]:
        for line in self._session.project.section_lines:
            is_dragged = line is self._lines.shown and self._dragged is not None
            points = self._reshaped if is_dragged else line.points
            pixels = self._pixels(points, line.by_line_numbers)
            if len(pixels):
                yield line, pixels

    def _paint_draft(self, painter: QPainter, draft: tuple[Point, ...]) -> None:
        points = (*draft, self._mouse) if self._mouse else draft
        pixels = self._pixels(points, self._is_by_line_numbers())
        self._paint_line(painter, pixels, pen(SLICE_COLOR, _LINE_WIDTH, DASHED), True)

    def _paint_line(self, painter: QPainter, pixels: Floats, stroke: QPen, handles: bool) -> None:
        painter.setPen(stroke)
        painter.drawPolyline(polygon(pixels))
        if handles:
            painter.setPen(pen(SLICE_COLOR, 1.2))
            painter.setBrush(self._plot.paper)
            for x, y in pixels.tolist():
                painter.drawEllipse(QPointF(x, y), _HANDLE_RADIUS, _HANDLE_RADIUS)


def _nearest(pixels: Floats, mouse: QPointF) -> int | None:
    """Which of [point, 2] is within reach of the mouse."""
    distances = np.hypot(pixels[:, 0] - mouse.x(), pixels[:, 1] - mouse.y())
    return int(distances.argmin()) if distances.size and distances.min() <= _REACH else None
