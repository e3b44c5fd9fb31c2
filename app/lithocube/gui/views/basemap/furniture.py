"""What tells how to read a map: its scale bar, its north arrow, and a small map's colours."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QLinearGradient, QPainter

from lithocube.base.arrays import Words
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import NO_VALUE, table_color
from lithocube.gui.plotting.drawing import LEFT, RIGHT, draw_text, pen, polygon, text_box
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.unit_system import LENGTH, UnitSystem
from lithocube.rockphysics.units import METRES_PER_KILOMETRE

_INSET = 6  # Pixels, as are all the sizes here.
_LONGEST_BAR = 0.28  # As a share of the map's width.
_TICK = 4
_ARROW = np.array([(0, 0), (5, 15), (0, 11), (-5, 15)])  # From its tip.
_STRIP_HEIGHT = 8
_STRIP_SHARE = 0.25  # Of the map's width.
_GRADIENT_STOPS = 16


def bar_length(most_metres: float, units: UnitSystem) -> tuple[float, str]:
    """The longest round distance that fits, in metres and in words."""
    is_long = units.shown(most_metres / METRES_PER_KILOMETRE, "km") >= 1
    unit, metres_in_unit = ("km", METRES_PER_KILOMETRE) if is_long else (LENGTH, 1.0)
    most = units.shown(most_metres / metres_in_unit, unit)
    decade = float(10 ** np.floor(np.log10(most)))
    length = max((decade * factor for factor in (2, 5) if decade * factor <= most), default=decade)
    return units.stored(length, unit) * metres_in_unit, f"{length:g} {units.symbol(unit)}"


def draw_scale_bar(painter: QPainter, plot: Canvas, units: UnitSystem) -> QRectF:
    """In the bottom left corner. Returns the space that it takes."""
    area = plot.area
    pixels_per_metre = plot.frame.x_scale
    metres, words = bar_length(_LONGEST_BAR * area.width() / pixels_per_metre, units)
    left = round(area.left() + _INSET) + 0.5
    right = left + metres * pixels_per_metre
    y = round(area.bottom() - _INSET) + 0.5
    label = text_box(painter, QPointF(), words)
    label.moveBottom(y - 1)
    label.moveLeft(max(left, (left + right - label.width()) / 2))
    taken = label.united(QRectF(left, y - _TICK, right - left, _TICK)).adjusted(-3, 0, 3, 3)

    painter.fillRect(taken, tinted(plot.paper, 0.75))
    painter.setPen(pen(plot.ink, 1.4))
    painter.drawLine(QLineF(left, y, right, y))
    for x in (left, right):
        painter.drawLine(QLineF(x, y, x, y - _TICK))
    draw_text(painter, label, words, plot.ink)
    return taken


def draw_north_arrow(painter: QPainter, plot: Canvas) -> QRectF:
    """In the top right corner. Grid north is up, however the survey is turned."""
    label = text_box(painter, QPointF(), "N")
    label.moveTopRight(plot.area.topRight() + QPointF(-_INSET / 2, 1))
    arrow = polygon(_ARROW + np.array([label.center().x(), label.bottom()]))
    taken = label.united(arrow.boundingRect()).adjusted(0, 0, 0, 2)
    painter.fillRect(taken, tinted(plot.paper, 0.75))
    draw_text(painter, label, "N", plot.ink)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(plot.ink)
    painter.drawPolygon(arrow)
    return taken


def draw_color_strip(
    painter: QPainter, plot: Canvas, room: QRectF, table: Words, name: str, highest: str
) -> None:
    """One line: the quantity's name, and its colours from 0 to the `highest`."""
    end = text_box(painter, room.center(), highest)
    end.moveRight(room.right())
    strip = QRectF(0, 0, _STRIP_SHARE * room.width(), _STRIP_HEIGHT)
    strip.moveCenter(room.center())
    strip.moveRight(end.left())
    start = text_box(painter, room.center(), "0")
    start.moveRight(strip.left())

    gradient = QLinearGradient(strip.topLeft(), strip.topRight())
    for share in np.linspace(0, 1, _GRADIENT_STOPS).tolist():
        gradient.setColorAt(share, table_color(table, round(share * (NO_VALUE - 1))))
    painter.fillRect(strip, gradient)
    draw_text(painter, start, "0", plot.ink)
    draw_text(painter, end, highest, plot.ink, RIGHT)
    name_box = QRectF(room)
    name_box.setRight(start.left())
    draw_text(painter, name_box, name, plot.ink, LEFT)
