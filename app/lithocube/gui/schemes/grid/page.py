"""Settings of the grid scheme."""

from lithocube.gui.schemes.page import Page
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.controls import column, row
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import plain_label
from lithocube.workflows.fits.training import TrainingData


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
                lambda s, inputs, m: s.fitted(TrainingData(inputs, inputs.project, m), 0),
            ),
            self.fit_button(
                "1% to 99%",
                "Limits from percentiles of the data",
                lambda s, inputs, m: s.fitted(TrainingData(inputs, inputs.project, m), 1),
            ),
        )
        output = self.form(
            [Field("output", "Codes", [("cells", "Cell numbers"), ("classes", "Painted classes")])]
        )
        hint = plain_label(
            "Right-click a cell on the crossplot to paint it into a class.", wrap=True
        )
        self.setLayout(column(output, limits, *axes, hint, None, margin=4))
