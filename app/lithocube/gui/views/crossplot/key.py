"""A key, in the corner of the plot, to the rings of the fluid cases."""

from typing import NamedTuple

import pyqtgraph as pg
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QFontMetrics, QPainter
from PyQt6.QtWidgets import QStyleOptionGraphicsItem, QWidget

from lithocube.gui.plotting.colors import FLUID_COLORS
from lithocube.gui.plotting.items import keep_pixels
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted

# All in pixels.
_SWATCH_SIZE = 8
_MARGIN = 4


class _Entry(NamedTuple):
    name: str
    color: str


_FLUID_ENTRIES = [_Entry(f"Modelled with {fluid}", color) for fluid, color in FLUID_COLORS.items()]


class _Swatch(pg.ItemSample):
    """pyqtgraph's own is 20 pixels tall, which would make a long key taller than the plot."""

    def __init__(self, color: str, height: int) -> None:
        super().__init__(None)
        self._color = QColor(color)
        self.setFixedWidth(_SWATCH_SIZE)
        self.setFixedHeight(height)

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        top = (self.height() - _SWATCH_SIZE) / 2
        painter.fillRect(QRectF(0, top, _SWATCH_SIZE, _SWATCH_SIZE), self._color)


class Key:
    def __init__(self, plot: Surface) -> None:
        self._plot = plot
        self._legend = pg.LegendItem(offset=(-_MARGIN, -_MARGIN), horSpacing=5, pen=pg.mkPen(None))
        self._legend.layout.setContentsMargins(_MARGIN, 0, _MARGIN, 0)
        self._legend.setParentItem(plot.box)
        self._legend.setEnabled(False)  # Or it could be dragged away.
        self._legend.hide()

    def bounds(self) -> QRectF:
        """The pixels that it covers."""
        return self._legend.sceneBoundingRect() if self._legend.isVisible() else QRectF()

    def update_items(self, with_fluid_cases: bool) -> None:
        plot = self._plot
        entries = _FLUID_ENTRIES if with_fluid_cases else []
        if not plot.memo.changed("key", entries, plot.ink, plot.paper):
            return
        legend = self._legend
        legend.clear()
        legend.setVisible(bool(entries))
        legend.setBrush(tinted(plot.paper, 0.85))
        legend.setLabelTextColor(plot.ink)
        for entry in entries:
            self._add(entry)
        legend.layout.invalidate()
        legend.resize(legend.layout.effectiveSizeHint(Qt.SizeHint.MinimumSize))
        legend.layout.activate()

    def _add(self, entry: _Entry) -> None:
        font = self._plot.small_font
        metrics = QFontMetrics(font)
        self._legend.addItem(_Swatch(entry.color, metrics.height()), entry.name)
        _, label = self._legend.items[-1]
        label.item.setFont(font)
        label.item.document().setDocumentMargin(0)
        label.setText(entry.name, size=f"{font.pixelSize()}px")
        keep_pixels(label.item)
