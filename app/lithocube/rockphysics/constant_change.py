"""Where a change of constants moves each rock on a crossplot.

Three attributes lose a multiple of a shear term: λρ = Ip² − c μρ, λ = ρVp² − c μ, and Poisson
impedance = Ip − k Is. So a rock's new place follows from its old one only if the two axes give
that term. λ/μ = (Vp/Vs)² − c needs none. What a low cut removes depends on the whole trace.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.attributes import RELATIVE_OF, describe
from lithocube.rockphysics.constants import CONSTANT_OF, Constants

_RATIOS = ("vp_vs", "poisson", "lambda_mu")  # Each gives Vp/Vs.
_PARTNERS = {
    "lambda_rho": ("mu_rho", "is", "ip", *_RATIOS),
    "lambda": ("mu", *_RATIOS),
    "poisson_impedance": ("is", "ip", "mu_rho", *_RATIOS),
}
_SHEAR_TERMS = {"lambda_rho": "μρ", "lambda": "μ", "poisson_impedance": "Is"}


class CannotCarryError(LithocubeError):
    """No scheme of the same kind would classify the same rocks alike. The cause says why."""


class Points(NamedTuple):
    x: Floats
    y: Floats


@dataclass(frozen=True)
class ConstantChange:
    """`old` and `new` each state all that the attributes in question depend on."""

    old: Constants
    new: Constants

    def reversed(self) -> Self:
        return type(self)(self.new, self.old)

    def moves(self, attribute: str) -> bool:
        return not self.old.bearing_on([attribute]).differing_from(self.new).is_empty

    def shift(self, attribute: str) -> float:
        """What is added to every rock's value. Raises if that differs from rock to rock."""
        if not self.moves(attribute):
            return 0.0
        if attribute != "lambda_mu":
            raise CannotCarryError(_why_unevenly(attribute))
        return _constant(self.old, attribute) - _constant(self.new, attribute)

    def moved(self, x_name: str, y_name: str, x: Floats, y: Floats) -> Points:
        """The new place of the rocks at x, y. Raises if the axes do not fix it."""
        with np.errstate(all="ignore"):
            return Points(self._moved(x_name, x, y_name, y), self._moved(y_name, y, x_name, x))

    def require_unfolded(self, x_name: str, y_name: str, x: Floats, y: Floats) -> None:
        """Refuse a shape with these corners if the change would tear or fold it.

        Against a ratio, an attribute is scaled. At one Vp/Vs it is zero whatever the rock, and
        on the two sides of that the scale has opposite signs.
        """
        for name, partner, ratios in ((x_name, y_name, y), (y_name, x_name, x)):
            if not (name in _PARTNERS and partner in _RATIOS and self.moves(name)):
                continue
            for constants in (self.old, self.new):
                multiple = self._multiple_of_shear(name, constants, partner, ratios)
                if not (np.all(multiple > 0) or np.all(multiple < 0)):
                    raise CannotCarryError(
                        f"A polygon spans the {describe(partner).label} at which "
                        f"{describe(name).label} is zero for every rock."
                    )

    def _moved(self, name: str, values: Floats, partner: str, partner_values: Floats) -> Floats:
        if not self.moves(name):
            return values
        if name not in _PARTNERS:
            return values + self.shift(name)
        if partner not in _PARTNERS[name]:
            raise CannotCarryError(
                f"On axes of {describe(name).label} and {describe(partner).label}, rocks that "
                f"lie together move apart, each by its own {_SHEAR_TERMS[name]}."
            )
        if partner in _RATIOS:
            before = self._multiple_of_shear(name, self.old, partner, partner_values)
            after = self._multiple_of_shear(name, self.new, partner, partner_values)
            return values * after / before
        fall = _constant(self.old, name) - _constant(self.new, name)
        return values + fall * self._shear_term(name, values, partner, partner_values)

    def _shear_term(self, name: str, values: Floats, partner: str, other: Floats) -> Floats:
        """A polygon may reach beyond possible rock, so each formula goes on smoothly there."""
        is_impedance = name == "poisson_impedance"
        if partner == "ip":
            whole = other if is_impedance else other * other
            return (whole - values) / _constant(self.old, name)
        if partner == "is" and not is_impedance:
            return other * other
        if partner == "mu_rho" and is_impedance:
            return np.sqrt(np.maximum(other, 0))
        return other

    def _multiple_of_shear(
        self, name: str, constants: Constants, partner: str, ratios: Floats
    ) -> Floats:
        """The attribute over its shear term, times a factor that `constants` have no part in.

        That factor keeps it finite at a Poisson's ratio of 0.5, where Vp/Vs is infinite.
        """
        if partner == "poisson":
            p_part = 2 - 2 * ratios
            s_part = 1 - 2 * ratios
        elif partner == "vp_vs":
            p_part = ratios * np.abs(ratios)
            s_part = np.ones_like(ratios)
        else:
            p_part = ratios + _constant(self.old, partner)
            s_part = np.ones_like(ratios)
        if name == "poisson_impedance":  # The parts are moduli, which go as impedance squared.
            p_part = np.sqrt(np.maximum(p_part, 0))
            s_part = np.sqrt(np.maximum(s_part, 0))
        return p_part - _constant(constants, name) * s_part


def _constant(constants: Constants, attribute: str) -> float:
    return constants.stated()[CONSTANT_OF[attribute]]


def _why_unevenly(attribute: str) -> str:
    label = describe(attribute).label
    if attribute not in CONSTANT_OF:
        return f"The formula '{attribute}' gives each rock another value."
    if attribute in RELATIVE_OF:
        return f"Each sample's {label} changes with the rocks above and below it."
    return f"Each rock's {label} moves by its own {_SHEAR_TERMS[attribute]}, so no cut-off follows."
