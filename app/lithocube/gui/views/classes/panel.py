"""The Classes panel: the active scheme, and each class with its live counts."""

import numpy as np
from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QColorDialog, QHeaderView, QTableWidgetItem, QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.gui.schemes.actions import activate_scheme, fill_scheme_menu
from lithocube.gui.schemes.polygons.rule_actions import show_plane
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.controls import Chooser, column, menu_button, row, tool_button
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import tooltip
from lithocube.gui.widgets.tables import TextTable
from lithocube.gui.widgets.theme import swatch
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.codes import NO_DATA, count_codes
from lithocube.schemes.legend import LithoClass, full_legend
from lithocube.schemes.polygons.scheme import PolygonScheme

_NAME, _CODE, _WELLS, _SEISMIC = range(4)
_PLAIN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class ClassesPanel(QWidget):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed, self._session, self._memo = feed, feed.session, Memo()
        self._rows: list[LithoClass] = []
        self.scheme, self.table = Chooser("The scheme that is shown and exported", 4), TextTable()
        self.scheme.chosen.connect(lambda name: activate_scheme(self._session, name))
        table = self.table
        table.fill(["Class", "#", "Wells", "Slice"], [])
        table.setShowGrid(False)
        table.setMinimumWidth(
            self.fontMetrics().horizontalAdvance("Brine sand 127 000,000 Volume") + 60
        )
        table.setSelectionMode(table.SelectionMode.SingleSelection)
        table.setEditTriggers(table.EditTrigger.DoubleClicked | table.EditTrigger.EditKeyPressed)
        table.across.setMinimumSectionSize(20)
        for position, widest in ((_CODE, "127"), (_WELLS, "000,000"), (_SEISMIC, "Volume")):
            table.across.setSectionResizeMode(position, QHeaderView.ResizeMode.Fixed)
            table.setColumnWidth(position, self.fontMetrics().horizontalAdvance(widest) + 9)
        table.itemChanged.connect(lambda item: guarded(self, lambda: self._edited(item))())
        table.cellPressed.connect(self._picked)
        buttons = [
            tool_button("+", self._add, "Add a class; the next polygon is drawn for it"),
            tool_button("−", self._remove, "Delete the class and its polygons"),
            tool_button(
                "↑",
                lambda: self._move(-1),
                "Raise its priority: where polygons overlap, the first wins",
            ),
            tool_button("↓", lambda: self._move(1), "Lower its priority"),
            tool_button("Colour", self._recolour, "Choose the class's colour"),
        ]
        self.buttons = {item.text(): item for item in buttons}
        schemes = menu_button(
            "Scheme",
            lambda menu: fill_scheme_menu(menu, self, self._session),
            "Add, copy, rename or delete schemes",
        )
        self.setLayout(
            column(row((self.scheme, 1), schemes), (table, 1), row(*buttons, None), margin=3)
        )
        self._session.changed.connect(self._follow)
        feed.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        session, scheme = self._session, self._session.scheme
        self.scheme.offer((each.name, each.name) for each in session.project.schemes or [scheme])
        self.scheme.set_value(scheme.name)
        order = scheme.class_codes() if isinstance(scheme, PolygonScheme) else ()
        with QSignalBlocker(self.table):
            if self._memo.changed("rows", session.legend, order, scheme.gives_classes):
                self._fill(order)
            self._count()
            codes = [item.code for item in self._rows]
            line = codes.index(session.selection.code) if session.selection.code in codes else -1
            if line != self.table.currentRow():
                self.table.setCurrentCell(line, _NAME)
        chosen = scheme.gives_classes and session.selection.code in session.project.class_names()
        ranked = session.selection.code in order
        for item, enabled in zip(
            self.buttons.values(),
            (scheme.gives_classes, chosen, ranked, ranked, chosen),
            strict=True,
        ):
            item.setEnabled(enabled)

    def _fill(self, order: tuple[int, ...]) -> None:
        legend = self._session.legend
        own = sorted(
            legend, key=lambda item: order.index(item.code) if item.code in order else len(order)
        )
        self._rows = [*own, *(item for item in full_legend(legend)[::-1] if item not in own)]
        self.table.setRowCount(len(self._rows))
        for line, item in enumerate(self._rows):
            editable = self._session.scheme.gives_classes and item.code > 0
            name = QTableWidgetItem(swatch(item.color), " ".join(item.name.split()))
            name.setToolTip(
                tooltip(
                    [
                        item.name,
                        "Double-click to rename. The tick hides it in views, never in exports.",
                    ][: 1 + editable]
                )
            )
            cells = [name, QTableWidgetItem(str(item.code)), QTableWidgetItem(), QTableWidgetItem()]
            for position, cell in enumerate(cells):
                cell.setFlags(
                    _PLAIN | Qt.ItemFlag.ItemIsEditable
                    if editable and position <= _CODE
                    else _PLAIN
                )
                if position:
                    cell.setTextAlignment(
                        Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                    )
                self.table.setItem(line, position, cell)
            if editable:
                name.setFlags(name.flags() | Qt.ItemFlag.ItemIsUserCheckable)
                name.setCheckState(
                    Qt.CheckState.Checked if item.visible else Qt.CheckState.Unchecked
                )
        self._memo.changed("counts")

    def _count(self) -> None:
        codes, shown = self._session.codes(), self._session.shown()
        title, seismic = self._feed.counts() or ("Slice", None)
        if not self._memo.changed("counts", codes, shown, seismic):
            return
        everything = self._memo.get("all shown", (shown,), shown.all)
        wells = (
            count_codes(codes if everything else codes[shown])
            if codes.size
            else np.zeros(256, np.int64)
        )
        if header := self.table.horizontalHeaderItem(_SEISMIC):
            header.setText(title)
            header.setToolTip(
                "Share of the slice's samples with data"
                if title == "Slice"
                else "Share of the volume or zone, estimated from a fair sample"
            )
        for line, item in enumerate(self._rows):
            self.table.cell(line, _WELLS).setText(f"{wells[item.code]:,}" if codes.size else "")
            share = (
                ""
                if seismic is None or item.code == NO_DATA
                else f"{seismic[item.code] / seismic[:NO_DATA].sum():.1%}"
            )
            self.table.cell(line, _SEISMIC).setText(share)
        if viewport := self.table.viewport():
            viewport.update()

    def _picked(self, line: int) -> None:
        session, scheme, code = self._session, self._session.scheme, self._rows[line].code
        rules = scheme.rules if isinstance(scheme, PolygonScheme) else ()
        if (
            rule := next((n for n, each in enumerate(rules) if each.code == code), None)
        ) is not None:
            session.select(code=code, region=(rule, 0), target="new")
            show_plane(session, rules[rule].regions[0].plane)
        else:
            own = scheme.gives_classes and code in session.project.class_names()
            session.select(code=code, region=None, target=code if own else "new")

    def _edited(self, cell: QTableWidgetItem) -> None:
        old, position, text = self._rows[cell.row()], cell.column(), cell.text()
        visible = cell.checkState() == Qt.CheckState.Checked
        try:
            if position == _CODE:
                code = Field("code", "The code", int).parse(text)
                self._change("Change class code", old, code=code)
                self._session.select(code=code)
            elif visible != old.visible:
                self._change("Show or hide class", old, visible=visible)
            else:
                self._change("Rename class", old, name=Field("name", "The name", str).parse(text))
        finally:  # Whatever came of it, the table shows the project again.
            self._memo.changed("rows")
            self._follow()

    def _change(self, label: str, old: LithoClass, **fields: object) -> None:
        self._session.apply(
            label, lambda project: edits.change_class(project, old.code, replace(old, **fields))
        )

    def _current(self) -> LithoClass:
        found = [
            item
            for item in self._session.project.classes
            if item.code == self._session.selection.code
        ]
        require(found, "No class is selected.", "Click one first.")
        return found[0]

    def _add(self) -> None:
        project, code = edits.add_class(self._session.committed)
        self._session.edit("Add class", lambda _: project)
        self._session.select(code=code, target=code, region=None)
        self.table.editItem(self.table.cell(self.table.currentRow(), _NAME))

    def _remove(self) -> None:
        code = self._current().code
        self._session.select(region=None)
        self._session.edit("Delete class", lambda project: edits.change_class(project, code, None))

    def _recolour(self) -> None:
        old = self._current()
        if (color := QColorDialog.getColor(QColor(old.color), self, "Class colour")).isValid():
            self._change("Change class colour", old, color=color.name())

    def _move(self, step: int) -> None:
        scheme, code = self._session.scheme, self._current().code
        order = list(dict.fromkeys(scheme.class_codes()))
        if isinstance(scheme, PolygonScheme) and 0 <= (target := order.index(code) + step) < len(
            order
        ):
            order.remove(code)
            order.insert(target, code)

            def change(project: Project) -> Project:
                rules = sorted(scheme.rules, key=lambda rule: order.index(rule.code))
                return edits.change_scheme(project, replace(scheme, rules=tuple(rules)))

            self._session.select(region=None)
            self._session.edit("Change priority", change)
