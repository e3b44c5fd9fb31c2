"""The live score: how far to trust the scheme, the confusion matrix, and each well's accuracy."""

from collections.abc import Iterable

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtGui import QHideEvent, QShowEvent
from PyQt6.QtWidgets import QHeaderView, QLabel, QTableWidgetItem, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.gui.dialogs.labels import edit_labels
from lithocube.gui.dialogs.suggestions import SOURCES, suggest
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.score.feed import Group, ScoreFeed
from lithocube.gui.views.score.matrix import ConfusionMatrix, figure
from lithocube.gui.views.score.wording import summary
from lithocube.gui.widgets.controls import Chooser, Scrolled, column, holder, row, tool_button
from lithocube.gui.widgets.forms import warning_label
from lithocube.gui.widgets.labels import plain_label, tooltip
from lithocube.gui.widgets.tables import TextTable
from lithocube.project.edits import mark_blind
from lithocube.workflows.fits.cross_validation import CrossValidation
from lithocube.workflows.fits.scoring import Scores, left_out_warnings

_GROUPS: list[tuple[Group, str]] = [
    ("training", "training wells"),
    ("blind", "blind wells"),
    ("overall", "all wells"),
]
_CROSS_VALIDATED: tuple[Group, str] = ("cross-validated", "each well left out")
_WELL_COLUMNS = ["Well", "Beds", "Score", "Blind", "Left out"]
_NAME_COLUMN = _WELL_COLUMNS.index("Well")
_BLIND_COLUMN = _WELL_COLUMNS.index("Blind")


class ScorePanel(QWidget):
    """It follows every frame of a drag, but only while it is visible."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._memo = Memo()
        self.feed = ScoreFeed(session, arrived=self._announce)
        session.samples_in_cell = self.feed.samples_in_cell

        self.source = Chooser("What is classified and scored", characters=5, options=SOURCES)
        self.source.chosen.connect(lambda source: session.set_view(score_source=source))
        self.group = Chooser("Whose samples the matrix counts", characters=5, options=_GROUPS)
        self.group.chosen.connect(self._choose_group)
        self.headline = plain_label(wrap=True)
        self.headline.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.headline.setStyleSheet("font-weight: bold")
        self.details = plain_label(wrap=True)
        self.warnings = warning_label()  # Those that bear on whether to believe the figures.
        self.notes = plain_label(wrap=True)
        self.matrix = ConfusionMatrix(session)
        self.wells = TextTable()
        self.wells.itemChanged.connect(self._blind_ticked)
        self.resume = tool_button("Resume", self._resume, "Work out what was stopped")

        self._lay_out()
        session.changed.connect(self._follow)
        session.jobs.changed.connect(self._follow)  # The status bar can stop a job.

    def _lay_out(self) -> None:
        session = self._session
        labels_button = tool_button(
            "Labels…", lambda: edit_labels(self, session), "Say what is known in the wells"
        )
        suggest_button = tool_button(
            "Suggest polygons", lambda: suggest(self, session), "Fit polygons to the labels"
        )
        bar = row("Score", (self.source, 1), labels_button, suggest_button)
        group_row = row("Matrix of", (self.group, 1), self.resume)
        words = Scrolled(holder(column(self.warnings, self.wells, self.notes, None)))
        counts = Scrolled(holder(column(group_row, self.matrix, None)))
        self._results = holder(row((words, 4), (counts, 5)))
        self.setLayout(column(bar, self.headline, self.details, (self._results, 1), margin=4))

    def showEvent(self, event: QShowEvent | None) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent | None) -> None:
        self.feed.pause()

    def _announce(self) -> None:
        """To every view, since the samples of a picked cell may have changed."""
        self._session.changed.emit()

    def _choose_group(self, group: Group) -> None:
        self.feed.chosen_group = group
        self._announce()

    def _resume(self) -> None:
        self.feed.resume()
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        self.source.set_value(self._session.view.score_source)
        try:
            scores = self.feed.scores()
        except LithocubeError as error:
            self.feed.pause()
            self.headline.setText(str(error))
            self.details.clear()
            self._results.hide()
            self._memo.forget("score")
            return
        self.feed.request()

        feed = self.feed
        slow = (feed.validation(), feed.why_no_validation(), feed.in_cube(), feed.why_not_in_cube())
        picked = (feed.group, self._session.selection.confusion)
        self.resume.setVisible(feed.was_stopped)
        wording = (self._session.project.classes, self._session.units)
        if self._memo.changed("score", scores, *slow, picked, wording):
            self._show_scores(scores)

    def _show_scores(self, scores: Scores) -> None:
        feed = self.feed
        validation = feed.validation()
        in_cube = feed.in_cube()
        words = summary(scores, validation, feed.why_no_validation())
        self.headline.setText(words.headline)
        self.details.setText(words.details)
        of_validation = validation.warnings if validation else ()
        self._show_lines(self.warnings, [*scores.warnings, *of_validation])

        self.group.offer([_CROSS_VALIDATED, *_GROUPS] if validation else _GROUPS)
        self.group.set_value(feed.group)
        self.matrix.show_score(feed.score_of_group(), in_cube.precision if in_cube else {})
        self._show_wells(scores, validation)
        self._show_lines(self.notes, self._notes(scores))
        self._results.show()

    def _show_lines(self, label: QLabel, lines: Iterable[str]) -> None:
        label.setText(self._session.units.reworded("\n".join(dict.fromkeys(lines))))
        label.setVisible(bool(label.text()))

    def _notes(self, scores: Scores) -> list[str]:
        """The rest of what the command would say."""
        inputs = self._session.inputs
        notes: list[str] = []
        if in_cube := self.feed.in_cube():
            notes += in_cube.estimate.warnings
        elif reason := self.feed.why_not_in_cube():
            notes.append(f"The precision in the cube is not known. {reason}")
        unscored = left_out_warnings(inputs.wells, scores)
        notes += [line for line in unscored if line not in scores.warnings]
        return [*notes, *inputs.warnings]

    def _show_wells(self, scores: Scores, validation: CrossValidation | None) -> None:
        left_out = validation.wells if validation else {}
        rows = [
            (
                name,
                f"{score.bed_count:,}",
                figure(score.balanced_accuracy),
                "",
                figure(left_out[name].balanced_accuracy if name in left_out else None),
            )
            for name, score in scores.wells.items()
        ]
        marked_blind = {well.name for well in self._session.samples.wells if well.entry.blind}
        with QSignalBlocker(self.wells):  # These changes are not the user's ticks.
            self.wells.fill(_WELL_COLUMNS, rows)
            for line, (name, score) in enumerate(scores.wells.items()):
                state = Qt.CheckState.Checked if name in marked_blind else Qt.CheckState.Unchecked
                self.wells.cell(line, _BLIND_COLUMN).setCheckState(state)
                tip = tooltip([name, f"{score.samples:,} samples"])
                self.wells.cell(line, _NAME_COLUMN).setToolTip(tip)
        for position in range(_NAME_COLUMN + 1, len(_WELL_COLUMNS)):
            self.wells.across.setSectionResizeMode(
                position, QHeaderView.ResizeMode.ResizeToContents
            )
        self.wells.fit_height()

    def _blind_ticked(self, item: QTableWidgetItem) -> None:
        name = self.wells.cell(item.row(), _NAME_COLUMN).text()
        blind = item.checkState() == Qt.CheckState.Checked
        self._session.edit("Change blind wells", lambda project: mark_blind(project, [name], blind))
