"""The live score: confusion matrix, precision and recall, and each well's accuracy."""

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QTableWidgetItem, QWidget

from lithocube.base.arrays import Codes
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.dialogs.labels import edit_labels
from lithocube.gui.dialogs.suggestions import SOURCES, suggest
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.selection import ScoredWells
from lithocube.gui.state.session import Session
from lithocube.gui.views.score.matrix import ConfusionMatrix, figure
from lithocube.gui.widgets.controls import Chooser, Scrolled, column, holder, row, tool_button
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import TextTable
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.scoring import Scores, check_scorable

_GROUPS: list[tuple[ScoredWells, str]] = [
    ("training", "training wells"),
    ("blind", "blind wells"),
    ("overall", "all wells"),
]
_WELL_COLUMNS = ["Well", "Samples", "Accuracy", "Blind"]
_NAME_COLUMN = _WELL_COLUMNS.index("Well")
_BLIND_COLUMN = _WELL_COLUMNS.index("Blind")


class ScorePanel(QWidget):
    """It follows every frame of a drag, but only while it is visible."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._memo = Memo()

        self.source = Chooser("What is classified and scored", characters=5, options=SOURCES)
        self.source.chosen.connect(lambda source: session.set_view(score_source=source))
        self.group = Chooser("Whose samples the matrix counts", characters=5, options=_GROUPS)
        self.group.chosen.connect(lambda group: session.select(scored=group))
        self.headline = plain_label(wrap=True)
        self.matrix = ConfusionMatrix(session)
        self.wells = TextTable()
        self.wells.itemChanged.connect(self._blind_ticked)

        labels_button = tool_button(
            "Labels…", lambda: edit_labels(self, session), "Say what is known in the wells"
        )
        suggest_button = tool_button(
            "Suggest polygons", lambda: suggest(self, session), "Fit polygons to the labels"
        )
        bar = row("Score", (self.source, 1), labels_button, suggest_button)
        self._tables = holder(column(row("Matrix of", (self.group, 1)), self.matrix, self.wells))
        results = Scrolled(holder(column(self.headline, self._tables, None)))
        self.setLayout(column(bar, (results, 1), margin=4))
        session.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent | None) -> None:
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        session = self._session
        source = session.view.score_source
        codes = session.codes(source)
        group = session.selection.scored
        picked = session.selection.confusion
        if self._memo.changed("score", codes, group, picked, session.project.classes):
            self.source.set_value(source)
            self.group.set_value(group)
            self._show_scores(codes)

    def _show_scores(self, codes: Codes) -> None:
        samples = self._session.samples
        scheme = self._session.scheme
        try:
            check_scorable(samples.wells, scheme)
        except LithocubeError as error:
            self.headline.setText(str(error))
            self._tables.hide()
            return
        codes_by_well = [codes[samples.span(well)] for well in samples.wells]
        scores = Scores.of(samples.wells, codes_by_well, scheme)
        self.headline.setText(_headline(scores))
        self._tables.show()
        self.matrix.show_score(_score_of(scores, self._session.selection.scored))
        self._show_wells(scores)

    def _show_wells(self, scores: Scores) -> None:
        rows = [
            (name, f"{score.samples:,}", figure(score.balanced_accuracy), "")
            for name, score in scores.wells.items()
        ]
        marked_blind = {well.name for well in self._session.samples.wells if well.entry.blind}
        with QSignalBlocker(self.wells):  # These changes are not the user's ticks.
            self.wells.fill(_WELL_COLUMNS, rows)
            for line, name in enumerate(scores.wells):
                state = Qt.CheckState.Checked if name in marked_blind else Qt.CheckState.Unchecked
                self.wells.cell(line, _BLIND_COLUMN).setCheckState(state)
        self.wells.fit_height()

    def _blind_ticked(self, item: QTableWidgetItem) -> None:
        name = self.wells.cell(item.row(), _NAME_COLUMN).text()
        blind = item.checkState() == Qt.CheckState.Checked

        def change(project: Project) -> Project:
            return edits.change_wells(project, [name], lambda well: replace(well, blind=blind))

        self._session.edit("Change blind wells", change)


def _score_of(scores: Scores, group: ScoredWells) -> Score:
    if group == "training":
        return scores.training
    if group == "blind":
        return scores.blind
    return scores.overall


def _headline(scores: Scores) -> str:
    if not scores.overall.samples:
        return "No labelled sample has the scheme's attributes here."
    training = figure(scores.training.balanced_accuracy)
    if scores.blind.samples:
        blind = figure(scores.blind.balanced_accuracy)
    elif scores.warnings:  # They say why the wells that are ticked do not count.
        blind = "none"
    else:
        blind = "none (tick one below)"
    accuracy = f"Balanced accuracy: training {training}, blind {blind}"
    return "\n".join([accuracy, *scores.warnings])
