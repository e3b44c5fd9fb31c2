"""The units in which a user reads and types: those of the program, or feet.

A quantity is named by its unit inside the program, such as "m" or "m/s". One that has no
counterpart in feet, such as "ms", passes through unchanged, so a caller need not ask which it has.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from lithocube.rockphysics.units import METRES_PER_FOOT, METRES_PER_KILOMETRE, Values

LENGTH = "m"
VELOCITY = "m/s"
_METRES_PER_MILE = 5280 * METRES_PER_FOOT
_SQUARE_METRES_PER_ACRE = 43_560 * METRES_PER_FOOT**2


class _Counterpart(NamedTuple):
    symbol: str
    size: float  # Of one of it, in the program's unit.


_IN_FEET = {
    LENGTH: _Counterpart("ft", METRES_PER_FOOT),
    VELOCITY: _Counterpart("ft/s", METRES_PER_FOOT),
    "km": _Counterpart("mi", _METRES_PER_MILE / METRES_PER_KILOMETRE),
    "km²": _Counterpart("acres", _SQUARE_METRES_PER_ACRE / METRES_PER_KILOMETRE**2),
    "million m³": _Counterpart("acre-ft", _SQUARE_METRES_PER_ACRE * METRES_PER_FOOT / 1e6),
}

_NUMBER = r"[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
# Quoted text is matched only so that it is passed over: it is a name, or what was typed.
_QUOTED = r"(?<!\w)'[^'\n]*'(?!\w)|\"[^\"\n]*\""
_MEASURE = rf"(?<![\w.,/-])(?P<numbers>(?:{_NUMBER}(?: to |, Y ))?{_NUMBER}) (?P<unit>m/s|km|m)"
_IN_A_SENTENCE = re.compile(rf"{_QUOTED}|{_MEASURE}(?![\w/*·²³]|\.\w)")
_FEWEST_DIGITS = 3


@dataclass(frozen=True)
class UnitSystem:
    feet: bool = False

    def converts(self, unit: str) -> bool:
        return self.feet and unit in _IN_FEET

    def symbol(self, unit: str) -> str:
        return _IN_FEET[unit].symbol if self.converts(unit) else unit

    def shown(self, values: Values, unit: str) -> Values:
        """From the program's unit to the user's."""
        return values / _IN_FEET[unit].size if self.converts(unit) else values

    def stored(self, values: Values, unit: str) -> Values:
        """From the user's unit to the program's."""
        return values * _IN_FEET[unit].size if self.converts(unit) else values

    def title(self, words: str, unit: str) -> str:
        """For an axis or a column: "Depth (ft)"."""
        return f"{words} ({self.symbol(unit)})" if unit else words

    def text(self, value: float, unit: str, style: str = ".1f") -> str:
        """A value in the program's unit, as the user reads it: "328.1 ft"."""
        return f"{self.shown(value, unit):{style}} {self.symbol(unit)}".rstrip()

    def reworded(self, message: str) -> str:
        """A warning or an error, with each "25 m", "3 to 9 km" or "X 1, Y 2 m" in these units."""
        return _IN_A_SENTENCE.sub(self._reworded_measure, message) if self.feet else message

    def _reworded_measure(self, found: re.Match[str]) -> str:
        unit = found["unit"]
        if unit is None:
            return found[0]

        def converted(number: re.Match[str]) -> str:
            return _as_precise_as(number[0], self.shown(float(number[0]), unit))

        return f"{re.sub(_NUMBER, converted, found['numbers'])} {self.symbol(unit)}"


METRIC = UnitSystem()
FEET = UnitSystem(feet=True)


def _as_precise_as(written: str, value: float) -> str:
    if "e" in written or abs(value) < 1:
        return f"{value:.{_FEWEST_DIGITS}g}"
    return f"{value:.1f}" if "." in written else f"{value:.0f}"
