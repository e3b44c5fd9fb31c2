"""The light and dark themes."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QIcon, QPalette, QPixmap
from PyQt6.QtWidgets import QApplication


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def warning_color() -> str:
    return "#ffb454" if is_dark() else "#a33c00"


def tinted(color: str | QColor, alpha: float) -> QColor:
    result = QColor(color)
    result.setAlphaF(alpha)
    return result


def swatch(color: str) -> QIcon:
    pixmap = QPixmap(12, 12)
    pixmap.fill(QColor(color))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon


def apply_theme(name: str) -> None:
    """`name` is system, light or dark."""
    if hints := QApplication.styleHints():
        schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
        hints.setColorScheme(schemes.get(name, Qt.ColorScheme.Unknown))
    QApplication.setPalette(QPalette())
    if name != "system" and is_dark() != (name == "dark"):  # Not every desktop takes the hint.
        dark = name == "dark"
        palette = QPalette(QColor("#33373d" if dark else "#efefef"))
        roles = QPalette.ColorRole
        palette.setColor(roles.Base, QColor("#1f2226" if dark else "#ffffff"))
        palette.setColor(roles.Highlight, QColor("#2f7fc1"))
        palette.setColor(roles.HighlightedText, QColor("#ffffff"))
        palette.setColor(roles.PlaceholderText, QColor("#8a9099"))
        for role in (roles.Text, roles.WindowText, roles.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#858b93"))
        QApplication.setPalette(palette)
