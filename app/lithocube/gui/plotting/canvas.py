"""The plot that every view extends: what is drawn in a frame, and who gets the mouse."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PyQt6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PyQt6.QtWidgets import QGraphicsItem, QMenu

from lithocube.base.arrays import Words
from lithocube.base.values import Range
from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.color_bar import ColorBar
from lithocube.gui.plotting.drawing import CENTRE, draw_note, pen
from lithocube.gui.plotting.items import as_vectors
from lithocube.gui.widgets.actions import add_action, popup_menu
from lithocube.gui.widgets.theme import tinted, warning_color
from lithocube.project.view import Window
from lithocube.schemes.legend import Legend

CLICK_SLOP = 3  # Pixels that the mouse may move during a click.
_PRESS_REACH = 6  # Pixels beyond the axes, so that a handle on the edge can be taken.
_SMALLEST_AREA = 8  # Pixels, each way.
_WARNING_ON_WHITE = "#a33c00"

Result = TypeVar("Result")
Item = TypeVar("Item", bound=QGraphicsItem)


class Canvas(Axes):
    """A view makes its pyqtgraph items once, with `add`, and fills them in `update_items`.

    When anything that it shows changes, it calls `redraw`: items do not ask for a paint
    themselves. What no item does well is painted over them, in pixels, in `paint_plot`.
    A view takes the mouse by answering `press`.
    """

    def __init__(self) -> None:
        super().__init__()
        self._color_bar: ColorBar | None = None
        self._view_has_mouse = False
        self._pressed_at = QPointF()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAcceptDrops(False)  # Files dropped on a plot are for the window.
        self.viewport().setAcceptDrops(False)
        # Items change just before a paint. If they could ask for one, each frame would take two.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.box.sigRangeChanged.connect(self.redraw)
        self.box.sigResized.connect(self.redraw)
        self.box.sigRangeChangedManually.connect(self._remember_zoom)

    # What a view answers

    def empty_hint(self) -> str:
        """What to do next, if there is nothing to show."""
        return ""

    def legend_rows(self) -> Legend:
        """What an exported picture lists beside the plot."""
        return ()

    def remember_limits(self, limits: Window | None) -> None:
        """The user has zoomed or panned; None asks to fit the data."""

    def update_items(self) -> None:
        """Bring the items up to date with the data, the zoom, the theme and `exporting`.

        It runs before every paint and export of a view that is not empty, so guard costly steps
        with `memo.changed`.
        """

    def paint_plot(self, painter: QPainter) -> None:
        """Paint over the items, in pixels, clipped to `area`."""

    def paint_margins(self, painter: QPainter) -> None:
        """Paint outside `area`, in pixels."""

    def press(self, pixel: QPointF) -> bool:
        """True takes the drag; False leaves it to pan the plot."""
        return False

    def drag(self, pixel: QPointF) -> None:
        """The mouse has moved after a `press` that was taken."""

    def release(self, pixel: QPointF, moved: bool) -> None:
        """The end of a `press` that was taken. `moved` tells a drag from a click."""

    def double_click(self, pixel: QPointF) -> bool:
        """False makes it an ordinary press."""
        return False

    def hover(self, pixel: QPointF | None) -> None:
        """The mouse has moved with no button held; None is outside `area`."""

    def key(self, key: int) -> bool:
        """False leaves the key to the window."""
        return False

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        """Add to the menu that a right click opens."""

    # What a view draws with

    def add(self, item: Item) -> Item:
        """Put an item on the axes, clipped to them, over those added before it."""
        self.box.addItem(item, ignoreBounds=True)
        item.setZValue(0)  # Some items choose a height of their own.
        return item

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

    def draw_notes(
        self,
        painter: QPainter,
        notes: Sequence[str],
        warnings: Sequence[str],
        within: QRectF | None = None,
    ) -> QRectF:
        """Lines in the top left of `area`, or of `within`. Returns the space that they take."""
        alarm = QColor(_WARNING_ON_WHITE if self.exporting else warning_color())
        room = QRectF(within) if within else self.area.adjusted(7, 3, -7, 0)
        taken = QRectF()
        for text in (*warnings, *notes):
            color = alarm if text in warnings else self.ink
            box = draw_note(painter, room, text, color, self.paper)
            room.setTop(box.bottom())
            taken = taken.united(box)
        return taken

    def cached(
        self,
        painter: QPainter,
        name: str,
        depends: tuple[object, ...],
        paint: Callable[[QPainter], Result],
        within: QRectF | None = None,
        follows_zoom: bool = True,
    ) -> Result:
        """Paint a layer once, and reuse its pixels until the zoom, theme or `depends` change.

        The layer covers `area`, or else the pixels `within`. Without `follows_zoom`, it is kept
        through a zoom too.
        """
        if self.exporting:
            painter.save()
            result = paint(painter)
            painter.restore()
            return result

        bounds = (within or self.area).toAlignedRect()

        def paint_layer() -> tuple[QPixmap, Result]:
            pixmap = QPixmap(bounds.size() * self.pixel_ratio)
            pixmap.setDevicePixelRatio(self.pixel_ratio)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as layer:
                layer.setRenderHint(QPainter.RenderHint.Antialiasing)
                layer.setFont(painter.font())
                layer.translate(-bounds.x(), -bounds.y())
                return pixmap, paint(layer)

        geometry = self.frame if follows_zoom else self.area
        key = (geometry, bounds, self.ink.rgb(), self.pixel_ratio, *depends)
        pixmap, result = self.memo.get(("layer", name), key, paint_layer)
        painter.drawPixmap(bounds.topLeft(), pixmap)
        return result

    # One frame: the items are updated, pyqtgraph paints them, and then the view paints over them

    def paintEvent(self, event: QPaintEvent) -> None:
        self._prepare_items()
        super().paintEvent(event)

    def paint_onto(self, painter: QPainter) -> None:
        """Paint the whole plot, at its size, on a picture or a drawing."""
        self._prepare_items()
        whole = self.viewport().rect()
        with as_vectors(self.scene().items()):
            self.render(painter, QRectF(whole), whole)

    def _prepare_items(self) -> None:
        if not self.empty_hint():
            self.box.updateMatrix()
            self.update_items()

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        painter.save()
        try:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if hint := self.empty_hint():
                self._paint_hint(painter, hint)
            elif min(self.area.width(), self.area.height()) > _SMALLEST_AREA:
                self._paint_over_items(painter)
        finally:
            painter.restore()

    def _paint_hint(self, painter: QPainter, hint: str) -> None:
        whole = QRectF(self.viewport().rect())
        painter.fillRect(whole, self.paper)
        painter.setFont(self.font())
        painter.setPen(tinted(self.ink, 0.7))
        painter.drawText(whole.adjusted(16, 4, -16, -4), CENTRE | Qt.TextFlag.TextWordWrap, hint)

    def _paint_over_items(self, painter: QPainter) -> None:
        painter.setFont(self.small_font)
        self.paint_margins(painter)
        painter.setPen(pen(self.faint_ink))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(self.area)
        painter.setClipRect(self.area)
        self.paint_plot(painter)

    # The mouse and keys go to the view first; pyqtgraph pans and zooms with what is left

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if event.button() == Qt.MouseButton.RightButton:
            return
        pixel = event.position()
        self._pressed_at = pixel
        reach = self.area.adjusted(-_PRESS_REACH, -_PRESS_REACH, _PRESS_REACH, _PRESS_REACH)
        if self._is_for_view(event) and reach.contains(pixel) and self.press(pixel):
            self._view_has_mouse = True
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel = event.position()
        if self._view_has_mouse:
            self.drag(pixel)
        elif event.buttons() != Qt.MouseButton.NoButton:
            super().mouseMoveEvent(event)
        elif not self.empty_hint():
            self.hover(pixel if self.area.contains(pixel) else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pixel = event.position()
        if event.button() == Qt.MouseButton.RightButton:
            if not (self._view_has_mouse or self.empty_hint()):
                self._open_menu(pixel, event.globalPosition().toPoint())
        elif self._view_has_mouse and event.button() == Qt.MouseButton.LeftButton:
            self._view_has_mouse = False
            distance = (pixel - self._pressed_at).manhattanLength()
            self.release(pixel, distance > CLICK_SLOP)
        else:
            super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not (self._is_for_view(event) and self.double_click(event.position())):
            self.mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Home:
            self.remember_limits(None)
        elif not self.key(event.key()):
            event.ignore()

    def _is_for_view(self, event: QMouseEvent) -> bool:
        return event.button() == Qt.MouseButton.LeftButton and not self.empty_hint()

    def _remember_zoom(self) -> None:
        self.remember_limits(self.limits)

    def _open_menu(self, pixel: QPointF, on_screen: QPoint) -> None:
        menu = popup_menu(self)
        self.fill_menu(menu, pixel)
        menu.addSeparator()
        add_action(menu, "Zoom to fit\tHome", lambda: self.remember_limits(None))
        menu.popup(on_screen)
