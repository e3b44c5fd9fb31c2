"""Forms that edit the fields of a project value, and the dialog that holds them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGroupBox,
    QLabel,
    QLineEdit,
    QWidget,
)

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.controls import Chooser, column, holder, row
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.theme import warning_color


@dataclass(frozen=True)
class Field:
    """`kind` is float, int, str, bool, tuple (a pair of numbers) or a list of (value, text).

    `blank` says what an empty entry means, which makes it optional. `scale` is for percent.
    """

    name: str
    label: str
    kind: Any = float
    tip: str = ""
    blank: str | None = None
    scale: float = 1.0

    def text(self, value: Any, digits: int = 10) -> str:
        if value is None or self.kind is str:
            return value or ""
        return f"{value * self.scale:.{digits}g}"

    def parse(self, text: str) -> Any:
        text = text.strip()
        if not text and self.blank is not None:
            return None
        require(text, f"{self.label} is empty.", "Fill it in.")
        if self.kind is str:
            return text
        try:
            number = float(text.replace("−", "-"))
        except ValueError:
            number = math.nan
        require(
            abs(number) < 1e30,
            f"{self.label}: '{text}' is not a number.",
            "Use a point for decimals.",
        )
        require(self.kind is not int or number % 1 == 0, f"{self.label} must be a whole number.")
        return int(number) if self.kind is int else number / self.scale


class Form(QWidget):
    """`value()` raises, with the reason, if what was typed is impossible."""

    edited = signal()

    def __init__(self, fields: Sequence[Field], value: Any = None, digits: int = 10) -> None:
        super().__init__()
        self._fields, self._digits, self._base = fields, digits, value
        self.editors: dict[str, Any] = {}
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(4)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._rows: dict[str, QWidget] = {}
        for field in fields:
            widget = self._rows[field.name] = self._editor(field)
            widget.setToolTip(field.tip)
            if field.kind is bool:
                self._layout.addRow(widget)
            else:
                self._layout.addRow(plain_label(field.label), widget)
        if value is not None:
            self.show_value(value)

    def _editor(self, field: Field) -> QWidget:
        if field.kind is bool:
            box = self.editors[field.name] = QCheckBox(field.label)
            box.clicked.connect(self.edited)
            return box
        if isinstance(field.kind, list):
            chooser = self.editors[field.name] = Chooser(options=field.kind)
            chooser.chosen.connect(self.edited)
            return chooser
        lines = [QLineEdit() for _ in range(2 if field.kind is tuple else 1)]
        for line in lines:
            line.setPlaceholderText(field.blank or "")
            line.setMinimumWidth(48)
            line.editingFinished.connect(self._finish_line)
        self.editors[field.name] = lines if field.kind is tuple else lines[0]
        return holder(row(*lines)) if field.kind is tuple else lines[0]

    def _finish_line(self) -> None:
        line = self.sender()
        if isinstance(line, QLineEdit) and line.isModified():
            line.setModified(False)
            self.edited.emit()

    def show_row(self, name: str, visible: bool) -> None:
        self._layout.setRowVisible(self._rows[name], visible)

    def _stored(self, name: str) -> Any:
        return self._base.get(name) if isinstance(self._base, dict) else getattr(self._base, name)

    def show_value(self, value: Any) -> None:
        """`value` is a project value or a dict."""
        self._base = value
        for field in self._fields:
            editor, stored = self.editors[field.name], self._stored(field.name)
            if field.kind is bool:
                editor.setChecked(bool(stored))
            elif isinstance(field.kind, list):
                editor.set_value(stored)
            else:
                lines, parts = (
                    (editor, stored or (None, None))
                    if field.kind is tuple
                    else ([editor], [stored])
                )
                for line, part in zip(lines, parts, strict=True):
                    line.setText(field.text(part, self._digits))
                    line.setCursorPosition(0)

    def _read(self, field: Field) -> Any:
        editor, stored = self.editors[field.name], self._stored(field.name)
        if field.kind is bool:
            return editor.isChecked()
        if isinstance(field.kind, list):
            return editor.value()

        def typed(line: QLineEdit, old: Any) -> Any:
            # Text that was not touched keeps the value's full precision.
            untouched = old is not None and line.text() == field.text(old, self._digits)
            return old if untouched else field.parse(line.text())

        if field.kind is not tuple:
            return typed(editor, stored)
        pair = tuple(map(typed, editor, stored or (None, None)))
        require(pair.count(None) != 1, f"{field.label} needs both numbers, or neither.")
        return None if None in pair else pair

    def fields(self) -> dict[str, Any]:
        return {field.name: self._read(field) for field in self._fields}

    def value(self) -> Any:
        base = self._base
        return (
            {**base, **self.fields()} if isinstance(base, dict) else replace(base, **self.fields())
        )


class OptionalForm(QGroupBox):
    """A step that can be switched off, whose value is then None."""

    def __init__(
        self, title: str, fields: Sequence[Field], value: Any, default: Any, *extras: Any
    ) -> None:
        super().__init__(title)
        self.form = Form(fields, value or default)
        self.setCheckable(True)
        self.setChecked(value is not None)
        self.setLayout(column(self.form, *extras, margin=6))

    def value(self) -> Any:
        return self.form.value() if self.isChecked() else None


def warning_label(text: str = "") -> QLabel:
    label = plain_label(text, wrap=True)
    label.setStyleSheet(f"color: {warning_color()}")
    return label


class Dialog(QDialog):
    """Stays open, showing the reason, while `apply` raises."""

    def __init__(self, parent: QWidget, title: str, accept: str = "OK") -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.problem = warning_label()
        self.problem.hide()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        ok = self.buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        assert ok is not None
        self.ok = ok
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._apply: Callable[[], object] = lambda: None

    def present(
        self, apply: Callable[[], object], *content: Any, size: tuple[int, int] = (420, 0)
    ) -> None:
        """`apply` may return False to keep the dialog open. A height of 0 fits the content."""
        self._apply = apply
        self.setLayout(column(*content, self.problem, self.buttons, margin=10))
        self.ok.setDefault(True)
        height = size[1] or max(self.heightForWidth(size[0]), self.minimumSizeHint().height())
        self.resize(size[0], self._within_screen(height))
        self.open()

    def _within_screen(self, height: int) -> int:
        screen = self.screen()
        return min(height, screen.availableGeometry().height() - 70) if screen else height

    def say(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))
        if problem and (layout := self.layout()):  # Qt does not make room for wrapped text.
            layout.activate()
            needed = self._within_screen(layout.minimumHeightForWidth(self.width()))
            self.resize(self.width(), max(self.height(), needed))

    def attempt(self, action: Callable[[], object]) -> bool:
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
    value: Any,
    apply: Callable[[Any], object],
    note: str = "",
    accept: str = "OK",
) -> None:
    form = Form(fields, value)
    notes = [plain_label(note, wrap=True)] if note else []
    Dialog(parent, title, accept).present(lambda: apply(form.value()), *notes, form, None)
