"""The gathers side by side, and the stacks after them. A click or a drag picks a time."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import DASHED, TagPlacer, draw_text, pen, text_box
from lithocube.gui.views.modelling.shown import STACKS, ShownModel, case_color, case_title
from lithocube.gui.views.modelling.wiggles import Spread, Trace, critical_boxes, paint_trace
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window

CRITICAL_COLOR = "#9a60d0"
_SCALING_ANGLE = 30  # Degrees. Wider angles can be so strong that they would flatten the rest.
_STRONGEST_SWING = 1.3  # In spaces between traces, of the strongest reflection up to that angle.
_FAINTEST_SCALE = 0.01  # A reflection coefficient. Rounding errors must not be blown up.
_TIME_MARGIN = 0.02  # Of the modelled times, above and below them.
_KEY_STEPS: dict[int, float] = {Qt.Key.Key_Up: -1.0, Qt.Key.Key_Down: 1.0}  # ms
_LONGEST_TOP_NAME = 32
_TOP_NAME_LIFT = 8  # Pixels above its line.


class GatherPlot(Canvas):
    """y is two-way time. Each track takes one unit of x."""

    def __init__(self, shown: ShownModel) -> None:
        super().__init__()
        self._shown = shown
        self._session = shown.session
        self.box.invertY(True)
        self.box.setMouseEnabled(x=False, y=True)
        self.getPlotItem().hideAxis("bottom")
        self.set_titles("", "Two-way time (ms)")
        self._pick = self.add(pg.InfiniteLine(angle=0))

    def empty_hint(self) -> str:
        return self._shown.hint()

    def tracks(self) -> list[str]:
        cases = list(self._shown.gathers)
        return [*cases, STACKS] if self._shown.stacks else cases

    def spread(self) -> Spread:
        return Spread.fitting(self._shown.widest_angle, self.frame.x_scale)

    def follow(self) -> None:
        line = self.fontMetrics().height()
        self.set_margins(top=line + 2, right=6, bottom=2 * line + 2)
        if not self.empty_hint():
            self.set_limits(((0, len(self.tracks())), self._times_in_view()))
        self.redraw()

    def _times_in_view(self) -> Range:
        """A zoom that was made on another well may miss this one."""
        top, base = self._shown.extent
        zoom = self._session.view.modelling.times
        if zoom and zoom[0] < base and zoom[1] > top:
            return zoom
        margin = (base - top) * _TIME_MARGIN
        return top - margin, base + margin

    def remember_limits(self, limits: Window | None) -> None:
        self._session.set_part("modelling", times=limits[1] if limits else None)

    # Painting

    def update_items(self) -> None:
        self._pick.setPen(ACCENT, width=2 * self.devicePixelRatioF())
        self._pick.setValue(self._shown.time)

    def paint_plot(self, painter: QPainter) -> None:
        shown = self._shown
        depends = (shown.gathers, shown.stacks, self.spread(), self._session.well)
        self.cached(painter, "tracks", depends, self._paint_tracks)

    def _paint_tracks(self, painter: QPainter) -> None:
        spread = self.spread()
        gain = _STRONGEST_SWING / self._strongest_in_view()
        for track, (case, gather) in enumerate(self._shown.gathers.items()):
            for box in critical_boxes(self, gather, track, spread):
                painter.fillRect(box, tinted(CRITICAL_COLOR, 0.35))
            for angle in spread.angles[spread.angles <= gather.angles[-1]]:
                amplitudes = gather.traces[np.searchsorted(gather.angles, angle)]
                trace = Trace(spread.x(track, angle), gather.z, gain * amplitudes)
                paint_trace(self, painter, trace, spread.space, case_color(self, case))
        if stacks := self._shown.stacks:
            track = self.tracks().index(STACKS)
            for angle, amplitudes in zip(stacks.angles, stacks.fine_traces, strict=True):
                trace = Trace(spread.x(track, angle), stacks.fine_z, gain * amplitudes)
                paint_trace(self, painter, trace, spread.space, case_color(self, STACKS))
        self._paint_dividers(painter)
        self._paint_tops(painter)

    def _strongest_in_view(self) -> float:
        """One scale serves every track."""
        strongest = _FAINTEST_SCALE
        for gather in self._shown.gathers.values():
            in_view = gather.traces[
                gather.angles <= _SCALING_ANGLE, gather.z.between(self.limits[1])
            ]
            strongest = float(np.nanmax(np.abs(in_view), initial=strongest))
        return strongest

    def _paint_dividers(self, painter: QPainter) -> None:
        painter.setPen(pen(self.faint_ink))
        for track in range(1, len(self.tracks())):
            x = self._pixel_of(track)
            painter.drawLine(QLineF(x, self.area.top(), x, self.area.bottom()))

    def _paint_tops(self, painter: QPainter) -> None:
        well = self._session.well
        if well is None:
            return
        area = self.area
        tags = TagPlacer(painter, area, self.paper)
        for top in well.tops:
            time = np.interp(top.md, well.logs.md, well.logs.position.twt, np.nan, np.nan)
            if np.isfinite(time):
                _, y = self.to_pixels((0, time))
                painter.setPen(pen(tinted(self.ink, 0.6), style=DASHED))
                painter.drawLine(QLineF(area.left(), y, area.right(), y))
                name = top.name[:_LONGEST_TOP_NAME]
                tags.place_beside(name, self.ink, area.right(), y - _TOP_NAME_LIFT, gap=1)

    def paint_margins(self, painter: QPainter) -> None:
        area = self.area
        line = self.fontMetrics().height()
        for track, case in enumerate(self.tracks()):
            header = QRectF(self._pixel_of(track), area.top() - line, self.frame.x_scale, line)
            draw_text(painter, header, case_title(case), case_color(self, case))
        self._paint_angles(painter, area.bottom() + line / 2 + 1)
        title = QRectF(area.left(), area.bottom() + line, area.width(), line)
        draw_text(painter, title, "Angle of incidence (°)", self.ink)

    def _paint_angles(self, painter: QPainter, y: float) -> None:
        """Each track has the same labels: as many as keep apart."""
        spread = self.spread()
        room = 1.3 * text_box(painter, QPointF(), "00").width()
        stride = int(room // (spread.space * self.frame.x_scale)) + 1
        stacks = self._shown.stacks
        for track, case in enumerate(self.tracks()):
            angles = stacks.angles if stacks and case == STACKS else spread.angles[::stride]
            taken_until = self._pixel_of(track) - room
            for angle in angles:
                text = f"{angle:.0f}"
                box = text_box(painter, QPointF(self._pixel_of(spread.x(track, angle)), y), text)
                is_in_track = box.center().x() + room / 4 <= self._pixel_of(track + 1)
                if box.left() >= taken_until and is_in_track:
                    draw_text(painter, box, text, QColor(self.ink))
                    taken_until = box.right() - 2

    def _pixel_of(self, x: float) -> float:
        return float(self.to_pixels((x, 0))[0])

    # Picking

    def press(self, pixel: QPointF) -> bool:
        if self._session.selection.tool == "pan":
            return False
        self.drag(pixel)
        return True

    def drag(self, pixel: QPointF) -> None:
        if not self.empty_hint():
            self._shown.pick(float(self.to_values(pixel)[1]))

    def key(self, key: int) -> bool:
        if key not in _KEY_STEPS or self.empty_hint():
            return False
        self._shown.pick(self._shown.time + _KEY_STEPS[key])
        return True
