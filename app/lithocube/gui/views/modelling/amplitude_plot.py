"""Amplitude against angle at the picked time: a line for each case, and a dot for each stack."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import DASHED, Place, TagPlacer, draw_text, pen, text_box
from lithocube.gui.plotting.items import Curves, Line, Marks
from lithocube.gui.views.modelling.gather_plot import CRITICAL_COLOR
from lithocube.gui.views.modelling.shown import STACKS, ShownModel, case_color, case_title
from lithocube.inversion.gathers import Gather
from lithocube.workflows.modelling.well_model import AS_LOGGED

_ANGLE_MARGIN = 1.5  # Degrees, so that a dot at either end is whole.
_AMPLITUDE_MARGIN = 0.12  # Of the range of amplitudes.
_LEAST_RANGE = 0.02
_LOGS_WIDTH = 3.5  # Pixels. One fluid case often lies right on this line, so it is the wider.
_FLUID_WIDTH = 1.6
_DOT_SIZE = 9


class AmplitudePlot(Canvas):
    """It fits itself to what it shows, and always includes zero."""

    def __init__(self, shown: ShownModel) -> None:
        super().__init__()
        self._shown = shown
        self.box.setMouseEnabled(x=False, y=False)
        self._lines = self.add(Curves())
        self._dots = self.add(Marks())

    def empty_hint(self) -> str:
        return self._shown.hint()

    def follow(self) -> None:
        self.set_margins(top=self.fontMetrics().height() + 2)
        if not self.empty_hint():
            self.set_titles("Angle of incidence (°)", f"Amplitude at {self._shown.time:g} ms")
            angles = (-_ANGLE_MARGIN, self._shown.widest_angle + _ANGLE_MARGIN)
            self.set_limits((angles, self._amplitude_limits()))
        self.redraw()

    def _curve(self, gather: Gather) -> Floats:
        """[point, angle and amplitude]"""
        points = np.column_stack([gather.angles, gather.amplitudes_at(self._shown.time)])
        in_view: Floats = points[gather.angles <= np.ceil(self._shown.widest_angle)]
        return in_view

    def _stack_points(self) -> Floats:
        stacks = self._shown.stacks
        if stacks is None:
            return np.empty((0, 2))
        points = np.column_stack([stacks.angles, stacks.amplitudes_at(self._shown.time)])
        live: Floats = points[np.isfinite(points[:, 1])]
        return live

    def _amplitude_limits(self) -> Range:
        curves = [self._curve(gather) for gather in self._shown.gathers.values()]
        amplitudes = np.vstack([*curves, self._stack_points()])[:, 1]
        low = float(np.nanmin(amplitudes, initial=0))
        high = float(np.nanmax(amplitudes, initial=0))
        margin = max((high - low) * _AMPLITUDE_MARGIN, (_LEAST_RANGE - (high - low)) / 2)
        return low - margin, high + margin

    def update_items(self) -> None:
        lines = [Line(np.array(self.limits[0]), np.zeros(2), pen(self.faint_ink))]
        for case, gather in self._shown.gathers.items():
            lines += self._case_lines(case, gather)
        self._lines.set_lines(lines)
        fill = case_color(self, STACKS)
        self._dots.set_marks(self._stack_points(), _DOT_SIZE, fill, pen(self.ink))

    def _case_lines(self, case: str, gather: Gather) -> list[Line]:
        """Solid up to the critical angle, and dashed beyond it."""
        angles, amplitudes = self._curve(gather).T
        color = case_color(self, case)
        width = _LOGS_WIDTH if case == AS_LOGGED else _FLUID_WIDTH
        before = angles.size - np.count_nonzero(angles > gather.critical_at(self._shown.time))
        beyond = max(before - 1, 0)
        return [
            Line(angles[:before], amplitudes[:before], pen(color, width)),
            Line(angles[beyond:], amplitudes[beyond:], pen(color, width, DASHED)),
        ]

    def critical_angle(self) -> float | None:
        """The least of the cases on show, if it is in view."""
        time = self._shown.time
        angles = [gather.critical_at(time) for gather in self._shown.gathers.values()]
        return min((angle for angle in angles if angle <= self._shown.widest_angle), default=None)

    def cautions(self) -> list[str]:
        logged = self._shown.gathers[AS_LOGGED]
        sample = logged.z.nearest(self._shown.time)
        if np.isnan(logged.traces[0, sample]):
            return ["The logs have a gap here."]
        if not logged.is_whole[sample]:
            return ["The logs stop near here, so reflections from beyond are missing."]
        return []

    def paint_plot(self, painter: QPainter) -> None:
        area = self.area
        self.draw_notes(painter, [], self.cautions())
        critical = self.critical_angle()
        if critical is None:
            return
        x, _ = self.to_pixels((critical, 0))
        painter.setPen(pen(CRITICAL_COLOR, 1.5, DASHED))
        painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
        text = f"critical {critical:.0f}°"
        aside = painter.fontMetrics().height() / 2 + 2
        places = [Place(x + side * aside, area.center().y(), -90) for side in (-1, 1)]
        TagPlacer(painter, area, self.paper).place(text, CRITICAL_COLOR, places)

    def paint_margins(self, painter: QPainter) -> None:
        """The names of the cases, in their colours."""
        titles = {case: case_title(case) for case in self._shown.gathers}
        if self._shown.stacks:
            titles[STACKS] = f"● {case_title(STACKS)}"
        right = self.area.right()
        for case, title in reversed(titles.items()):
            box: QRectF = text_box(painter, QPointF(), title)
            box.moveBottomRight(QPointF(right, self.area.top() - 1))
            draw_text(painter, box, title, case_color(self, case))
            right = box.left()
