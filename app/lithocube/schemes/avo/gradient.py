"""AVO class from intercept and gradient (the interface method of Uden et al.)."""

import math
from typing import ClassVar, Literal, Self

import numpy as np

from lithocube.base.arrays import Codes, Floats
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.lines import finite_pairs, fit_line
from lithocube.schemes.avo.legend import avo_legend
from lithocube.schemes.codes import new_codes
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.legend import Legend
from lithocube.schemes.scheme import Scheme, ZoneMasks

_STEEPEST_SLOPE = 1e6
# A fit's widths, in standard deviations: of the distance from the line, and of the intercept.
_CORRIDOR_DEVIATIONS = 1.5
_CLASS_TWO_DEVIATIONS = 0.5


class GradientAvoScheme(Scheme, frozen=True, tag="avo-gradient"):
    """The background is gradient = slope × intercept + offset, in the data's own polarity.

    Normal polarity means that an increase of impedance gives a positive intercept.
    """

    title: ClassVar[str] = "AVO class from intercept and gradient"

    slope: float = -1.0
    offset: float = 0.0
    corridor: float = 0.02  # Within this distance of the line is background.
    class_two_width: float = 0.02  # Class II has an intercept within this of zero.
    polarity: Literal["normal", "reverse"] = "normal"
    class_two_p: bool = False
    bases: bool = False
    strength_step: float | None = None

    def __post_init__(self) -> None:
        require(abs(self.slope) < _STEEPEST_SLOPE, "The background line cannot be vertical.")
        require(
            self.corridor >= 0 and self.class_two_width >= 0,
            "The corridor and the class II width cannot be negative.",
        )
        require(
            self.strength_step is None or self.strength_step > 0, "Shading needs a step above 0."
        )

    @property
    def sign(self) -> int:
        return 1 if self.polarity == "normal" else -1

    def attributes(self) -> tuple[str, ...]:
        return ("intercept", "gradient")

    def legend(self, classes: Legend) -> Legend:
        return avo_legend(self.class_two_p, self.bases, shaded=self.strength_step is not None)

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.avo.kernels import ReflectivitySettings, avo_from_reflectivity

        # An int among the floats would compile the kernel a second time.
        settings = ReflectivitySettings(
            polarity=float(self.sign),
            slope=float(self.slope),
            offset=float(self.offset),
            corridor=float(self.corridor),
            class_two_width=float(self.class_two_width),
            strength_step=float(self.strength_step or math.inf),
            class_two_p=self.class_two_p,
            bases=self.bases,
        )
        codes = new_codes(values["intercept"])
        avo_from_reflectivity(values["intercept"], values["gradient"], settings, codes)
        return codes

    def strength(self, intercept: Floats, gradient: Floats) -> Floats:
        """Distance from the background line; positive on the top-of-reservoir side."""
        below_line = self.slope * intercept + self.offset - gradient
        return self.sign * below_line / math.hypot(1, self.slope)

    def products(self, classes: Legend) -> dict[str, str]:
        return {"avo_strength": "AVO strength"}

    def product(self, name: str, values: Arrays, codes: Codes) -> Floats:
        return self.strength(values["intercept"], values["gradient"])

    def fitted(self, data: FitData) -> Self:
        return self.with_background_of(data.typical(self.attributes()))

    def with_background_of(self, values: Arrays) -> Self:
        """The line along the cloud's long axis, with widths scaled to its scatter."""
        intercept, gradient = finite_pairs(values["intercept"], values["gradient"])
        line = fit_line(intercept, gradient, orthogonal=True)
        on_axis = replace(self, slope=line.slope, offset=line.intercept)
        scatter = float(np.std(on_axis.strength(intercept, gradient)))
        return replace(
            on_axis,
            corridor=_CORRIDOR_DEVIATIONS * scatter,
            class_two_width=_CLASS_TWO_DEVIATIONS * float(np.std(intercept)),
        )
