"""What colours the well samples: their class, their label, their well, or a curve."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PyQt6.QtGui import QColor

from lithocube.base.arrays import Bytes, Codes, Words
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.gui.plotting import colors
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.legend import Legend, LithoClass

CURVE_COLOR_MAP = "viridis"
_CURVE_CLIP = 2  # Percent at each end.
_WELL_KEYS = 250  # Wells are numbered from 1 to this, and round again, to fit in a byte.


class Coloring(NamedTuple):
    keys: Bytes | Codes  # Each well sample's row of the table.
    table: Words


def well_coloring(plot: Surface, classify: Callable[[], Codes]) -> Coloring:
    session = plot.session
    mode = plot.settings.color
    if mode == "curve":
        return _by_curve(plot)
    table = colors.class_table(color_legend(plot), 1.0, colors.UNCLASSIFIED_POINT)
    if mode == "well":
        return Coloring(_well_keys(plot), table)
    if mode == "label":
        return Coloring(session.samples.labels, table)
    return Coloring(classify(), table)


def color_legend(plot: Surface) -> Legend:
    """What the colours of the samples mean or, under a curve's colours, those of the scheme."""
    session = plot.session
    mode = plot.settings.color
    if mode == "well":
        return tuple(
            LithoClass(number % _WELL_KEYS + 1, well.name, colors.series_color(number))
            for number, well in enumerate(session.samples.wells)
            if well.entry.visible
        )
    if mode == "label":
        return session.project.classes
    return session.legend


def curve_limits(plot: Surface) -> Range:
    """The values at the two ends of the colour bar."""
    values = plot.session.samples.values(plot.settings.color_curve)
    shown = plot.session.shown()
    return plot.memo.get(
        "curve limits", (values, shown), lambda: robust_range(values[shown], _CURVE_CLIP)
    )


def _by_curve(plot: Surface) -> Coloring:
    values = plot.session.samples.values(plot.settings.color_curve)
    limits = curve_limits(plot)

    def scale() -> Coloring:
        table = colors.map_table(CURVE_COLOR_MAP).copy()
        table[colors.NO_VALUE] = QColor(colors.UNCLASSIFIED_POINT).rgba()
        return Coloring(colors.levels(values, limits), table)

    return plot.memo.get("curve coloring", (values, limits), scale)


def _well_keys(plot: Surface) -> Bytes:
    samples = plot.session.samples

    def number_samples() -> Bytes:
        keys = np.arange(len(samples.wells)) % _WELL_KEYS + 1
        return np.repeat(keys.astype(np.uint8), np.diff(samples.starts))

    return plot.memo.get("well keys", (samples,), number_samples)
