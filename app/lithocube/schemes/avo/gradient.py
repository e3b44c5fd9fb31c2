"""AVO class from intercept and gradient (the interface method of Uden et al.)."""

import math
from typing import ClassVar, Literal, NamedTuple, Self

import numpy as np

from lithocube.base.arrays import Codes, Floats
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.background import Scatter, Strictness, background_edge, commonest
from lithocube.rockphysics.lines import finite_pairs, fit_line
from lithocube.schemes.avo.legend import avo_legend
from lithocube.schemes.codes import new_codes
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_steps import RecordsFits, draw_typical
from lithocube.schemes.legend import Legend
from lithocube.schemes.scheme import ZoneMasks

_STEEPEST_SLOPE = 1e6
# Reflections cannot tell pay from wet rock, so only the strongest stand out.
_ANOMALY = Strictness(deviations=3.0, strays=0.018)
_CLASS_TWO_DEVIATIONS = 0.5  # Of the intercept.


class Background(NamedTuple):
    """The defaults serve only for what is neither stated nor taken from the data."""

    slope: float = -1.0
    offset: float = 0.0
    corridor: float = 0.02
    class_two_width: float = 0.02


class GradientAvoScheme(RecordsFits, frozen=True, tag="avo-gradient"):
    """The background is gradient = slope × intercept + offset, in the data's own polarity.

    Normal polarity means that an increase of impedance gives a positive intercept.
    With `corridor` left out, it and whatever else is left out are taken from the data.
    """

    title: ClassVar[str] = "AVO class from intercept and gradient"

    slope: float | None = None
    offset: float | None = None
    corridor: float | None = None  # Within this distance of the line is background.
    class_two_width: float | None = None  # Class II has an intercept within this of zero.
    polarity: Literal["normal", "reverse"] = "normal"
    class_two_p: bool = False
    bases: bool = False
    strength_step: float | None = None

    def __post_init__(self) -> None:
        background = self.background
        require(abs(background.slope) < _STEEPEST_SLOPE, "The background line cannot be vertical.")
        require(
            background.corridor >= 0 and background.class_two_width >= 0,
            "The corridor and the class II width cannot be negative.",
        )
        require(
            self.strength_step is None or self.strength_step > 0, "Shading needs a step above 0."
        )

    @property
    def background(self) -> Background:
        return self._background_or(Background())

    def _background_or(self, other: Background) -> Background:
        stated = {name: getattr(self, name) for name in Background._fields}
        return other._replace(**{name: it for name, it in stated.items() if it is not None})

    @property
    def sign(self) -> int:
        return 1 if self.polarity == "normal" else -1

    def attributes(self) -> tuple[str, ...]:
        return ("intercept", "gradient")

    def legend(self, classes: Legend) -> Legend:
        return avo_legend(self.class_two_p, self.bases, shaded=self.strength_step is not None)

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.avo.kernels import ReflectivitySettings, avo_from_reflectivity

        background = self.background
        # An int among the floats would compile the kernel a second time.
        settings = ReflectivitySettings(
            polarity=float(self.sign),
            slope=float(background.slope),
            offset=float(background.offset),
            corridor=float(background.corridor),
            class_two_width=float(background.class_two_width),
            strength_step=float(self.strength_step or math.inf),
            class_two_p=self.class_two_p,
            bases=self.bases,
        )
        codes = new_codes(values["intercept"])
        avo_from_reflectivity(values["intercept"], values["gradient"], settings, codes)
        return codes

    def strength(self, intercept: Floats, gradient: Floats) -> Floats:
        """Distance from the background line; positive on the top-of-reservoir side."""
        background = self.background
        below_line = background.slope * intercept + background.offset - gradient
        return self.sign * below_line / math.hypot(1, background.slope)

    def products(self, classes: Legend) -> dict[str, str]:
        return {"avo_strength": "AVO strength"}

    def product(self, name: str, values: Arrays, codes: Codes) -> Floats:
        return self.strength(values["intercept"], values["gradient"])

    def fitted(self, data: FitData) -> Self:
        return replace(self, **dict.fromkeys(Background._fields)).completed(data)

    @property
    def is_complete(self) -> bool:
        return None not in (self.slope, self.offset, self.corridor, self.class_two_width)

    def completed(self, data: FitData) -> Self:
        if self.corridor is not None:  # It was chosen for the line as that stands.
            return replace(self, **self.background._asdict())
        values, record, _ = draw_typical(data, self.attributes(), "background")
        return self.with_background_of(values).with_fit(record)

    def with_background_of(self, values: Arrays) -> Self:
        """A corridor that holds the cloud's scatter. A missing line runs along its long axis."""
        intercept, gradient = finite_pairs(values["intercept"], values["gradient"])
        line = fit_line(intercept, gradient, orthogonal=True)
        width = _CLASS_TWO_DEVIATIONS * float(np.std(intercept))
        of_cloud = Background(line.slope, line.intercept, class_two_width=width)
        on_axis = replace(self, **self._background_or(of_cloud)._asdict())

        strength = on_axis.strength(intercept, gradient)
        noise = Scatter(0.0, commonest(strength).deviation)
        no_pay = np.zeros(strength.size, bool)
        classed = np.abs(strength) if self.bases else strength
        corridor = background_edge(classed, noise, no_pay, _ANOMALY, strength.size)
        return replace(on_axis, corridor=corridor)
