"""What colours the well samples: their class, their label, their well, or a curve."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtGui import QColor

from lithocube.base.arrays import Bytes, Codes, Floats, Mask, Words
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range, replace
from lithocube.gui.plotting import colors
from lithocube.gui.plotting.marker_styles import BEHIND, FADED
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.shades import Core, Palette, palette_of
from lithocube.project.view import ColorMode
from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.legend import Legend, LithoClass

CURVE_COLOR_MAP = "viridis"
_CURVE_CLIP = 2  # Percent at each end.
_WELL_KEYS = 250  # Wells are numbered from 1 to this, and round again, to fit in a byte.
_LEAST_CONTRAST = 1.9  # Of a point with a dark theme's paper, on which coal would be lost.
_NOT_ISOLATED = "#8b929b"
_UNDER_CONTOURS = 0.45  # The opacity of samples that contours must be read over.
_REMAINDERS: dict[ColorMode, str] = {"class": "Unclassified", "label": "No label"}


class Coloring:
    """A sample's *key* is its row of the colour table, and the code of its row of the legend."""

    def __init__(self, plot: Surface, classify: Callable[[], Codes]) -> None:
        self._plot = plot
        self._session = plot.session
        self._memo = plot.memo
        self._classify = classify

    # Keys

    def keys(self) -> Bytes | Codes:
        mode = self._plot.color_mode
        if mode != "curve":
            return self.keys_by(mode)
        values = self._curve()
        limits = self.curve_limits()
        return self._memo.get("curve keys", (values, limits), lambda: colors.levels(values, limits))

    def keys_by(self, mode: ColorMode) -> Bytes | Codes:
        """By class, label or well."""
        samples = self._session.samples

        def number_wells() -> Bytes:
            keys = np.arange(len(samples.wells)) % _WELL_KEYS + 1
            return np.repeat(keys.astype(np.uint8), np.diff(samples.starts))

        if mode == "well":
            return self._memo.get("well keys", (samples,), number_wells)
        return samples.labels if mode == "label" else self._classify()

    def grouping(self) -> ColorMode:
        """What contours and histograms go by. Under a curve's colours, the labels if any."""
        mode = self._plot.color_mode
        if mode != "curve":
            return mode
        return "label" if self._session.samples.labels.any() else "class"

    def _curve(self) -> Floats:
        return self._session.samples.values(self._plot.settings.color_curve)

    def curve_limits(self) -> Range:
        """The values at the two ends of the colour bar."""
        values = self._curve()
        shown = self._session.shown()
        return self._memo.get(
            "curve limits", (values, shown), lambda: robust_range(values[shown], _CURVE_CLIP)
        )

    # The legend

    def legend_by(self, mode: ColorMode) -> Legend:
        """Every class, label or well, whether or not a sample has it."""
        session = self._session
        if mode == "well":
            return tuple(
                LithoClass(number % _WELL_KEYS + 1, well.name, colors.series_color(number))
                for number, well in enumerate(session.samples.wells)
                if well.entry.visible
            )
        return session.project.classes if mode == "label" else session.legend

    def legend(self) -> Legend:
        """What the colours on show mean. It is empty under a curve's, which have a bar."""
        mode = self._plot.color_mode
        if mode == "curve":
            return ()
        every_row = self.legend_by(mode)
        return self._memo.get("legend", (mode, every_row), lambda: _on_show(every_row, mode))

    def isolated(self) -> Legend:
        """The rows that are picked in the legend. With none, nothing fades."""
        names = self._plot.settings.isolated
        return tuple(row for row in self.legend() if row.name in names) if names else ()

    def is_isolated(self) -> Mask | None:
        """For each sample; None if nothing is isolated."""
        codes = [row.code for row in self.isolated()]
        if not codes:
            return None
        keys = self.keys()

        def look_up() -> Mask:
            is_chosen = np.zeros(colors.TABLE_ROWS, bool)
            is_chosen[codes] = True
            return is_chosen.take(keys.view(np.uint8))

        return self._memo.get("isolated", (keys, codes), look_up)

    # How the samples are drawn

    def styles(self) -> Bytes | None:
        """Flags that keep samples with nothing to tell from hiding the others."""
        isolated = self.is_isolated()
        if isolated is not None:
            return self._memo.get("fading", (isolated,), lambda: ~isolated * np.uint8(FADED))
        mode = self._plot.color_mode
        if mode not in ("label", "curve"):
            return None
        keys = self.keys()
        blank = UNCLASSIFIED if mode == "label" else colors.NO_VALUE

        def behind() -> Bytes:
            is_blank = keys == blank
            # With nothing before them, they are the cloud.
            styles: Bytes = (is_blank & ~is_blank.all()) * np.uint8(BEHIND)
            return styles

        return self._memo.get("behind", (keys, blank), behind)

    def palette(self) -> Palette:
        plot = self._plot
        by_curve = plot.color_mode == "curve"
        isolated = self.isolated()
        legend = isolated or self.legend()
        others = _NOT_ISOLATED if isolated else colors.UNCLASSIFIED_POINT
        opacity = _UNDER_CONTOURS if plot.settings.contours and not by_curve else 1.0

        def make() -> Palette:
            if by_curve:
                return palette_of(_curve_table())
            core: Core = "light" if plot.is_dark else "dark"
            legible = tuple(replace(row, color=point_color(plot, row)) for row in legend)
            return palette_of(colors.class_table(legible, 1.0, others), core, opacity)

        return self._memo.get("palette", (by_curve, legend, others, opacity, plot.paper), make)


def _on_show(legend: Legend, mode: ColorMode) -> Legend:
    """The rows that are not hidden, and one for the samples that have none of them."""
    rows = tuple(row for row in legend if row.visible)
    has_zero = any(row.code == UNCLASSIFIED for row in rows)  # As a grid's cells have.
    if mode in _REMAINDERS and rows and not has_zero:
        return (*rows, LithoClass(UNCLASSIFIED, _REMAINDERS[mode], colors.UNCLASSIFIED_POINT))
    return rows


def point_color(plot: Surface, row: LithoClass) -> str:
    if not plot.is_dark:
        return row.color
    return colors.legible(row.color, plot.paper.name(), _LEAST_CONTRAST)


def _curve_table() -> Words:
    table = colors.map_table(CURVE_COLOR_MAP).copy()
    table[colors.NO_VALUE] = QColor(colors.UNCLASSIFIED_POINT).rgba()
    return table
