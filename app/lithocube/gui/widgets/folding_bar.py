"""A bar of controls that takes two rows in a narrow panel."""

from PyQt6.QtCore import QSize
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QBoxLayout, QLayout, QWidget

_ONE_ROW_FROM = 800  # Pixels.


class FoldingBar(QWidget):
    def __init__(self, first: QLayout, second: QLayout) -> None:
        super().__init__()
        self._parts = (first, second)
        self._layout = QBoxLayout(QBoxLayout.Direction.TopToBottom, self)
        self._layout.setContentsMargins(4, 3, 3, 3)
        self._layout.setSpacing(3)
        for part in self._parts:
            self._layout.addLayout(part, 1)

    def minimumSizeHint(self) -> QSize:
        """That of two rows, or a bar in one row could never be made narrow enough to fold."""
        margins = self._layout.contentsMargins()
        widest = max(part.minimumSize().width() for part in self._parts)
        return QSize(widest + margins.left() + margins.right(), super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        directions = QBoxLayout.Direction
        is_wide = self.width() >= _ONE_ROW_FROM
        self._layout.setDirection(directions.LeftToRight if is_wide else directions.TopToBottom)
