"""Colour tables, as 256 ARGB words."""

from functools import cache, lru_cache

import numpy as np
import pyqtgraph as pg
from PyQt6.QtGui import QColor

from lithocube.base.arrays import Bytes, Words
from lithocube.base.bundled import resource_table
from lithocube.base.values import Range
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.legend import Legend, full_legend

COLOR_MAPS = {
    "grey": "CET-L1",
    "viridis": "viridis",
    "magma": "magma",
    "cividis": "cividis",
    "blue-white-red": "CET-D1A",
}
UNCLASSIFIED_POINT, ACCENT = "#b4bcc6", "#e0218a"
NO_VALUE = 255  # The row for no data, in every table.


def series_color(number: int) -> str:
    palette = resource_table("presets")["class_colors"]
    return palette[(number + 1) % len(palette)]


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


def lookup_table(table: Words) -> Bytes:
    """A table as pyqtgraph takes it: [row, red green blue alpha]."""
    alpha_first = table.astype(">u4").view(np.uint8).reshape(-1, 4)
    return alpha_first[:, [1, 2, 3, 0]]
