"""The settings of the active scheme. Each method has a page."""

from collections.abc import Callable

from PyQt6.QtWidgets import QWidget

from lithocube.gui.schemes.avo.pages import GradientPage, LmrPage
from lithocube.gui.schemes.bayes.page import BayesPage
from lithocube.gui.schemes.grid.page import GridPage
from lithocube.gui.schemes.mining.page import MiningPage
from lithocube.gui.schemes.page import Page
from lithocube.gui.schemes.polygons.page import RulesPage
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.controls import Scrolled

_PAGES: dict[str, Callable[[SeismicFeed], Page]] = {
    "polygons": RulesPage,
    "grid": GridPage,
    "avo-lmr": LmrPage,
    "avo-gradient": GradientPage,
    "mining": MiningPage,
    "bayes": BayesPage,
}


class SchemeSettings(Scrolled):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed, self._memo = feed, Memo()
        self.page: Page | None = None
        feed.session.changed.connect(self._follow)
        feed.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        session = self._feed.session
        if self._memo.changed("page", session.scheme.method, session.inputs):
            old: QWidget | None = self.takeWidget()
            if old:
                old.deleteLater()  # Not at once: one of its own controls may be calling.
            self.page = _PAGES[session.scheme.method](self._feed)
            self.setWidget(self.page)
        if self.page:
            self.page.follow()
