"""Painting a track of traces against angle. A track is one unit of x wide."""

import math
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Floats, Integers
from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.drawing import line_path, pen
from lithocube.gui.widgets.theme import tinted
from lithocube.inversion.gathers import Gather
from lithocube.survey.grid import Axis

_ANGLE_STEPS = (2, 5, 10, 15, 20, 30)  # Degrees between traces.
_LEAST_TRACE_PIXELS = 11
_LONGEST_SWING = 1.5  # In spaces between traces. A stronger reflection is clipped.
_POINTS_A_PIXEL = 2
_COARSEST_DRAWN_STEP = 2.0  # ms. Any coarser, and the drawing would alias.


class Spread(NamedTuple):
    """How every track lays out its angles: with room for a whole swing at either side."""

    widest: float
    step: float

    @staticmethod
    def fitting(widest: float, track_pixels: float) -> "Spread":
        for step in _ANGLE_STEPS:
            spread = Spread(widest, step)
            if spread.space * track_pixels >= _LEAST_TRACE_PIXELS:
                break
        return spread

    @property
    def space(self) -> float:
        """Between two traces, as a share of the track."""
        return self.step / (self.widest + 2 * _LONGEST_SWING * self.step)

    @property
    def angles(self) -> Floats:
        return self.step * np.arange(self.widest // self.step + 1)

    def x(self, track: int, angle: float) -> float:
        return track + self.space * (_LONGEST_SWING + angle / self.step)


class Trace(NamedTuple):
    x: float  # Of its zero line.
    space: float  # Between two traces, in units of x.
    z: Axis
    swings: Floats  # In spaces between traces.


def paint_trace(
    plot: Axes, painter: QPainter, trace: Trace, color: QColor, filled: bool = True
) -> None:
    """A line, whose peaks may be filled."""
    drawn = _drawn_samples(plot, trace.z)
    swings = np.clip(trace.swings[drawn], -_LONGEST_SWING, _LONGEST_SWING)
    if swings.size < 2:
        return
    frame = plot.frame
    zero = frame.x_offset + frame.x_scale * trace.x
    x = zero + frame.x_scale * trace.space * swings
    y = frame.y_offset + frame.y_scale * trace.z.values[drawn]

    if filled:
        peaks = np.concatenate([[zero], np.fmax(x, zero), [zero]])
        painter.fillPath(line_path(peaks, np.pad(y, 1, mode="edge")), tinted(color, 0.7))
    painter.strokePath(line_path(x, y), pen(color, 1 / plot.pixel_ratio))


def _drawn_samples(plot: Axes, z: Axis) -> Integers:
    """Those in view, and no more of them than can be seen."""
    top, base = plot.limits[1]
    first = max(math.floor((top - z.start) / z.step), 0)
    last = min(math.ceil((base - z.start) / z.step), z.count - 1)
    wanted_step = min(1 / (_POINTS_A_PIXEL * plot.frame.y_scale), _COARSEST_DRAWN_STEP)
    return np.arange(first, last + 1, max(int(wanted_step / z.step), 1))


def critical_boxes(plot: Axes, gather: Gather, track: int, spread: Spread) -> list[QRectF]:
    """In pixels, the parts of a track that are past a critical angle."""
    critical = np.where(gather.ruling_critical <= spread.widest, gather.ruling_critical, np.inf)
    firsts = np.flatnonzero(np.append(True, critical[1:] != critical[:-1]))
    edges = gather.z.at(np.append(firsts, critical.size)) - gather.z.step / 2
    boxes = []
    for angle, top, base in zip(critical[firsts], edges[:-1], edges[1:], strict=True):
        if np.isfinite(angle):
            first, last = plot.to_pixels([(spread.x(track, angle), top), (track + 1, base)])
            boxes.append(QRectF(QPointF(*first), QPointF(*last)))
    return boxes
