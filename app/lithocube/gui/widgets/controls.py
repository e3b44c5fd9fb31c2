"""Small controls and layouts."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QWheelEvent
from PyQt6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QGroupBox,
    QHBoxLayout,
    QLayout,
    QMenu,
    QScrollArea,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lithocube.gui.state.signals import Signal, signal
from lithocube.gui.widgets.actions import Action, guarded
from lithocube.gui.widgets.labels import on_one_line, plain_label

Choice = TypeVar("Choice")
Options = Iterable[tuple[Choice, str]]  # Each value, with the words that show it.

# A widget, a layout, a label's text, None for empty space, or (one of those, its stretch).
LayoutItem = QWidget | QLayout | str | tuple[QWidget | QLayout | str, int] | None

_MOST_VISIBLE_OPTIONS = 28
_POPUP_PADDING = 36  # Pixels, for the list's frame and scroll bar.
_WIDEST_POPUP = 600
_SPACING = 5


class Chooser(QComboBox, Generic[Choice]):
    """A combo box of values, such as `Chooser[str]`. `chosen` fires only when the user chooses."""

    # A class's body cannot name its own type argument at run time.
    chosen: Signal[Choice] = signal(object)  # type: ignore[arg-type]

    def __init__(self, tip: str = "", characters: int = 6, options: Options[Choice] = ()) -> None:
        """`characters` is the least width, however long the options are."""
        super().__init__()
        self._options: list[tuple[Choice, str]] = []
        self.setToolTip(tip)
        self.setMaxVisibleItems(_MOST_VISIBLE_OPTIONS)
        self.setMinimumContentsLength(characters)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.activated.connect(self._announce)
        self.offer(options)

    def offer(self, options: Options[Choice]) -> None:
        """Replace the options. The value on show stays, if it is still among them."""
        offered = list(options)
        if offered == self._options:
            return
        kept = self.value()
        self._options = offered
        self.clear()
        self.addItems([on_one_line(text) for _, text in offered])
        if kept in self._values():
            self.set_value(kept)

    def value(self) -> Choice | None:
        """The value on show, or None if the box is empty."""
        return self.current() if self.currentIndex() >= 0 else None

    def current(self) -> Choice:
        """The value on show, for a box that is never empty."""
        position = self.currentIndex()
        assert position >= 0, "Nothing is chosen."
        value, _ = self._options[position]
        return value

    def set_value(self, value: Choice | None) -> None:
        """A value that is not on offer is added, so that what is shown is always true."""
        if value is not None and value not in self._values():
            self.offer([*self._options, (value, str(value))])
        values = self._values()
        self.setCurrentIndex(values.index(value) if value in values else -1)

    def _values(self) -> list[Choice | None]:
        return [value for value, _ in self._options]

    def _announce(self) -> None:
        self.chosen.emit(self.current())

    def showPopup(self) -> None:
        if view := self.view():  # The list shows whole texts, even under a narrow box.
            whole_texts = view.sizeHintForColumn(0) + _POPUP_PADDING
            view.setMinimumWidth(min(whole_texts, _WIDEST_POPUP))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        if self.hasFocus():  # Scrolling past a form must not change it.
            super().wheelEvent(event)
        elif event:
            event.ignore()


def same(*values: str) -> list[tuple[str, str]]:
    """Options whose words are their values."""
    return [(value, value) for value in values]


def row(*items: LayoutItem, margin: int = 0) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, items, margin)
    return layout


def column(*items: LayoutItem, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items, margin)
    return layout


def _fill(layout: QBoxLayout, items: Iterable[LayoutItem], margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(_SPACING)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        elif isinstance(item, str):
            layout.addWidget(plain_label(item), stretch)
        else:
            layout.addWidget(item, stretch)


def under_bar(bar: QLayout, view: QWidget) -> QVBoxLayout:
    """A view with a row of controls above it."""
    bar.setContentsMargins(4, 3, 3, 3)
    layout = column(bar, (view, 1))
    layout.setSpacing(0)
    return layout


def holder(layout: QLayout) -> QWidget:
    """A layout as a widget, for places that take only widgets, such as tabs."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def show_tab(tabs: QTabWidget, title: str) -> None:
    titles = [tabs.tabText(position) for position in range(tabs.count())]
    tabs.setCurrentIndex(titles.index(title))


def titled(title: str, content: QWidget) -> QGroupBox:
    """The content in a frame, under a title."""
    box = QGroupBox(title)
    box.setLayout(column(content, margin=6))
    return box


class Scrolled(QScrollArea):
    """Scrolls its content, so that a small dock need not grow to fit it."""

    def __init__(self, content: QWidget | None = None) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        if content:
            self.setWidget(content)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, 60)


def tool_button(text: str, action: Action, tip: str) -> QToolButton:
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
    """Have a menu emptied and filled each time that it opens."""

    def refill() -> None:
        menu.clear()
        for child in menu.findChildren(QMenu):  # Clearing leaves the submenus alive.
            child.deleteLater()
        fill(menu)

    menu.aboutToShow.connect(refill)
    return menu
