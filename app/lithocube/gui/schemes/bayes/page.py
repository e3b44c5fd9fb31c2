"""Settings of the Bayesian scheme."""

from functools import partial

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QTableWidgetItem

from lithocube.base.values import replace, replace_at
from lithocube.gui.schemes.page import Page, PageHost
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.tables import TextTable
from lithocube.schemes.bayes.scheme import BayesScheme

_CLASS, _PRIOR, _SHARE = range(3)
_REFIT_TIP = "Blind wells are left out; priors are kept"
_REACH = Field(
    "reach", "Reach (bandwidths)", tip="Farther than this from all training data is unclassified"
)


def with_prior(scheme: BayesScheme, position: int, prior: float) -> BayesScheme:
    """`position` is that of the class among the scheme's densities."""
    density = replace(scheme.densities[position], prior=prior)
    return replace(scheme, densities=replace_at(scheme.densities, position, density))


class BayesPage(Page[BayesScheme]):
    def __init__(self, host: PageHost) -> None:
        super().__init__(host, BayesScheme)
        self.priors = TextTable()
        triggers = TextTable.EditTrigger
        self.priors.setEditTriggers(triggers.DoubleClicked | triggers.AnyKeyPressed)
        self.priors.itemChanged.connect(self._prior_typed)
        to_logs = self.fit_button(
            "Refit to the logs", _REFIT_TIP, partial(BayesScheme.fitted, source="logs")
        )
        to_upscaled = self.fit_button(
            "Refit at seismic scale", _REFIT_TIP, partial(BayesScheme.fitted, source="upscaled")
        )
        reach = self.form([_REACH])
        self.setLayout(column(self.priors, reach, to_logs, to_upscaled, None, margin=4))

    def show_scheme(self) -> None:
        names = self.session.project.class_names()
        densities = self.scheme.densities
        total = sum(density.prior for density in densities)
        rows = [
            (names[density.code], f"{density.prior:g}", f"{density.prior / total:.0%}")
            for density in densities
        ]
        with QSignalBlocker(self.priors):
            self.priors.fill(["Class", "Prior", "Share"], rows)
            for line in range(len(rows)):
                for read_only in (_CLASS, _SHARE):
                    self.priors.cell(line, read_only).setFlags(Qt.ItemFlag.ItemIsEnabled)
        self.priors.fit_height()

    def _prior_typed(self, cell: QTableWidgetItem) -> None:
        def edited_scheme() -> BayesScheme:
            prior = Field("prior", "The prior").parse_number(cell.text())
            return with_prior(self.scheme, cell.row(), prior)

        self.commit(edited_scheme)
