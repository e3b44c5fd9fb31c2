"""Settings of the Bayesian scheme."""

from functools import partial

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QHeaderView, QTableWidgetItem

from lithocube.base.values import replace, replace_at
from lithocube.gui.schemes.page import Page, PageHost
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import TextTable
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.fit_record import OVERSTATES

_CLASS, _PRIOR, _SHARE, _EMPHASIS = range(4)
_REFIT_TIP = "With equal priors, or those you typed. Equal priors overstate a rare class in a cube"
_CUBE_TIP = "Allow for the volumes' blur and noise, and set the priors to the classes' shares"
_PRIORS_TIP = "Emphasis multiplies the prior in choosing a class, but not in its probability"
_REACH = Field(
    "reach", "Reach (bandwidths)", tip="Farther than this from all training data is unclassified"
)


def with_prior(scheme: BayesScheme, position: int, prior: float) -> BayesScheme:
    """`position` is that of the class among the scheme's densities."""
    density = replace(scheme.densities[position], prior=prior)
    return replace(scheme, densities=replace_at(scheme.densities, position, density))


def _with_emphasis(scheme: BayesScheme, position: int, emphasis: float) -> BayesScheme:
    density = replace(scheme.densities[position], emphasis=emphasis)
    return replace(scheme, densities=replace_at(scheme.densities, position, density))


def how_fitted(scheme: BayesScheme) -> str:
    if not scheme.was_fitted:
        return ""
    equal_priors = len({density.prior for density in scheme.densities}) == 1
    if scheme.fit is not None:
        return scheme.fit.in_words(scheme.fitted_to, equal_priors)
    wells = f"Fitted to {', '.join(scheme.fitted_to)}."
    return f"{wells} {OVERSTATES}" if equal_priors else wells


class BayesPage(Page[BayesScheme]):
    def __init__(self, host: PageHost) -> None:
        super().__init__(host, BayesScheme)
        self.priors = TextTable()
        triggers = TextTable.EditTrigger
        self.priors.setEditTriggers(triggers.DoubleClicked | triggers.AnyKeyPressed)
        self.priors.itemChanged.connect(self._prior_typed)
        self.priors.setToolTip(_PRIORS_TIP)
        self.how_fitted = plain_label(wrap=True)
        to_cube = self.fit_button("Refit to the cube", _CUBE_TIP, BayesScheme.fitted_to_cube)
        to_logs = self.fit_button(
            "Refit to the logs", _REFIT_TIP, partial(BayesScheme.fitted, source="logs")
        )
        to_upscaled = self.fit_button(
            "Refit at seismic scale", _REFIT_TIP, partial(BayesScheme.fitted, source="upscaled")
        )
        reach = self.form([_REACH])
        buttons = (to_cube, to_logs, to_upscaled)
        self.setLayout(column(self.priors, reach, self.how_fitted, *buttons, None, margin=4))

    def show_scheme(self) -> None:
        names = self.session.project.class_names()
        densities = self.scheme.densities
        total = sum(density.prior for density in densities)
        rows = [
            (
                names[density.code],
                f"{density.prior:g}",
                f"{density.prior / total:.1%}",
                f"{density.emphasis:g}",
            )
            for density in densities
        ]
        with QSignalBlocker(self.priors):
            self.priors.fill(["Class", "Prior", "Share", "Emph."], rows)
            for line in range(len(rows)):
                for read_only in (_CLASS, _SHARE):
                    self.priors.cell(line, read_only).setFlags(Qt.ItemFlag.ItemIsEnabled)
        if header := self.priors.horizontalHeader():  # The names get all the room that is left.
            header.setStretchLastSection(False)
            header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            header.setSectionResizeMode(_CLASS, QHeaderView.ResizeMode.Stretch)
        self.priors.fit_height()
        self.how_fitted.setText(how_fitted(self.scheme))

    def _prior_typed(self, cell: QTableWidgetItem) -> None:
        def edited_scheme() -> BayesScheme:
            if cell.column() == _EMPHASIS:
                emphasis = Field("emphasis", "The emphasis").parse_number(cell.text())
                return _with_emphasis(self.scheme, cell.row(), emphasis)
            prior = Field("prior", "The prior").parse_number(cell.text())
            return with_prior(self.scheme, cell.row(), prior)

        self.commit(edited_scheme)
