"""The lines in the log view's tracks."""

from collections.abc import Iterator

import numpy as np
from PyQt6.QtCore import QLineF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import AnyFloats
from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.drawing import line_path, pen
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.layout import Strip
from lithocube.gui.views.logs.thinning import Envelope
from lithocube.gui.widgets.theme import tinted
from lithocube.workflows.loading.wells import PreparedWell

_COLORS_ON_LIGHT = ("#1b4f8a", "#1a8a5a", "#7a3fb0")
_COLORS_ON_DARK = ("#7db7ff", "#62d6a0", "#c9a0f0")
_SEISMIC_COLOR = "#e8590c"
_PREDICTED_COLOR = "#f0a500"
_RAW_OPACITY = 0.25
_DECADE_OPACITY = 0.12
MIDDLE_OF_PIXEL = 0.5  # A line there is sharp.


def curve_color(plot: Axes, number: int) -> QColor:
    """Of the first, second or third curve in a track."""
    colors = _COLORS_ON_DARK if plot.is_dark else _COLORS_ON_LIGHT
    return QColor(colors[number % len(colors)])


def paint_curves(painter: QPainter, plot: Axes, session: Session, strip: Strip) -> None:
    """Every curve of every track, thinned for the present zoom."""
    frame = plot.frame
    area = plot.area
    rows = strip.levels.values * frame.y_scale + frame.y_offset
    envelope = Envelope(rows, area.top(), area.bottom())
    well = strip.levels.well
    with_seismic = session.view.logs.seismic
    for track in strip.tracks:
        for number, name in enumerate(track.names):
            for values, color in _versions(well, name, curve_color(plot, number), with_seismic):
                x = track.x_of(session.shown_value(name, envelope.of(values)))
                painter.strokePath(line_path(x, envelope.rows), pen(color))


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
    if with_seismic and well.seismic and well.seismic.has(name):
        yield well.seismic.values(name), QColor(_SEISMIC_COLOR)


def _differs_from_raw(well: PreparedWell, name: str) -> bool:
    if well.logs is well.raw or not well.raw.has(name):
        return False
    return not np.array_equal(well.raw.values(name), well.logs.values(name), equal_nan=True)


def paint_rules(painter: QPainter, plot: Axes, strip: Strip) -> None:
    """Lines down the plot: beside each track and column, and at the decades of a scale."""
    area = plot.area

    def rule(x: float, color: QColor) -> None:
        x = round(x) - MIDDLE_OF_PIXEL
        if area.left() < x < area.right() - 1:
            painter.setPen(pen(color))
            painter.drawLine(QLineF(x, area.top(), x, area.bottom()))

    edges = {strip.left, strip.right}
    edges.update(track.left for track in strip.tracks)
    edges.update(column.left for column in strip.columns)
    for edge in edges:
        rule(edge, plot.faint_ink)
    for track in strip.tracks:
        for x in track.x_of(track.scale.decades()).tolist():
            rule(x, tinted(plot.ink, _DECADE_OPACITY))
