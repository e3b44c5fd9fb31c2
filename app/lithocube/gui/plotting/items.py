"""pyqtgraph's curves and marks, set up to look the same on any screen and in any export."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PyQt6.QtGui import QBrush, QColor, QPainter, QPen, QPixmapCache, QTransform
from PyQt6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from lithocube.base.arrays import AnyFloats
from lithocube.gui.plotting.drawing import pen

_CACHE_KILOBYTES = 128 * 1024  # Qt's own 10 MB is less than one view on a dense screen.


class Line(NamedTuple):
    """Points on a plot's axes. The line breaks at NaN, and its pen's width is in pixels."""

    x: AnyFloats
    y: AnyFloats
    pen: QPen
    fill: QColor | None = None  # For a line that closes.


def open_line(points: AnyFloats, stroke: QPen) -> Line:
    """Through [point, 2]."""
    return Line(points[:, 0], points[:, 1], stroke)


def closed_line(corners: AnyFloats, outline: QPen, fill: QColor | None = None) -> Line:
    """Around [corner, 2]."""
    x, y = np.vstack([corners, corners[:1]]).T
    return Line(x, y, outline, fill)


class Curve(pg.PlotCurveItem):
    """A PlotCurveItem that is stroked in pixels.

    pyqtgraph strokes in the axes' values, with a cosmetic pen. That halves a line's width on a
    dense screen, and an SVG file keeps only six digits, which moves a northing by up to 5 m.
    """

    def __init__(self) -> None:
        super().__init__(connect="finite")
        self._stroke = QPen()
        self._fill: QColor | None = None

    def set_line(self, line: Line) -> None:
        self._stroke = line.pen
        self._fill = line.fill
        # pyqtgraph still wants its own kind of pen, to know how far the line reaches.
        self.setData(line.x, line.y, pen=pg.mkPen(width=line.pen.widthF() + 1))

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        path = painter.worldTransform().map(self.getPath())
        painter.setWorldTransform(QTransform())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if self._fill is not None:
            painter.fillPath(path, self._fill)
        painter.strokePath(path, self._stroke)


class Curves(pg.ItemGroup):
    """Any number of curves, each over those before it. For `cached`, see `keep_pixels`."""

    def __init__(self, cached: bool = False) -> None:
        super().__init__()
        self._cached = cached
        self._curves: list[Curve] = []

    def set_lines(self, lines: Iterable[Line]) -> None:
        drawable = [line for line in lines if np.isfinite(line.x + line.y).sum() >= 2]
        while len(self._curves) < len(drawable):
            self._add_curve()
        for curve, line in zip(self._curves, drawable, strict=False):
            curve.set_line(line)
            curve.show()
        for spare in self._curves[len(drawable) :]:
            spare.hide()

    def _add_curve(self) -> None:
        curve = Curve()
        if self._cached:
            keep_pixels(curve)
        self.addItem(curve)
        self._curves.append(curve)


class Marks(pg.ScatterPlotItem):
    """Up to a few thousand symbols of one size in pixels. More are too slow to recolour."""

    def set_marks(
        self,
        points: AnyFloats,
        size: float,
        fill: QColor | Sequence[QColor],
        outline: QPen | None = None,
    ) -> None:
        """`points` is [point, 2], and `fill` is one colour, or one for each point."""
        rim = pg.mkPen(None)
        if outline is not None:
            # A symbol is drawn one unit wide and then enlarged, with its pen.
            rim = pen(outline.color(), outline.widthF() / size)
        brush = QBrush(fill) if isinstance(fill, QColor) else _shared_brushes(fill)
        x, y = points.T
        self.setData(x=x, y=y, size=size, brush=brush, pen=rim, antialias=True)


def _shared_brushes(colors: Sequence[QColor]) -> list[QBrush]:
    """pyqtgraph draws a symbol afresh for each brush object, even of the same colour."""
    brushes = {color.rgba(): QBrush(color) for color in colors}
    return [brushes[color.rgba()] for color in colors]


def keep_pixels(item: QGraphicsItem) -> None:
    """Have Qt reuse an item's pixels until it changes, for what stays still during a drag."""
    QPixmapCache.setCacheLimit(max(QPixmapCache.cacheLimit(), _CACHE_KILOBYTES))
    item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)


@contextmanager
def as_vectors(items: Sequence[QGraphicsItem]) -> Iterator[None]:
    """Have items draw themselves afresh, where on the screen they would copy kept pixels."""
    cached = [item for item in items if item.cacheMode() != QGraphicsItem.CacheMode.NoCache]
    scatters = [item for item in items if isinstance(item, pg.ScatterPlotItem)]
    for item in cached:
        item.setCacheMode(QGraphicsItem.CacheMode.NoCache)
    for scatter in scatters:
        scatter.setExportMode(True, {"antialias": True})
    try:
        yield
    finally:
        for item in cached:
            keep_pixels(item)
        for scatter in scatters:
            scatter.setExportMode(False)
