"""Settings of the Bayesian scheme."""

from functools import partial
from typing import Any

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QTableWidgetItem

from lithocube.base.progress import Monitor
from lithocube.base.values import replace, replace_at
from lithocube.gui.schemes.page import Page
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.tables import TextTable
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.inputs import Inputs


class BayesPage(Page):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__(feed)
        self.priors = TextTable()
        self.priors.setEditTriggers(
            self.priors.EditTrigger.DoubleClicked | self.priors.EditTrigger.AnyKeyPressed
        )
        self.priors.itemChanged.connect(self._prior_typed)
        buttons = [
            self.fit_button(
                text,
                "Blind wells are left out; priors are kept",
                partial(self._refit, source),
            )
            for text, source in (
                ("Refit to the logs", "logs"),
                ("Refit at seismic scale", "upscaled"),
            )
        ]
        reach = self.form(
            [
                Field(
                    "reach",
                    "Reach (bandwidths)",
                    tip="Farther than this from all training data is unclassified",
                )
            ]
        )
        self.setLayout(column(self.priors, reach, *buttons, None, margin=4))

    def _refit(self, source: Any, scheme: Any, inputs: Inputs, _: Monitor) -> Any:
        return scheme.fitted(TrainingData(inputs, self.session.committed), source)

    def show_scheme(self) -> None:
        names, total = (
            self.session.project.class_names(),
            sum(d.prior for d in self.scheme.densities),
        )
        with QSignalBlocker(self.priors):
            self.priors.fill(
                ["Class", "Prior", "Share"],
                [
                    (names[d.code], f"{d.prior:g}", f"{d.prior / total:.0%}")
                    for d in self.scheme.densities
                ],
            )
            for line in range(self.priors.rowCount()):
                for position in (0, 2):
                    self.priors.cell(line, position).setFlags(Qt.ItemFlag.ItemIsEnabled)
        self.priors.fit_height()

    def _prior_typed(self, cell: QTableWidgetItem) -> None:
        densities, line = self.scheme.densities, cell.row()
        self.commit(
            lambda: replace(
                self.scheme,
                densities=replace_at(
                    densities,
                    line,
                    replace(densities[line], prior=Field("prior", "The prior").parse(cell.text())),
                ),
            )
        )
