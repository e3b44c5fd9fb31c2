"""Forms that edit the fields of a record, and the dialog that holds them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, SupportsFloat

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGroupBox,
    QLabel,
    QLineEdit,
    QWidget,
)

from lithocube.base.errors import LithocubeError, require
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.actions import Action
from lithocube.gui.widgets.controls import Chooser, LayoutItem, column
from lithocube.gui.widgets.field_editors import (
    ChoiceEditor,
    Control,
    Editor,
    LineEditor,
    PairEditor,
    TickEditor,
)
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.messages import units_in
from lithocube.gui.widgets.records import Record, field_of, with_fields
from lithocube.gui.widgets.theme import warning_color
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.rockphysics.unit_system import METRIC, UnitSystem

_DIGITS = 10  # Significant figures shown, unless a form says otherwise.
_CONVERTED_DECIMALS = 2  # 1000 m reads 3280.84 ft, not 3280.839895.
_EXACT_DIGITS = 15  # So that 3 ft is saved as 0.9144 m, not 0.9144000000000001.
_WINDOW_FRAME = 70  # Pixels of the screen's height left for a dialog's title bar and border.


@dataclass(frozen=True)
class Field:
    """One row of a form, or one column of a table, which edits the record's field `name`.

    `kind` is float, int, str, bool, tuple (a pair of numbers), or a list of (value, text) to
    choose from. `blank` says what an empty entry means, which makes it optional. A number is
    shown multiplied by `scale`: 100 shows a fraction as a percentage.

    `unit` is that of the stored number, such as LENGTH or VELOCITY. The number is shown and typed
    in `units`, which its form or table sets.
    """

    name: str
    label: str
    kind: type | Sequence[tuple[object, str]] = float
    tip: str = ""
    blank: str | None = None
    scale: float = 1.0
    unit: str = ""
    units: UnitSystem = METRIC

    @property
    def title(self) -> str:
        return self.units.title(self.label, self.unit)

    def shown_in(self, units: UnitSystem) -> "Field":
        return replace(self, units=units)

    @property
    def options(self) -> Sequence[tuple[object, str]] | None:
        """What there is to choose from, or None if this field is not a choice."""
        return None if isinstance(self.kind, type) else self.kind

    def text(self, value: object, digits: int = _DIGITS) -> str:
        if value is None:
            return ""
        if self.kind is str:
            return str(value)
        assert isinstance(value, SupportsFloat), value
        number = float(value) * self.scale
        if self.units.converts(self.unit):
            number = round(self.units.shown(number, self.unit), _CONVERTED_DECIMALS)
        return f"{number:.{digits}g}"

    def read(self, text: str, stored: object, digits: int = _DIGITS) -> object:
        """As `parse`, but text that was not touched keeps the stored value's full precision."""
        if stored is not None and text == self.text(stored, digits):
            return stored
        return self.parse(text)

    def parse(self, text: str) -> float | str | None:
        """The value that was typed, of this field's kind. Raises, with the reason, if none."""
        if not text.strip() and self.blank is not None:
            return None
        if self.kind is str:
            return self.parse_text(text)
        if self.kind is int:
            return self.parse_integer(text)
        return self.parse_number(text)

    def parse_text(self, text: str) -> str:
        text = text.strip()
        require(text, f"{self.title} is empty.", "Fill it in.")
        return text

    def parse_integer(self, text: str) -> int:
        number = self._number_as_typed(text)
        require(number % 1 == 0, f"{self.title} must be a whole number.")
        return int(number)

    def parse_number(self, text: str) -> float:
        number = self._number_as_typed(text) / self.scale
        if self.units.converts(self.unit):
            return float(f"{self.units.stored(number, self.unit):.{_EXACT_DIGITS}g}")
        return number

    def _number_as_typed(self, text: str) -> float:
        text = self.parse_text(text)
        try:
            number = float(text.replace("\N{MINUS SIGN}", "-"))
        except ValueError:
            number = math.nan
        require(
            abs(number) < NO_DATA_SIZE,  # NaN fails this too.
            f"{self.title}: '{text}' is not a number.",
            "Use a point for decimals.",
        )
        return number


def _editor_for(field: Field, digits: int) -> Editor:
    if field.options is not None:
        return ChoiceEditor(field.options)
    if field.kind is bool:
        return TickEditor(field.label)
    if field.kind is tuple:
        return PairEditor(field, digits)
    return LineEditor(field, digits)


class Form(QWidget, Generic[Record]):
    """Edits some fields of a record: a project value, a dataclass, a NamedTuple or a dict.

    `edited` fires when the user changes a field. `editors` holds each field's control.
    """

    edited = signal()

    def __init__(
        self,
        fields: Sequence[Field],
        value: Record | None = None,
        digits: int = _DIGITS,
        units: UnitSystem = METRIC,
    ) -> None:
        super().__init__()
        self._fields: dict[str, Field] = {}
        self._labels: dict[str, QLabel] = {}
        self._shown = value
        self._rows: dict[str, Editor] = {}
        self.editors: dict[str, Control] = {}
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(4)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for field in fields:
            self._add_row(field.shown_in(units), digits)
        if value is not None:
            self.show_value(value)

    def _add_row(self, field: Field, digits: int) -> None:
        editor = _editor_for(field, digits)
        editor.widget.setToolTip(field.tip)
        editor.on_edit(self._announce)
        self._fields[field.name] = field
        self._rows[field.name] = editor
        self.editors[field.name] = editor.control
        if field.kind is bool:  # A tick box carries its own label.
            self._layout.addRow(editor.widget)
        else:
            self._labels[field.name] = plain_label(field.title)
            self._layout.addRow(self._labels[field.name], editor.widget)

    def set_units(self, units: UnitSystem) -> None:
        """For a form that stays open while the user chooses other units."""
        for name, field in self._fields.items():
            if field.units != units and isinstance(self._rows[name], LineEditor | PairEditor):
                self._restate(field.shown_in(units))
                if self._shown is not None and field.unit:
                    self._rows[name].show(field_of(self._shown, name))

    def set_unit(self, name: str, unit: str) -> None:
        """Make a field another quantity, such as a depth in place of a time. Its text stays."""
        self._restate(replace(self._fields[name], unit=unit))

    def _restate(self, field: Field) -> None:
        editor = self._rows[field.name]
        assert isinstance(editor, LineEditor | PairEditor), field.name
        editor.set_notation(field)
        self._fields[field.name] = field
        self._labels[field.name].setText(field.title)

    def _announce(self) -> None:
        self.edited.emit()

    def chooser(self, name: str) -> Chooser[object]:
        """The control of a field that is a choice."""
        control = self.editors[name]
        assert isinstance(control, Chooser), name
        return control

    def line(self, name: str) -> QLineEdit:
        """The control of a field that is a number or a word."""
        control = self.editors[name]
        assert isinstance(control, QLineEdit), name
        return control

    def show_row(self, name: str, visible: bool) -> None:
        self._layout.setRowVisible(self._rows[name].widget, visible)

    def show_value(self, value: Record) -> None:
        self._shown = value
        for name, editor in self._rows.items():
            editor.show(field_of(value, name))

    def fields(self) -> dict[str, object]:
        """What each field holds. Raises, with the reason, if one cannot be read."""
        return {name: self.read(name) for name in self._rows}

    def read(self, name: str) -> object:
        return self._rows[name].read(field_of(self._shown, name))

    def value(self) -> Record:
        """The record last shown, as edited. Raises, with the reason, if that is impossible."""
        assert self._shown is not None, "The form has not been given a value."
        return with_fields(self._shown, self.fields())


class OptionalForm(QGroupBox, Generic[Record]):
    """A step that can be switched off, whose value is then None."""

    def __init__(
        self,
        title: str,
        fields: Sequence[Field],
        value: Record | None,
        default: Record,
        *extras: LayoutItem,
        units: UnitSystem = METRIC,
    ) -> None:
        """`default` is shown while the step is off. `extras` go below the fields."""
        super().__init__(title)
        self.form: Form[Record] = Form(fields, value or default, units=units)
        self.setCheckable(True)
        self.setChecked(value is not None)
        self.setLayout(column(self.form, *extras, margin=6))

    def value(self) -> Record | None:
        return self.form.value() if self.isChecked() else None


def warning_label(text: str = "") -> QLabel:
    label = plain_label(text, wrap=True)
    label.setStyleSheet(f"color: {warning_color()}")
    return label


class Dialog(QDialog):
    """A dialog with OK and Cancel, which stays open, showing the reason, while `apply` raises."""

    def __init__(self, parent: QWidget, title: str, accept: str = "OK") -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.units = units_in(parent)
        self.problem = warning_label()
        self.problem.hide()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        ok = self.buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        assert ok is not None
        self.ok = ok
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._apply: Action = lambda: None

    def present(
        self, apply: Action, *content: LayoutItem, size: tuple[int, int] = (420, 0)
    ) -> None:
        """Open with `content` above the buttons. A height of 0 fits the content.

        OK calls `apply`, which may return False to keep the dialog open.
        """
        self._apply = apply
        self.setLayout(column(*content, self.problem, self.buttons, margin=10))
        self.ok.setDefault(True)
        width, height = size
        if not height:
            height = max(self.heightForWidth(width), self.minimumSizeHint().height())
        self.resize(width, self._within_screen(height))
        self.open()

    def _within_screen(self, height: int) -> int:
        screen = self.screen()
        if not screen:
            return height
        return min(height, screen.availableGeometry().height() - _WINDOW_FRAME)

    def say(self, problem: str) -> None:
        """Show a problem above the buttons. An empty one clears it."""
        self.problem.setText(self.units.reworded(problem))
        self.problem.setVisible(bool(problem))
        layout = self.layout()
        if problem and layout:  # Qt does not make room for wrapped text.
            layout.activate()
            needed = self._within_screen(layout.minimumHeightForWidth(self.width()))
            self.resize(self.width(), max(self.height(), needed))

    def attempt(self, action: Action) -> bool:
        """Whether the action went well. If it raises one of our errors, that is shown."""
        try:
            self.say("")
            return action() is not False
        except LithocubeError as error:
            self.say(str(error))
            return False

    def accept(self) -> None:
        self.ok.setFocus()  # Ends the editing of a table cell.
        if self.attempt(self._apply):
            super().accept()


def edit_fields(
    parent: QWidget,
    title: str,
    fields: Sequence[Field],
    value: Record,
    apply: Callable[[Record], object],
    note: str = "",
    accept: str = "OK",
) -> None:
    """Open a dialog of one form. OK hands the edited record to `apply`."""
    form = Form(fields, value, units=units_in(parent))
    notes = [plain_label(note, wrap=True)] if note else []
    dialog = Dialog(parent, title, accept)
    dialog.present(lambda: apply(form.value()), *notes, form, None)
