"""The Classes panel: the active scheme, and each class with its live counts."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QColorDialog, QMenu, QTableWidgetItem, QToolButton, QWidget

from lithocube.base.arrays import Codes, Integers, Mask
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.schemes.actions import activate_scheme, fill_scheme_menu
from lithocube.gui.schemes.carrying import offer_on_opening
from lithocube.gui.schemes.polygons.rule_actions import show_plane
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.classes.table import CODE, NAME, ClassTable
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.controls import Chooser, column, menu_button, row, tool_button
from lithocube.gui.widgets.forms import Field
from lithocube.project import edits
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED, count_codes
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.polygons.scheme import as_polygons


class ClassesPanel(QWidget):
    """`buttons` are by their text."""

    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed = feed
        self._session = feed.session
        self._memo = Memo()
        self.scheme: Chooser[str] = Chooser("The scheme that is shown and exported", 4)
        self.table = ClassTable()
        self.buttons = {button.text(): button for button in self._make_buttons()}
        schemes = menu_button("Scheme", self._fill_menu, "Add, copy, rename or delete schemes")
        above = row((self.scheme, 1), schemes)
        below = row(*self.buttons.values(), None)
        self.setLayout(column(above, (self.table, 1), below, margin=3))

        self.scheme.chosen.connect(partial(activate_scheme, self._session))
        self.table.itemChanged.connect(self._cell_changed)
        self.table.cellPressed.connect(self._picked)
        self._session.changed.connect(self._follow)
        self._session.opened.connect(partial(offer_on_opening, self, self._session))
        feed.changed.connect(self._follow)
        self._follow()

    def _make_buttons(self) -> list[QToolButton]:
        raise_tip = "Raise its priority: where polygons overlap, the first wins"
        return [
            tool_button("+", self._add, "Add a class; the next polygon is drawn for it"),
            tool_button("−", self._remove, "Delete the class and its polygons"),
            tool_button("↑", partial(self._move, -1), raise_tip),
            tool_button("↓", partial(self._move, 1), "Lower its priority"),
            tool_button("Colour", self._recolor, "Choose the class's colour"),
        ]

    def _fill_menu(self, menu: QMenu) -> None:
        fill_scheme_menu(menu, self, self._session)

    # Showing

    def _follow(self) -> None:
        session = self._session
        scheme = session.scheme
        on_offer = session.project.schemes or (scheme,)
        self.scheme.offer((each.name, each.name) for each in on_offer)
        self.scheme.set_value(scheme.name)
        priority = self._priority()
        with QSignalBlocker(self.table):
            if self._memo.changed("rows", session.legend, priority, scheme.gives_classes):
                self.table.show_classes(session.legend, priority, scheme.gives_classes)
                self._memo.forget("counts")  # Forgets them: the new cells are empty.
            self._show_counts()
            self.table.select_code(session.selection.code)
        self._enable_buttons(priority)

    def _priority(self) -> tuple[int, ...]:
        """The class of each rule, first to last. Only polygons overlap, so only they have one."""
        polygons = as_polygons(self._session.scheme)
        return () if polygons is None else polygons.class_codes()

    def _is_project_class(self, code: int | None) -> bool:
        return self._session.scheme.gives_classes and code in self._session.project.class_names()

    def _enable_buttons(self, priority: tuple[int, ...]) -> None:
        selected = self._session.selection.code
        editable = self._is_project_class(selected)
        self.buttons["+"].setEnabled(self._session.scheme.gives_classes)
        self.buttons["−"].setEnabled(editable)
        self.buttons["↑"].setEnabled(selected in priority)
        self.buttons["↓"].setEnabled(selected in priority)
        self.buttons["Colour"].setEnabled(editable)

    def _show_counts(self) -> None:
        if self._session.scheme.attributes():
            codes = self._session.codes()
            source, in_seismic = self._feed.counts() or ("Slice", None)
        else:
            codes = self._codes_before_any_rule()
            source, in_seismic = "Slice", None
        shown = self._session.shown()
        if self._memo.changed("counts", codes, shown, in_seismic):
            self.table.show_counts(self._count_wells(codes, shown), in_seismic, source)

    def _codes_before_any_rule(self) -> Codes:
        """Only a sample that a crossplot can show is waiting for a class. The rest have no data."""
        samples = self._session.samples
        axes = [view.plane.attributes for view in self._session.view.crossplots]

        def make() -> Codes:
            codes = np.full(samples.count, NO_DATA, np.int8)
            for x, y in axes:
                codes[np.isfinite(samples.values(x) + samples.values(y))] = UNCLASSIFIED
            return codes

        return self._memo.get("before any rule", (samples, axes), make)

    def _count_wells(self, codes: Codes, shown: Mask) -> Integers | None:
        if not codes.size:
            return None
        # Picking out the shown samples takes longer than counting them, and is seldom needed.
        all_shown = self._memo.get("all shown", (shown,), lambda: bool(shown.all()))
        return count_codes(codes if all_shown else codes[shown])

    # Clicking and typing in the table

    def _picked(self, line: int) -> None:
        """Go to the class's first polygon or, if it has none, draw for it next."""
        session = self._session
        code = self.table.classes[line].code
        polygons = as_polygons(session.scheme)
        if polygons is not None and code in polygons.class_codes():
            number = polygons.class_codes().index(code)
            session.select(code=code, region=(number, 0), target="new")
            show_plane(session, polygons.rules[number].regions[0].plane)
        elif self._is_project_class(code):
            session.select(code=code, region=None, target=code)
        else:
            session.select(code=code, region=None, target="new")

    def _cell_changed(self, cell: QTableWidgetItem) -> None:
        apply_or_report = guarded(self, partial(self._apply_and_refill, cell))
        apply_or_report()

    def _apply_and_refill(self, cell: QTableWidgetItem) -> None:
        try:
            self._apply(cell)
        finally:  # Whatever came of it, the table shows the project again.
            self._memo.forget("rows")
            self._follow()

    def _apply(self, cell: QTableWidgetItem) -> None:
        old = self.table.classes[cell.row()]
        visible = cell.checkState() == Qt.CheckState.Checked
        if cell.column() == CODE:
            code = Field("code", "The code", int).parse_integer(cell.text())
            self._change("Change class code", old, replace(old, code=code))
            self._session.select(code=code)
        elif visible != old.visible:
            self._change("Show or hide class", old, replace(old, visible=visible))
        else:
            name = Field("name", "The name", str).parse_text(cell.text())
            renamed = edits.renamed_class(self._session.committed, old, name)
            self._change("Rename class", old, renamed)

    def _change(self, label: str, old: LithoClass, new: LithoClass) -> None:
        self._session.apply(label, lambda project: edits.change_class(project, old.code, new))

    # The buttons

    def _selected_class(self) -> LithoClass:
        for each in self._session.project.classes:
            if each.code == self._session.selection.code:
                return each
        raise LithocubeError("No class is selected.", "Click one first.")

    def _add(self) -> None:
        project, code = edits.add_class(self._session.committed)
        self._session.edit("Add class", lambda _: project)
        self._session.select(code=code, target=code, region=None)
        self.table.editItem(self.table.cell(self.table.currentRow(), NAME))

    def _remove(self) -> None:
        code = self._selected_class().code
        self._session.select(region=None)
        self._session.edit("Delete class", lambda project: edits.change_class(project, code, None))

    def _recolor(self) -> None:
        old = self._selected_class()
        color = QColorDialog.getColor(QColor(old.color), self, "Class colour")
        if color.isValid():
            self._change("Change class colour", old, replace(old, color=color.name()))

    def _move(self, step: int) -> None:
        """Move all the rules of the selected class past those of its neighbour."""
        code = self._selected_class().code
        polygons = as_polygons(self._session.scheme)
        if polygons is None:
            return
        order = list(dict.fromkeys(polygons.class_codes()))
        new_rank = order.index(code) + step
        if not 0 <= new_rank < len(order):
            return
        order.remove(code)
        order.insert(new_rank, code)
        rules = sorted(polygons.rules, key=lambda rule: order.index(rule.code))
        self._session.select(region=None)
        self._session.edit_scheme("Change priority", replace(polygons, rules=tuple(rules)))
