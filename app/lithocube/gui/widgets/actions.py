"""Menu items and buttons that show our errors instead of raising them."""

from collections.abc import Callable

from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QMenu, QPushButton, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.gui.widgets.messages import show_error


def guarded(owner: QWidget, action: Callable[[], object]) -> Callable[..., None]:
    """A slot that shows our own errors instead of raising them."""

    def slot(*_: object) -> None:
        try:
            action()
        except LithocubeError as error:
            show_error(owner.window() or owner, error)

    return slot


def add_action(
    menu: QMenu,
    text: str,
    action: Callable[[], object],
    shortcut: QKeySequence.StandardKey | str | None = None,
    tip: str = "",
    checked: bool | None = None,
) -> QAction:
    item = QAction(text, menu)
    if shortcut is not None:
        item.setShortcut(QKeySequence(shortcut))
    item.setToolTip(tip)
    item.setCheckable(checked is not None)
    item.setChecked(bool(checked))
    owner: QWidget = menu
    while isinstance(owner, QMenu) and (above := owner.parentWidget()):
        owner = above
    item.triggered.connect(guarded(owner, action))
    menu.setToolTipsVisible(True)
    menu.addAction(item)
    return item


def submenu(menu: QMenu, title: str) -> QMenu:
    child = QMenu(title, menu)
    menu.addMenu(child)
    return child


def popup_menu(owner: QWidget) -> QMenu:
    menu = QMenu(owner)
    menu.aboutToHide.connect(menu.deleteLater)
    return menu


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    item = QPushButton(text)
    item.setToolTip(tip)
    item.setAutoDefault(False)
    item.clicked.connect(guarded(item, action))
    return item
