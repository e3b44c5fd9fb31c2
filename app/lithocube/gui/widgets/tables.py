"""Tables: one to type rows into, and one only to read."""

from collections.abc import Iterable, Sequence
from typing import Any

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeySequence, QShortcut
from PyQt6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from lithocube.base.errors import LithocubeError, require
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.controls import Chooser, column, row, tool_button
from lithocube.gui.widgets.forms import Field

_STORED = Qt.ItemDataRole.UserRole


class TextTable(QTableWidget):
    """Read-only; cells are reused, so it is cheap to refill on every frame."""

    def __init__(self, stretch: bool = True) -> None:
        super().__init__()
        across, down = self.horizontalHeader(), self.verticalHeader()
        assert across is not None and down is not None
        self.across, self.down = across, down
        across.setSectionResizeMode(
            QHeaderView.ResizeMode.Stretch if stretch else QHeaderView.ResizeMode.ResizeToContents
        )
        across.setMinimumSectionSize(38)
        across.setHighlightSections(False)
        down.setHighlightSections(False)
        down.setMinimumSectionSize(16)
        down.setDefaultSectionSize(self.fontMetrics().height() + 7)
        down.hide()
        self.setWordWrap(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self._titles: Sequence[str] = ()

    def cell(self, line: int, position: int) -> QTableWidgetItem:
        if (item := self.item(line, position)) is None:
            item = QTableWidgetItem()
            self.setItem(line, position, item)
        return item

    def fill(self, titles: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        if titles != self._titles:
            self._titles = titles
            self.setColumnCount(len(titles))
            self.setHorizontalHeaderLabels(titles)
        self.setRowCount(len(rows))
        for line, cells in enumerate(rows):
            for position, text in enumerate(cells[: len(titles)]):
                self.cell(line, position).setText(str(text))

    def fit_height(self) -> None:
        height = self.across.sizeHint().height() + self.down.length() + 2 * self.frameWidth()
        if (bar := self.horizontalScrollBar()) and bar.maximum():
            height += bar.sizeHint().height()
        self.setFixedHeight(height + 1)

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if self.minimumHeight() == self.maximumHeight():  # A scroll bar may have come or gone.
            self.fit_height()


class RowsEditor(QWidget):
    """Typed or pasted rows. `rows()` raises, naming the row, if a cell is wrong."""

    def __init__(
        self, fields: Sequence[Field], rows: Iterable[Sequence[Any]], fixed: bool = False
    ) -> None:
        super().__init__()
        self._fields, self.table = fields, TextTable()
        self.table.fill([field.label for field in fields], [])
        triggers = QAbstractItemView.EditTrigger
        self.table.setEditTriggers(
            triggers.DoubleClicked
            | triggers.SelectedClicked
            | triggers.EditKeyPressed
            | triggers.AnyKeyPressed
        )
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectItems)
        self.table.down.setDefaultSectionSize(self.fontMetrics().height() + 11)
        self.table.down.setVisible(not fixed)
        layout = column((self.table, 1))
        if not fixed:
            buttons = row(
                tool_button("Add row", self._insert, "Add a row below the current one"),
                tool_button("Remove row", self._remove, "Remove the current row"),
                tool_button("Paste", self._paste, "Add the rows copied from a spreadsheet"),
                tool_button("Clear", lambda: self.table.setRowCount(0), "Remove every row"),
                None,
            )
            layout.addLayout(buttons)
            paste = QShortcut(QKeySequence.StandardKey.Paste, self.table)
            paste.setContext(Qt.ShortcutContext.WidgetShortcut)
            paste.activated.connect(guarded(self, self._paste))
        self.setLayout(layout)
        self.set_rows(rows)

    def set_rows(self, rows: Iterable[Sequence[Any]]) -> None:
        self.table.setRowCount(0)
        for values in rows:
            self.add(values)

    def add(self, values: Sequence[Any] = (), line: int | None = None) -> None:
        line = self.table.rowCount() if line is None else line
        self.table.insertRow(line)
        for position, field in enumerate(self._fields):
            value = values[position] if position < len(values) else None
            if isinstance(field.kind, list):
                chooser = Chooser(field.tip, options=field.kind)
                if values:
                    chooser.set_value(value)
                self.table.setCellWidget(line, position, chooser)
            else:
                self.table.cell(line, position).setText(field.text(value))
                self.table.cell(line, position).setData(_STORED, value)

    def _insert(self) -> None:
        line = self.table.currentRow() + 1 or self.table.rowCount()
        self.add(line=line)
        self.table.setCurrentCell(line, 0)
        self.table.setFocus()

    def _remove(self) -> None:
        line = self.table.currentRow()
        self.table.removeRow(line if line >= 0 else self.table.rowCount() - 1)

    def _paste(self) -> None:
        clipboard = QApplication.clipboard()
        texts = filter(str.strip, (clipboard.text() if clipboard else "").splitlines())
        count = len(self._fields)
        splits = count - 1 if self._fields[0].kind is str else -1  # A name may hold spaces.
        rows = [t.rstrip().split("\t") if "\t" in t else t.rsplit(None, splits) for t in texts]
        require(rows, "There is nothing to paste.", "Copy rows from a spreadsheet first.")
        # Dropping the surplus could, say, take a TVD column for the times.
        require(
            max(map(len, rows)) <= count,
            f"The copied rows have {max(map(len, rows))} columns, and this table has {count}.",
            f"Copy only: {', '.join(field.label for field in self._fields)}.",
        )
        for cells in rows:
            self.add()
            line = self.table.rowCount() - 1
            for position, cell in enumerate(cells):
                if isinstance(chooser := self.table.cellWidget(line, position), Chooser):
                    chooser.setCurrentIndex(chooser.findText(cell.strip()))
                else:
                    self.table.cell(line, position).setText(cell)

    def _read(self, line: int, position: int, field: Field) -> Any:
        if isinstance(chooser := self.table.cellWidget(line, position), Chooser):
            if chooser.currentIndex() < 0:
                raise LithocubeError(f"Choose its {field.label.lower()}.")
            return chooser.value()
        item = self.table.cell(line, position)
        stored = item.data(_STORED)
        return (
            stored
            if stored is not None and item.text() == field.text(stored)
            else field.parse(item.text())
        )

    def rows(self) -> list[tuple]:
        """Rows with nothing typed in them are left out."""
        typed = [n for n, field in enumerate(self._fields) if not isinstance(field.kind, list)]
        found = []
        for line in range(self.table.rowCount()):
            if any(self.table.cell(line, position).text().strip() for position in typed):
                try:
                    found.append(tuple(self._read(line, n, f) for n, f in enumerate(self._fields)))
                except LithocubeError as error:
                    raise LithocubeError(f"Row {line + 1}: {error}") from None
        return found
