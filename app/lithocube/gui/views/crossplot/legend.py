"""The legend above a crossplot. Picking entries isolates their samples."""

from PyQt6.QtCore import QEvent, QSignalBlocker, Qt, QTimer
from PyQt6.QtGui import QKeyEvent, QMouseEvent
from PyQt6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy

from lithocube.gui.views.crossplot.coloring import point_color
from lithocube.gui.views.crossplot.plot import Crossplot
from lithocube.gui.widgets.labels import on_one_line, tooltip
from lithocube.gui.widgets.theme import swatch
from lithocube.schemes.legend import Legend

_HOW = "Click to isolate it, Ctrl+click for several. Click it again to show all."
_MOST_CLASSES = 40  # A grid's cells are numbered on the plot, and would only crowd it here.
_MOST_LINES = 3  # More than these scroll.
# All in pixels.
_MARGIN = 6
_SPACING = 1


class LegendList(QListWidget):
    """The view holds what is isolated, and the list's selection only shows it."""

    def __init__(self, plot: Crossplot) -> None:
        super().__init__()
        self._plot = plot
        self.rows: Legend = ()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFlow(self.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setSpacing(_SPACING)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setViewportMargins(_MARGIN, 0, 0, 0)
        self.itemSelectionChanged.connect(self._isolate_selected)

    def follow(self) -> None:
        plot = self._plot
        view = plot.settings
        rows = plot.clouds.legend() if view.legend else ()
        if plot.color_mode == "class" and len(rows) > _MOST_CLASSES:
            rows = plot.clouds.coloring.isolated()
        with QSignalBlocker(self):
            if plot.memo.changed("legend's rows", rows, plot.paper):
                self._fill(rows)
            if plot.memo.changed("legend's selection", rows, plot.paper, view.isolated):
                for line, row in enumerate(rows):
                    self._item(line).setSelected(row.name in view.isolated)

    def _fill(self, rows: Legend) -> None:
        self.rows = rows
        self.clear()
        for row in rows:
            icon = swatch(point_color(self._plot, row))
            item = QListWidgetItem(icon, on_one_line(row.name), self)
            item.setToolTip(tooltip([row.name, _HOW]))
        self.setVisible(bool(rows))

    def _item(self, line: int) -> QListWidgetItem:
        item = self.item(line)
        assert item is not None
        return item

    def updateGeometries(self) -> None:
        """Be as tall as the lines that the entries wrap into."""
        super().updateGeometries()
        if self.count():
            first = self.visualItemRect(self._item(0))
            last = self.visualItemRect(self._item(self.count() - 1))
            line_height = first.height() + 2 * _SPACING
            needed = last.top() - first.top() + line_height
            self.setFixedHeight(min(needed, _MOST_LINES * line_height) + 2 * _SPACING)

    def _isolate_selected(self) -> None:
        names = [row.name for line, row in enumerate(self.rows) if self._item(line).isSelected()]
        self._plot.set_settings(isolated=tuple(names))

    def changeEvent(self, event: QEvent | None) -> None:
        if event and event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self.follow)  # Once the plot has its new paper too.
        super().changeEvent(event)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        item = self.itemAt(event.position().toPoint()) if event else None
        if item is None or self.selectedItems() == [item]:
            self.clearSelection()
        else:
            super().mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event and event.key() == Qt.Key.Key_Escape:
            self.clearSelection()
        else:
            super().keyPressEvent(event)
