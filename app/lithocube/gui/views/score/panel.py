"""The live score: confusion matrix, precision and recall, and each well's accuracy."""

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtGui import QColor, QShowEvent
from PyQt6.QtWidgets import QTableWidgetItem, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.dialogs.labels import edit_labels
from lithocube.gui.dialogs.suggestions import SOURCES, suggest
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Chooser, Scrolled, column, holder, row, tool_button
from lithocube.gui.widgets.labels import plain_label, tooltip
from lithocube.gui.widgets.tables import TextTable
from lithocube.gui.widgets.theme import swatch, tinted
from lithocube.project import edits
from lithocube.schemes.legend import full_legend
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.scoring import Scores, check_scorable

_GROUPS = [("training", "training wells"), ("blind", "blind wells"), ("overall", "all wells")]


def _figure(value: float | None, digits: int = 3) -> str:
    return "–" if value is None else f"{value:.{digits}f}"


class ScorePanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._memo = session, Memo()
        self._labels: list[int] = []
        self._columns: list[int] = []
        self.source, self.group = (
            Chooser("What is classified and scored", 5, SOURCES),
            Chooser("Whose samples the matrix counts", 5, _GROUPS),
        )
        self.headline, self.matrix, self.wells = plain_label(wrap=True), TextTable(), TextTable()
        self.matrix.down.show()
        self.matrix.down.setMaximumWidth(104)
        self.matrix.setSelectionMode(self.matrix.SelectionMode.NoSelection)
        self.matrix.setToolTip(
            "Rows are labels and columns classes. Click a cell to highlight its samples everywhere."
        )
        self.matrix.cellClicked.connect(self._highlight)
        self.wells.itemChanged.connect(self._blind_ticked)
        self.source.chosen.connect(lambda source: session.set_view(score_source=source))
        self.group.chosen.connect(lambda group: session.select(scored=group))
        buttons = (
            tool_button(
                "Labels…", lambda: edit_labels(self, session), "Say what is known in the wells"
            ),
            tool_button(
                "Suggest polygons", lambda: suggest(self, session), "Fit polygons to the labels"
            ),
        )
        self._tables = holder(column(row("Matrix of", (self.group, 1)), self.matrix, self.wells))
        self.setLayout(
            column(
                row("Score", (self.source, 1), *buttons),
                (Scrolled(holder(column(self.headline, self._tables, None))), 1),
                margin=4,
            )
        )
        session.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent | None) -> None:
        self._follow()

    def _follow(self) -> None:
        session = self._session
        if not self.isVisible():
            return
        source, samples = session.view.score_source, session.samples
        codes = session.codes(source)
        if not self._memo.changed(
            "score",
            codes,
            session.selection.scored,
            session.selection.confusion,
            session.project.classes,
        ):
            return
        self.source.set_value(source)
        self.group.set_value(session.selection.scored)
        try:
            check_scorable(samples.wells, session.scheme)
        except LithocubeError as error:
            self.headline.setText(str(error))
            self._tables.hide()
            return
        scores = Scores.of(
            samples.wells, [codes[samples.span(well)] for well in samples.wells], session.scheme
        )
        blind = (
            _figure(scores.blind.balanced_accuracy)
            if scores.blind.samples
            else "none"
            if scores.warnings
            else "none (tick one below)"
        )
        text = (
            "Balanced accuracy: training "
            f"{_figure(scores.training.balanced_accuracy)}, blind {blind}"
        )
        self.headline.setText(
            "\n".join([text, *scores.warnings])
            if scores.overall.samples
            else "No labelled sample has the scheme's attributes here."
        )
        self._tables.show()
        self._show_matrix(getattr(scores, session.selection.scored))
        with QSignalBlocker(self.wells):
            self.wells.fill(
                ["Well", "Samples", "Accuracy", "Blind"],
                [
                    (n, f"{s.samples:,}", _figure(s.balanced_accuracy), "")
                    for n, s in scores.wells.items()
                ],
            )
            marked = {well.name for well in samples.wells if well.entry.blind}
            for line, name in enumerate(scores.wells):
                self.wells.cell(line, 3).setCheckState(
                    Qt.CheckState.Checked if name in marked else Qt.CheckState.Unchecked
                )
        self.wells.fit_height()

    def _show_matrix(self, score: Score) -> None:
        table, legend = (
            self.matrix,
            {item.code: item for item in full_legend(self._session.project.classes)},
        )
        self._labels = [code for code in score.labelled if code in legend]
        self._columns = [*sorted({*self._labels, *self._session.scheme.class_codes()}), 0]
        rows: list[list[object]] = [
            [
                *(n or "" for n in score.confusion[code, self._columns].tolist()),
                _figure(score.recall(code), 2),
            ]
            for code in self._labels
        ]
        rows.append(
            [*(_figure(score.precision(code), 2) if code else "" for code in self._columns), ""]
        )
        table.fill([*(str(code or "none") for code in self._columns), "recall"], rows)
        if self._memo.changed(
            "headers", self._labels, self._columns, self._session.project.classes
        ):
            for line, item in enumerate(legend[known] for known in self._labels):
                table.setVerticalHeaderItem(
                    line, QTableWidgetItem(swatch(item.color), f"{item.code} {item.name}")
                )
            table.setVerticalHeaderItem(len(self._labels), QTableWidgetItem("precision"))
            for position, given in enumerate(self._columns):
                if header := table.horizontalHeaderItem(position):
                    header.setToolTip(tooltip([f"Classified as {legend[given].name}"]))
            font = self.font()
            font.setPointSizeF(font.pointSizeF() * 0.85)
            table.setFont(font)
            table.fit_height()
        # Many classes scroll sideways rather than cut their figures short.
        digits = max(4, len(str(score.confusion.max())))
        table.across.setMinimumSectionSize(table.fontMetrics().horizontalAdvance("0" * digits) + 8)
        for line, label in enumerate([*self._labels, None]):
            total = score.confusion[label].sum() if label else 1
            for position, code in enumerate([*self._columns, None]):
                share = score.confusion[label, code] / total if label and code is not None else 0.0
                picked = (label, code) == self._session.selection.confusion
                cell = table.cell(line, position)
                cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                cell.setBackground(
                    tinted(ACCENT, 0.6)
                    if picked
                    else tinted(QColor("#2f8fd0" if code == label else "#e8590c"), 0.5 * share**0.5)
                )

    def _highlight(self, line: int, position: int) -> None:
        inside = line < len(self._labels) and position < len(self._columns)
        cell = (self._labels[line], self._columns[position]) if inside else None
        self._session.select(confusion=None if cell == self._session.selection.confusion else cell)

    def _blind_ticked(self, item: QTableWidgetItem) -> None:
        name, blind = (
            self.wells.cell(item.row(), 0).text(),
            item.checkState() == Qt.CheckState.Checked,
        )
        self._session.edit(
            "Change blind wells",
            lambda p: edits.change_wells(p, [name], lambda w: replace(w, blind=blind)),
        )
