"""Qt's Fusion style, the same on every system, with tick boxes that show on a dark theme."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QPainter
from PyQt6.QtWidgets import QProxyStyle, QStyle, QStyleOption, QWidget

from lithocube.gui.widgets.theme import is_dark

_TICK_BOXES = (
    QStyle.PrimitiveElement.PE_IndicatorCheckBox,
    QStyle.PrimitiveElement.PE_IndicatorItemViewItemCheck,
)
_OUTLINE = "#8a9099"


class Style(QProxyStyle):
    def __init__(self) -> None:
        super().__init__("Fusion")

    def drawPrimitive(
        self,
        element: QStyle.PrimitiveElement,
        option: QStyleOption | None,
        painter: QPainter | None,
        widget: QWidget | None = None,
    ) -> None:
        super().drawPrimitive(element, option, painter, widget)
        if element in _TICK_BOXES and option and painter and is_dark():
            painter.save()
            painter.setPen(QColor(_OUTLINE))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            # Qt strokes a rectangle one pixel wider and taller than it is.
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
            painter.restore()
