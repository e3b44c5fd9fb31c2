"""Settings of the AVO schemes."""

from lithocube.gui.schemes.page import Page
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import plain_label
from lithocube.workflows.fits.training import typical_values

_SHADING_TIP = "Splits each class into weak, moderate and strong by this step"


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
            lambda s, inputs, _: s.with_background_of(typical_values(inputs, s.attributes())),
        )
        self.setLayout(column(fit, self.form(fields), None, margin=4))
