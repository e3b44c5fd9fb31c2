"""The table of classes: a swatch, a name, a code and two counts for each."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QHeaderView, QTableWidgetItem

from lithocube.base.arrays import Integers
from lithocube.gui.widgets.labels import on_one_line, tooltip
from lithocube.gui.widgets.tables import TextTable
from lithocube.gui.widgets.theme import swatch
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.legend import Legend, LithoClass, full_legend

NAME, CODE, WELLS, SEISMIC = range(4)
_NO_LINE = -1
_CELL_PADDING = 9  # Pixels.
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_EDITING_TIP = "Double-click to rename. The tick hides it in views, never in exports."


class ClassTable(TextTable):
    """`classes` has the row of the legend that each line shows."""

    def __init__(self) -> None:
        super().__init__()
        self.classes: list[LithoClass] = []
        self._counted: tuple[int | None, bool, str] | None = None
        metrics = self.fontMetrics()
        self.fill(["Class", "#", "Wells", "Slice"], [])
        self.setShowGrid(False)
        self.setMinimumWidth(metrics.horizontalAdvance("Brine sand 127 000,000 Volume") + 60)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setEditTriggers(self.EditTrigger.DoubleClicked | self.EditTrigger.EditKeyPressed)
        self.across.setMinimumSectionSize(20)
        for position in (CODE, WELLS, SEISMIC):
            self.across.setSectionResizeMode(position, QHeaderView.ResizeMode.Fixed)

    def _fit_column(self, position: int, *texts: str) -> None:
        """No wider than these need, and gone without any: the names get all the rest."""
        self.setColumnHidden(position, not texts)
        if texts:
            widest = max(map(self.fontMetrics().horizontalAdvance, texts))
            self.setColumnWidth(position, widest + _CELL_PADDING)

    def show_classes(self, legend: Legend, priority: tuple[int, ...], editable: bool) -> None:
        """The codes in `priority` first, then the rest, then unclassified and no data."""

        def rank(row: LithoClass) -> int:
            return priority.index(row.code) if row.code in priority else len(priority)

        ranked = sorted(legend, key=rank)
        not_classes = [row for row in reversed(full_legend(legend)) if row not in ranked]
        self.classes = ranked + not_classes
        self.setRowCount(len(self.classes))
        self._fit_column(CODE, *(str(row.code) for row in self.classes))
        for line, row in enumerate(self.classes):
            can_edit = editable and row.code > 0
            self.setItem(line, NAME, _name_cell(row, can_edit))
            self.setItem(line, CODE, _number_cell(str(row.code), can_edit))
            self.setItem(line, WELLS, _number_cell())
            self.setItem(line, SEISMIC, _number_cell())

    def show_counts(self, wells: Integers | None, seismic: Integers | None, source: str) -> None:
        """Counts are indexed by code. `source` says what of the seismic was counted."""
        # By the total, which no drag changes, so that the columns keep still.
        total = None if wells is None else int(wells.sum())
        if self._counted != (total, seismic is None, source):
            self._counted = (total, seismic is None, source)
            self._fit_column(WELLS, *([] if total is None else ["Wells", f"{total:,}"]))
            self._fit_column(SEISMIC, *([] if seismic is None else [source, "100.0%"]))
            self._name_seismic_column(source)
        for line, row in enumerate(self.classes):
            self.cell(line, WELLS).setText("" if wells is None else f"{wells[row.code]:,}")
            self.cell(line, SEISMIC).setText(_share_text(seismic, row.code))

    def _name_seismic_column(self, source: str) -> None:
        header = self.horizontalHeaderItem(SEISMIC)
        if header is None:
            return
        header.setText(source)
        if source == "Slice":
            header.setToolTip("Share of the slice's samples with data")
        else:
            header.setToolTip("Share of the volume or zone, estimated from a fair sample")

    def select_code(self, code: int | None) -> None:
        codes = [row.code for row in self.classes]
        line = codes.index(code) if code in codes else _NO_LINE
        if line != self.currentRow():
            self.setCurrentCell(line, NAME)


def _name_cell(row: LithoClass, editable: bool) -> QTableWidgetItem:
    cell = QTableWidgetItem(swatch(row.color), on_one_line(row.name))
    if editable:
        cell.setToolTip(tooltip([row.name, _EDITING_TIP]))
        cell.setFlags(_EDITABLE | Qt.ItemFlag.ItemIsUserCheckable)
        cell.setCheckState(Qt.CheckState.Checked if row.visible else Qt.CheckState.Unchecked)
    else:
        cell.setToolTip(tooltip([row.name]))
        cell.setFlags(_READ_ONLY)
    return cell


def _number_cell(text: str = "", editable: bool = False) -> QTableWidgetItem:
    cell = QTableWidgetItem(text)
    cell.setFlags(_EDITABLE if editable else _READ_ONLY)
    cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return cell


def _share_text(counts: Integers | None, code: int) -> str:
    """A code's share of the samples that have data."""
    if counts is None or code == NO_DATA:
        return ""
    with_data = counts[:NO_DATA].sum()
    return f"{counts[code] / with_data:.1%}" if with_data else "–"
