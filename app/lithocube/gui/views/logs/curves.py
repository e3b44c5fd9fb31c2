"""The lines in the log view's tracks."""

from collections.abc import Iterator

import numpy as np
from PyQt6.QtGui import QColor

from lithocube.base.arrays import AnyFloats
from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.drawing import DASHED, pen
from lithocube.gui.plotting.items import Line
from lithocube.gui.views.logs.thinning import envelope
from lithocube.gui.views.logs.tracks import Layout
from lithocube.gui.widgets.theme import tinted
from lithocube.workflows.loading.wells import PreparedWell

_COLORS_ON_LIGHT = ("#1b4f8a", "#1a8a5a", "#7a3fb0")
_COLORS_ON_DARK = ("#7db7ff", "#62d6a0", "#c9a0f0")
_SEISMIC_COLOR = "#e8590c"
_PREDICTED_COLOR = "#f0a500"
_RAW_OPACITY = 0.25


def curve_color(plot: Axes, number: int) -> QColor:
    """Of the first, second or third curve in a track."""
    colors = _COLORS_ON_DARK if plot.is_dark else _COLORS_ON_LIGHT
    return QColor(colors[number % len(colors)])


def log_lines(plot: Axes, well: PreparedWell, layout: Layout, with_seismic: bool) -> list[Line]:
    """Every curve of every track, thinned for the present zoom."""
    frame = plot.frame
    area = plot.area
    sample_rows = well.raw.md * frame.y_scale + frame.y_offset
    lines = []
    for track in layout.tracks:
        for number, name in enumerate(track.names):
            for values, color in _versions(well, name, curve_color(plot, number), with_seismic):
                kept, rows = envelope(sample_rows, values, area.top(), area.bottom())
                depths = (rows - frame.y_offset) / frame.y_scale
                lines.append(Line(track.x_of(kept), depths, pen(color)))
    return lines


def _versions(
    well: PreparedWell, name: str, color: QColor, with_seismic: bool
) -> Iterator[tuple[AnyFloats, QColor]]:
    """The values and colours of all that is drawn for one curve, from the bottom up."""
    conditioned = well.logs.values(name)
    if _differs_from_raw(well, name):
        yield well.raw.values(name), tinted(color, _RAW_OPACITY)
    yield conditioned, color
    predicted = well.logs.predicted_in((name,))
    if predicted.any():
        yield np.where(predicted, conditioned, np.nan), QColor(_PREDICTED_COLOR)
    if with_seismic and well.seismic:
        yield well.seismic.values(name), QColor(_SEISMIC_COLOR)


def _differs_from_raw(well: PreparedWell, name: str) -> bool:
    if well.logs is well.raw or not well.raw.has(name):
        return False
    return not np.array_equal(well.raw.values(name), well.logs.values(name), equal_nan=True)


# One line with breaks draws all of the tops, or of the dividers. An InfiniteLine for each would be
# painted afresh in every frame of a drag.


def top_lines(plot: Axes, well: PreparedWell) -> Line:
    """A dashed line across the plot at each formation top."""
    depths = np.array([top.md for top in well.tops], np.float64)
    x = np.tile([0.0, 1.0, np.nan], depths.size)
    return Line(x, np.repeat(depths, 3), pen(tinted(plot.ink, 0.7), 1, DASHED))


def dividers(plot: Axes, layout: Layout) -> Line:
    """A line down the plot between each track or column and the next."""
    edges = [track.left for track in layout.tracks[1:]]
    edges += [column.left for column in layout.columns]
    shallowest, deepest = plot.limits[1]
    depths = np.tile([shallowest, deepest, np.nan], len(edges))
    return Line(np.repeat(edges, 3), depths, pen(plot.faint_ink))
