"""The colour bar in a plot's right margin."""

import html

import pyqtgraph as pg
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontMetrics

from lithocube.base.arrays import Words
from lithocube.base.values import Range
from lithocube.gui.plotting.colors import NO_VALUE, lookup_table
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.guides import round_levels

COLOR_BAR_WIDTH = 76  # Pixels, with its values and title.
_GAP = 8  # Between the plot and the bar.
_BAR_WIDTH = 11
_RIGHT_MARGIN = 2
_VALUE_ROOM = 36  # Between the ticks and the title.
_SMALLEST_VALUE = 7  # The font's size, in pixels.
_PIXELS_PER_TICK = 28
_FEWEST_TICKS = 3
_MOST_TICKS = 7
_TITLE_OVERHANG = 14  # How far a long title may pass each end of the bar.


class ColorBar(pg.ColorBarItem):
    """It only explains the colours: it takes no mouse, and controls no image."""

    def __init__(self) -> None:
        super().__init__(width=_BAR_WIDTH, interactive=False, colorMapMenu=False)
        for side in ("left", "top", "bottom"):
            self.hideAxis(side)
        self.axis.setWidth(COLOR_BAR_WIDTH - _GAP - _BAR_WIDTH - _RIGHT_MARGIN)
        self.axis.enableAutoSIPrefix(False)
        self.axis.setStyle(tickLength=3, tickTextOffset=2, hideOverlappingLabels=False)
        self.setEnabled(False)

    def place_beside(self, area: QRectF, right_edge: float, font: QFont) -> None:
        """Stand as tall as the plot's `area`, less the room for the values at the two ends."""
        line = QFontMetrics(font).height()
        left = right_edge - COLOR_BAR_WIDTH + _GAP
        width = COLOR_BAR_WIDTH - _GAP - _RIGHT_MARGIN
        self.layout.setContentsMargins(0, 0, 0, 0)
        self.setGeometry(left, area.top() + line / 2, width, area.height() - line)
        self.axis.label.setFont(font)

    def set_scale(self, table: Words, limits: Range, title: str, ink: QColor) -> None:
        self.setColorMap(pg.ColorMap(None, lookup_table(table)[:NO_VALUE]))
        self.setLevels(limits)
        self.getViewBox().setBorder(tinted(ink, 0.5))
        self.axis.setPen(None)  # The border is its line.
        self.axis.setTickPen(tinted(ink, 0.6))
        self.axis.setTextPen(ink)
        ticks = self._ticks(limits)
        self.axis.setTicks([ticks])
        self.axis.setTickFont(self._font_for([text for _, text in ticks]))
        room = int(self.height()) + 2 * _TITLE_OVERHANG
        metrics = QFontMetrics(self.axis.label.font())
        fitted = metrics.elidedText(title, Qt.TextElideMode.ElideRight, room)
        self.axis.setLabel(html.escape(fitted))  # An axis reads its label as HTML.
        self.layout.activate()
        self.axis.resizeEvent()  # Nothing else centres the new label.

    def _font_for(self, values: list[str]) -> QFont:
        """Long values are set smaller, so that they keep clear of the title."""
        font: QFont = self.axis.label.font()
        widest = max(map(QFontMetrics(font).horizontalAdvance, values), default=0)
        if widest > _VALUE_ROOM:
            font.setPixelSize(max(font.pixelSize() * _VALUE_ROOM // widest, _SMALLEST_VALUE))
        return font

    def _ticks(self, limits: Range) -> list[tuple[float, str]]:
        fitting = int(self.height() / _PIXELS_PER_TICK)
        count = max(_FEWEST_TICKS, min(_MOST_TICKS, fitting))
        # Rounding and adding zero turn -1e-17 into 0.
        return [(value, f"{round(value, 12) + 0:.5g}") for value in round_levels(limits, count)]
