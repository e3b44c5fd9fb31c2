"""The tree of inputs: a heading for each kind, and a row for each input."""

from collections.abc import Sequence
from typing import NamedTuple

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtGui import QColor, QIcon
from PyQt6.QtWidgets import QHeaderView, QStyle, QTreeWidget, QTreeWidgetItem

from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.data.items import Group, Item, groups_of
from lithocube.gui.widgets.labels import on_one_line, tooltip
from lithocube.gui.widgets.theme import MUTED, warning_color

_NAME = 0  # The columns.
_DETAIL = 1
_WIDEST_DETAIL = 115


class _Place(NamedTuple):
    group: int
    position: int

    def item_in(self, groups: Sequence[Group]) -> Item:
        return groups[self.group].items[self.position]


class _Row(QTreeWidgetItem):
    """It keeps only its place, since the input there is a new value after each edit."""

    def __init__(self, heading: QTreeWidgetItem, place: _Place) -> None:
        super().__init__()
        self.place = place
        heading.addChild(self)


class InputTree(QTreeWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._memo = Memo()
        self._rows: list[_Row] = []
        self.setHeaderHidden(True)
        self.setColumnCount(2)
        self.setIndentation(10)
        self.setExpandsOnDoubleClick(False)
        if header := self.header():
            header.setStretchLastSection(False)
            header.setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)

        self.itemChanged.connect(self._follow_tick)
        self.itemClicked.connect(self._follow_click)
        session.changed.connect(self._follow)
        self._follow()

    def selected_input(self) -> Item | None:
        place = self._current_place()
        return None if place is None else place.item_in(groups_of(self._session))

    def _current_place(self) -> _Place | None:
        current = self.currentItem()
        return current.place if isinstance(current, _Row) else None

    def _follow_tick(self, row: _Row) -> None:
        item = row.place.item_in(groups_of(self._session))
        item.tick(row.checkState(_NAME) == Qt.CheckState.Checked)

    def _follow_click(self) -> None:
        if item := self.selected_input():
            item.show_in_views()

    def _follow(self) -> None:
        project = self._session.project
        entries = (project.wells, project.volumes, project.horizons, project.zones)
        if not self._memo.changed("tree", self._session.inputs, self._session.units, *entries):
            return
        groups = groups_of(self._session)
        current = self._current_place()
        with QSignalBlocker(self):  # Describing a row would count as a tick.
            # Rows are kept where they can be: this may be called from a row's own signal.
            if self._memo.changed("shape", *(len(group.items) for group in groups)):
                self._make_rows(groups)
            for row in self._rows:
                self._describe(row, row.place.item_in(groups))
                if row.place == current:
                    self.setCurrentItem(row)
        self.setColumnWidth(_DETAIL, min(self.sizeHintForColumn(_DETAIL), _WIDEST_DETAIL))
        if viewport := self.viewport():
            viewport.update()

    def _make_rows(self, groups: Sequence[Group]) -> None:
        self.clear()
        self._rows = []
        for number, group in enumerate(groups):
            if not (group.items or group.listed_when_empty):
                continue
            heading = QTreeWidgetItem(self, [group.title, "" if group.items else "none yet"])
            heading.setFlags(Qt.ItemFlag.ItemIsEnabled)  # It cannot be selected.
            self._rows += [_Row(heading, _Place(number, item.position)) for item in group.items]
        self.expandAll()

    def _describe(self, row: _Row, item: Item) -> None:
        name = item.name()
        problems = item.problems()
        notes = item.notes()
        detail = item.detail()
        if problems:
            detail = "has changed" if item.contradictions() else "cannot be read"
        detail_color = QColor(warning_color() if problems else MUTED)
        remarks = map(self._session.units.reworded, [*problems, *notes])
        tip = tooltip([name, *item.paths(), *remarks])

        row.setText(_NAME, on_one_line(name))
        row.setText(_DETAIL, on_one_line(detail))
        row.setToolTip(_NAME, tip)
        row.setToolTip(_DETAIL, tip)
        row.setData(_DETAIL, Qt.ItemDataRole.ForegroundRole, detail_color)
        row.setData(_DETAIL, Qt.ItemDataRole.DecorationRole, self._mark(problems, notes))
        ticked = item.ticked()
        if ticked is not None:
            row.setCheckState(_NAME, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

    def _mark(self, problems: Sequence[str], notes: Sequence[str]) -> QIcon | None:
        style = self.style()
        if style and problems:
            return style.standardIcon(QStyle.StandardPixmap.SP_MessageBoxCritical)
        if style and notes:
            return style.standardIcon(QStyle.StandardPixmap.SP_MessageBoxInformation)
        return None
