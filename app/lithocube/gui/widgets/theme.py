"""The light and dark themes."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QIcon, QPalette, QPixmap
from PyQt6.QtWidgets import QApplication

MUTED = "#858b93"  # A grey that can be read on both themes.

_COLOR_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
_MIDDLE_LIGHTNESS = 128
_SWATCH_PIXELS = 12


def is_dark() -> bool:
    background = QApplication.palette().color(QPalette.ColorRole.Window)
    return background.lightness() < _MIDDLE_LIGHTNESS


def warning_color() -> str:
    return "#ffb454" if is_dark() else "#a33c00"


def tinted(color: str | QColor, alpha: float) -> QColor:
    """The colour with an opacity from 0 to 1."""
    result = QColor(color)
    result.setAlphaF(alpha)
    return result


def swatch(color: str) -> QIcon:
    """A square of a colour, which keeps that colour when its row is selected."""
    pixmap = QPixmap(_SWATCH_PIXELS, _SWATCH_PIXELS)
    pixmap.fill(QColor(color))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon


def apply_theme(name: str) -> None:
    """`name` is system, light or dark."""
    earlier_warning = warning_color()
    _set_palette(name)
    # A widget with a style sheet keeps the palette that it had when the sheet was set.
    for widget in QApplication.allWidgets():
        if sheet := widget.styleSheet():
            widget.setStyleSheet("")
            widget.setStyleSheet(sheet.replace(earlier_warning, warning_color()))


def _set_palette(name: str) -> None:
    if hints := QApplication.styleHints():
        hints.setColorScheme(_COLOR_SCHEMES.get(name, Qt.ColorScheme.Unknown))
    QApplication.setPalette(QPalette())  # An empty palette gives the desktop's colours back.
    wants_dark = name == "dark"
    if name != "system" and is_dark() != wants_dark:  # Not every desktop takes the hint.
        QApplication.setPalette(_own_palette(wants_dark))


def _own_palette(dark: bool) -> QPalette:
    roles = QPalette.ColorRole
    palette = QPalette(QColor("#33373d" if dark else "#efefef"))
    palette.setColor(roles.Base, QColor("#1f2226" if dark else "#ffffff"))
    palette.setColor(roles.Highlight, QColor("#2f7fc1"))
    palette.setColor(roles.HighlightedText, QColor("#ffffff"))
    palette.setColor(roles.PlaceholderText, QColor("#8a9099"))
    for role in (roles.Text, roles.WindowText, roles.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(MUTED))
    return palette
