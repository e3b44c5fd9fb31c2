"""The constants that give some attributes their meaning: c, k and the low cut."""

from collections.abc import Container, Iterable
from typing import Literal, Self

from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.rockphysics.attributes import RELATIVE_OF, USES_C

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
    """Some of a project's constants, under their names in its settings. None does not apply."""

    lambda_rho_c: float | None = None
    poisson_impedance_k: float | None = None
    low_cut_hz: float | None = None

    def __post_init__(self) -> None:
        for name, value in self.stated().items():
            require(value > 0, f"The {SYMBOLS[name]} that a scheme was made with must be above 0.")

    def stated(self) -> dict[ConstantName, float]:
        values = {name: getattr(self, name) for name in SYMBOLS}
        return {name: value for name, value in values.items() if value is not None}

    def bearing_on(self, attributes: Iterable[str]) -> Self:
        """Only those that these attributes depend on."""
        return self._only({CONSTANT_OF.get(attribute) for attribute in attributes})

    def filled_from(self, other: "Constants") -> Self:
        both = other.stated() | self.stated()
        return type(self)(**{str(name): value for name, value in both.items()})

    def differing_from(self, other: "Constants") -> Self:
        """Those that `other` states too, with a value that reads differently."""
        theirs = other.stated()
        differing = [
            name
            for name, value in self.stated().items()
            if number_text(value) != number_text(theirs.get(name, value))
        ]
        return self._only(differing)

    def in_place_of(self, other: "Constants") -> Self:
        """Our values of just those that `other` states."""
        return self._only(other.stated())

    def _only(self, names: Container[str | None]) -> Self:
        return type(self)(**{name: value for name, value in self.stated().items() if name in names})

    def in_words(self) -> str:
        """As "c = 2.3, low cut = 8 Hz". Exported cubes state this, and it is read back."""
        return ", ".join(_statement(name, value) for name, value in self.stated().items())


def number_text(value: float) -> str:
    return f"{value:.{_DIGITS}g}"


def _statement(name: ConstantName, value: float) -> str:
    unit = " Hz" if name == "low_cut_hz" else ""
    return f"{SYMBOLS[name]} = {number_text(value)}{unit}"
