"""A suspended scheme in the window: nothing to see or drag, only the reason and the way out."""

from lithocube.gui.schemes.carrying import offer_carrying
from lithocube.gui.schemes.interface import SchemeGui
from lithocube.gui.schemes.page import Page, PageHost
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import warning_label
from lithocube.schemes.suspended import SuspendedScheme


class SuspendedPage(Page[SuspendedScheme]):
    def __init__(self, host: PageHost) -> None:
        super().__init__(host, SuspendedScheme)
        self.reason = warning_label()
        settle = button("Carry over or keep…", lambda: offer_carrying(self, self.session))
        self.setLayout(column(self.reason, settle, None, margin=4))

    def show_scheme(self) -> None:
        then = self.scheme.scheme.made_with.differing_from(self.scheme.constants)
        dialog = "Formulas" if then.formulas else "Constants"
        remedy = f"It is suspended until Data > {dialog} has that again, or you decide here."
        self.reason.setText(f"{self.scheme.cause()} {remedy}")


class SuspendedGui(SchemeGui[SuspendedScheme]):
    kind = SuspendedScheme

    def page(self, host: PageHost) -> SuspendedPage:
        return SuspendedPage(host)

    def notes(self, plot: Surface) -> list[str]:
        return []

    def warnings(self, plot: Surface) -> list[str]:
        scheme = self.scheme
        then = scheme.scheme.made_with.differing_from(scheme.constants)
        return [f"No classes: this scheme was made with {then.in_words()}. See the Scheme panel."]
