"""The drawing tools, and what the next shape is drawn for."""

from collections.abc import Callable
from typing import NamedTuple

from PyQt6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QAction, QActionGroup, QIcon, QPainter, QPixmap, QPolygonF
from PyQt6.QtWidgets import QSizePolicy, QToolBar, QWidget

from lithocube.gui.plotting.drawing import pen
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.selection import Target, Tool
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Chooser
from lithocube.gui.widgets.labels import plain_label

_ICON_SIZE = 16  # Icons are drawn on a square of this side, with y downwards.
_ICON_PIXEL_RATIO = 3  # Sharp on dense screens.
_ICON_COLOR = "#3d8fd6"  # Reads on light and on dark.
_ICON_LINE_WIDTH = 1.4
_WIDEST_TARGET = 340  # Pixels. Beyond it, Export cube would leave a small laptop's tool bar.

Drawing = Callable[[QPainter], None]


def _outline(*corners: tuple[float, float]) -> Drawing:
    def draw(painter: QPainter) -> None:
        painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))

    return draw


def _draw_ellipse(painter: QPainter) -> None:
    painter.drawEllipse(QRectF(1, 3, 14, 10))


def _draw_lasso(painter: QPainter) -> None:
    painter.drawEllipse(QRectF(1.5, 2, 13, 8))
    painter.drawEllipse(QRectF(3, 8, 3, 3))
    painter.drawPolyline(QPolygonF([QPointF(5, 11), QPointF(5.5, 13), QPointF(3.5, 15)]))


def _draw_cut(painter: QPainter) -> None:
    _outline((1.5, 3), (9, 3), (3.5, 13), (1.5, 13))(painter)
    _outline((12.5, 3), (14.5, 3), (14.5, 13), (7, 13))(painter)


def _draw_four_arrows(painter: QPainter) -> None:
    arrow_up = [QLineF(0, 0, 0, -7), QLineF(-2, -5, 0, -7), QLineF(2, -5, 0, -7)]
    painter.translate(_ICON_SIZE / 2, _ICON_SIZE / 2)
    for _ in range(4):
        painter.drawLines(arrow_up)
        painter.rotate(90)


class _ToolButton(NamedTuple):
    key: str
    tip: str
    icon: Drawing


_BUTTONS: dict[Tool, _ToolButton] = {
    "select": _ToolButton(
        "S",
        "Drag vertices, edges, polygons, handles; an interval on the logs; a box on the section",
        _outline((4, 1), (13, 9), (9, 9.5), (11, 14), (9, 15), (7, 10.5), (4, 13)),
    ),
    "polygon": _ToolButton(
        "P",
        "Click around a lithology on the crossplot",
        _outline((2, 6), (8, 2), (14, 5), (12, 14), (5, 12)),
    ),
    "lasso": _ToolButton("L", "Ring a lithology freehand on the crossplot", _draw_lasso),
    "rectangle": _ToolButton(
        "R", "Drag a rectangle on the crossplot", _outline((2, 3), (14, 3), (14, 13), (2, 13))
    ),
    "ellipse": _ToolButton("E", "Drag an ellipse on the crossplot", _draw_ellipse),
    "cut": _ToolButton("C", "Drag a line across a polygon to split it in two", _draw_cut),
    "pan": _ToolButton(
        "H", "Drag to move any view. The wheel zooms, and Home fits", _draw_four_arrows
    ),
}


def _icon(draw: Drawing) -> QIcon:
    side = _ICON_SIZE * _ICON_PIXEL_RATIO
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_ICON_PIXEL_RATIO, _ICON_PIXEL_RATIO)
        painter.setPen(pen(_ICON_COLOR, _ICON_LINE_WIDTH))
        draw(painter)
    return QIcon(pixmap)


class ToolBar(QToolBar):
    """The main job from left to right: its `first` action, the drawing tools, and its `last`."""

    def __init__(self, session: Session, first: QAction, last: QAction) -> None:
        super().__init__("Tools")
        self._session = session
        self._memo = Memo()
        self.setObjectName("tools")
        self.setMovable(False)
        self.setIconSize(QSize(_ICON_SIZE, _ICON_SIZE))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)

        group = QActionGroup(self)
        self.tools = {tool: self._tool_action(tool, group) for tool in _BUTTONS}
        tip = "The class that the next shape, or a painted grid cell, belongs to"
        self.target = Chooser[Target](tip, characters=18)
        self.target.setSizeAdjustPolicy(self.target.SizeAdjustPolicy.AdjustToContents)
        self.target.setMaximumWidth(_WIDEST_TARGET)
        self.target.chosen.connect(lambda target: session.select(target=target))
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

        self.addAction(first)
        self.addSeparator()
        self.addActions(self.tools.values())
        self.addSeparator()
        self.addWidget(plain_label(" Draw "))
        self.addWidget(self.target)
        self.addWidget(space)
        self.addAction(last)

        session.changed.connect(self._follow)
        self._follow()

    def _tool_action(self, tool: Tool, group: QActionGroup) -> QAction:
        button = _BUTTONS[tool]
        action = QAction(_icon(button.icon), tool.capitalize(), group)
        action.setCheckable(True)
        action.setShortcut(button.key)
        action.setToolTip(f"{button.tip} ({button.key})")
        action.triggered.connect(lambda: self._session.select(tool=tool))
        return action

    def _follow(self) -> None:
        selection = self._session.selection
        classes = self._session.project.classes
        samples = self._session.samples
        if not self._memo.changed("state", selection, classes, samples):
            return
        self.tools[selection.tool].setChecked(True)
        unchosen = "its label, or a new class" if samples.labels.any() else "a new class"
        targets: list[tuple[Target, str]] = [("new", unchosen)]
        targets += [(item.code, item.name) for item in classes]
        if selection.region is not None:
            targets.append(("rule", "a region of the selected rule"))
        self.target.offer(targets)
        self.target.set_value(selection.target)
