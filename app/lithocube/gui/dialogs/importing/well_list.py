"""The wells of a file that holds several, to tick those that are added."""

from collections.abc import Collection, Mapping
from functools import partial

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.controls import column, row
from lithocube.gui.widgets.labels import on_one_line

_TICKED = Qt.CheckState.Checked
_UNTICKED = Qt.CheckState.Unchecked


class WellList(QWidget):
    edited = signal()

    def __init__(self) -> None:
        super().__init__()
        self.view = QListWidget()
        self._items: dict[str, QListWidgetItem] = {}  # Of the wells that can be added.
        buttons = []
        for title, state in (("Tick all", _TICKED), ("Tick none", _UNTICKED)):
            button = QPushButton(title)
            button.setAutoDefault(False)
            button.clicked.connect(partial(self._tick_all, state))
            buttons.append(button)
        self.setLayout(column((self.view, 1), row(*buttons, None), margin=4))
        self.view.itemChanged.connect(self._announce)

    def show_wells(self, details: Mapping[str, str], unusable: Collection[str]) -> None:
        """Both are by name in the file. A well that the user has unticked stays so."""
        unticked = self.unticked()
        self._items = {}
        with QSignalBlocker(self.view):
            self.view.clear()
            for name, detail in details.items():
                item = QListWidgetItem(on_one_line(f"{name}: {detail}"), self.view)
                item.setCheckState(_UNTICKED if name in unusable or name in unticked else _TICKED)
                if name in unusable:
                    item.setFlags(Qt.ItemFlag.NoItemFlags)
                else:
                    self._items[name] = item

    def ticked(self) -> list[str]:
        return [name for name, item in self._items.items() if item.checkState() == _TICKED]

    def unticked(self) -> set[str]:
        return self._items.keys() - self.ticked()

    def _tick_all(self, state: Qt.CheckState) -> None:
        with QSignalBlocker(self.view):
            for item in self._items.values():
                item.setCheckState(state)
        self._announce()

    def _announce(self) -> None:
        self.edited.emit()
