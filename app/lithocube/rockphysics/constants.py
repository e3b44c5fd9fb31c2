"""The constants that give some attributes their meaning: c, k, the low cut and formulas."""

from collections.abc import Container, Iterable
from typing import Literal, Self

from lithocube.base.errors import require
from lithocube.base.values import Value, replace
from lithocube.rockphysics.attributes import RELATIVE_OF, USES_C
from lithocube.rockphysics.formulas.formula import Formula, behind, ingredients

ConstantName = Literal["lambda_rho_c", "poisson_impedance_k", "low_cut_hz"]

SYMBOLS: dict[ConstantName, str] = {
    "lambda_rho_c": "c",
    "poisson_impedance_k": "k",
    "low_cut_hz": "low cut",
}
# No other attribute depends on one. An Ip that comes from a supplied λρ does not: it is undone
# with the c that the λρ itself was made with.
CONSTANT_OF: dict[str, ConstantName] = {
    **dict.fromkeys(USES_C, "lambda_rho_c"),
    "poisson_impedance": "poisson_impedance_k",
    **dict.fromkeys(RELATIVE_OF, "low_cut_hz"),
}
_DIGITS = 12  # Enough to tell apart any two values that give different results.


class Constants(Value, frozen=True, omit_defaults=True):
    """Some of a project's constants, under their names in its settings. None does not apply.

    A formula gives an attribute its meaning just as c does, and is kept and compared with them.
    """

    lambda_rho_c: float | None = None
    poisson_impedance_k: float | None = None
    low_cut_hz: float | None = None
    formulas: tuple[Formula, ...] = ()

    def __post_init__(self) -> None:
        for name, value in self.stated().items():
            require(value > 0, f"The {SYMBOLS[name]} that a scheme was made with must be above 0.")

    @property
    def is_empty(self) -> bool:
        return not (self.formulas or self.stated())

    def stated(self) -> dict[ConstantName, float]:
        """The numbers among them."""
        values = {name: getattr(self, name) for name in SYMBOLS}
        return {name: value for name, value in values.items() if value is not None}

    def bearing_on(self, attributes: Iterable[str]) -> Self:
        """Only those that these attributes depend on."""
        names = tuple(attributes)
        numbers = {CONSTANT_OF.get(name) for name in ingredients(self.formulas, names)}
        return self._only(numbers, behind(self.formulas, names))

    def filled_from(self, other: "Constants") -> Self:
        both = other.stated() | self.stated()
        formulas = {formula.name: formula for formula in (*other.formulas, *self.formulas)}
        numbers = {str(name): value for name, value in both.items()}
        return replace(self, formulas=tuple(formulas.values()), **numbers)

    def differing_from(self, other: "Constants") -> Self:
        """The numbers that `other` states differently, and the formulas that it does not share."""
        theirs = other.stated()
        differing = [
            name
            for name, value in self.stated().items()
            if number_text(value) != number_text(theirs.get(name, value))
        ]
        their_steps = {formula.name: formula.steps for formula in other.formulas}
        formulas = [each for each in self.formulas if each.steps != their_steps.get(each.name)]
        return self._only(differing, formulas)

    def in_place_of(self, other: "Constants") -> Self:
        """Our values of just those that `other` states."""
        names = {formula.name for formula in other.formulas}
        return self._only(other.stated(), [each for each in self.formulas if each.name in names])

    def _only(self, names: Container[str | None], formulas: Iterable[Formula]) -> Self:
        dropped = {str(name): None for name in SYMBOLS if name not in names}
        return replace(self, formulas=tuple(formulas), **dropped)

    def numbers_in_words(self) -> str:
        """As "c = 2.3, low cut = 8 Hz". Exported cubes state this, and it is read back."""
        return ", ".join(_statement(name, value) for name, value in self.stated().items())

    def in_words(self) -> str:
        parts = [self.numbers_in_words(), *(formula.in_words() for formula in self.formulas)]
        return ", ".join(filter(None, parts)) or "no such formula"


def number_text(value: float) -> str:
    return f"{value:.{_DIGITS}g}"


def _statement(name: ConstantName, value: float) -> str:
    unit = " Hz" if name == "low_cut_hz" else ""
    return f"{SYMBOLS[name]} = {number_text(value)}{unit}"
