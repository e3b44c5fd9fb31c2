"""Histograms of the well samples by class, label or well, in the margins above and beside the plot.

They change in every frame of a drag, and a grid has 200, so curve items would be slower.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Floats, Words
from lithocube.base.values import Range
from lithocube.gui.plotting.colors import TABLE_ROWS, UNCLASSIFIED_POINT, class_table
from lithocube.gui.plotting.drawing import pen, polygon
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.clouds import Clouds
from lithocube.gui.views.crossplot.markers import Points
from lithocube.gui.widgets.theme import tinted

HISTOGRAM_MARGIN = 48  # Pixels.
_GAP = 2  # Between a histogram and the plot, and over its tallest bar.
_BINS = 60

_Indices = NDArray[np.intp]


class _Binned(NamedTuple):
    """The samples in view, and the bin of each along the two axes."""

    samples: _Indices
    x_bins: _Indices
    y_bins: _Indices


class _Steps(NamedTuple):
    color: QColor
    heights: Floats  # Pixels, at each corner of the outline.


def paint_histograms(plot: Surface, painter: QPainter, clouds: Clouds) -> None:
    area = plot.area
    frame = plot.frame
    x_limits, y_limits = plot.limits
    binned = _binned(plot, clouds.well_points())
    coloring = clouds.coloring
    grouping = coloring.grouping()
    codes = coloring.keys_by(grouping).view(np.uint8)[binned.samples].astype(np.intp)
    if isolated := coloring.isolated():
        table = class_table(isolated)
    else:
        table = class_table(coloring.legend_by(grouping), 1.0, UNCLASSIFIED_POINT)

    x = _corners(x_limits) * frame.x_scale + frame.x_offset
    for color, heights in _steps_by_class(table, codes, binned.x_bins):
        _paint_outline(painter, x, area.top() - _GAP - heights, color)

    y = _corners(y_limits) * frame.y_scale + frame.y_offset
    for color, heights in _steps_by_class(table, codes, binned.y_bins):
        _paint_outline(painter, area.right() + _GAP + heights, y, color)


def _binned(plot: Surface, points: Points) -> _Binned:
    """It does not depend on the classes, so it is kept while a polygon is dragged."""
    shown = plot.session.shown()
    x_limits, y_limits = plot.limits

    def sort_into_bins() -> _Binned:
        x = _in_bins(points.x, x_limits)
        y = _in_bins(points.y, y_limits)
        in_view = (x >= 0) & (x < _BINS) & (y >= 0) & (y < _BINS)
        samples = np.flatnonzero(shown & in_view)
        return _Binned(samples, x[samples].astype(np.intp), y[samples].astype(np.intp))

    return plot.memo.get("histogram bins", (*points, shown, plot.limits), sort_into_bins)


def _in_bins(values: Floats, limits: Range) -> Floats:
    low, high = limits
    return (values - low) / (high - low) * _BINS


def _corners(limits: Range) -> Floats:
    """Where along its axis each corner of an outline lies: two at every edge of a bin."""
    low, high = limits
    return np.repeat(np.linspace(low, high, _BINS + 1), 2)


def _steps_by_class(table: Words, codes: _Indices, bins: _Indices) -> Iterator[_Steps]:
    flat_counts = np.bincount(codes * _BINS + bins, minlength=TABLE_ROWS * _BINS)
    counts = flat_counts.reshape(TABLE_ROWS, _BINS)
    counts[table == 0] = 0  # A transparent colour is that of samples which are not isolated.
    tallest = counts.max()
    for code in np.flatnonzero(counts.any(axis=1)):
        at_corners = np.pad(np.repeat(counts[code], 2), 1)  # It starts and ends on the axis.
        heights = at_corners / tallest * (HISTOGRAM_MARGIN - 2 * _GAP)
        yield _Steps(QColor.fromRgba(int(table[code])), heights)


def _paint_outline(painter: QPainter, x: Floats, y: Floats, color: QColor) -> None:
    painter.setPen(pen(color, 1))
    painter.setBrush(tinted(color, 0.3))
    painter.drawPolygon(polygon(np.column_stack([x, y])))
