"""Painting in pixels, for what pyqtgraph has no item for: above all, labels that keep apart."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from lithocube.base.arrays import AnyFloats, Bytes, Floats, Words
from lithocube.base.values import Range
from lithocube.gui.plotting.colors import NO_VALUE
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.guides import round_levels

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


def draw_line(painter: QPainter, points: AnyFloats, stroke: QPen) -> None:
    """Through [point, 2] pixels."""
    painter.strokePath(line_path(points[:, 0], points[:, 1]), stroke)


def polygon(points: AnyFloats) -> QPolygonF:
    """Of [point, 2] pixels."""
    return QPolygonF([QPointF(x, y) for x, y in np.clip(points, -_FAR, _FAR).tolist()])


def segments(rows: AnyFloats) -> list[QLineF]:
    """Each row is the x and y of one end, and then of the other."""
    return [QLineF(*ends) for ends in rows.tolist()]


def indexed_image(rows: Bytes, table: Words) -> QImage:
    """uint8 rows through a colour table. The image shares the memory of `rows`."""
    image: QImage = pg.functions.ndarray_to_qimage(
        np.ascontiguousarray(rows), QImage.Format.Format_Indexed8
    )
    image.setColorTable(table.tolist())
    return image


def draw_image(painter: QPainter, image: QImage, corners: Floats, smooth: bool = False) -> None:
    """`corners` are where its top left, top right and bottom left go. Never smooth class codes."""
    top_left, top_right, bottom_left = corners
    across = (top_right - top_left) / image.width()
    down = (bottom_left - top_left) / image.height()
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, smooth)
    painter.setTransform(QTransform(*across, *down, *top_left), True)
    painter.drawImage(0, 0, image)
    painter.restore()


def corners_of(rect: QRectF) -> Floats:
    return np.array(
        [(rect.left(), rect.top()), (rect.right(), rect.top()), (rect.left(), rect.bottom())]
    )


def draw_color_bar(
    painter: QPainter, area: QRectF, table: Words, limits: Range, title: str, ink: QColor
) -> None:
    """A vertical bar at the left of `area`, its values beside it and its title at the right."""
    height = painter.fontMetrics().height()
    bar = QRectF(area.left() + 8, area.top() + height / 2, 11, area.height() - height)
    rows = np.arange(NO_VALUE, dtype=np.uint8)[::-1, None].copy()
    draw_image(painter, indexed_image(rows, table), corners_of(bar))
    painter.setPen(pen(ink, 0.6))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(bar)
    for value in round_levels(limits, max(3, min(7, int(bar.height() / 28)))):
        y = bar.bottom() - (value - limits[0]) / (limits[1] - limits[0]) * bar.height()
        painter.drawLine(QLineF(bar.right(), y, bar.right() + 3, y))
        box = QRectF(bar.right() + 5, y - height / 2, area.right() - bar.right() - height, height)
        draw_text(painter, box, f"{round(value, 12) + 0:.5g}", ink, LEFT)
    painter.save()
    painter.translate(area.right() - height / 2 - 1, area.center().y() + 10)
    painter.rotate(-90)
    draw_text(
        painter,
        QRectF(-area.height() / 2 - 14, -height / 2, area.height() + 28, height),
        title,
        ink,
    )
    painter.restore()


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
        self.taken: list[QPolygonF] = []

    def reserve(self, box: QRectF) -> None:
        self.taken.append(QPolygonF(box))

    def place(
        self, text: str, color: str | QColor, places: Iterable[tuple[float, float, float]]
    ) -> None:
        """Each of `places` is a Place. A label that fits at none of them is left out."""
        box = text_box(self._painter, QPointF(), text)
        for x, y, angle in places:
            if not math.isfinite(x + y):
                continue
            upright = (angle + 90) % 180 - 90
            to_place = QTransform().translate(x, y).rotate(upright)
            outline = to_place.map(QPolygonF(box))
            if self._is_free(outline):
                self.taken.append(outline)
                self._draw(text, color, box, to_place)
                return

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
        return in_view and not any(outline.intersects(other) for other in self.taken)

    def _draw(self, text: str, color: str | QColor, box: QRectF, to_place: QTransform) -> None:
        painter = self._painter
        painter.save()
        painter.setTransform(to_place, True)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tinted(self._paper, 0.82))
        painter.drawRoundedRect(box, 3, 3)
        draw_text(painter, box, text, color)
        painter.restore()
