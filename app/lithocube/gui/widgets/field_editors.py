"""The controls of a form: one kind for each kind of field."""

from collections.abc import Callable
from typing import Protocol

from PyQt6.QtWidgets import QCheckBox, QLineEdit, QWidget

from lithocube.base.errors import require
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.controls import Chooser, Options, holder, row
from lithocube.gui.widgets.search_list import chooser_of

Control = QCheckBox | Chooser[object] | QLineEdit | list[QLineEdit]

_NARROWEST_LINE = 48


class Notation(Protocol):
    """How a value is written as text, and read back."""

    @property
    def title(self) -> str: ...
    @property
    def blank(self) -> str | None: ...
    def text(self, value: object, digits: int) -> str: ...
    def read(self, text: str, stored: object, digits: int) -> object: ...


class Editor(Protocol):
    """What a form needs of the control for one field."""

    @property
    def widget(self) -> QWidget:
        """What goes in the form's row."""

    @property
    def control(self) -> Control:
        """What the user types in or clicks."""

    def on_edit(self, slot: Callable[[], None]) -> None:
        """Call `slot` after each change that the user makes, and after no other."""

    def show(self, stored: object) -> None: ...

    def read(self, stored: object) -> object:
        """The value on show, given the one last shown. Raises if it is impossible."""


class TickEditor:
    def __init__(self, label: str) -> None:
        self.control = QCheckBox(label)
        self.widget = self.control

    def on_edit(self, slot: Callable[[], None]) -> None:
        self.control.clicked.connect(slot)

    def show(self, stored: object) -> None:
        self.control.setChecked(bool(stored))

    def read(self, stored: object) -> bool:
        return self.control.isChecked()


class ChoiceEditor:
    def __init__(self, options: Options[object]) -> None:
        self.control = chooser_of(options)
        self.widget = self.control

    def on_edit(self, slot: Callable[[], None]) -> None:
        self.control.chosen.connect(slot)

    def show(self, stored: object) -> None:
        self.control.set_value(stored)

    def read(self, stored: object) -> object:
        return self.control.value()


class _Line(QLineEdit):
    """`retyped` fires when the user leaves it, or presses Enter, having changed the text."""

    retyped = signal()

    def __init__(self, placeholder: str) -> None:
        super().__init__()
        self.setPlaceholderText(placeholder)
        self.setMinimumWidth(_NARROWEST_LINE)
        self.editingFinished.connect(self._finish)

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.retyped.emit()


class LineEditor:
    """A number or a word."""

    def __init__(self, notation: Notation, digits: int) -> None:
        self._notation = notation
        self._digits = digits
        self.control = _Line(notation.blank or "")
        self.widget = self.control

    def on_edit(self, slot: Callable[[], None]) -> None:
        self.control.retyped.connect(slot)

    def set_notation(self, notation: Notation) -> None:
        self._notation = notation

    def show(self, stored: object) -> None:
        self.control.setText(self._notation.text(stored, self._digits))
        self.control.setCursorPosition(0)  # A narrow line then shows the leading digits.

    def read(self, stored: object) -> object:
        return self._notation.read(self.control.text(), stored, self._digits)


class PairEditor:
    """Two numbers side by side, such as the ends of a range."""

    def __init__(self, notation: Notation, digits: int) -> None:
        self._title = notation.title
        self._first = LineEditor(notation, digits)
        self._second = LineEditor(notation, digits)
        self.control: list[QLineEdit] = [self._first.control, self._second.control]
        self.widget = holder(row(*self.control))

    def on_edit(self, slot: Callable[[], None]) -> None:
        self._first.on_edit(slot)
        self._second.on_edit(slot)

    def set_notation(self, notation: Notation) -> None:
        self._title = notation.title
        self._first.set_notation(notation)
        self._second.set_notation(notation)

    @property
    def is_half_typed(self) -> bool:
        """Whether one number is there, and the other is still to come."""
        return sum(bool(line.text().strip()) for line in self.control) == 1

    def show(self, stored: object) -> None:
        first, second = _halves(stored)
        self._first.show(first)
        self._second.show(second)

    def read(self, stored: object) -> tuple[object, object] | None:
        first, second = _halves(stored)
        pair = (self._first.read(first), self._second.read(second))
        require(pair.count(None) != 1, f"{self._title} needs both numbers, or neither.")
        return None if None in pair else pair


def _halves(pair: object) -> tuple[object, object]:
    if pair is None:
        return None, None
    assert isinstance(pair, tuple | list), pair
    first, second = pair
    return first, second
