"""The pyqtgraph plot that every view extends."""

import html
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import (
    QColor,
    QFont,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QPixmap,
)
from PyQt6.QtWidgets import QApplication, QGraphicsItem, QMenu

from lithocube.base.arrays import Words
from lithocube.base.values import Range
from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH, ColorBar
from lithocube.gui.plotting.drawing import CENTRE, LEFT, draw_color_bar, pen
from lithocube.gui.state.memo import Memo
from lithocube.gui.widgets.actions import add_action, popup_menu
from lithocube.gui.widgets.theme import tinted, warning_color
from lithocube.project.view import Window
from lithocube.schemes.legend import Legend

CLICK_SLOP = 3
T = TypeVar("T")
Item = TypeVar("Item", bound=QGraphicsItem)


class Canvas(pg.PlotWidget):
    """A view makes its pyqtgraph items once, with `add`, and fills them in `update_items`.

    When anything that it shows changes, it calls `redraw`: items do not ask for a paint
    themselves. What no item does well is painted over them, in pixels, in `paint_plot`.
    A view takes the mouse by answering `press`.
    """

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.memo, self.exporting = Memo(), False
        self.box = self.getPlotItem().getViewBox()
        self.getPlotItem().hideButtons()
        self.box.disableAutoRange()
        self.box.setDefaultPadding(0)
        self.setMouseTracking(True)
        self.setMinimumSize(150, 110)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAcceptDrops(False)  # Files dropped on a plot are for the window.
        self.viewport().setAcceptDrops(False)
        # Items change just before a paint. If they could ask for one, each frame would take two.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.box.sigRangeChanged.connect(self.redraw)
        self.box.sigResized.connect(self.redraw)
        self._color_bar: ColorBar | None = None
        self._grabbed, self._pressed_at = False, QPointF()
        self._titles = {"left": "", "bottom": ""}
        for side in self._titles:
            self.axis(side).enableAutoSIPrefix(False)
            self.axis(side).setStyle(tickLength=4, maxTickLevel=1, maxTextLevel=0)
        self.box.sigRangeChangedManually.connect(self._zoomed)
        self.set_margins()
        self._restyle()
        self.box.sigResized.connect(self._fit_title)

    def axis(self, side: str) -> pg.AxisItem:
        return self.getPlotItem().getAxis(side)

    def sizeHint(self) -> QSize:
        return QSize(360, 220)

    def _restyle(self) -> None:
        self.paper = (
            QColor("white")
            if self.exporting
            else QApplication.palette().color(QPalette.ColorRole.Base)
        )
        self.ink = QColor("#22262b") if self.paper.lightness() > 128 else QColor("#dde1e6")
        self.setBackground(self.paper)
        for side, title in self._titles.items():
            self.axis(side).setPen(tinted(self.ink, 0.6))
            self.axis(side).setTextPen(self.ink)
            self.axis(side).setLabel(html.escape(title))
        self._fit_title()

    def _fit_title(self) -> None:
        """A long title on a short vertical axis is set smaller, and only then shortened."""
        title, room, font = self._titles["left"], max(self.height() - 50, 40), self.font()
        if (needed := self.fontMetrics().horizontalAdvance(title)) > room:
            font.setPointSizeF(font.pointSizeF() * max(room / needed * 0.97, 0.7))
            title = QFontMetrics(font).elidedText(title, Qt.TextElideMode.ElideMiddle, room)
        if self.memo.changed("title", title, font.pointSizeF(), self.ink.rgb(), self._titles):
            self.axis("left").label.setFont(font)
            self.axis("left").setLabel(html.escape(title))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and "paper" in self.__dict__:
            self._restyle()
        super().changeEvent(event)

    def set_titles(self, bottom: str, left: str) -> None:
        if self._titles != (titles := {"left": left, "bottom": bottom}):
            self._titles = titles
            self._restyle()

    def set_margins(self, top: int = 6, right: int = 10, bottom: int = 4) -> None:
        if self.memo.changed("margins", top, right, bottom):
            self.getPlotItem().layout.setContentsMargins(5, top, right, bottom)
            self.getPlotItem().layout.activate()

    def settle(self) -> None:
        """Lay the plot out at its present size now, even if it is hidden."""
        for _ in range(2):  # Axes learn their width only as they are painted.
            self.grab()
            self.getPlotItem().layout.activate()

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

    @property
    def area(self) -> QRectF:
        return self.box.mapRectToScene(self.box.rect())

    @property
    def limits(self) -> Window:
        (left, right), (low, high) = self.box.viewRange()
        return (float(left), float(right)), (float(low), float(high))

    def set_limits(self, limits: Window) -> None:
        if limits != self.limits and all(0 < high - low < 1e300 for low, high in limits):
            self.box.setRange(xRange=limits[0], yRange=limits[1], padding=0)

    @property
    def frame(self) -> tuple[float, float, float, float]:
        """Pixel = offset + scale × value: the two offsets, then the two scales."""
        area, ((left, right), (low, high)) = self.area, self.limits
        left, right = (right, left) if self.box.xInverted() else (left, right)
        top, bottom = (low, high) if self.box.yInverted() else (high, low)
        x_scale, y_scale = (
            max(area.width(), 1) / (right - left),
            max(area.height(), 1) / (bottom - top),
        )
        return area.left() - left * x_scale, area.top() - top * y_scale, x_scale, y_scale

    def to_pixels(self, points: np.ndarray | tuple | list) -> np.ndarray:
        frame = self.frame
        return np.asarray(points, np.float64) * frame[2:] + frame[:2]

    def to_values(self, pixel: QPointF) -> np.ndarray:
        frame = self.frame
        return (np.array([pixel.x(), pixel.y()]) - frame[:2]) / frame[2:]

    @property
    def pixel_ratio(self) -> float:
        return max(self.devicePixelRatioF(), 2.0) if self.exporting else self.devicePixelRatioF()

    def redraw(self) -> None:
        self.viewport().update()

    def add(self, item: Item) -> Item:
        """Put an item on the axes, clipped to them, over those added before it."""
        self.box.addItem(item, ignoreBounds=True)
        item.setZValue(0)  # Some items choose a height of their own.
        return item

    @property
    def small_font(self) -> QFont:
        """For the labels inside a plot."""
        font = self.font()
        font.setPixelSize(max(11, round(self.fontInfo().pixelSize() * 0.92)))
        return font

    def show_color_bar(self, table: Words, limits: Range, title: str) -> None:
        """Call from `update_items`, with a right margin of at least COLOR_BAR_WIDTH."""
        if self._color_bar is None:
            self._color_bar = ColorBar()
            self.scene().addItem(self._color_bar)
        self._color_bar.show()
        width = self.viewport().width()
        if self.memo.changed("color bar", table, limits, title, self.area, width, self.ink):
            self._color_bar.place_beside(self.area, width, self.small_font)
            self._color_bar.set_scale(table, limits, title, self.ink)

    def hide_color_bar(self) -> None:
        if self._color_bar is not None:
            self._color_bar.hide()

    def _prepare_items(self) -> None:
        if not self.empty_hint():
            self.box.updateMatrix()
            self.update_items()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._prepare_items()
        super().paintEvent(event)

    def paint_onto(self, painter: QPainter) -> None:
        """Paint the whole plot, at its size, on a picture or a drawing."""
        self._prepare_items()
        whole = self.viewport().rect()
        self.render(painter, QRectF(whole), whole)

    def cached(
        self,
        painter: QPainter,
        name: str,
        depends: tuple,
        paint: Callable[[QPainter], T],
        within: QRectF | None = None,
    ) -> T:
        """Paint a layer once, and reuse its pixels until the zoom, theme or `depends` change."""
        if self.exporting:
            painter.save()
            result = paint(painter)
            painter.restore()
            return result

        bounds = (within or self.area).toAlignedRect()

        def make() -> tuple[QPixmap, T]:
            pixmap = QPixmap(bounds.size() * self.pixel_ratio)
            pixmap.setDevicePixelRatio(self.pixel_ratio)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as layer:
                layer.setRenderHint(QPainter.RenderHint.Antialiasing)
                layer.setFont(painter.font())
                layer.translate(-bounds.x(), -bounds.y())
                return pixmap, paint(layer)

        key = (self.frame, bounds, self.ink.rgb(), self.pixel_ratio, *depends)
        pixmap, result = self.memo.get(("layer", name), key, make)
        painter.drawPixmap(bounds.topLeft(), pixmap)
        return result

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        painter.save()
        try:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self.small_font)
            if hint := self.empty_hint():
                whole = QRectF(self.viewport().rect())
                painter.fillRect(whole, self.paper)
                painter.setFont(self.font())
                painter.setPen(tinted(self.ink, 0.7))
                painter.drawText(
                    whole.adjusted(16, 4, -16, -4), CENTRE | Qt.TextFlag.TextWordWrap, hint
                )
            elif self.area.width() > 8 and self.area.height() > 8:
                self.paint_margins(painter)
                painter.setPen(pen(tinted(self.ink, 0.35)))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(self.area)
                painter.setClipRect(self.area)
                self.paint_plot(painter)
        finally:
            painter.restore()

    def draw_notes(self, painter: QPainter, notes: list[str], warnings: list[str]) -> QRectF:
        """Lines of text in the top left corner. Returns the space that they take."""
        metrics, area = painter.fontMetrics(), self.area
        alarm = "#a33c00" if self.exporting else warning_color()
        top, taken = area.top() + 3, QRectF()
        for text in (*warnings, *notes):
            flags = LEFT | Qt.TextFlag.TextWordWrap
            room = QRectF(area.left() + 7, top, area.width() - 14, 4 * metrics.height())
            box = QRectF(
                room.topLeft(),
                painter.boundingRect(room, flags, text).size().boundedTo(room.size()),
            )
            painter.fillRect(box.adjusted(-3, 0, 3, 0), tinted(self.paper, 0.85))
            painter.setPen(QColor(alarm) if text in warnings else self.ink)
            painter.drawText(box.adjusted(0, 0, 2, 0), flags, text)
            top, taken = box.bottom(), taken.united(box)
        return taken

    def draw_color_bar(
        self, painter: QPainter, table: np.ndarray, limits: Range, title: str
    ) -> None:
        area = QRectF(
            self.viewport().width() - COLOR_BAR_WIDTH,
            self.area.top(),
            COLOR_BAR_WIDTH - 2,
            self.area.height(),
        )
        self.cached(
            painter,
            "bar",
            (table, limits, title),
            lambda layer: draw_color_bar(layer, area, table, limits, title, self.ink),
            area.adjusted(0, -8, 2, 40),
        )

    def _zoomed(self) -> None:
        self.remember_limits(self.limits)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if event.button() == Qt.MouseButton.RightButton:
            return
        self._pressed_at = event.position()
        usable = not self.empty_hint() and self.area.adjusted(-6, -6, 6, 6).contains(
            event.position()
        )
        if event.button() == Qt.MouseButton.LeftButton and usable and self.press(event.position()):
            self._grabbed = True
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed:
            self.drag(event.position())
        elif event.buttons() != Qt.MouseButton.NoButton:
            super().mouseMoveEvent(event)
        elif not self.empty_hint():
            self.hover(event.position() if self.area.contains(event.position()) else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            if not (self._grabbed or self.empty_hint()):
                self._open_menu(event.position(), event.globalPosition().toPoint())
        elif self._grabbed and event.button() == Qt.MouseButton.LeftButton:
            self._grabbed = False
            self.release(
                event.position(),
                (event.position() - self._pressed_at).manhattanLength() > CLICK_SLOP,
            )
        else:
            super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        if not (left and not self.empty_hint() and self.double_click(event.position())):
            self.mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Home:
            self.remember_limits(None)
        elif not self.key(event.key()):
            event.ignore()

    def _open_menu(self, pixel: QPointF, on_screen: QPoint) -> None:
        menu = popup_menu(self)
        self.fill_menu(menu, pixel)
        menu.addSeparator()
        add_action(menu, "Zoom to fit\tHome", lambda: self.remember_limits(None))
        menu.popup(on_screen)

    # What a view answers.

    def empty_hint(self) -> str:
        """What to do next, if there is nothing to show."""
        return ""

    def legend_rows(self) -> Legend:
        return ()

    def remember_limits(self, limits: Window | None) -> None:
        """The user has zoomed or panned; None asks to fit the data."""

    def update_items(self) -> None:
        """Bring the items up to date with the data, the zoom, the theme and `exporting`.

        It runs before every paint and export of a view that is not empty, so guard costly steps
        with `memo.changed`.
        """

    def paint_plot(self, painter: QPainter) -> None: ...

    def paint_margins(self, painter: QPainter) -> None: ...

    def press(self, pixel: QPointF) -> bool:
        """True takes the drag; False leaves it to pan the plot."""
        return False

    def drag(self, pixel: QPointF) -> None: ...

    def release(self, pixel: QPointF, moved: bool) -> None: ...

    def double_click(self, pixel: QPointF) -> bool:
        return False

    def hover(self, pixel: QPointF | None) -> None: ...

    def key(self, key: int) -> bool:
        return False

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None: ...
