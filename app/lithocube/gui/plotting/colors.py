"""Colour tables, as 256 ARGB words, and the light and dark themes."""

from functools import cache, lru_cache

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QIcon, QPalette, QPixmap
from PyQt6.QtWidgets import QApplication

from lithocube.base.bundled import resource_table
from lithocube.base.values import Range
from lithocube.schemes.scheme import Legend, full_legend

COLOR_MAPS = {
    "grey": "CET-L1",
    "viridis": "viridis",
    "magma": "magma",
    "cividis": "cividis",
    "blue-white-red": "CET-D1A",
}
UNCLASSIFIED_POINT, ACCENT = "#b4bcc6", "#e0218a"
NO_VALUE = 255  # The row for no data, in every table.


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def warning_color() -> str:
    return "#ffb454" if is_dark() else "#a33c00"


def tinted(color: str | QColor, alpha: float) -> QColor:
    result = QColor(color)
    result.setAlphaF(alpha)
    return result


def series_color(number: int) -> str:
    palette = resource_table("presets")["class_colors"]
    return palette[(number + 1) % len(palette)]


def swatch(color: str) -> QIcon:
    pixmap = QPixmap(12, 12)
    pixmap.fill(QColor(color))
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon


@lru_cache(maxsize=32)
def class_table(legend: Legend, alpha: float = 1.0, others: str | None = None) -> np.ndarray:
    """Indexed by code. Unclassified, hidden and no data are `others`, or transparent."""
    table = np.full(256, QColor(others).rgba() if others else 0, np.uint32)
    blank = {(item.code, item.color) for item in full_legend(())}
    for item in legend:
        if item.visible and (item.code, item.color) not in blank:
            table[item.code] = tinted(item.color, alpha).rgba()
    return table


@cache
def map_table(name: str) -> np.ndarray:
    colors = pg.colormap.get(COLOR_MAPS.get(name, "CET-L1")).getLookupTable(
        nPts=NO_VALUE, alpha=False
    )
    if name == "grey":  # Soft rock light, and no pure black, so that classes read over it.
        colors = 70 + colors[::-1] * (185 / 255)
    red, green, blue = colors.astype(np.uint32).T
    return np.append(0xFF000000 | red << 16 | green << 8 | blue, 0).astype(np.uint32)


def levels(values: np.ndarray, limits: Range) -> np.ndarray:
    """Rows of a colour map's table."""
    scaled = values - limits[0]
    scaled *= NO_VALUE / (limits[1] - limits[0])
    scaled.clip(0, NO_VALUE - 1, out=scaled)
    return np.fmin(scaled, NO_VALUE, out=scaled).astype(np.uint8)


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
