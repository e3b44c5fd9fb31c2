"""Correlation against shift and phase. The two trade against each other, along a ridge."""

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH
from lithocube.gui.plotting.colors import ACCENT, levels, map_table
from lithocube.gui.plotting.contours import contour
from lithocube.gui.plotting.drawing import DASHED, draw_marker, pen
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.plotting.items import Curves, Line
from lithocube.gui.views.tie.feed import TieFeed
from lithocube.gui.views.tie.job import Shown
from lithocube.gui.views.tie.wavelet_plots import FixedPlot
from lithocube.inversion.ties.scan import ALL_PHASES, PHASE_STEP, SHIFT_STEP
from lithocube.project.view import Window

_COLOR_MAP = "viridis"
_CORRELATIONS = (0.0, 1.0)  # A negative one is a positive one, 180° away.
_PHASE_TICKS = [(phase, f"{phase}") for phase in range(-180, 181, 90)]
_WHITE = QColor("white")


class ScanPlot(FixedPlot):
    """A ring marks the tie as it is, and a click moves it there."""

    def __init__(self, feed: TieFeed) -> None:
        super().__init__(feed)
        self.box.invertY(True)
        self.set_titles("Phase (°)", "Shift (ms)")
        self.set_margins(right=COLOR_BAR_WIDTH)
        self.axis("bottom").setTicks([_PHASE_TICKS])
        self.axis("bottom").setStyle(hideOverlappingLabels=False)  # Or ±180 would be left out.
        self.setToolTip(
            "The dashed line is the best phase at each shift.\n"
            "Within the solid line, the correlation is above chance.\n"
            "Click to take a shift and a phase."
        )
        self._image = self.add(TableImage(smooth=True))
        self._lines = self.add(Curves())

    def limits_for(self, shown: Shown) -> Window:
        shifts = shown.well.scan.shifts
        half_row = SHIFT_STEP / 2
        return (-181.0, 181.0), (float(shifts[0]) - half_row, float(shifts[-1]) + half_row)

    def update_items(self) -> None:
        shown = self._feed.shown
        if shown is None:
            return
        table = map_table(_COLOR_MAP)
        self.show_color_bar(table, _CORRELATIONS, "Correlation")
        if not self.memo.changed("image", shown):
            return
        (left, right), (top, base) = self.limits_for(shown)
        # The circle is closed, with 180° at both ends.
        scores = np.column_stack([shown.correlation_map[:, -1], shown.correlation_map])
        corners = [(left, top), (right, top), (left, base)]
        self._image.set_pixels(levels(scores, _CORRELATIONS), table, corners)
        self._lines.set_lines([_ridge(shown), _chance_contour(shown, scores)])

    def paint_plot(self, painter: QPainter) -> None:
        shown = self._feed.shown
        if shown is not None:
            draw_marker(
                painter, self.to_pixels((shown.survey.phase, self._feed.shift)), ACCENT, _WHITE
            )

    def press(self, pixel: QPointF) -> bool:
        return True

    def release(self, pixel: QPointF, moved: bool) -> None:
        shown = self._feed.shown
        if shown is None or not self.area.contains(pixel):
            return
        phase, shift = self.to_values(pixel)
        self._feed.set_shift(_nearest(shown.well.scan.shifts, shift), _nearest(ALL_PHASES, phase))


def _nearest(choices: Floats, value: float) -> float:
    return float(choices[np.abs(choices - value).argmin()])


def _ridge(shown: Shown) -> Line:
    scan = shown.well.scan
    best = ALL_PHASES[np.nan_to_num(shown.correlation_map).argmax(axis=1)]
    best = np.where(scan.usable, best, np.nan)
    wraps = np.flatnonzero(np.abs(np.diff(best)) > 180) + 1
    phases = np.insert(best, wraps, np.nan)
    return Line(phases, np.insert(scan.shifts, wraps, np.nan), pen(_WHITE, style=DASHED))


def _chance_contour(shown: Shown, scores: Floats) -> Line:
    phases = np.append(ALL_PHASES[0] - PHASE_STEP, ALL_PHASES)
    ends = contour(scores, shown.chance, phases, shown.well.scan.shifts)
    breaks = np.full((len(ends), 2), np.nan)
    x, y = np.hstack([ends, breaks]).reshape(-1, 2).T
    return Line(x, y, pen(_WHITE))
