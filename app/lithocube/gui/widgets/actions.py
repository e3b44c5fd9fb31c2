"""Menu items and buttons that show our errors instead of raising them."""

from collections.abc import Callable
from typing import Protocol

from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QMenu, QPushButton, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.gui.widgets.messages import show_error

Action = Callable[[], object]


class Slot(Protocol):
    """Can be connected to any signal, because it ignores the signal's arguments."""

    def __call__(self, *ignored: object) -> None: ...


def guarded(owner: QWidget, action: Action) -> Slot:
    """A slot that shows our own errors, over the owner's window, instead of raising them."""

    def slot(*ignored: object) -> None:
        try:
            action()
        except LithocubeError as error:
            show_error(owner.window() or owner, error)

    return slot


def add_action(
    menu: QMenu,
    text: str,
    action: Action,
    shortcut: QKeySequence.StandardKey | str | None = None,
    tip: str = "",
    checked: bool | None = None,
) -> QAction:
    """Add an item to a menu. It has a tick box unless `checked` is None."""
    item = QAction(text, menu)
    if shortcut is not None:
        item.setShortcut(QKeySequence(shortcut))
    item.setToolTip(tip)
    item.setCheckable(checked is not None)
    item.setChecked(bool(checked))
    item.triggered.connect(guarded(_owner_of(menu), action))
    menu.setToolTipsVisible(True)
    menu.addAction(item)
    return item


def _owner_of(menu: QMenu) -> QWidget:
    """The widget that a menu belongs to, which outlasts it and so can carry a message."""
    owner: QWidget = menu
    while isinstance(owner, QMenu):
        parent = owner.parentWidget()
        if not parent:
            break
        owner = parent
    return owner


def submenu(menu: QMenu, title: str) -> QMenu:
    child = QMenu(title, menu)
    menu.addMenu(child)
    return child


def popup_menu(owner: QWidget) -> QMenu:
    """An empty menu that deletes itself once it has been shown."""
    menu = QMenu(owner)
    menu.aboutToHide.connect(menu.deleteLater)
    return menu


def button(text: str, action: Action, tip: str = "") -> QPushButton:
    item = QPushButton(text)
    item.setToolTip(tip)
    item.setAutoDefault(False)  # Enter goes to a dialog's OK, not to this.
    item.clicked.connect(guarded(item, action))
    return item
