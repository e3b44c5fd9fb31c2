"""What the settings pages of all schemes share."""

from collections.abc import Callable, Sequence
from typing import Any

from PyQt6.QtWidgets import QPushButton, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.schemes.actions import fit_scheme
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.forms import Field, Form
from lithocube.workflows.loading.inputs import Inputs


class Page(QWidget):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self.feed, self.session, self.memo = feed, feed.session, Memo()
        self._forms: list[tuple[Form, str | None]] = []

    @property
    def scheme(self) -> Any:
        return self.session.scheme

    def form(self, fields: Sequence[Field], part: str | None = None) -> Form:
        """A form whose every change is an edit of the scheme, or of its field `part`."""
        form = Form(fields, digits=4)
        form.edited.connect(
            lambda: self.commit(
                lambda: replace(self.scheme, **{part: form.value()}) if part else form.value()
            )
        )
        self._forms.append((form, part))
        return form

    def commit(self, make: Callable[[], Any]) -> None:
        try:
            self.session.edit_scheme("Change scheme", make())
        except LithocubeError as error:
            self.session.failed.emit(error)
            self.memo.changed("scheme")
            self.follow()

    def fit_button(
        self, text: str, tip: str, fit: Callable[[Any, Inputs, Monitor], Any]
    ) -> QPushButton:
        def start() -> None:
            scheme = self.scheme
            fit_scheme(self.session, text, lambda inputs, monitor: fit(scheme, inputs, monitor))

        return button(text, start, tip)

    def follow(self) -> None:
        if self.memo.changed("scheme", self.scheme, self.session.project.classes):
            for form, part in self._forms:
                form.show_value(getattr(self.scheme, part) if part else self.scheme)
            self.show_scheme()

    def show_scheme(self) -> None: ...
