"""Unit spellings, and conversion to the units used inside the program."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Protocol, Self, TypeVar

import msgspec

from lithocube.base.bundled import load_resource
from lithocube.base.errors import LithocubeError

METRES_PER_FOOT = 0.3048
METRES_PER_KILOMETRE = 1000.0
MS_PER_SECOND = 1000
LONGEST_RECORD_SECONDS = 20  # Larger times are in ms.
TWO_WAY_MS_PER_SECOND = 2000.0  # A second of travel one way. Over m/s, it gives two-way ms a metre.
# Spaces, brackets and signs of multiplication or power, which every program writes differently.
_PUNCTUATION = re.compile(r"[\s*·×x.^_()\[\]{}]")


class Scalable(Protocol):
    """A number, an array, or a term of a compiled recipe."""

    def __mul__(self, factor: float, /) -> Self: ...
    def __truediv__(self, divisor: float, /) -> Self: ...
    def __rtruediv__(self, dividend: float, /) -> Self: ...


Values = TypeVar("Values", bound=Scalable)


@dataclass(frozen=True)
class Unit:
    name: str
    times: float = 1.0
    per: float = 1.0  # Dividing is correctly rounded: 6100 / 1000 is 6.1, 6100 * 0.001 is not.
    over: float = 0.0  # Set for slowness: the internal value is over / value.
    inferred: bool = True  # Common enough to be proposed from values alone.

    def convert(self, values: Values) -> Values:
        """From this unit to the internal one. Values that need no conversion are not copied."""
        if self.over:
            return self.over / values
        if self.times != 1:
            values = values * self.times
        if self.per != 1:
            values = values / self.per
        return values


AS_IN_FILE = Unit("")


class _Entry(msgspec.Struct):
    """A unit as resources/units.json gives it."""

    times: float = 1.0
    per: float = 1.0
    over: float = 0.0
    inferred: bool = True
    spellings: tuple[str, ...] = ()


@cache
def _entries() -> dict[str, dict[str, _Entry]]:
    """By dimension, and then by name."""
    return load_resource("units", dict[str, dict[str, _Entry]])


def dimensions() -> tuple[str, ...]:
    return tuple(_entries())


@cache
def units_of(dimension: str) -> tuple[Unit, ...]:
    """The units of a dimension, the internal one first."""
    entries = _entries().get(dimension, {})
    return tuple(
        Unit(name, entry.times, entry.per, entry.over, entry.inferred)
        for name, entry in entries.items()
    )


def _plain_spelling(spelling: str) -> str:
    lower_case = unicodedata.normalize("NFKC", spelling).lower()
    return _PUNCTUATION.sub("", lower_case.replace("μ", "u"))


def _listed_spellings(name: str) -> list[str]:
    """Every way in which the table writes a unit; none if it is not there."""
    for entries in _entries().values():
        if name in entries:
            return [name, *entries[name].spellings]
    return []


def _all_spellings(unit: Unit) -> list[str]:
    """A product, such as m/s*g/cm3, is also spelt by any spellings of its two factors."""
    spellings = _listed_spellings(unit.name)
    factors = unit.name.split("*")
    if len(factors) == 2:
        for first, second in product(*map(_listed_spellings, factors)):
            spellings += [first + second, second + first]
    return spellings


@cache
def _units_by_spelling(dimension: str) -> dict[str, Unit]:
    return {
        _plain_spelling(spelling): unit
        for unit in units_of(dimension)
        for spelling in _all_spellings(unit)
    }


def find_unit(spelling: str, dimension: str) -> Unit | None:
    return _units_by_spelling(dimension).get(_plain_spelling(spelling))


def parse_unit(spelling: str, dimension: str) -> Unit:
    """The unit that a user named. Values without a dimension stay as they are."""
    if not dimension:
        return AS_IN_FILE
    unit = find_unit(spelling, dimension)
    if unit is None:
        choices = ", ".join(choice.name for choice in units_of(dimension))
        raise LithocubeError(
            f"'{spelling}' is not a unit of {dimension.replace('_', ' times ')}.",
            f"Use one of: {choices}.",
        )
    return unit
