"""All the words that a window or a dialog shows: in widgets, in tooltips, and painted by hand."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter, QTextDocumentFragment
from PyQt6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QComboBox,
    QGraphicsTextItem,
    QGraphicsView,
    QGroupBox,
    QLabel,
    QLineEdit,
    QTableWidget,
    QTabWidget,
    QTreeWidget,
    QWidget,
)

from lithocube.gui.plotting.axes import Axes
from lithocube.gui.state.memo import Memo

_EVERY_ITEM = Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive
_UNITS_OF_FILES = {"m", "m/s", "km"}  # Alone in a list or a table, these say what a file is in.


class Reader:
    def __init__(self, monkeypatch):
        self._painted = []
        draw = QPainter.drawText

        def record(painter, *arguments):
            self._painted.append(str(arguments[-1]))
            return draw(painter, *arguments)

        monkeypatch.setattr(QPainter, "drawText", record)

    def read(self, top):
        """A window's panels that are put away are left out, since they may be out of date."""
        self._painted.clear()
        for plot in top.findChildren(Axes):
            plot.memo = Memo()  # So that it paints afresh what it had kept as pixels.
        texts = self._on_show(top)
        for tabs in filter(QWidget.isVisible, top.findChildren(QTabWidget)):
            for number in range(tabs.count()):
                tabs.setCurrentIndex(number)
                texts |= self._on_show(tabs)
        return texts | set(self._painted)

    def _on_show(self, top):
        top.grab()
        widgets = filter(QWidget.isVisible, top.findChildren(QWidget))
        return {text for widget in widgets for text in _words_of(widget)} - _UNITS_OF_FILES


def _words_of(widget):
    yield widget.toolTip()
    if isinstance(widget, QLabel | QAbstractButton | QAbstractSpinBox):
        yield widget.text()
    elif isinstance(widget, QGroupBox):
        yield widget.title()
    elif isinstance(widget, QLineEdit):
        yield widget.placeholderText()
    elif isinstance(widget, QComboBox):
        yield from map(widget.itemText, range(widget.count()))
    elif isinstance(widget, QGraphicsView):
        items = widget.scene().items()
        labels = [item for item in items if isinstance(item, QGraphicsTextItem)]
        yield from (label.toPlainText() for label in labels if label.isVisible())
    elif isinstance(widget, QTableWidget):
        titles = map(widget.horizontalHeaderItem, range(widget.columnCount()))
        cells = [*titles, *widget.findItems("", _EVERY_ITEM)]
        yield from (text for cell in cells if cell for text in (cell.text(), cell.toolTip()))
    elif isinstance(widget, QTreeWidget):
        for item in widget.findItems("", _EVERY_ITEM):
            yield from map(item.text, range(item.columnCount()))
            yield QTextDocumentFragment.fromHtml(item.toolTip(0)).toPlainText()
