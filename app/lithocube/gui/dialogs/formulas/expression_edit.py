"""The box in which an expression is typed, and which marks the place of a fault."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QFontDatabase, QKeyEvent, QTextCharFormat, QTextCursor
from PyQt6.QtWidgets import QPlainTextEdit, QTextEdit

from lithocube.gui.widgets.theme import tinted, warning_color
from lithocube.rockphysics.formulas.tokens import Place

_LINES = 3
_PADDING = 14  # Pixels, for the frame and the document's margin.
_MARK_OPACITY = 0.25


class ExpressionEdit(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.setPlaceholderText("ip**2 - 2.3 * is**2")
        self.setTabChangesFocus(True)
        self.setFixedHeight(_LINES * self.fontMetrics().lineSpacing() + _PADDING)

    def mark(self, place: Place | None) -> None:
        text = self.toPlainText()
        if place is None or not text.strip():
            self.setExtraSelections([])
            return
        start = min(place.start, len(text.rstrip()) - 1)  # The end has no letter to mark.
        cursor = self.textCursor()
        cursor.setPosition(_qt_length(text[:start]))
        cursor.setPosition(_qt_length(text[: place.end]), QTextCursor.MoveMode.KeepAnchor)
        look = QTextCharFormat()
        look.setBackground(tinted(warning_color(), _MARK_OPACITY))
        look.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        look.setUnderlineColor(QColor(warning_color()))
        selection = QTextEdit.ExtraSelection()
        selection.cursor = cursor
        selection.format = look
        self.setExtraSelections([selection])

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.ignore()  # It goes to the dialog's OK, as from any other field.
        else:
            super().keyPressEvent(event)


def _qt_length(text: str) -> int:
    """Qt counts in UTF-16, where some characters are two."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
