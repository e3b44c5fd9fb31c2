"""A combo box for long lists: its entries stand in groups, and typing narrows them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Generic

from PyQt6.QtCore import QEvent, QObject, QPoint, Qt
from PyQt6.QtGui import QColor, QKeyEvent
from PyQt6.QtWidgets import (
    QApplication,
    QFrame,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from lithocube.gui.state.signals import Signal, signal
from lithocube.gui.widgets.controls import Choice, Chooser, Options, column
from lithocube.gui.widgets.labels import on_one_line
from lithocube.gui.widgets.theme import MUTED

_TEXT, _REMARK = range(2)
_POSITION = Qt.ItemDataRole.UserRole
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_MOST_VISIBLE_LINES = 28
# All in pixels.
_INDENT = 10
_PADDING = 44  # For the frames and the scroll bar.
_WIDEST = 640


@dataclass(frozen=True)
class Entry(Generic[Choice]):
    value: Choice
    text: str
    group: str = ""
    remark: str = ""  # Shown beside it, in grey.
    other_names: tuple[str, ...] = ()  # Not shown, but a search finds them.


def _misfit(entry: Entry[Choice], search: str) -> int | None:
    """How badly an entry answers a search: 0 is its very name, and None not at all."""
    names = [name.casefold() for name in (entry.text, *entry.other_names)]
    words = search.casefold().split()
    wanted = " ".join(words)
    everything = " ".join([*names, entry.group.casefold()])
    ways = [
        wanted == names[0],
        wanted in names,
        any(name.startswith(wanted) for name in names),
        all(word in everything for word in words),
    ]
    return ways.index(True) if any(ways) else None


class SearchList(QFrame, Generic[Choice]):
    """The list that drops down. `picked` gives the entry's value."""

    picked: Signal[Choice] = signal(object)  # type: ignore[arg-type]  # As `Chooser.chosen`.

    def __init__(self, parent: QWidget, entries: Sequence[Entry[Choice]], current: int) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)  # Or its box would reopen it.
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self._entries = entries
        self._current = current
        self.search = QLineEdit()
        self.search.setPlaceholderText("Type to search")
        self.lines = _plain_tree()
        self.setLayout(column(self.search, (self.lines, 1), margin=3))
        QObject.installEventFilter(self.search, self)
        self.search.textChanged.connect(self._fill)
        self.lines.itemClicked.connect(self._pick)
        self._fill("")

    def drop_from(self, box: QWidget) -> None:
        """Below the box, or wherever the screen has room."""
        lines = self.lines
        texts = lines.sizeHintForColumn(_TEXT) + lines.sizeHintForColumn(_REMARK)
        width = max(box.width(), min(texts + _PADDING, _WIDEST))
        groups = {entry.group for entry in self._entries}
        line_count = min(len(self._entries) + len(groups) + 1, _MOST_VISIBLE_LINES)
        height = line_count * lines.sizeHintForRow(0) + self.search.sizeHint().height()
        corner = box.mapToGlobal(QPoint(0, box.height()))
        if screen := box.screen():
            room = screen.availableGeometry()
            height = min(height, room.height())
            corner.setX(max(min(corner.x(), room.right() - width), room.left()))
            corner.setY(max(min(corner.y(), room.bottom() - height), room.top()))
        self.setGeometry(corner.x(), corner.y(), width, height)
        self.show()
        lines.scrollToItem(lines.currentItem())
        self.search.setFocus()

    def _fill(self, search: str) -> None:
        """With the entries that answer the search. The best answer is ready for Enter."""
        self.lines.clear()
        headings: dict[str, QTreeWidgetItem] = {}
        items: dict[int, QTreeWidgetItem] = {}
        misfits: dict[int, int] = {}
        for position, entry in enumerate(self._entries):
            misfit = _misfit(entry, search)
            if misfit is None:
                continue
            if entry.group and entry.group not in headings:
                headings[entry.group] = self._add_heading(entry.group)
            items[position] = self._add_entry(position, headings.get(entry.group))
            misfits[position] = misfit
        self.lines.expandAll()
        if not items:
            self._add_heading("Nothing has that name")
        elif search.strip():
            self.lines.setCurrentItem(items[min(misfits, key=misfits.__getitem__)])
        else:
            self.lines.setCurrentItem(items.get(self._current))

    def _add_heading(self, text: str) -> QTreeWidgetItem:
        heading = QTreeWidgetItem(self.lines, [text])
        heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
        font = self.font()
        font.setBold(True)
        heading.setFont(_TEXT, font)
        return heading

    def _add_entry(self, position: int, heading: QTreeWidgetItem | None) -> QTreeWidgetItem:
        entry = self._entries[position]
        item = QTreeWidgetItem([on_one_line(entry.text), on_one_line(entry.remark)])
        item.setData(_TEXT, _POSITION, position)
        item.setForeground(_REMARK, QColor(MUTED))
        if heading is None:
            self.lines.addTopLevelItem(item)
        else:
            heading.addChild(item)
        return item

    def _pick(self, item: QTreeWidgetItem | None) -> None:
        position = _position_of(item)
        if position is not None:
            self.close()
            self.picked.emit(self._entries[position].value)

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        """The search keeps the focus, and hands on the keys that work the list."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._pick(self.lines.currentItem())
        elif event.key() in _LIST_KEYS:
            self._step(event)
        else:
            return False
        return True

    def _step(self, key: QKeyEvent) -> None:
        """A second step passes over a heading. At the top of the list there is none to take."""
        before = self.lines.currentItem()
        for _ in range(2):
            QApplication.sendEvent(self.lines, key)
            if _position_of(self.lines.currentItem()) is not None:
                return
        self.lines.setCurrentItem(before)


def _position_of(item: QTreeWidgetItem | None) -> int | None:
    """Among the entries; None for a heading."""
    position: int | None = item.data(_TEXT, _POSITION) if item else None
    return position


def _plain_tree() -> QTreeWidget:
    tree = QTreeWidget()
    tree.setColumnCount(2)
    tree.setHeaderHidden(True)
    tree.setRootIsDecorated(False)
    tree.setItemsExpandable(False)
    tree.setIndentation(_INDENT)
    tree.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    if header := tree.header():
        header.setSectionResizeMode(_TEXT, QHeaderView.ResizeMode.ResizeToContents)
    return tree


class SearchChooser(Chooser[Choice]):
    """A Chooser whose list is a SearchList."""

    def __init__(self, tip: str = "", characters: int = 6) -> None:
        super().__init__(tip, characters)
        self._entries: dict[Choice, Entry[Choice]] = {}

    def offer_entries(self, entries: Iterable[Entry[Choice]]) -> None:
        """As `offer`. Groups are listed in the order in which they first come."""
        self._entries = {entry.value: entry for entry in entries}
        self.offer((entry.value, entry.text) for entry in self._entries.values())

    def showPopup(self) -> None:
        self._open_list()

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        """Typing on the closed box begins a search."""
        if event and event.text().isalnum():
            self._open_list().search.setText(event.text())
        else:
            super().keyPressEvent(event)

    def _open_list(self) -> SearchList[Choice]:
        # `set_value` may have added an option that has no entry.
        entries = [self._entries.get(value, Entry(value, text)) for value, text in self._options]
        popup = SearchList(self, entries, self.currentIndex())
        popup.picked.connect(self._choose)
        popup.drop_from(self)
        return popup

    def _choose(self, value: Choice) -> None:
        """By value, since the options may have changed while the list was open."""
        self.set_value(value)
        self.activated.emit(self.currentIndex())


class Searchable(list[tuple[Choice, str]]):
    """Options for a form's or a table's field, which then offers them in a SearchChooser."""

    def __init__(self, entries: Iterable[Entry[Choice]]) -> None:
        self.entries = list(entries)
        super().__init__((entry.value, entry.text) for entry in self.entries)


def chooser_of(options: Options[Choice], tip: str = "") -> Chooser[Choice]:
    if not isinstance(options, Searchable):
        return Chooser(tip, options=options)
    chooser: SearchChooser[Choice] = SearchChooser(tip)
    chooser.offer_entries(options.entries)
    return chooser
