"""A key, in the corner of the plot, to the colours that the Classes panel does not explain."""

import html
from typing import NamedTuple

import pyqtgraph as pg
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QFontMetrics, QPainter
from PyQt6.QtWidgets import QStyleOptionGraphicsItem, QWidget

from lithocube.gui.plotting.colors import FLUID_COLORS
from lithocube.gui.plotting.items import keep_pixels
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.coloring import color_legend
from lithocube.gui.widgets.labels import on_one_line
from lithocube.gui.widgets.theme import tinted

_MOST_WELLS = 14
# All in pixels.
_SWATCH_SIZE = 8
_LONGEST_NAME = 160
_MARGIN = 4


class _Entry(NamedTuple):
    name: str
    color: str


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
        entries = self._entries(with_fluid_cases)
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

    def _entries(self, with_fluid_cases: bool) -> list[_Entry]:
        plot = self._plot
        entries = []
        if plot.settings.color == "well" and not plot.exporting:  # An export lists them beside it.
            entries += [_Entry(row.name, row.color) for row in color_legend(plot)[:_MOST_WELLS]]
        if with_fluid_cases:
            for fluid, color in FLUID_COLORS.items():
                entries.append(_Entry(f"Modelled with {fluid}", color))
        return entries

    def _add(self, entry: _Entry) -> None:
        font = self._plot.small_font
        metrics = QFontMetrics(font)
        name = on_one_line(entry.name)
        fitted = metrics.elidedText(name, Qt.TextElideMode.ElideRight, _LONGEST_NAME)
        text = html.escape(fitted)  # A label reads its text as HTML.
        self._legend.addItem(_Swatch(entry.color, metrics.height()), text)
        _, label = self._legend.items[-1]
        label.item.setFont(font)
        label.item.document().setDocumentMargin(0)
        label.setText(text, size=f"{font.pixelSize()}px")
        keep_pixels(label.item)
