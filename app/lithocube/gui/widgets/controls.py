"""Small controls and layouts."""

from collections.abc import Callable, Iterable
from typing import Any

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QWheelEvent
from PyQt6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLayout,
    QMenu,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.labels import plain_label

Options = Iterable[tuple[Any, str]]


class Chooser(QComboBox):
    """A combo box of values. `chosen` fires only when the user chooses."""

    chosen = signal(object)

    def __init__(self, tip: str = "", characters: int = 6, options: Options = ()) -> None:
        super().__init__()
        self._options: list[tuple[Any, str]] = []
        self.setToolTip(tip)
        self.setMaxVisibleItems(28)
        self.setMinimumContentsLength(characters)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.activated.connect(self._announce)
        self.offer(options)

    def _announce(self) -> None:
        self.chosen.emit(self.value())

    def offer(self, options: Options) -> None:
        if (options := list(options)) != self._options:
            kept, self._options = self.value(), options
            self.clear()
            self.addItems([" ".join(text.split()) for _, text in options])
            if kept in (value for value, _ in options):
                self.set_value(kept)

    def value(self) -> Any:
        return self._options[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any) -> None:
        """A value that is not on offer is added, so that what is shown is always true."""
        if value is not None and value not in (known for known, _ in self._options):
            self.offer([*self._options, (value, str(value))])
        values = [known for known, _ in self._options]
        self.setCurrentIndex(values.index(value) if value in values else -1)

    def showPopup(self) -> None:
        if view := self.view():
            view.setMinimumWidth(min(view.sizeHintForColumn(0) + 36, 600))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        if self.hasFocus():  # Scrolling past a form must not change it.
            super().wheelEvent(event)
        elif event:
            event.ignore()


def same(*values: str) -> list[tuple[str, str]]:
    return [(value, value) for value in values]


def _fill(layout: QBoxLayout, items: tuple, margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(plain_label(item) if isinstance(item, str) else item, stretch)


def row(*items: Any, margin: int = 0) -> QHBoxLayout:
    """An item is a widget, a layout, a label's text, None for space, or (item, stretch)."""
    layout = QHBoxLayout()
    _fill(layout, items, margin)
    return layout


def column(*items: Any, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items, margin)
    return layout


def under_bar(bar: QLayout, view: QWidget) -> QVBoxLayout:
    """A view with a row of controls above it."""
    bar.setContentsMargins(4, 3, 3, 3)
    layout = column(bar, (view, 1))
    layout.setSpacing(0)
    return layout


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class Scrolled(QScrollArea):
    def __init__(self, content: QWidget | None = None) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        if content:
            self.setWidget(content)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, 60)


def tool_button(text: str, action: Callable[[], object], tip: str) -> QToolButton:
    item = QToolButton()
    item.setText(text)
    item.setToolTip(tip)
    item.clicked.connect(guarded(item, action))
    return item


def menu_button(text: str, fill: Callable[[QMenu], object], tip: str) -> QToolButton:
    """A button whose menu is filled afresh each time that it opens."""
    item = QToolButton()
    item.setText(text)
    item.setToolTip(tip)
    item.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    item.setMenu(refilled(QMenu(item), fill))
    return item


def refilled(menu: QMenu, fill: Callable[[QMenu], object]) -> QMenu:
    def refill() -> None:
        menu.clear()
        for child in menu.findChildren(QMenu):
            child.deleteLater()
        fill(menu)

    menu.aboutToShow.connect(refill)
    return menu
