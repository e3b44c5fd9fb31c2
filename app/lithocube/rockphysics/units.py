"""Unit spellings, and conversion to the units used inside the program."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

from lithocube.base.bundled import resource_table
from lithocube.base.errors import LithocubeError

METRES_PER_FOOT = 0.3048
METRES_PER_KILOMETRE = 1000.0


@dataclass(frozen=True)
class Unit:
    name: str
    times: float = 1.0
    per: float = 1.0  # Dividing is correctly rounded: 6100 / 1000 is 6.1, 6100 * 0.001 is not.
    over: float = 0.0  # Set for slowness: the internal value is over / value.
    inferred: bool = True  # Common enough to be proposed from values alone.

    def convert(self, values: Any) -> Any:
        if self.over:
            return self.over / values
        if self.times != 1:
            values = values * self.times
        return values if self.per == 1 else values / self.per


AS_IN_FILE = Unit("")


def _key(spelling: str) -> str:
    plain = unicodedata.normalize("NFKC", spelling).lower().replace("μ", "u")
    return re.sub(r"[\s*·×x.^_()\[\]{}]", "", plain)


@cache
def units_of(dimension: str) -> tuple[Unit, ...]:
    """The units of a dimension, the internal one first."""
    return tuple(
        Unit(name, **{key: value for key, value in entry.items() if key != "spellings"})
        for name, entry in resource_table("units").get(dimension, {}).items()
    )


@cache
def _spellings(dimension: str) -> dict[str, Unit]:
    table = resource_table("units")
    aliases = {
        name: [name, *entry.get("spellings", [])]
        for entries in table.values()
        for name, entry in entries.items()
    }
    known = {}
    for unit in units_of(dimension):
        names = list(aliases[unit.name])
        factors = unit.name.split("*")
        if all(factor in aliases for factor in factors) and len(factors) == 2:
            for first, second in product(*(aliases[factor] for factor in factors)):
                names += [first + second, second + first]
        known.update({_key(name): unit for name in names})
    return known


def find_unit(spelling: str, dimension: str) -> Unit | None:
    return _spellings(dimension).get(_key(spelling))


def parse_unit(spelling: str, dimension: str) -> Unit:
    """The unit that a user named. Values without a dimension stay as they are."""
    if not dimension:
        return AS_IN_FILE
    if unit := find_unit(spelling, dimension):
        return unit
    choices = ", ".join(unit.name for unit in units_of(dimension))
    raise LithocubeError(
        f"'{spelling}' is not a unit of {dimension.replace('_', ' times ')}.",
        f"Use one of: {choices}.",
    )
