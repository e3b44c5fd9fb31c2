"""A pyqtgraph plot in the window's theme, and the mapping between its values and its pixels."""

import html
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PyQt6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QColor, QFont, QFontMetrics, QPalette
from PyQt6.QtWidgets import QApplication

from lithocube.base.arrays import Floats
from lithocube.gui.state.memo import Memo
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window

EXPORT_PIXEL_RATIO = 2  # Pixels of an exported picture to one of the screen.
DARK_INK = "#22262b"
_LIGHT_INK = "#dde1e6"
_MID_LIGHTNESS = 128
_LEFT_MARGIN = 5
_VALUE_GAP = 4  # The fewest pixels between two values on the bottom axis.
_SMALLEST_TEXT = 11  # Pixels.
_SMALLEST_TITLE = 0.7  # As a share of the usual size.
_SHORTEST_ROUNDED = 1e4  # From here pyqtgraph keeps only six digits.
_LONGEST_IN_FULL = 1e9
_ROUNDING = 1e-9
_WIDEST_SPAN = 1e300  # Beyond it, pyqtgraph's arithmetic overflows.

Side = Literal["left", "bottom"]
_SIDES: tuple[Side, ...] = ("left", "bottom")


class Frame(NamedTuple):
    """Along each axis, pixel = offset + scale × value."""

    x_offset: float
    y_offset: float
    x_scale: float
    y_scale: float


def _is_long(value: float) -> bool:
    return _SHORTEST_ROUNDED <= abs(value) < _LONGEST_IN_FULL


class _Axis(pg.AxisItem):
    """Writes long values, such as northings, in full. Its values may be in another unit."""

    scale: float

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        if not self.logMode or self.scale == 1:
            ticks: list[tuple[float, list[float]]] = super().tickValues(low, high, size)
            return ticks
        # pyqtgraph would multiply the logarithms by the scale, where it must add to them.
        scale, self.scale = self.scale, 1.0
        shift = math.log10(scale)
        ticks = super().tickValues(low + shift, high + shift, size)
        self.scale = scale
        return [(spacing, [value - shift for value in values]) for spacing, values in ticks]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        texts: list[str] = super().tickStrings(values, scale, spacing)
        if self.logMode:
            return texts
        decimals = max(0, math.ceil(-math.log10(spacing * scale) - _ROUNDING))
        return [
            f"{value * scale:.{decimals}f}" if _is_long(value * scale) else text
            for value, text in zip(values, texts, strict=True)
        ]


class _BottomAxis(_Axis):
    """On a narrow plot, pyqtgraph's values run into each other. This leaves some of them out."""

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        texts: list[str] = super().tickStrings(values, scale, spacing)
        if self.logMode or len(values) < 2:
            return texts
        low, high = self.range
        pixels_apart = max(self.width() * spacing / abs(high - low), 1)
        widest = max(map(QFontMetrics(self.font()).horizontalAdvance, texts))
        stride = math.ceil((widest + _VALUE_GAP) / pixels_apart)
        # Counted from zero, so that the same values stay as the plot is panned.
        kept = [round(value / spacing) % stride == 0 for value in values]
        return [text if keep else "" for text, keep in zip(texts, kept, strict=True)]


class Axes(pg.PlotWidget):
    """`box` is the ViewBox. `paper` and `ink` are the colours of the background and of text."""

    def __init__(self) -> None:
        axes = {"bottom": _BottomAxis("bottom"), "left": _Axis("left")}
        super().__init__(enableMenu=False, axisItems=axes)
        self.memo = Memo()
        self.exporting = False
        self.box: pg.ViewBox = self.getPlotItem().getViewBox()
        self.box.disableAutoRange()
        self.box.setDefaultPadding(0)
        self.getPlotItem().hideButtons()
        self.setMinimumSize(150, 110)
        self._bottom_title = ""
        self._left_title = ""
        for side in _SIDES:
            self.axis(side).enableAutoSIPrefix(False)
            self.axis(side).setStyle(tickLength=4, maxTickLevel=1, maxTextLevel=0)
        self.set_margins()
        self._restyle()
        self.box.sigResized.connect(self._fit_left_title)

    def sizeHint(self) -> QSize:
        return QSize(360, 220)

    def axis(self, side: str) -> pg.AxisItem:
        return self.getPlotItem().getAxis(side)

    # Colours and text

    def changeEvent(self, event: QEvent) -> None:
        # Qt also sends this while pyqtgraph's own __init__ runs.
        if event.type() == QEvent.Type.PaletteChange and "paper" in self.__dict__:
            self._restyle()
        super().changeEvent(event)

    @contextmanager
    def for_export(self) -> Iterator[None]:
        """On white, with vectors in place of cached pixels, and without handles or hover."""
        self.exporting = True
        self._restyle()
        try:
            yield
        finally:
            self.exporting = False
            self._restyle()

    def _restyle(self) -> None:
        if self.exporting:
            self.paper = QColor("white")
        else:
            self.paper = QApplication.palette().color(QPalette.ColorRole.Base)
        self.ink = QColor(_LIGHT_INK if self.is_dark else DARK_INK)
        self.setBackground(self.paper)
        for side in _SIDES:
            self.axis(side).setPen(tinted(self.ink, 0.6))
            self.axis(side).setTextPen(self.ink)

    @property
    def is_dark(self) -> bool:
        return self.paper.lightness() <= _MID_LIGHTNESS

    @property
    def faint_ink(self) -> QColor:
        """For borders and dividing lines."""
        return tinted(self.ink, 0.35)

    @property
    def small_font(self) -> QFont:
        """For the labels inside a plot."""
        font: QFont = self.font()
        font.setPixelSize(max(_SMALLEST_TEXT, round(self.fontInfo().pixelSize() * 0.92)))
        return font

    def use_time_tracks(self) -> None:
        """For tracks side by side: time runs down, and is the only axis that shows or zooms."""
        self.box.invertY(True)
        self.box.setMouseEnabled(x=False, y=True)
        self.getPlotItem().hideAxis("bottom")
        self.set_titles("", "Two-way time (ms)")

    def set_titles(self, bottom: str, left: str) -> None:
        if (bottom, left) == (self._bottom_title, self._left_title):
            return
        self._bottom_title = bottom
        self._left_title = left
        self._show_title("bottom", bottom)
        self._fit_left_title()
        self.redraw()

    def set_axis_scales(self, bottom: float = 1.0, left: float = 1.0) -> None:
        """Have the axes read their values times these, as for feet. What is drawn stays put."""
        if self.memo.changed("axis scales", bottom, left):
            self.axis("bottom").setScale(bottom)
            self.axis("left").setScale(left)

    def _fit_left_title(self) -> None:
        """A long title on a short vertical axis is set smaller, and only then shortened."""
        title = self._left_title
        font = self.font()
        room = max(self.height() - 50, 40)
        needed = self.fontMetrics().horizontalAdvance(title)
        if needed > room:
            shrinkage = max(room / needed * 0.97, _SMALLEST_TITLE)
            font.setPointSizeF(font.pointSizeF() * shrinkage)
            title = QFontMetrics(font).elidedText(title, Qt.TextElideMode.ElideMiddle, room)
        if self.memo.changed("left title", title, font.pointSizeF()):
            self.axis("left").label.setFont(font)
            self._show_title("left", title)

    def _show_title(self, side: Side, title: str) -> None:
        self.axis(side).setLabel(html.escape(title))  # An axis reads its label as HTML.
        self.axis(side).resizeEvent()  # Nothing else centres the new label.

    # Layout

    def set_margins(self, top: int = 6, right: int = 10, bottom: int = 4) -> None:
        """Pixels to leave free around the axes."""
        if self.memo.changed("margins", top, right, bottom):
            self.getPlotItem().layout.setContentsMargins(_LEFT_MARGIN, top, right, bottom)
            self.getPlotItem().layout.activate()

    def settle(self) -> None:
        """Lay the plot out at its present size now, even if it is hidden."""
        for _ in range(2):  # Axes learn their width only as they are painted.
            self.grab()
            self.getPlotItem().layout.activate()

    def redraw(self) -> None:
        self.viewport().update()

    @property
    def pixel_ratio(self) -> float:
        """Pixels of the screen, or of the export, to one of the pixels that Qt measures in."""
        ratio: float = self.devicePixelRatioF()
        return max(ratio, float(EXPORT_PIXEL_RATIO)) if self.exporting else ratio

    # Values and pixels

    @property
    def area(self) -> QRectF:
        """The pixels inside the axes."""
        area: QRectF = self.box.mapRectToScene(self.box.rect())
        return area

    @property
    def limits(self) -> Window:
        """The values in view: the lowest and highest x, then the lowest and highest y."""
        (x_low, x_high), (y_low, y_high) = self.box.viewRange()
        return (float(x_low), float(x_high)), (float(y_low), float(y_high))

    def set_limits(self, limits: Window) -> None:
        """Limits that are empty, reversed or not finite are ignored."""
        usable = all(0 < high - low < _WIDEST_SPAN for low, high in limits)
        if usable and limits != self.limits:
            self.box.setRange(xRange=limits[0], yRange=limits[1], padding=0)

    @property
    def frame(self) -> Frame:
        """The ViewBox's mapping as four numbers, for numpy and for telling when it changes."""
        area = self.area
        (x_low, x_high), (y_low, y_high) = self.limits
        left, right = (x_high, x_low) if self.box.xInverted() else (x_low, x_high)
        top, bottom = (y_low, y_high) if self.box.yInverted() else (y_high, y_low)
        x_scale = max(area.width(), 1) / (right - left)
        y_scale = max(area.height(), 1) / (bottom - top)
        return Frame(area.left() - left * x_scale, area.top() - top * y_scale, x_scale, y_scale)

    def to_pixels(self, points: ArrayLike) -> Floats:
        """Of one (x, y), or of [point, 2]."""
        frame = self.frame
        scaled = np.asarray(points, np.float64) * (frame.x_scale, frame.y_scale)
        return np.add(scaled, (frame.x_offset, frame.y_offset))

    def to_values(self, pixel: QPointF) -> Floats:
        frame = self.frame
        x = (pixel.x() - frame.x_offset) / frame.x_scale
        y = (pixel.y() - frame.y_offset) / frame.y_scale
        return np.array([x, y])

    def area_corners(self) -> Floats:
        """The values at the top left, top right and bottom left, for an image that fills `area`."""
        area = self.area
        corners = (area.topLeft(), area.topRight(), area.bottomLeft())
        return np.array([self.to_values(corner) for corner in corners])
