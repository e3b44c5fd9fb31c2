"""The inversion's settings, its preview and its scores, or else what keeps them away."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QHideEvent, QShowEvent
from PyQt6.QtWidgets import QHeaderView, QSplitter, QStackedWidget, QWidget

from lithocube.gui.dialogs.importing.importer import choose_and_import
from lithocube.gui.docks import Dock
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.inversion.bars import PreviewBar, WellBar
from lithocube.gui.views.inversion.feed import Checks, InversionFeed
from lithocube.gui.views.inversion.scores import score_table, table_note
from lithocube.gui.views.inversion.section_plot import PreviewPlot
from lithocube.gui.views.inversion.settings import InversionSettingsRow
from lithocube.gui.views.inversion.well_plot import WellPlot
from lithocube.gui.views.inversion.writing import write_cubes
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import Scrolled, column, holder, row
from lithocube.gui.widgets.forms import warning_label
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.obstacle import ObstacleView, Step
from lithocube.gui.widgets.tables import TextTable

_SHARES_OF_WIDTH = (530, 470)  # Of the preview, and of the wells.
_SHARES_OF_HEIGHT = (780, 220)  # Of the pictures, and of the words and figures.


class InversionPanel(QWidget):
    def __init__(self, seismic: SeismicFeed, project_path: Callable[[], Path | None]) -> None:
        super().__init__()
        self._session = session = seismic.session
        self._memo = Memo()
        self.feed = InversionFeed(seismic)
        self.settings = InversionSettingsRow(session)
        tip = "Invert the whole survey in the background, and add the cubes to the project"
        self.write = button("Write cubes…", lambda: write_cubes(self, session, project_path()), tip)
        self.preview_bar = PreviewBar(self.feed)
        self.preview = PreviewPlot(self.feed)
        self.well_bar = WellBar(self.feed)
        self.well = WellPlot(self.feed)
        self.scores = TextTable()
        self.scores.setToolTip("Click a well to see its curves")
        self.scores.cellPressed.connect(self._well_picked)
        self.note = plain_label(wrap=True)
        self.warnings = warning_label()
        self.obstacle = ObstacleView()

        self._results = self._results_page()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.obstacle)
        self._pages.addWidget(self._results)
        bar = row((self.settings, 1), self.write)
        self.setLayout(column(Scrolled(holder(column(bar, (self._pages, 1), margin=5)))))
        self.feed.changed.connect(self._follow)
        session.jobs.changed.connect(self._follow)  # The status bar can stop a job.

    def _results_page(self) -> QWidget:
        preview = holder(column(self.preview_bar, (self.preview, 1)))
        well = holder(column(self.well_bar, (self.well, 1)))
        pictures = _split(Qt.Orientation.Horizontal, preview, well, _SHARES_OF_WIDTH)
        words = Scrolled(holder(column(self.note, self.warnings, None)))
        figures = holder(row((words, 1), (self.scores, 1)))
        return _split(Qt.Orientation.Vertical, pictures, figures, _SHARES_OF_HEIGHT)

    def views(self) -> dict[str, Canvas]:
        """The plots that have something to export, by title."""
        plots = {"Inverted section": self.preview, "Inversion at a well": self.well}
        return {title: plot for title, plot in plots.items() if not plot.empty_hint()}

    def showEvent(self, event: QShowEvent | None) -> None:
        self.feed.wake(True)

    def hideEvent(self, event: QHideEvent | None) -> None:
        self.feed.wake(False)

    def _follow(self) -> None:
        if not self.isVisible():
            return
        feed = self.feed
        is_ready = feed.inversion is not None and not feed.was_stopped
        self.write.setEnabled(feed.inversion is not None)
        self._pages.setCurrentWidget(self._results if is_ready else self.obstacle)
        if is_ready:
            view = self._session.view
            if self._memo.changed("scores", feed.checks, view.inversion, view.feet):
                self._show_scores(feed.checks)
        elif self._memo.changed("obstacle", feed.refusal, feed.was_stopped):
            self._explain()

    def _explain(self) -> None:
        feed = self.feed
        session = self._session
        if feed.was_stopped:
            self.obstacle.show_obstacle("The work was stopped.", [Step("Resume", feed.resume)])
        elif feed.refusal is None:
            self.obstacle.show_obstacle("Preparing the inversion…")
        else:
            steps = [Step("Add files…", partial(choose_and_import, self, session))]
            if session.project.volumes and session.project.wells:
                # That view has the steps for each well, and can make a volume a stack.
                show_tie = partial(session.dock_wanted.emit, Dock.TIE)
                steps.insert(0, Step("Go to the well tie", show_tie))
            self.obstacle.show_obstacle(session.units.reworded(str(feed.refusal)), steps)

    def _show_scores(self, checks: Checks | None) -> None:
        left_out = self._session.view.inversion.left_out
        titles, rows = score_table(checks.validation, left_out) if checks else ([], [])
        self.scores.fill(titles, rows)
        for position in range(1, len(titles)):
            self.scores.across.setSectionResizeMode(
                position, QHeaderView.ResizeMode.ResizeToContents
            )
        if shown := self.well.shown:
            self.scores.selectRow([cells[0] for cells in rows].index(shown.name))
        self.note.setText(table_note(checks.validation) if checks else "")
        warnings = "\n".join(checks.warnings if checks else ())
        self.warnings.setText(self._session.units.reworded(warnings))

    def _well_picked(self, line: int, _position: int) -> None:
        self._session.set_part("inversion", well=self.scores.cell(line, 0).text())


def _split(
    direction: Qt.Orientation, first: QWidget, second: QWidget, shares: tuple[int, int]
) -> QSplitter:
    splitter = QSplitter(direction)
    splitter.setChildrenCollapsible(False)
    splitter.addWidget(first)
    splitter.addWidget(second)
    splitter.setSizes(shares)
    return splitter
