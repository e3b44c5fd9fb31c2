"""The gathers side by side, and the stacks after them. A click or a drag picks a time."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter

from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import DASHED, TagPlacer, draw_text, pen, text_box
from lithocube.gui.views.modelling.shown import STACKS, ShownModel, case_color, case_title
from lithocube.gui.views.modelling.wiggles import Spread, Trace, critical_boxes, paint_trace
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.workflows.modelling.well_model import AS_LOGGED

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
        self.use_time_tracks()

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

    def paint_plot(self, painter: QPainter) -> None:
        shown = self._shown
        depends = (shown.gathers, shown.stacks, self.spread(), self._session.well)
        self.cached(painter, "tracks", depends, self._paint_tracks)
        _, y = self.to_pixels((0, shown.time))
        painter.setPen(pen(ACCENT, 2))
        painter.drawLine(QLineF(self.area.left(), y, self.area.right(), y))

    def _paint_tracks(self, painter: QPainter) -> None:
        gain = _STRONGEST_SWING / self._strongest_in_view()
        area = self.area
        for track, case in enumerate(self.tracks()):
            painter.save()
            bounds = QRectF(self._pixel_of(track), area.top(), self.frame.x_scale, area.height())
            painter.setClipRect(bounds, Qt.ClipOperation.IntersectClip)
            if case == STACKS:
                self._paint_stacks(painter, track, gain)
            else:
                self._paint_gather(painter, track, case, gain)
            painter.restore()
        self._paint_dividers(painter)
        self._paint_tops(painter)

    def _paint_gather(self, painter: QPainter, track: int, case: str, gain: float) -> None:
        spread = self.spread()
        gather = self._shown.gathers[case]
        for box in critical_boxes(self, gather, track, spread):
            painter.fillRect(box, tinted(CRITICAL_COLOR, 0.35))
        for angle, x in self._places(track):
            trace = Trace(x, spread.space, gather.z, gain * gather.trace_at(angle))
            paint_trace(self, painter, trace, case_color(self, case))

    def _paint_stacks(self, painter: QPainter, track: int, gain: float) -> None:
        """Each under the trace that the logs give at its angle."""
        spread = self.spread()
        stacks = self._shown.stacks
        assert stacks is not None
        logged = self._shown.gathers[AS_LOGGED]
        for (angle, x), amplitudes in zip(self._places(track), stacks.traces, strict=True):
            trace = Trace(x, spread.space, stacks.z, gain * amplitudes)
            paint_trace(self, painter, trace, case_color(self, STACKS))
            modelled = trace._replace(z=logged.z, swings=gain * logged.trace_at(angle))
            paint_trace(self, painter, modelled, tinted(self.ink, 0.75), filled=False)

    def _places(self, track: int) -> list[tuple[float, float]]:
        """The angle and x of each trace in a track. The stacks share theirs out evenly."""
        stacks = self._shown.stacks
        if stacks and self.tracks()[track] == STACKS:
            shares = np.linspace(0, 1, len(stacks.angles) + 2)[1:-1]
            return list(zip(stacks.angles, (track + shares).tolist(), strict=True))
        spread = self.spread()
        return [(angle, spread.x(track, angle)) for angle in spread.angles.tolist()]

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
        draw_text(painter, title, self._angle_title(), self.ink)

    def _angle_title(self) -> str:
        widest = self._shown.widest_angle
        if any((gather.ruling_critical <= widest).any() for gather in self._shown.gathers.values()):
            return "Angle of incidence (°), purple past a critical angle"
        return "Angle of incidence (°)"

    def _paint_angles(self, painter: QPainter, y: float) -> None:
        """As many as keep apart, at even steps."""
        room = text_box(painter, QPointF(), "00").width()
        for track in range(len(self.tracks())):
            places = self._places(track)
            pixels = [self._pixel_of(x) for _, x in places]
            stride = int(room // np.diff(pixels).min(initial=np.inf)) + 1
            for (angle, _), pixel in zip(places[::stride], pixels[::stride], strict=True):
                text = f"{angle:.0f}"
                draw_text(painter, text_box(painter, QPointF(pixel, y), text), text, self.ink)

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
