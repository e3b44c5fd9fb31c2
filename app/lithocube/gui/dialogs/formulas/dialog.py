"""Typing formulas, with each fault shown at its place and the values that would result."""

from collections.abc import Sequence
from functools import partial

from PyQt6.QtCore import QSignalBlocker
from PyQt6.QtWidgets import QDialog, QFormLayout, QLineEdit, QListWidget, QMenu, QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.gui.dialogs.formulas.drafts import Draft, Drafts
from lithocube.gui.dialogs.formulas.expression_edit import ExpressionEdit
from lithocube.gui.schemes.carrying import apply_asking
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.actions import add_action, button, submenu
from lithocube.gui.widgets.controls import column, holder, menu_button, row
from lithocube.gui.widgets.forms import Dialog, warning_label
from lithocube.gui.widgets.labels import menu_text, plain_label, tooltip
from lithocube.gui.widgets.tables import TextTable
from lithocube.project.formulas import change_formulas, users_of, with_attributes_renamed
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import ATTRIBUTES, describe
from lithocube.rockphysics.formulas.parser import FUNCTIONS
from lithocube.rockphysics.formulas.tokens import Fault, FormulaError, as_typed
from lithocube.workflows.browsing.formula_ranges import PERCENTILES, SourceRange, formula_ranges

_SIZE = (760, 500)
_LIST_WIDTH = 170
_MESSAGE_LINES = 2  # Kept free, so that nothing moves while a formula is typed.
_TITLES = ("Source", *(f"P{percent}" for percent in PERCENTILES), "With data")
_HELP = (
    "Use numbers, names, + - * / ** and sqrt, log, exp, abs, min, max. Attributes are in the "
    "units that Insert lists; twt (ms) and tvdss (m) are the sample's own."
)


def edit_formulas(parent: QWidget, session: Session) -> None:
    FormulaDialog(parent, session)


class FormulaDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Formulas")
        self._session = session
        self._drafts = Drafts(session.committed)
        self.names = QListWidget()
        self.name = QLineEdit()
        self.expression = ExpressionEdit()
        self.message = warning_label()
        self.message.setMinimumHeight(_MESSAGE_LINES * self.fontMetrics().lineSpacing())
        self.users = plain_label(wrap=True)
        self.ranges = TextTable()
        self._remove_button = button("Remove", lambda: self.attempt(self._remove))
        self._editor = self._make_editor()

        self.names.currentRowChanged.connect(self._show_current)
        self.name.textEdited.connect(self._take_typing)
        self.name.editingFinished.connect(self._follow_name)
        self.expression.textChanged.connect(self._take_typing)
        self.finished.connect(self._stop_preview)

        listing = holder(
            column((self.names, 1), row(button("Add", self._add), self._remove_button))
        )
        listing.setFixedWidth(_LIST_WIDTH)
        self.present(self._save, (row(listing, (self._editor, 1)), 1), size=_SIZE)
        if self._drafts.rows:
            self._list_drafts(0)
            self.expression.setFocus()
        else:
            self._add()

    def _make_editor(self) -> QWidget:
        insert = menu_button("Insert", self._fill_insert, "The names that a formula can use")
        fields = QFormLayout()
        fields.addRow("Name", row((self.name, 1), insert))
        fields.addRow("Expression", self.expression)
        help_text = plain_label(_HELP, wrap=True)
        editor = holder(column(fields, self.message, (self.ranges, 1), self.users, help_text))
        QWidget.setTabOrder(self.name, self.expression)
        return editor

    @property
    def _current(self) -> Draft | None:
        position = self.names.currentRow()
        return self._drafts.rows[position] if position >= 0 else None

    # The list.

    def _list_drafts(self, current: int) -> None:
        with QSignalBlocker(self.names):
            self.names.clear()
            self.names.addItems([draft.name for draft in self._drafts.rows])
            self.names.setCurrentRow(current)
        self._show_current()

    def _add(self) -> None:
        self._drafts.add()
        self._list_drafts(len(self._drafts.rows) - 1)
        self.name.setFocus()
        self.name.selectAll()

    def _remove(self) -> None:
        draft = self._current
        assert draft is not None
        users = self._users_of(draft)
        require(not users, f"'{draft.name}' is used by {', '.join(users)}.", "Stop using it first.")
        position = self.names.currentRow()
        self._drafts.rows.remove(draft)
        self._list_drafts(min(position, len(self._drafts.rows) - 1))

    def _users_of(self, draft: Draft) -> list[str]:
        in_project = users_of(self._session.committed, draft.saved.name) if draft.saved else []
        return [*self._drafts.users_of(draft), *in_project]

    def _show_current(self) -> None:
        draft = self._current
        self._editor.setEnabled(draft is not None)
        self._remove_button.setEnabled(draft is not None)
        self.name.setText(draft.name if draft else "")
        with QSignalBlocker(self.expression):
            self.expression.setPlainText(draft.expression if draft else "")
        users = self._users_of(draft) if draft else []
        self.users.setText(f"Used by {', '.join(users)}." if users else "")
        self.users.setVisible(bool(users))
        self._check()

    # Typing.

    def _take_typing(self) -> None:
        draft = self._current
        item = self.names.currentItem()
        if draft is None or item is None:
            return
        draft.name = self.name.text().strip()
        draft.expression = self.expression.toPlainText()
        item.setText(draft.name)
        self.say("")
        self._check()

    def _follow_name(self) -> None:
        if draft := self._current:
            self._drafts.follow_name(draft)

    def _fill_insert(self, menu: QMenu) -> None:
        session = self._session
        in_wells = session.samples.names()
        in_volumes = list(session.inputs.seismic.volumes)
        available = {*in_wells, *session.inputs.seismic.attributes(), "twt", "tvdss"}
        own = {*ATTRIBUTES, *session.project.formula_names()}
        groups = {
            "Attributes": [name for name in ATTRIBUTES if name in available],
            "Curves": [name for name in in_wells if name not in own],
            "Volumes": [name for name in in_volumes if name not in own],
            "Formulas": [each.name for each in self._drafts.rows if each is not self._current],
        }
        for title, names in groups.items():
            if names:
                self._add_names(submenu(menu, title), names)
        functions = submenu(menu, "Functions")
        for name in FUNCTIONS:
            add_action(functions, name, partial(self._insert, f"{name}("))

    def _add_names(self, menu: QMenu, names: Sequence[str]) -> None:
        for name in names:
            unit = describe(name).unit or self._session.samples.curve_unit(name)
            # Unquoted, a curve that is spelt like an attribute would be that attribute.
            is_shadowed = name not in ATTRIBUTES and name.casefold() in (*ATTRIBUTES, *FUNCTIONS)
            typed = f'"{name}"' if is_shadowed else as_typed(name)
            add_action(menu, f"{menu_text(typed)}\t{menu_text(unit)}", partial(self._insert, typed))

    def _insert(self, text: str) -> None:
        self.expression.insertPlainText(text)
        self.expression.setFocus()

    # What the formula gives, or why it gives nothing.

    def _check(self) -> None:
        draft = self._current
        self._stop_preview()
        self.ranges.fill(_TITLES, [])
        self.expression.mark(None)
        self.message.clear()
        if draft is None or not draft.expression.strip():
            return
        inputs = self._session.inputs
        try:
            formulas = self._drafts.checked(inputs, draft)
        except FormulaError as error:
            self._show_fault(error.fault, draft)
        except LithocubeError as error:
            self.message.setText(str(error))
        else:
            preview = partial(formula_ranges, inputs, formulas, draft.name)
            self._session.jobs.run(self, preview, self._show_ranges)

    def _show_fault(self, fault: Fault, draft: Draft) -> None:
        words = f"{fault.problem} {fault.remedy}"
        if fault.name == draft.name:
            self.expression.mark(fault.place)
            self.message.setText(words)
        else:
            self.message.setText(f"In formula '{fault.name}': {words}")

    def _show_ranges(self, ranges: Sequence[SourceRange]) -> None:
        self.ranges.clearSpans()
        self.ranges.fill(_TITLES, [_cells(each) for each in ranges])
        for line, each in enumerate(ranges):
            if each.reason:
                self.ranges.setSpan(line, 1, 1, len(_TITLES) - 1)
                self.ranges.cell(line, 1).setToolTip(tooltip([each.reason]))

    def _stop_preview(self) -> None:
        self._session.jobs.cancel(self)

    # Saving.

    def _save(self) -> bool:
        self._follow_name()
        self._drop_untouched()
        session = self._session
        try:
            formulas = self._drafts.checked(session.current_inputs())
        except FormulaError as error:
            names = [draft.name for draft in self._drafts.rows]
            self.names.setCurrentRow(names.index(error.fault.name))
            raise LithocubeError(error.cause) from None
        new_names = self._drafts.new_names()

        def change(project: Project) -> Project:
            return change_formulas(project, formulas, new_names)

        def finish() -> None:
            view = with_attributes_renamed(session.view, new_names)
            session.set_view(**{field: getattr(view, field) for field in view.__struct_fields__})
            QDialog.accept(self)

        # This dialog stays open behind any question, so that Cancel there comes back to it.
        apply_asking(self, session, "Change formulas", change, finish)
        return False

    def _drop_untouched(self) -> None:
        """A new formula in which nothing was typed is no reason to refuse the others."""
        kept = [each for each in self._drafts.rows if each.saved or each.expression.strip()]
        if len(kept) < len(self._drafts.rows):
            self._drafts.rows = kept
            self._list_drafts(len(kept) - 1)


def _cells(source: SourceRange) -> list[str]:
    if source.reason:
        return [source.source, source.reason]
    numbers = [f"{value:.5g}" for value in source.percentiles]
    return [source.source, *numbers, f"{source.share_with_data:.0%}"]
