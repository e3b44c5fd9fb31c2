"""Tables: one only to read, and one to type rows into."""

from collections.abc import Iterable, Sequence
from typing import Generic, TypeVarTuple, cast

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeySequence, QShortcut
from PyQt6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHBoxLayout,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from lithocube.base.errors import LithocubeError, require
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.controls import Chooser, column, row, tool_button
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.search_list import chooser_of
from lithocube.rockphysics.unit_system import METRIC, UnitSystem

Cells = TypeVarTuple("Cells")

_STORED = Qt.ItemDataRole.UserRole  # Where a cell keeps its value, at full precision.
_STARTS_EDITING = (
    QAbstractItemView.EditTrigger.DoubleClicked
    | QAbstractItemView.EditTrigger.SelectedClicked
    | QAbstractItemView.EditTrigger.EditKeyPressed
    | QAbstractItemView.EditTrigger.AnyKeyPressed
)

# Sizes in pixels. Padding is a row's height less that of its text.
_NARROWEST_COLUMN = 38
_LOWEST_ROW = 16
_ROW_PADDING = 7
_EDITABLE_ROW_PADDING = 11


class TextTable(QTableWidget):
    """Read-only; cells are reused, so it is cheap to refill on every frame.

    `across` is the header above the columns, and `down` the one beside the rows.
    """

    def __init__(self, stretch: bool = True) -> None:
        """With `stretch` the columns share the width; without it each fits its text."""
        super().__init__()
        across = self.horizontalHeader()
        down = self.verticalHeader()
        assert across is not None and down is not None
        self.across = across
        self.down = down
        self._titles: Sequence[str] = ()

        modes = QHeaderView.ResizeMode
        across.setSectionResizeMode(modes.Stretch if stretch else modes.ResizeToContents)
        across.setMinimumSectionSize(_NARROWEST_COLUMN)
        across.setHighlightSections(False)
        down.setHighlightSections(False)
        down.setMinimumSectionSize(_LOWEST_ROW)
        down.setDefaultSectionSize(self.fontMetrics().height() + _ROW_PADDING)
        down.hide()
        self.setWordWrap(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)

    def cell(self, line: int, position: int) -> QTableWidgetItem:
        """The item at a row and column, which is made if there is none."""
        item = self.item(line, position)
        if item is None:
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
        """Be just tall enough to show every row."""
        height = self.across.sizeHint().height() + self.down.length() + 2 * self.frameWidth()
        scroll_bar = self.horizontalScrollBar()
        if scroll_bar and scroll_bar.maximum():
            height += scroll_bar.sizeHint().height()
        self.setFixedHeight(height + 1)

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if self.minimumHeight() == self.maximumHeight():  # A scroll bar may have come or gone.
            self.fit_height()


class RowsEditor(QWidget, Generic[*Cells]):
    """Typed or pasted rows, with a column for each field: `RowsEditor[str, float]` has two."""

    def __init__(
        self,
        fields: Sequence[Field],
        rows: Iterable[tuple[*Cells]],
        fixed: bool = False,
        units: UnitSystem = METRIC,
    ) -> None:
        """The user cannot add rows to a `fixed` table, or remove them."""
        super().__init__()
        self._fields = [field.shown_in(units) for field in fields]
        self.table = TextTable()
        self.table.fill([field.title for field in self._fields], [])
        self.table.setEditTriggers(_STARTS_EDITING)
        self.table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectItems)
        self.table.down.setDefaultSectionSize(self.fontMetrics().height() + _EDITABLE_ROW_PADDING)
        self.table.down.setVisible(not fixed)

        layout = column((self.table, 1))
        if not fixed:
            layout.addLayout(self._buttons())
            paste = QShortcut(QKeySequence.StandardKey.Paste, self.table)
            paste.setContext(Qt.ShortcutContext.WidgetShortcut)
            paste.activated.connect(guarded(self, self._paste))
        self.setLayout(layout)
        self.set_rows(rows)

    def _buttons(self) -> QHBoxLayout:
        return row(
            tool_button("Add row", self._insert, "Add a row below the current one"),
            tool_button("Remove row", self._remove, "Remove the current row"),
            tool_button("Paste", self._paste, "Add the rows copied from a spreadsheet"),
            tool_button("Clear", lambda: self.table.setRowCount(0), "Remove every row"),
            None,
        )

    def set_rows(self, rows: Iterable[tuple[*Cells]]) -> None:
        self.table.setRowCount(0)
        for values in rows:
            self.add(values)

    def add(self, values: Sequence[object] = (), line: int | None = None) -> None:
        """Insert a row, by default an empty one at the end."""
        if line is None:
            line = self.table.rowCount()
        self.table.insertRow(line)
        for position, field in enumerate(self._fields):
            value = values[position] if position < len(values) else None
            if field.options is None:
                cell = self.table.cell(line, position)
                cell.setText(self._field_at(line, position).text(value))
                cell.setData(_STORED, value)
            else:
                chooser = self._new_chooser(field)
                if values:  # An empty row shows the first option.
                    chooser.set_value(value)
                self.table.setCellWidget(line, position, chooser)

    def _new_chooser(self, field: Field) -> Chooser[object]:
        return chooser_of(field.options or (), field.tip)

    def _field_at(self, line: int, position: int) -> Field:
        """A subclass may let a cell's unit depend on the cells before it in its row."""
        return self._fields[position]

    def rows(self) -> list[tuple[*Cells]]:
        """The rows that have something typed in them. Raises, naming the row, if one is wrong."""
        lines = range(self.table.rowCount())
        return [self._read_row(line) for line in lines if self._has_text(line)]

    def _has_text(self, line: int) -> bool:
        return any(
            self.table.cell(line, position).text().strip()
            for position, field in enumerate(self._fields)
            if field.options is None
        )

    def _read_row(self, line: int) -> tuple[*Cells]:
        try:
            cells = [self._read_cell(line, position) for position in range(len(self._fields))]
        except LithocubeError as error:
            raise LithocubeError(f"Row {line + 1}: {error}") from None
        # Each field parses its own column's type, which mypy cannot follow.
        return cast("tuple[*Cells]", tuple(cells))

    def _read_cell(self, line: int, position: int) -> object:
        field = self._field_at(line, position)
        chooser = self._chooser(line, position)
        if chooser is not None:
            require(chooser.currentIndex() >= 0, f"Choose its {field.label.lower()}.")
            return chooser.value()
        cell = self.table.cell(line, position)
        return field.read(cell.text(), stored=cell.data(_STORED))

    def _chooser(self, line: int, position: int) -> Chooser[object] | None:
        widget = self.table.cellWidget(line, position)
        return widget if isinstance(widget, Chooser) else None

    def _insert(self) -> None:
        current = self.table.currentRow()
        line = current + 1 if current >= 0 else self.table.rowCount()
        self.add(line=line)
        self.table.setCurrentCell(line, 0)
        self.table.setFocus()

    def _remove(self) -> None:
        current = self.table.currentRow()
        last = self.table.rowCount() - 1
        self.table.removeRow(current if current >= 0 else last)

    def _paste(self) -> None:
        for texts in self._copied_rows():
            line = self.table.rowCount()
            self.add(line=line)
            for position, text in enumerate(texts):
                chooser = self._chooser(line, position)
                if chooser is None:
                    self.table.cell(line, position).setText(text)
                else:
                    chooser.setCurrentIndex(chooser.findText(text.strip()))

    def _copied_rows(self) -> list[list[str]]:
        clipboard = QApplication.clipboard()
        copied = clipboard.text() if clipboard else ""
        rows = [self._split(line) for line in copied.splitlines() if line.strip()]
        require(rows, "There is nothing to paste.", "Copy rows from a spreadsheet first.")

        # Dropping the surplus could, say, take a TVD column for the times.
        widest = max(len(cells) for cells in rows)
        labels = [field.title for field in self._fields]
        require(
            widest <= len(labels),
            f"The copied rows have {widest} columns, and this table has {len(labels)}.",
            f"Copy only: {', '.join(labels)}.",
        )
        return rows

    def _split(self, line: str) -> list[str]:
        if "\t" in line:
            return line.rstrip().split("\t")
        if self._fields[0].kind is str:  # A name may hold spaces.
            return line.rsplit(maxsplit=len(self._fields) - 1)
        return line.split()
