"""The drawing tools, and what the next shape is drawn for."""

from collections.abc import Callable

from PyQt6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QAction, QActionGroup, QIcon, QPainter, QPixmap, QPolygonF
from PyQt6.QtWidgets import QSizePolicy, QToolBar, QWidget

from lithocube.gui.plotting.drawing import pen
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Chooser
from lithocube.gui.widgets.labels import plain_label


def _shape(*points: float) -> Callable[[QPainter], None]:
    return lambda painter: painter.drawPolygon(QPolygonF(map(QPointF, points[::2], points[1::2])))


def _arrows(painter: QPainter) -> None:
    painter.translate(8, 8)
    for _ in range(4):
        painter.drawLines([QLineF(0, 0, 0, -7), QLineF(-2, -5, 0, -7), QLineF(2, -5, 0, -7)])
        painter.rotate(90)


_TOOLS: dict[str, tuple[str, str, Callable[[QPainter], None]]] = {
    "select": (
        "S",
        "Drag vertices, polygons and handles; drag an interval on the logs or a box on the section",
        _shape(4, 1, 13, 9, 9, 9.5, 11, 14, 9, 15, 7, 10.5, 4, 13),
    ),
    "polygon": (
        "P",
        "Click around a lithology on the crossplot",
        _shape(2, 6, 8, 2, 14, 5, 12, 14, 5, 12),
    ),
    "rectangle": ("R", "Drag a rectangle on the crossplot", _shape(2, 3, 14, 3, 14, 13, 2, 13)),
    "ellipse": (
        "E",
        "Drag an ellipse on the crossplot",
        lambda painter: painter.drawEllipse(QRectF(1, 3, 14, 10)),
    ),
    "pan": ("H", "Drag to move any view. The wheel zooms, and Home fits", _arrows),
}


def _icon(draw: Callable[[QPainter], None]) -> QIcon:
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(3, 3)
        painter.setPen(pen("#3d8fd6", 1.4))  # Reads on light and on dark.
        draw(painter)
    return QIcon(pixmap)


class ToolBar(QToolBar):
    def __init__(self, session: Session, first: QAction, last: QAction) -> None:
        super().__init__("Tools")
        self._session, self._memo = session, Memo()
        self.setObjectName("tools")
        self.setMovable(False)
        self.setIconSize(QSize(16, 16))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.addAction(first)
        self.addSeparator()
        group, self.tools = QActionGroup(self), dict[str, QAction]()
        for name, (key, tip, draw) in _TOOLS.items():
            action = self.tools[name] = QAction(_icon(draw), name.capitalize(), group)
            action.setCheckable(True)
            action.setShortcut(key)
            action.setToolTip(f"{tip} ({key})")
            action.triggered.connect(lambda _, name=name: session.select(tool=name))
            self.addAction(action)
        self.addSeparator()
        self.target = Chooser(
            "The class that the next shape, or a painted grid cell, belongs to", 18
        )
        self.target.chosen.connect(lambda target: session.select(target=target))
        space = QWidget()
        space.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for widget in (plain_label(" Draw "), self.target, space):
            self.addWidget(widget)
        self.addAction(last)
        session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        selection, classes = self._session.selection, self._session.project.classes
        if self._memo.changed("state", selection, classes):
            self.tools[selection.tool].setChecked(True)
            rule = [("rule", "a region of the selected rule")] if selection.region else []
            self.target.offer(
                [("new", "a new class"), *((item.code, item.name) for item in classes), *rule]
            )
            self.target.set_value(selection.target)
