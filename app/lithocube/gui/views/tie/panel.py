"""The well tie view: its controls, the verdict, and the plots or else what keeps them away."""

from PyQt6.QtCore import QEvent, Qt
from PyQt6.QtGui import QHideEvent, QShowEvent
from PyQt6.QtWidgets import QSplitter, QStackedWidget, QWidget

from lithocube.gui.docks import Dock
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.tie.controls import TieControls
from lithocube.gui.views.tie.feed import TieFeed
from lithocube.gui.views.tie.job import Shown
from lithocube.gui.views.tie.obstacle import ObstaclePage
from lithocube.gui.views.tie.plot import TiePlot
from lithocube.gui.views.tie.scan_plot import ScanPlot
from lithocube.gui.views.tie.wavelet_plots import SpectrumPlot, WaveletPlot
from lithocube.gui.widgets.controls import Scrolled, column, holder, row
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.theme import warning_color
from lithocube.workflows.ties.results import is_reliable
from lithocube.workflows.ties.verdicts import verdict

_SHARES_OF_WIDTH = (630, 370)  # Of the tracks, and of the small plots.
_NOTE_LINES = 3
_HOW_TO = "Drag the synthetic to shift the well, or click in the map of correlation."
_NOT_SEARCHED = "No shift has been found for this well yet."


class TiePanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._memo = Memo()
        self.feed = TieFeed(session, self)
        self.controls = TieControls(self.feed)
        self.plot = TiePlot(self.feed)
        self.wavelet = WaveletPlot(self.feed)
        self.spectrum = SpectrumPlot(self.feed)
        self.scan = ScanPlot(self.feed)
        self.obstacle = ObstaclePage(self.feed)
        self.verdict = plain_label(wrap=True)
        self.notes = plain_label(wrap=True)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)

        self._results = self._results_page()
        self._pages = QStackedWidget()
        self._pages.addWidget(self.obstacle)
        self._pages.addWidget(self._results)
        content = holder(column(self.controls, (self._pages, 1), margin=5))
        self.setLayout(column(Scrolled(content)))
        self.feed.changed.connect(self._follow)

    def _results_page(self) -> QWidget:
        splitter = QSplitter()
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(self.plot)
        splitter.addWidget(holder(column((row(self.wavelet, self.spectrum), 2), (self.scan, 3))))
        splitter.setSizes(_SHARES_OF_WIDTH)
        # Of a fixed height, so that the plots keep still as the notes change.
        notes = Scrolled(self.notes)
        notes.setFixedHeight(_NOTE_LINES * self.fontMetrics().lineSpacing() + 2)
        return holder(column(self.verdict, (splitter, 1), notes))

    def views(self) -> dict[str, Canvas]:
        """The plots that have something to export, by title."""
        return {Dock.TIE: self.plot} if self.feed.shown else {}

    def showEvent(self, event: QShowEvent | None) -> None:
        self.feed.wake()

    def hideEvent(self, event: QHideEvent | None) -> None:
        self.feed.sleep()

    def changeEvent(self, event: QEvent | None) -> None:
        if event and event.type() == QEvent.Type.PaletteChange:
            self._follow()  # The colour of warnings depends on the theme.
        super().changeEvent(event)

    def _follow(self) -> None:
        shown = self.feed.shown
        if shown is not None:
            self._pages.setCurrentWidget(self._results)
            self._show_words(shown)
            return
        self._pages.setCurrentWidget(self.obstacle)
        if self._memo.changed("obstacle", self.feed.outcome, self.feed.session.units):
            self.obstacle.explain(self.feed.outcome)

    def _show_words(self, shown: Shown) -> None:
        correlation = self.feed.comparison(shown).correlation
        self.verdict.setText(f"The tie is {verdict(correlation, shown.chance)}")
        alarm = f"color: {warning_color()};"
        trusted = is_reliable(correlation, shown.chance)
        is_searched = shown.survey.settings.well(shown.name) is not None
        hint = _HOW_TO if is_searched else f"{_NOT_SEARCHED} {_HOW_TO}"
        self.notes.setText(self.feed.session.units.reworded("\n".join(shown.cautions)) or hint)
        if self._memo.changed("colors", alarm, trusted, bool(shown.cautions)):
            self.verdict.setStyleSheet(f"font-weight: bold; {'' if trusted else alarm}")
            self.notes.setStyleSheet(alarm if shown.cautions else "")
