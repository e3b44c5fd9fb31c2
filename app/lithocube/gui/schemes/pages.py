"""Settings of the grid, AVO and Bayesian schemes."""

from functools import partial
from typing import Any

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QTableWidgetItem

from lithocube.base.progress import Monitor
from lithocube.base.values import replace, replace_at
from lithocube.gui.schemes.page import Page
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.controls import column, row
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.messages import plain_label
from lithocube.gui.widgets.tables import TextTable
from lithocube.workflows import fitting
from lithocube.workflows.loading.inputs import Inputs

_SHADING_TIP = "Splits each class into weak, moderate and strong by this step"


class GridPage(Page):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__(feed)
        names = dict.fromkeys((*self.session.samples.names(), *feed.attributes()))
        options = [(name, self.session.label(name)) for name in names]
        axes = [
            self.form(
                [
                    Field("attribute", title, options),
                    Field("min", "From"),
                    Field("max", "To"),
                    Field("bins", "Bins", int),
                ],
                part,
            )
            for part, title in (("x", "Tens"), ("y", "Units"))
        ]
        limits = row(
            self.fit_button(
                "Full range",
                "Limits from every sample of the data",
                lambda s, inputs, m: fitting.grid_from_data(s, inputs, 0, m),
            ),
            self.fit_button(
                "1% to 99%",
                "Limits from percentiles of the data",
                lambda s, inputs, m: fitting.grid_from_data(s, inputs, 1, m),
            ),
        )
        output = self.form(
            [Field("output", "Codes", [("cells", "Cell numbers"), ("classes", "Painted classes")])]
        )
        hint = plain_label(
            "Right-click a cell on the crossplot to paint it into a class.", wrap=True
        )
        self.setLayout(column(output, limits, *axes, hint, None, margin=4))


class LmrPage(Page):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__(feed)
        fields = [
            Field("reference_ip", "Reference Ip", tip="Usually the cap rock, in km/s·g/cm³"),
            Field("reference_is", "Reference Is"),
            Field(
                "tolerance",
                "Class II band (%)",
                scale=100,
                tip="Ip within this of the reference is class II",
            ),
            Field(
                "least_size",
                "Least anomaly (%)",
                scale=100,
                tip="How far Vp/Vs must lie below the reference's",
            ),
            Field("strength_step", "Size step (%)", scale=100, blank="off", tip=_SHADING_TIP),
        ]
        hint = plain_label("Drag the reference on the crossplot onto the cap rock.", wrap=True)
        self.setLayout(column(self.form(fields), hint, None, margin=4))


class GradientPage(Page):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__(feed)
        fields = [
            Field("slope", "Slope"),
            Field("offset", "Offset"),
            Field("corridor", "Corridor", tip="Within this distance of the line is background"),
            Field(
                "class_two_width",
                "Class II width",
                tip="An intercept within this of zero is class II",
            ),
            Field(
                "polarity",
                "Polarity",
                [("normal", "Hard is positive"), ("reverse", "Hard is negative")],
            ),
            Field("strength_step", "Strength step", blank="off", tip=_SHADING_TIP),
            Field("class_two_p", "Split off class IIp", bool),
            Field("bases", "Base-of-reservoir classes", bool),
        ]
        fit = self.fit_button(
            "Fit the background",
            "Along the long axis of the data",
            lambda s, inputs, _: s.fitted(fitting.typical_values(inputs, s.attributes())),
        )
        self.setLayout(column(fit, self.form(fields), None, margin=4))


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
        return fitting.fit_bayes(inputs, self.session.committed, scheme, source)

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
