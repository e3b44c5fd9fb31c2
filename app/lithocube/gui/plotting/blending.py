"""The colour of a pixel, for every pair of a class and a shade of the volume under it."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PyQt6.QtGui import QColor

from lithocube.base.arrays import Floats, Words
from lithocube.gui.plotting.colors import NO_VALUE, TABLE_ROWS, class_table, lookup_table, map_table
from lithocube.project.view import ClassStyle, SectionView
from lithocube.schemes.legend import Legend

_LUMA = np.array([0.299, 0.587, 0.114])  # ITU-R BT.601's weights of red, green and blue.
_MOST_DARKENED = 0.62  # How far towards black a class goes over the darkest shade,
_MOST_LIGHTENED = 0.55  # and how far towards white over the lightest.
_WHITE = 255.0
_WIGGLE_OPACITY = 0.85  # So that a class can be told under a filled peak.
# Only a name that says nothing else: "Gas shale" or "Sandstone/shale" may be what is sought.
_BACKGROUND_NAME = re.compile(
    r"((soft|hard|wet|upper|lower|background) )?"
    r"(shales?|clay|claystone|mud|mudstone|mudrock|background|overburden|non.?reservoir)( \d+)?"
)


class Look(NamedTuple):
    """All that the table depends on."""

    classes: Legend  # Those that are painted.
    opacity: float
    style: ClassStyle
    color_map: str
    reverse: bool
    ink: int  # Of wiggles, as an ARGB word.
    paper: int
    shading: float = 1.0  # How strongly the volume shades the classes.


def clear_names(view: SectionView, legend: Legend) -> list[str]:
    """The classes that the section leaves unpainted, although they are not hidden."""
    table = class_table(legend)
    names = [row.name for row in legend if table[row.code]]
    if view.clear is not None:
        return [name for name in names if name in view.clear]
    background = [name for name in names if _BACKGROUND_NAME.fullmatch(name.casefold().strip())]
    return background if len(background) < len(names) else []


@lru_cache(maxsize=8)
def pixel_table(look: Look) -> Words:
    """Opaque ARGB, at 256 × the code as a byte + the shade.

    A shade is a row of the colour map or, for wiggles, how much ink covers the pixel.
    """
    paper = _channels(look.paper)
    if look.style == "wiggles":
        under = np.tile(paper, (TABLE_ROWS, 1))
    else:
        under = lookup_table(map_table(look.color_map, look.reverse))[:, :3].astype(np.float64)
        under[NO_VALUE] = paper

    table = np.tile(_words(_inked(under, look)), (TABLE_ROWS, 1))
    colors = class_table(look.classes)
    for code in np.flatnonzero(colors):
        over = _channels(int(colors[code]))
        if look.style == "lightness":
            over = over + look.shading * (_shaded(over, under) - over)
        table[code] = _words(_inked(under + look.opacity * (over - under), look))
    return table.ravel()


def _shaded(color: Floats, under: Floats) -> Floats:
    """The colour, as light or dark as each shade is among the colour map's."""
    lightness = under @ _LUMA
    darkest = lightness[:NO_VALUE].min()
    lightest = lightness[:NO_VALUE].max()
    tone = 2 * (lightness - darkest) / (lightest - darkest) - 1
    tone[NO_VALUE] = 0
    darkening = _MOST_DARKENED * np.maximum(-tone, 0)[:, None]
    lightening = _MOST_LIGHTENED * np.maximum(tone, 0)[:, None]
    shaded: Floats = color - darkening * color + lightening * (_WHITE - color)
    return shaded


def _inked(colors: Floats, look: Look) -> Floats:
    if look.style != "wiggles":
        return colors
    cover = np.append(np.linspace(0, _WIGGLE_OPACITY, NO_VALUE), 0)[:, None]
    inked: Floats = colors + cover * (_channels(look.ink) - colors)
    return inked


def _channels(word: int) -> Floats:
    return np.array(QColor(word).getRgb()[:3], np.float64)


def _words(colors: Floats) -> Words:
    red, green, blue = colors.round().astype(np.uint32).T
    words: Words = np.uint32(0xFF000000) | red << 16 | green << 8 | blue
    return words
