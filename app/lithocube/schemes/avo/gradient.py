"""AVO class from intercept and gradient (the interface method of Uden et al.)."""

import math
from typing import Literal

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.lines import finite_pairs, fit_line
from lithocube.schemes.avo.legend import avo_legend
from lithocube.schemes.codes import new_codes
from lithocube.schemes.legend import Legend
from lithocube.schemes.scheme import Scheme


class GradientAvoScheme(Scheme, frozen=True, tag="avo-gradient"):
    """The background is gradient = slope × intercept + offset, in the data's own polarity.

    Normal polarity means that an increase of impedance gives a positive intercept.
    """

    slope: float = -1.0
    offset: float = 0.0
    corridor: float = 0.02
    class_two_width: float = 0.02
    polarity: Literal["normal", "reverse"] = "normal"
    class_two_p: bool = False
    bases: bool = False
    strength_step: float | None = None

    def __post_init__(self) -> None:
        require(abs(self.slope) < 1e6, "The background line cannot be vertical.")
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
        return avo_legend(self.class_two_p, self.bases, self.strength_step is not None)

    def classify(self, values: Arrays, zones: Arrays, bulk: bool = False) -> np.ndarray:
        from lithocube.schemes.avo.kernels import avo_from_reflectivity

        settings = (
            self.sign,
            self.slope,
            self.offset,
            self.corridor,
            self.class_two_width,
            self.strength_step or np.inf,
            self.class_two_p,
            self.bases,
        )
        codes = new_codes(values["intercept"])
        avo_from_reflectivity(
            values["intercept"], values["gradient"], tuple(map(float, settings)), codes
        )
        return codes

    def strength(self, intercept: np.ndarray, gradient: np.ndarray) -> np.ndarray:
        """Distance from the background line; positive on the top-of-reservoir side."""
        below = self.slope * intercept + self.offset - gradient
        return self.sign * below / math.hypot(1, self.slope)

    def products(self, classes: Legend) -> dict[str, str]:
        return {"avo_strength": "AVO strength"}

    def product(self, name: str, values: Arrays, codes: np.ndarray) -> np.ndarray:
        return self.strength(values["intercept"], values["gradient"])

    def fitted(self, values: Arrays) -> "GradientAvoScheme":
        """The line along the cloud's long axis, with widths scaled to its scatter."""
        intercept, gradient = finite_pairs(values["intercept"], values["gradient"])
        line = fit_line(intercept, gradient, orthogonal=True)
        scheme = replace(self, slope=line.slope, offset=line.intercept)
        scatter = float(np.std(scheme.strength(intercept, gradient)))
        return replace(scheme, corridor=1.5 * scatter, class_two_width=float(np.std(intercept)) / 2)
