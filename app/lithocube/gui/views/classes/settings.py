"""The dock that holds the settings page of the active scheme."""

from functools import partial

from lithocube.gui.schemes.actions import refit_scheme
from lithocube.gui.schemes.page import Page, PageHost
from lithocube.gui.schemes.registry import gui_for
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.controls import Scrolled
from lithocube.schemes.scheme import Scheme


class SchemeSettings(Scrolled):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._session = feed.session
        self._host = PageHost(feed, partial(refit_scheme, feed.session))
        self._memo = Memo()
        self.page: Page[Scheme] | None = None
        feed.session.changed.connect(self._follow)
        feed.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        # A page offers the attributes of the data that was loaded when it was made.
        if self._memo.changed("page", self._session.scheme.method, self._session.inputs):
            self._replace_page()
        if self.page is not None:
            self.page.follow()

    def _replace_page(self) -> None:
        old = self.takeWidget()
        if old is not None:
            old.deleteLater()  # Not at once: one of its own controls may be calling.
        self.page = gui_for(self._session.scheme).page(self._host)
        self.setWidget(self.page)
