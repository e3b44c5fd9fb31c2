"""A histogram whose one or two cut-offs can be dragged."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.base.sampling import robust_range, thinned
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.plotting.sketch import Sketch, histogram
from lithocube.gui.state.signals import Signal, signal

_HEIGHT = 112  # Pixels.
_MOST_FOR_LIMITS = 20_000

Cuts = tuple[float, ...]


class CutHistogram(Sketch):
    """A click anywhere brings the nearer cut-off there, even one that lies beyond the axis."""

    dragged: Signal[Cuts] = signal(tuple)
    dropped: Signal[Cuts] = signal(tuple)

    def __init__(self) -> None:
        self._cuts: Cuts = ()
        self._held: int | None = None  # Which of the cuts is being dragged.
        super().__init__("No samples reach this step.")
        self.getPlotItem().hideAxis("left")
        self.setFixedHeight(_HEIGHT)
        self.setToolTip("Drag a line to move its cut-off")

    def show_cuts(self, title: str, values: Floats, cuts: Cuts) -> None:
        """The bars and the axis stay as they are during a drag."""
        self._cuts = cuts
        if self._held is None:
            self._show_bars(title, values)
        self.redraw()

    def _show_bars(self, title: str, values: Floats) -> None:
        if not values.size:
            self.show_series(title, "")
            return
        limits = robust_range(thinned(values, _MOST_FOR_LIMITS), clip=0.1, margin=0.1)
        self.show_series(title, "", histogram(values, limits=limits))

    def paint_plot(self, painter: QPainter) -> None:
        area = self.area
        painter.setPen(pen(ACCENT, 2))
        for cut in self._cuts:
            x, _ = self.to_pixels((cut, 0))
            in_view = float(np.clip(x, area.left() + 1, area.right() - 1))
            painter.drawLine(QLineF(in_view, area.top(), in_view, area.bottom()))

    def press(self, pixel: QPointF) -> bool:
        value, _ = self.to_values(pixel)
        nearer_second = len(self._cuts) > 1 and value > np.mean(self._cuts)
        self._held = 1 if nearer_second else 0
        return True

    def drag(self, pixel: QPointF) -> None:
        self.dragged.emit(self._cuts_moved_to(pixel))

    def release(self, pixel: QPointF, moved: bool) -> None:
        cuts = self._cuts_moved_to(pixel)
        self._held = None
        self.dropped.emit(cuts)

    def _cuts_moved_to(self, pixel: QPointF) -> Cuts:
        """One of a pair pushes the other along, so that they stay in order."""
        value = float(self.to_values(pixel)[0])
        if len(self._cuts) < 2:
            return (value,)
        first, second = self._cuts
        if self._held == 1:
            return min(first, value), value
        return value, max(second, value)
