"""Settings of the AVO schemes."""

from lithocube.base.values import replace
from lithocube.gui.schemes.page import Page, PageHost
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import plain_label
from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.fit_data import FitData

_PERCENT = 100
_SHADING_TIP = "Splits each class into weak, moderate and strong by this step"
_LMR_FIELDS = (
    Field("reference_ip", "Reference Ip", tip="Usually the cap rock, in km/s·g/cm³"),
    Field("reference_is", "Reference Is"),
    Field(
        "tolerance",
        "Class II band (%)",
        scale=_PERCENT,
        tip="Ip within this of the reference is class II",
    ),
    Field(
        "least_size",
        "Least anomaly (%)",
        scale=_PERCENT,
        tip="How far Vp/Vs must lie below the reference's",
    ),
    Field("strength_step", "Size step (%)", scale=_PERCENT, blank="off", tip=_SHADING_TIP),
)
_GRADIENT_FIELDS = (
    Field("slope", "Slope"),
    Field("offset", "Offset"),
    Field("corridor", "Corridor", tip="Within this distance of the line is background"),
    Field("class_two_width", "Class II width", tip="An intercept within this of zero is class II"),
    Field(
        "polarity", "Polarity", [("normal", "Hard is positive"), ("reverse", "Hard is negative")]
    ),
    Field("strength_step", "Strength step", blank="off", tip=_SHADING_TIP),
    Field("class_two_p", "Split off class IIp", bool),
    Field("bases", "Base-of-reservoir classes", bool),
)


class LmrPage(Page[LmrAvoScheme]):
    def __init__(self, host: PageHost) -> None:
        super().__init__(host, LmrAvoScheme)
        hint = plain_label("Drag the reference on the crossplot onto the cap rock.", wrap=True)
        fit = self.fit_button(
            "Fit the least anomaly",
            "Past the scatter of the background, from the reference as it stands",
            _with_least_size_fitted,
        )
        self.setLayout(column(self.form(_LMR_FIELDS), hint, fit, self.fits_note(), None, margin=4))


def _with_least_size_fitted(scheme: LmrAvoScheme, data: FitData) -> LmrAvoScheme:
    return replace(scheme, least_size=None).completed(data)


class GradientPage(Page[GradientAvoScheme]):
    def __init__(self, host: PageHost) -> None:
        super().__init__(host, GradientAvoScheme)
        fit = self.fit_button(
            "Fit the background", "Along the long axis of the data", GradientAvoScheme.fitted
        )
        self.setLayout(column(fit, self.fits_note(), self.form(_GRADIENT_FIELDS), None, margin=4))
