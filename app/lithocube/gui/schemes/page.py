"""What the settings pages of all schemes share."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from PyQt6.QtWidgets import QLabel, QPushButton, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.schemes.active import active_scheme
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_steps import RecordsFits
from lithocube.schemes.scheme import Scheme

_DIGITS = 4

Kind_co = TypeVar("Kind_co", bound=Scheme, covariant=True)
Fit = Callable[[FitData], Scheme]  # It runs on a worker, so it must not touch a widget.


class PageHost(NamedTuple):
    """What the window gives a page."""

    feed: SeismicFeed
    refit: Callable[[str, Fit], None]  # Replaces the active scheme, as an undo step of that name.


class _BoundForm(NamedTuple):
    form: Form[object]
    part: str | None  # The field of the scheme that it edits; None for the scheme itself.


class Page(QWidget, Generic[Kind_co]):
    """A subclass lays out its forms and buttons, and fills anything else in `show_scheme`."""

    def __init__(self, host: PageHost, kind: type[Kind_co]) -> None:
        super().__init__()
        self.feed = host.feed
        self.session = host.feed.session
        self.refit = host.refit
        self.memo = Memo()
        self._kind = kind
        self._forms: list[_BoundForm] = []
        self._fits_note: QLabel | None = None

    @property
    def scheme(self) -> Kind_co:
        """The active scheme, as it is now."""
        scheme = active_scheme(self.session, self._kind)
        assert scheme is not None, "A page is replaced when a scheme of another kind is chosen."
        return scheme

    def form(self, fields: Sequence[Field], part: str | None = None) -> Form[object]:
        """A form whose every change is an edit of the scheme, or of its field `part`."""
        form: Form[object] = Form(fields, digits=_DIGITS)

        def edited_scheme() -> Scheme:
            changes = {part: form.value()} if part else form.fields()
            return replace(self.scheme, **changes)

        form.edited.connect(lambda: self.commit(edited_scheme))
        self._forms.append(_BoundForm(form, part))
        return form

    def commit(self, make: Callable[[], Scheme]) -> None:
        """One undo step. If `make` raises, the user is told and the page is put back."""
        if active_scheme(self.session, self._kind) is None:
            return  # A field that was half typed loses the focus as its page is replaced.
        try:
            self.session.edit_scheme("Change scheme", make())
        except LithocubeError as error:
            self.session.failed.emit(error)
            self.memo.forget("scheme")
            self.follow()

    def fit_button(
        self, text: str, tip: str, fit: Callable[[Kind_co, FitData], Scheme]
    ) -> QPushButton:
        """A button that replaces the scheme with `fit(scheme, data)`, in the background."""

        def start() -> None:
            scheme = self.scheme
            self.refit(text, lambda data: fit(scheme, data))

        return button(text, start, tip)

    def fits_note(self) -> QLabel:
        """A label that says which samples the scheme's fits used."""
        self._fits_note = plain_label(wrap=True)
        return self._fits_note

    def follow(self) -> None:
        """Called after every change of the session or of the seismic."""
        scheme = self.scheme
        if self.memo.changed("scheme", scheme, self.session.project.classes, self.session.units):
            for form, part in self._forms:
                form.set_units(self.session.units)
                form.show_value(getattr(scheme, part) if part else scheme)
            if self._fits_note is not None and isinstance(scheme, RecordsFits):
                self._fits_note.setText(" ".join(fit.in_words() for fit in scheme.fits))
                self._fits_note.setVisible(bool(scheme.fits))
            self.show_scheme()

    def show_scheme(self) -> None:
        """Called when the scheme or the classes have changed."""
