"""Colour tables: 256 ARGB words, one for each value of a byte."""

from functools import cache, lru_cache

import numpy as np
import pyqtgraph as pg
from PyQt6.QtGui import QColor

from lithocube.base.arrays import AnyFloats, Bytes, Words
from lithocube.base.presets import presets
from lithocube.base.values import Range
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.rocks import FluidName
from lithocube.schemes.legend import BLACK, WHITE, Legend, blend, full_legend

# Our names, which projects save. Each has pyqtgraph's name, or its colours from low to high.
COLOR_MAPS: dict[str, str | tuple[str, ...]] = {
    "grey": "CET-L1",
    "white-black": ("#ffffff", "#000000"),
    "blue-white-red": "CET-D1A",
    "red-white-blue": ("#8f0000", "#ee3a28", "#ffffff", "#2f55e0", "#00107f"),
    "red-white-black": ("#c00000", "#ffffff", "#000000"),
    "cyan-grey-yellow": (
        "#a0ffff",
        "#0020d0",
        "#50505c",
        "#cccccc",
        "#62481c",
        "#cc0000",
        "#ffff00",
    ),
    "viridis": "viridis",
    "magma": "magma",
    "cividis": "cividis",
    "rainbow": "turbo",
}
UNCLASSIFIED_POINT = "#b4bcc6"
ACCENT = "#e0218a"  # Whatever the user has picked, or points at.
FLUID_COLORS: dict[FluidName, str] = {"brine": "#1e6fff", "oil": "#00a000", "gas": "#ff1f1f"}
TABLE_ROWS = 256
NO_VALUE = 255  # The row for no data, in every table. It is also the code -1 as a byte.
_OUTLINE_CONTRAST_ON_LIGHT = 3.0
_OUTLINE_CONTRAST_ON_DARK = 6.5  # There the heart of a cloud is pale, and a line must outshine it.
_LUMINANCE_WEIGHTS = (0.2126, 0.7152, 0.0722)
_GAMMA = 2.2
_FLARE = 0.05
_LEGIBLE_STEPS = 20
_TRANSPARENT = 0
_OPAQUE = 0xFF000000
_DARKEST_GREY = 70


def series_color(number: int) -> str:
    """A colour for each of a series of things, such as wells."""
    palette = presets().class_colors
    return palette[(number + 1) % len(palette)]


@lru_cache(maxsize=32)
def class_table(legend: Legend, alpha: float = 1.0, others: str | None = None) -> Words:
    """Indexed by code. Unclassified, hidden and no data are `others`, or transparent."""
    table = np.full(TABLE_ROWS, QColor(others).rgba() if others else _TRANSPARENT, np.uint32)
    not_classes = {(row.code, row.color) for row in full_legend(())}
    for row in legend:
        if row.visible and (row.code, row.color) not in not_classes:
            table[row.code] = tinted(row.color, alpha).rgba()
    return table


@cache
def map_table(name: str, reverse: bool = False) -> Words:
    """One of COLOR_MAPS, from its lowest value to its highest. No data is transparent."""
    source = COLOR_MAPS.get(name, COLOR_MAPS["grey"])
    color_map = pg.colormap.get(source) if isinstance(source, str) else pg.ColorMap(None, source)
    colors = color_map.getLookupTable(nPts=NO_VALUE, alpha=False)
    if name == "grey":  # Soft rock light, and no pure black, so that classes read over it.
        colors = _DARKEST_GREY + colors[::-1] * ((255 - _DARKEST_GREY) / 255)
    red, green, blue = (colors[::-1] if reverse else colors).astype(np.uint32).T
    table = np.full(TABLE_ROWS, _TRANSPARENT, np.uint32)
    table[:NO_VALUE] = _OPAQUE | red << 16 | green << 8 | blue
    return table


def levels(values: AnyFloats, limits: Range) -> Bytes:
    """Each value's row of a `map_table` that spans the limits. NaN is NO_VALUE."""
    low, high = limits
    rows = values - low
    rows *= NO_VALUE / (high - low)
    rows.clip(0, NO_VALUE - 1, out=rows)
    np.fmin(rows, NO_VALUE, out=rows)  # Of NaN and a number, fmin takes the number.
    return rows.astype(np.uint8)


def table_color(table: Words, row: int) -> QColor:
    color: QColor = QColor.fromRgba(int(table[row]))
    return color


def lookup_table(table: Words) -> Bytes:
    """A table as pyqtgraph takes it: [row, red green blue alpha]."""
    alpha_first = table.astype(">u4").view(np.uint8).reshape(-1, 4)
    return alpha_first[:, [1, 2, 3, 0]]


@lru_cache(maxsize=512)
def legible(color: str, paper: str, least_contrast: float) -> str:
    """The colour, darkened or lightened only as far as it takes to stand out from the paper."""
    away = max((BLACK, WHITE), key=lambda extreme: _contrast(extreme, paper))
    steps = (blend(color, away, step / _LEGIBLE_STEPS) for step in range(_LEGIBLE_STEPS))
    return next((step for step in steps if _contrast(step, paper) >= least_contrast), away)


def outline_color(color: str, paper: QColor) -> str:
    """For a line that is drawn on a halo of the paper's colour."""
    is_dark = paper.lightnessF() < 0.5
    contrast = _OUTLINE_CONTRAST_ON_DARK if is_dark else _OUTLINE_CONTRAST_ON_LIGHT
    return legible(color, paper.name(), contrast)


def _contrast(first: str, second: str) -> float:
    darker, lighter = sorted(map(_luminance, (first, second)))
    return (lighter + _FLARE) / (darker + _FLARE)


def _luminance(color: str) -> float:
    channels = np.array(QColor(color).getRgbF()[:3])
    return float(channels**_GAMMA @ _LUMINANCE_WEIGHTS)
