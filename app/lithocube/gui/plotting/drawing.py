"""Painting in pixels: lines, text, images and colour bars."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from lithocube.base.values import Range
from lithocube.gui.plotting.colors import NO_VALUE
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.guides import round_levels

CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
SOLID, DASHED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine
_FAR = 1e6  # Qt's rasteriser cannot take coordinates much beyond this.


def pen(color: str | QColor, width: float = 1.0, style: Qt.PenStyle = SOLID) -> QPen:
    return QPen(QColor(color), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def line_path(x: np.ndarray, y: np.ndarray) -> QPainterPath:
    """A line that breaks at NaN."""
    if np.isfinite(x + y).sum() < 2:
        return QPainterPath()
    return pg.arrayToQPath(np.clip(x, -_FAR, _FAR), np.clip(y, -_FAR, _FAR), connect="finite")


def draw_line(painter: QPainter, points: np.ndarray, stroke: QPen) -> None:
    painter.strokePath(line_path(points[:, 0], points[:, 1]), stroke)


def polygon(points: np.ndarray) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in np.clip(points, -_FAR, _FAR).tolist()])


def segments(rows: np.ndarray) -> list[QLineF]:
    return [QLineF(*line) for line in rows.tolist()]


def indexed_image(rows: np.ndarray, table: np.ndarray) -> QImage:
    """uint8 rows through a colour table. The image shares the memory of `rows`."""
    image = pg.functions.ndarray_to_qimage(
        np.ascontiguousarray(rows), QImage.Format.Format_Indexed8
    )
    image.setColorTable(table.tolist())
    return image


def draw_image(painter: QPainter, image: QImage, corners: np.ndarray, smooth: bool = False) -> None:
    """`corners` are where its top left, top right and bottom left go. Never smooth class codes."""
    across, down = (
        (corners[1] - corners[0]) / image.width(),
        (corners[2] - corners[0]) / image.height(),
    )
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, smooth)
    painter.setTransform(QTransform(*across, *down, *corners[0]), True)
    painter.drawImage(0, 0, image)
    painter.restore()


def corners_of(rect: QRectF) -> np.ndarray:
    return np.array(
        [(rect.left(), rect.top()), (rect.right(), rect.top()), (rect.left(), rect.bottom())]
    )


def text_box(painter: QPainter, centre: QPointF, text: str) -> QRectF:
    metrics = painter.fontMetrics()
    box = QRectF(0, 0, metrics.horizontalAdvance(text) + 6, metrics.height())
    box.moveCenter(centre)
    return box


def draw_text(
    painter: QPainter, box: QRectF, text: str, color: str | QColor, align: Qt.AlignmentFlag = CENTRE
) -> None:
    """One line, shortened with an ellipsis if it does not fit."""
    painter.setPen(QColor(color))
    fitted = painter.fontMetrics().elidedText(
        " ".join(text.split()), Qt.TextElideMode.ElideRight, int(box.width()) + 1
    )
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, fitted)


class TagPlacer:
    """Puts each label at the first of its candidate places that is in view and still free."""

    def __init__(self, painter: QPainter, area: QRectF, paper: QColor) -> None:
        self._painter, self._area, self._paper = painter, area, paper
        self.taken: list[QPolygonF] = []

    def reserve(self, box: QRectF) -> None:
        self.taken.append(QPolygonF(box))

    def place(
        self, text: str, color: str | QColor, places: Sequence[tuple[float, float, float]]
    ) -> None:
        """A place is x, y and the angle of the text."""
        painter = self._painter
        box = text_box(painter, QPointF(), text)
        for x, y, angle in places:
            turn = QTransform().translate(x, y).rotate((angle + 90) % 180 - 90)
            shape = turn.map(QPolygonF(box))
            if (
                np.isfinite(x + y)
                and self._area.contains(shape.boundingRect())
                and not any(map(shape.intersects, self.taken))
            ):
                self.taken.append(shape)
                painter.save()
                painter.setTransform(turn, True)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(tinted(self._paper, 0.82))
                painter.drawRoundedRect(box, 3, 3)
                draw_text(painter, box, text, color)
                painter.restore()
                return

    def place_beside(
        self, text: str, color: str | QColor, x: float, y: float, gap: float = 9
    ) -> None:
        metrics = self._painter.fontMetrics()
        side, lift = metrics.horizontalAdvance(text) / 2 + gap + 3, metrics.height() / 2 + gap
        self.place(
            text, color, [(x + side, y, 0), (x - side, y, 0), (x, y - lift, 0), (x, y + lift, 0)]
        )


def draw_color_bar(
    painter: QPainter, area: QRectF, table: np.ndarray, limits: Range, title: str, ink: QColor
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


def draw_marker(painter: QPainter, point: np.ndarray, color: str | QColor, paper: QColor) -> None:
    """The ring that marks the hovered sample in every view."""
    if np.isfinite(point).all():
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for stroke in (pen(paper, 4), pen(color, 2)):
            painter.setPen(stroke)
            painter.drawEllipse(QPointF(*point), 6, 6)
