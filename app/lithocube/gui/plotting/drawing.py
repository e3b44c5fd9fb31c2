"""Painting in pixels, for what pyqtgraph has no item for: above all, labels that keep apart."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from lithocube.base.arrays import AnyFloats
from lithocube.gui.widgets.theme import tinted

CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
SOLID = Qt.PenStyle.SolidLine
DASHED = Qt.PenStyle.DashLine
_FAR = 1e6  # Qt's rasteriser cannot take coordinates much beyond this.
_TEXT_PADDING = 3  # Pixels on each side of a label.
_MOST_NOTE_LINES = 4
_MARKER_RADIUS = 6


def pen(color: str | QColor, width: float = 1.0, style: Qt.PenStyle = SOLID) -> QPen:
    return QPen(QColor(color), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def line_path(x: AnyFloats, y: AnyFloats) -> QPainterPath:
    """A line that breaks at NaN."""
    if np.isfinite(x + y).sum() < 2:
        return QPainterPath()
    x = np.clip(x, -_FAR, _FAR)
    y = np.clip(y, -_FAR, _FAR)
    path: QPainterPath = pg.arrayToQPath(x, y, connect="finite")
    return path


def polygon(points: AnyFloats) -> QPolygonF:
    """Of [point, 2] pixels."""
    return QPolygonF([QPointF(x, y) for x, y in np.clip(points, -_FAR, _FAR).tolist()])


def segments(rows: AnyFloats) -> list[QLineF]:
    """Each row is the x and y of one end, and then of the other."""
    return [QLineF(*ends) for ends in rows.tolist()]


def draw_marker(painter: QPainter, point: AnyFloats, color: str | QColor, paper: QColor) -> None:
    """The ring that marks the hovered sample in every view, over any label."""
    if not np.isfinite(point).all():
        return
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for stroke in (pen(paper, 4), pen(color, 2)):
        painter.setPen(stroke)
        painter.drawEllipse(QPointF(*point), _MARKER_RADIUS, _MARKER_RADIUS)


def text_box(painter: QPainter, centre: QPointF, text: str) -> QRectF:
    """The space that one line of text takes."""
    metrics = painter.fontMetrics()
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 2 * _TEXT_PADDING, metrics.height())
    box.moveCenter(centre)
    return box


def draw_text(
    painter: QPainter, box: QRectF, text: str, color: str | QColor, align: Qt.AlignmentFlag = CENTRE
) -> None:
    """One line, shortened with an ellipsis if it does not fit."""
    one_line = " ".join(text.split())
    room = int(box.width()) + 1
    fitted = painter.fontMetrics().elidedText(one_line, Qt.TextElideMode.ElideRight, room)
    painter.setPen(QColor(color))
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, fitted)


def draw_note(painter: QPainter, room: QRectF, text: str, color: QColor, paper: QColor) -> QRectF:
    """Wrapped text in the top left corner of `room`. Returns the space that it takes."""
    flags = LEFT | Qt.TextFlag.TextWordWrap
    largest = QRectF(room)
    largest.setHeight(_MOST_NOTE_LINES * painter.fontMetrics().height())
    needed = painter.boundingRect(largest, flags, text).size()
    box = QRectF(room.topLeft(), needed.boundedTo(largest.size()))
    painter.fillRect(box.adjusted(-_TEXT_PADDING, 0, _TEXT_PADDING, 0), tinted(paper, 0.85))
    painter.setPen(color)
    painter.drawText(box.adjusted(0, 0, 2, 0), flags, text)  # The slack keeps the same wrapping.
    return box


class Place(NamedTuple):
    """The centre of a label in pixels, and the angle of its text in degrees."""

    x: float
    y: float
    angle: float = 0.0


class TagPlacer:
    """Puts each label at the first of its candidate places that is in view and still free."""

    def __init__(self, painter: QPainter, area: QRectF, paper: QColor) -> None:
        self._painter = painter
        self._area = area
        self._paper = paper
        self._taken: list[QPolygonF] = []

    def reserve(self, box: QRectF) -> None:
        self._taken.append(QPolygonF(box))

    def place(
        self, text: str, color: str | QColor, places: Iterable[tuple[float, float, float]]
    ) -> bool:
        """Each of `places` is a Place. A label that fits at none is left out, and gives False."""
        box = text_box(self._painter, QPointF(), text)
        for x, y, angle in places:
            if not math.isfinite(x + y):
                continue
            upright = (angle + 90) % 180 - 90
            to_place = QTransform().translate(x, y).rotate(upright)
            outline = to_place.map(QPolygonF(box))
            if self._is_free(outline):
                self._taken.append(outline)
                self._draw(text, color, box, to_place)
                return True
        return False

    def place_beside(
        self, text: str, color: str | QColor, x: float, y: float, gap: float = 9
    ) -> None:
        """To the right of a pixel, or else to its left, above it or below it."""
        metrics = self._painter.fontMetrics()
        aside = metrics.horizontalAdvance(text) / 2 + gap + _TEXT_PADDING
        lift = metrics.height() / 2 + gap
        places = [Place(x + aside, y), Place(x - aside, y), Place(x, y - lift), Place(x, y + lift)]
        self.place(text, color, places)

    def _is_free(self, outline: QPolygonF) -> bool:
        in_view = self._area.contains(outline.boundingRect())
        return in_view and not any(outline.intersects(other) for other in self._taken)

    def _draw(self, text: str, color: str | QColor, box: QRectF, to_place: QTransform) -> None:
        painter = self._painter
        painter.save()
        painter.setTransform(to_place, True)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tinted(self._paper, 0.82))
        painter.drawRoundedRect(box, 3, 3)
        draw_text(painter, box, text, color)
        painter.restore()
