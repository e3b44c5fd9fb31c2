"""A small plot for dialogs: a few series, fitted to view."""

from typing import Literal, NamedTuple

import numpy as np
import pyqtgraph as pg
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QGraphicsItem

from lithocube.base.arrays import AnyFloats
from lithocube.base.sampling import robust_range, thinned
from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import levels, map_table
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.plotting.items import Curves, Line, Marks
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.rockphysics.unit_system import METRIC, UnitSystem

_BLUE = "#2f8fd0"
_MOST_POINTS = 4000
_MANY_POINTS = 200  # More than this are drawn finer.
_MOST_COUNTED = 200_000
_HISTOGRAM_BINS = 60
_MARGIN = 0.04  # Around the series, as a share of their range.
_HEADROOM = 1.1  # Over the tallest bar.
_TRACE_CLIP = 1  # Percent at each end.
_UNDER_OTHER_ITEMS = -1


class Series(NamedTuple):
    """Bars stand on zero, at evenly spaced x."""

    x: AnyFloats
    y: AnyFloats
    color: str = _BLUE
    style: Literal["line", "dots", "bars"] = "line"


class Quantity(NamedTuple):
    """The title of an axis whose values are in the program's `unit`, to be read in the user's."""

    words: str
    unit: str = ""


Title = str | Quantity


def histogram(values: AnyFloats, color: str = _BLUE, limits: Range | None = None) -> Series:
    """Bars of the percentage of the values in each bin."""
    values = thinned(values, _MOST_COUNTED)
    limits = limits or robust_range(values, clip=0.1, margin=0.05)
    counts, edges = np.histogram(values[np.isfinite(values)], _HISTOGRAM_BINS, limits)
    centres = (edges[1:] + edges[:-1]) / 2
    percentages = counts / max(counts.sum(), 1) * 100
    return Series(centres, percentages, color, "bars")


class Sketch(Canvas):
    """It shows `hint` while it is empty. With `down`, y increases downwards, as depth does."""

    def __init__(self, hint: str = "", down: bool = False, units: UnitSystem = METRIC) -> None:
        super().__init__()
        self.units = units
        self.hint = hint
        self._items: list[QGraphicsItem] = []
        self._fitted: Window = ((0, 1), (0, 1))
        self.box.invertY(down)

    def show_series(
        self, bottom: Title, left: Title, *series: Series, limits: Window | None = None
    ) -> None:
        """`bottom` and `left` are the titles of the axes."""
        if series:
            self._fitted = limits or _limits_around(series)
        self._show(bottom, left, [_item_for(one) for one in series])

    def show_traces(self, bottom: Title, left: Title, traces: AnyFloats, limits: Window) -> None:
        """`traces[trace, sample]` in grey, side by side, filling the limits."""
        shades = levels(traces.astype(np.float64), robust_range(traces, _TRACE_CLIP))
        (first, last), (top, base) = limits
        image = TableImage()
        image.set_pixels(shades.T, map_table("grey"), [(first, top), (last, top), (first, base)])
        self._fitted = limits
        self._show(bottom, left, [image])

    def _show(self, bottom: Title, left: Title, items: list[QGraphicsItem]) -> None:
        for item in self._items:
            self.box.removeItem(item)
        self._items = items
        for item in items:
            self.add(item)
            item.setZValue(_UNDER_OTHER_ITEMS)  # Those that a subclass adds.
        across = _as_quantity(bottom)
        up = _as_quantity(left)
        self.set_titles(self.units.title(*across), self.units.title(*up))
        self.set_axis_scales(self.units.shown(1.0, across.unit), self.units.shown(1.0, up.unit))
        self.remember_limits(None)

    def remember_limits(self, limits: Window | None) -> None:
        self.set_limits(limits or self._fitted)
        self.redraw()

    def empty_hint(self) -> str:
        if self._items:
            return ""
        return self.hint or " "  # A blank hint still hides the axes.


def _as_quantity(title: Title) -> Quantity:
    return Quantity(title) if isinstance(title, str) else title


def _limits_around(series: tuple[Series, ...]) -> Window:
    x = np.concatenate([one.x for one in series])
    y = np.concatenate([one.y for one in series])
    x_limits = robust_range(x, 0, _MARGIN)
    if series[0].style == "bars":
        return x_limits, (0.0, float(y.max()) * _HEADROOM or 1.0)
    return x_limits, robust_range(y, 0, _MARGIN)


def _item_for(series: Series) -> QGraphicsItem:
    x = thinned(series.x, _MOST_POINTS)
    y = thinned(series.y, _MOST_POINTS)
    if series.style == "line":
        return _line(x, y, series.color)
    if series.style == "dots":
        return _dots(x, y, series.color)
    return _bars(x, y, series.color)


def _line(x: AnyFloats, y: AnyFloats, color: str) -> Curves:
    width = 1.0 if x.size > _MANY_POINTS else 1.6
    curves = Curves()
    curves.set_lines([Line(x, y, pen(color, width))])
    return curves


def _dots(x: AnyFloats, y: AnyFloats, color: str) -> Marks:
    points = np.column_stack([x, y])[np.isfinite(x + y)]
    marks = Marks()
    if x.size > _MANY_POINTS:
        marks.set_marks(points, size=3, fill=tinted(color, 0.55))
    else:
        marks.set_marks(points, size=5, fill=QColor(color))
    return marks


def _bars(x: AnyFloats, heights: AnyFloats, color: str) -> QGraphicsItem:
    width = abs(x[1] - x[0])
    fill = tinted(color, 0.6)
    bars: QGraphicsItem = pg.BarGraphItem(
        x=x, height=heights, width=width, brush=fill, pen=pg.mkPen(None)
    )
    return bars
