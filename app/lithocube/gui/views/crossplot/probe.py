"""What the hovered point could be, and how it would reflect under the reference rock."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.base.values import Range
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import CENTRE, LEFT, RIGHT, draw_text, line_path, pen
from lithocube.gui.schemes.avo.guide import reference_rock
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.avo import intercept_and_gradient, reflectivity
from lithocube.rockphysics.guides import rocks_plotting_at

_TOLERANCE = 0.02  # Of the visible range of each axis.
_WIDEST_ANGLE = 30  # Degrees.
_ANGLE_COUNT = 16
_SMALLEST_SCALE = 0.1  # Of reflectivity.
# All in pixels.
_MARGIN = 6
_CARD_GAP = 4
_GRAPH_CARD_WIDTH = 200
_GRAPH_CARD_HEIGHT = 124
_SCALE_WIDTH = 26


class _Cards:
    """Boxes stacked down from the top corner that is farther from the mouse."""

    def __init__(self, plot: Surface, painter: QPainter, pointer: QPointF | None) -> None:
        self._plot = plot
        self._painter = painter
        self._room = plot.area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        self._on_left = pointer is not None and pointer.x() > self._room.center().x()

    def add(self, width: float, height: float) -> QRectF:
        """Paint an empty card, and return the room inside it."""
        room = self._room
        left = room.left() if self._on_left else room.right() - width
        card = QRectF(left, room.top(), width, height)
        room.setTop(card.bottom() + _CARD_GAP)
        self._painter.setPen(pen(tinted(self._plot.ink, 0.4)))
        self._painter.setBrush(tinted(self._plot.paper, 0.95))
        self._painter.drawRoundedRect(card, 3, 3)
        return card.adjusted(6, 3, -6, -3)


def paint_probe(plot: Surface, painter: QPainter, point: Floats, pointer: QPointF | None) -> None:
    """`point` is the hovered x and y, in data units."""
    if not np.isfinite(point).all():
        return
    cards = _Cards(plot, painter, pointer)
    if "rocks" in plot.settings.guides:
        _paint_lines(plot, painter, cards, _possible_rocks(plot, point))
    reference = reference_rock(plot)
    if reference is None:
        return
    hovered = _impedances_at(plot, point)
    if hovered is not None:
        intercept, gradient = intercept_and_gradient(*reference, *hovered)
        card = cards.add(_GRAPH_CARD_WIDTH, _GRAPH_CARD_HEIGHT)
        _paint_reflectivity(plot, painter, card, intercept, gradient)


def _possible_rocks(plot: Surface, point: Floats) -> list[str]:
    plane = plot.plane
    drawn_step = np.ptp(plot.limits, axis=1) * _TOLERANCE
    stepped = np.array(plane.drawn(*point)) + drawn_step
    x_tolerance, y_tolerance = np.abs(np.array(plane.data(*stepped)) - point)
    x, y = point
    model = plot.session.project.rock_model
    tolerance = (x_tolerance, y_tolerance)
    found = rocks_plotting_at(plot.catalogue, plane.attributes, model, (x, y), tolerance)
    if not found:
        return ["No modelled rock plots here"]
    return ["Could be:", *map(str, found)]


def _paint_lines(plot: Surface, painter: QPainter, cards: _Cards, lines: list[str]) -> None:
    metrics = painter.fontMetrics()
    height = metrics.height()
    widest = max(metrics.horizontalAdvance(line) for line in lines)
    card = cards.add(widest + 14, len(lines) * height + 6)
    for number, text in enumerate(lines):
        box = QRectF(card.left(), card.top() + number * height, card.width(), height)
        draw_text(painter, box, text, plot.ink, LEFT)


def _impedances_at(plot: Surface, point: Floats) -> Range | None:
    """Ip and Is, if the axes give them and some rock plots there."""
    x, y = plot.plane.drawn(point[:1], point[1:])
    ip = plot.attribute_at(x, y, "ip")
    shear = plot.attribute_at(x, y, "is")
    if ip is None or shear is None or not np.isfinite(ip + shear).all():
        return None
    return ip[0], shear[0]


def _paint_reflectivity(
    plot: Surface, painter: QPainter, card: QRectF, intercept: float, gradient: float
) -> None:
    line_height = painter.fontMetrics().height()
    title = f"Reflectivity: A {intercept:+.2f}, B {gradient:+.2f}"
    draw_text(painter, QRectF(card.left(), card.top(), card.width(), line_height), title, plot.ink)

    angles = np.linspace(0, _WIDEST_ANGLE, _ANGLE_COUNT)
    values = reflectivity(intercept, gradient, angles)
    up_to_a_tenth = float(np.ceil(np.abs(values).max() * 10) / 10)
    scale = max(_SMALLEST_SCALE, up_to_a_tenth)
    graph = card.adjusted(_SCALE_WIDTH + 4, line_height + 7, -4, -line_height)
    _paint_axes(plot, painter, graph, scale)

    x = graph.left() + angles / _WIDEST_ANGLE * graph.width()
    y = graph.center().y() - values / scale * graph.height() / 2
    painter.strokePath(line_path(x, y), pen(ACCENT, 2))


def _paint_axes(plot: Surface, painter: QPainter, graph: QRectF, scale: float) -> None:
    line_height = painter.fontMetrics().height()
    for value, y in ((scale, graph.top()), (0, graph.center().y()), (-scale, graph.bottom())):
        beside = QRectF(0, y - line_height / 2, _SCALE_WIDTH, line_height)
        beside.moveRight(graph.left() - 4)
        draw_text(painter, beside, f"{value:g}", plot.ink, RIGHT)
        painter.setPen(pen(tinted(plot.ink, 0.25)))
        painter.drawLine(QLineF(graph.left(), y, graph.right(), y))
    below = QRectF(graph.left(), graph.bottom() + 1, graph.width(), line_height)
    draw_text(painter, below, "0°", plot.ink, LEFT)
    draw_text(painter, below, "angle", plot.ink, CENTRE)
    draw_text(painter, below, f"{_WIDEST_ANGLE}°", plot.ink, RIGHT)
