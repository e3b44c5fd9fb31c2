"""Logs, reflectivity, synthetic, seismic and residual on one time axis. A drag shifts the well."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.base.values import Range, replace
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import DASHED, LEFT, RIGHT, TagPlacer, draw_text, pen
from lithocube.gui.plotting.items import Curves
from lithocube.gui.views.tie.feed import TieFeed
from lithocube.gui.views.tie.job import Shown
from lithocube.gui.views.tie.tracks import (
    Layout,
    Track,
    comparison_lines,
    lay_out,
    neighbour_lines,
    well_lines,
)
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.theme import tinted
from lithocube.inversion.ties.scan import SHIFT_STEP
from lithocube.project.view import Window
from lithocube.rockphysics.guides import round_levels
from lithocube.rockphysics.unit_system import LENGTH
from lithocube.workflows.ties.verdicts import stack_title

NOTHING_TIED = "Data > Tie wells shows a well's synthetic beside the seismic."
_ACROSS = (0.0, 1.0)  # The limits of x, which never zooms.
_TIME_MARGIN = 30.0  # ms above and below the window.
_HEADER_LINES = 3
_DEPTH_MARGIN = 54  # Pixels.
_PIXELS_A_DEPTH = 55
_TICK = 4
_LONGEST_TOP_NAME = 24
_STEP_OF_KEY: dict[int, float] = {Qt.Key.Key_Up: -SHIFT_STEP, Qt.Key.Key_Down: SHIFT_STEP}


class TiePlot(Canvas):
    def __init__(self, feed: TieFeed) -> None:
        super().__init__()
        self._feed = feed
        self._zoom: Range | None = None
        self._grabbed: tuple[float, float] | None = None  # The time pressed, and the shift then.
        self.use_time_tracks()

        self._neighbours = self.add(Curves(cached=True))
        self._moving = self.add(Curves())
        feed.changed.connect(self._follow)

    def _follow(self) -> None:
        header = _HEADER_LINES * self.fontMetrics().height()
        self.set_margins(top=header, right=_DEPTH_MARGIN, bottom=6)
        shown = self._feed.shown
        if shown is not None:
            # The axis stays still as the well moves, so that a drag is seen to move it.
            if self.memo.changed("well", shown.name, shown.survey.settings.window, _extent(shown)):
                self._zoom = None
            self._zoom = self._zoom or _fitted_times(shown)
            self.set_limits((_ACROSS, self._zoom))
        self.redraw()

    def remember_limits(self, limits: Window | None) -> None:
        self._zoom = limits[1] if limits else None
        self._follow()

    def empty_hint(self) -> str:
        return "" if self._feed.shown else NOTHING_TIED

    def track_layout(self, shown: Shown) -> Layout:
        return self.memo.get("layout", (shown,), partial(lay_out, shown))

    def update_items(self) -> None:
        shown = self._feed.shown
        if shown is None:
            return
        layout = self.track_layout(shown)
        comparison = self._feed.comparison(shown)
        if self.memo.changed("neighbours", shown, self.ink):
            self._neighbours.set_lines(neighbour_lines(shown, layout, self.ink))
        if self.memo.changed("moving", comparison, self.ink):
            lines = well_lines(shown, layout, comparison.shift, self.ink)
            self._moving.set_lines(lines + comparison_lines(shown, layout, comparison, self.ink))

    # What is painted over the lines

    def paint_plot(self, painter: QPainter) -> None:
        shown = self._feed.shown
        if shown is None:
            return
        self._dim_outside_window(painter, shown)
        self._paint_tops(painter, shown)

    def _dim_outside_window(self, painter: QPainter, shown: Shown) -> None:
        z = shown.well.record.z
        outside = np.pad(~self._feed.comparison(shown).window, 1, constant_values=True)
        changes = np.flatnonzero(np.diff(outside))
        rows = [self._row(time) for time in z.at(changes) - z.step / 2]
        area = self.area
        edges = np.clip([area.top(), *rows, area.bottom()], area.top(), area.bottom())
        for top, base in edges.reshape(-1, 2):
            band = QRectF(area.left(), top, area.width(), base - top)
            painter.fillRect(band, tinted(self.paper, 0.5))
            painter.fillRect(band, tinted(self.ink, 0.07))

    def _paint_tops(self, painter: QPainter, shown: Shown) -> None:
        tops = shown.depths.tops
        times = shown.depths.time_at(np.array([top.md for top in tops])) + self._feed.shift
        tags = TagPlacer(painter, self.area, self.paper)
        for top, time in zip(tops, times, strict=True):
            row = self._row(time)
            if self.area.top() < row < self.area.bottom():
                painter.setPen(pen(tinted(self.ink, 0.5), style=DASHED))
                painter.drawLine(QLineF(self.area.left(), row, self.area.right(), row))
                lifted = row - painter.fontMetrics().height() / 2 - 1
                tags.place_beside(
                    top.name[:_LONGEST_TOP_NAME], self.ink, self.area.left(), lifted, 1
                )

    def paint_margins(self, painter: QPainter) -> None:
        shown = self._feed.shown
        if shown is None:
            return
        layout = self.track_layout(shown)
        comparison = self._feed.comparison(shown)
        for track in layout.tracks:
            self._paint_header(painter, track)
        painter.setPen(pen(self.faint_ink))
        for track in layout.tracks[1:]:
            x = self._pixel_across(track.left)
            painter.drawLine(QLineF(x, 0, x, self.area.bottom()))
        remarks = (
            (layout.synthetic, 1, shown.name),
            (layout.synthetic, 2, f"{comparison.shift:g} ms, {shown.survey.phase:g}°"),
            (layout.seismic, 1, stack_title(shown.angle)),
            (layout.seismic, 2, f"correlation {comparison.correlations[shown.stack]:.2f}"),
        )
        for track, line, text in remarks:
            draw_text(painter, self._header_line(track, line), text, self.ink)
        self._paint_depths(painter, shown)

    def _paint_header(self, painter: QPainter, track: Track) -> None:
        draw_text(painter, self._header_line(track, 0), track.title, self.ink)
        draw_text(painter, self._header_line(track, 1), track.unit, self.ink)
        if track.scale is None:
            return
        low, high = (f"{end:.3g}" if abs(end) >= 1 else f"{end:.2g}" for end in track.scale)
        box = self._header_line(track, 2)
        if painter.fontMetrics().horizontalAdvance(f"{low} {high}") <= box.width():
            draw_text(painter, box, low, self.ink, LEFT)
            draw_text(painter, box, high, self.ink, RIGHT)

    def _header_line(self, track: Track, line: int) -> QRectF:
        height = (self.area.top() - 2) / _HEADER_LINES
        left = self._pixel_across(track.left) + 3
        return QRectF(left, 1 + line * height, self._pixel_across(track.right) - 3 - left, height)

    def _paint_depths(self, painter: QPainter, shown: Shown) -> None:
        """Round measured depths, at the times that they have."""
        units = self._feed.session.units
        depths = shown.depths
        shift = self._feed.shift
        right = self.area.right()
        height = painter.fontMetrics().height()
        title = QRectF(right + 2, self.area.top() - 1.5 * height, _DEPTH_MARGIN - 2, height)
        draw_text(painter, title, units.title("MD", LENGTH), self.ink, LEFT)

        in_view = np.interp(np.array(self.limits[1]) - shift, depths.times, depths.md)
        top, base = units.shown(in_view, LENGTH)
        if base <= top:
            return
        last_row = -np.inf
        for depth in round_levels((top, base), int(self.area.height() / _PIXELS_A_DEPTH) + 1):
            row = self._row(depths.time_at(units.stored(np.array([depth]), LENGTH))[0] + shift)
            if row > last_row + height:  # Depths crowd where a well flattens out.
                painter.setPen(pen(tinted(self.ink, 0.6)))
                painter.drawLine(QLineF(right, row, right + _TICK, row))
                box = QRectF(right + _TICK + 2, row - height / 2, _DEPTH_MARGIN - _TICK, height)
                draw_text(painter, box, f"{depth:.6g}", self.ink, LEFT)
                last_row = row

    def _row(self, time: float) -> float:
        return float(self.to_pixels((0, time))[1])

    def _pixel_across(self, x: float) -> float:
        return float(self.to_pixels((x, 0))[0])

    # What belongs to the well moves with the mouse. A drag on the seismic pans.

    def _is_on_well(self, pixel: QPointF | None) -> bool:
        shown = self._feed.shown
        if shown is None or pixel is None:
            return False
        return bool(self.to_values(pixel)[0] < self.track_layout(shown).synthetic.right)

    def hover(self, pixel: QPointF | None) -> None:
        shapes = Qt.CursorShape
        self.viewport().setCursor(
            shapes.SizeVerCursor if self._is_on_well(pixel) else shapes.ArrowCursor
        )

    def press(self, pixel: QPointF) -> bool:
        if not self._is_on_well(pixel):
            return False
        self._grabbed = (float(self.to_values(pixel)[1]), self._feed.shift)
        return True

    def drag(self, pixel: QPointF) -> None:
        if self._grabbed is not None:
            pressed_time, shift = self._grabbed
            steps = round((float(self.to_values(pixel)[1]) - pressed_time) / SHIFT_STEP)
            self._feed.drag_to(shift + steps * SHIFT_STEP)

    def release(self, pixel: QPointF, moved: bool) -> None:
        if moved and self._grabbed is not None:
            self.drag(pixel)
            self._feed.set_shift(self._feed.shift)
        self._drop()

    def _drop(self) -> None:
        self._grabbed = None
        self._feed.drag_to(None)

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self._drop()
        elif key in _STEP_OF_KEY and self._feed.shown and self._grabbed is None:
            self._feed.set_shift(self._feed.shift + _STEP_OF_KEY[key])
        else:
            return False
        return True

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        shown = self._feed.shown
        if shown is None:
            return
        time = round(float(self.to_values(pixel)[1]))
        z = shown.well.record.z
        window = shown.survey.settings.window
        top, base = window or (z.start, z.stop)
        if time < base:
            add_action(menu, f"Start the window at {time} ms", partial(self._keep_to, (time, base)))
        if time > top:
            add_action(menu, f"End the window at {time} ms", partial(self._keep_to, (top, time)))
        if window is not None:
            add_action(menu, "Use the whole of the logs", partial(self._keep_to, None))

    def _keep_to(self, window: Range | None) -> None:
        tie = self._feed.session.committed.tie
        self._feed.set_settings("Change the tie's window", replace(tie, window=window))


def _extent(shown: Shown) -> tuple[int, int]:
    """Of the logs before any shift, in whole ms."""
    z = shown.well.record.logs.z
    return round(z.start), round(z.stop)


def _fitted_times(shown: Shown) -> Range:
    times = shown.well.record.z.values[shown.well.comparison.window]
    return float(times[0]) - _TIME_MARGIN, float(times[-1]) + _TIME_MARGIN
