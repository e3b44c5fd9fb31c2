"""Phrases that several of the report's tables share."""

from collections.abc import Iterable

from lithocube.base.values import Range
from lithocube.project.conditioning import Cut
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import METRIC, UnitSystem

NUMBER = ".6g"


def measured(value: float, unit: str, units: UnitSystem) -> str:
    return units.text(value, unit, NUMBER)


def span(limits: Range, unit: str = "", units: UnitSystem = METRIC) -> str:
    low, high = limits
    return f"{units.shown(low, unit):{NUMBER}} to {measured(high, unit, units)}"


def cuts_in_words(cuts: Iterable[Cut], units: UnitSystem) -> str:
    return " and ".join(_cut_in_words(cut, units) for cut in cuts) or "anything holds"


def _cut_in_words(cut: Cut, units: UnitSystem) -> str:
    attribute = describe(cut.curve)
    if cut.minimum is not None and cut.maximum is not None:
        return f"{attribute.label} is {span((cut.minimum, cut.maximum), attribute.unit, units)}"
    if cut.minimum is not None:
        return f"{attribute.label} is at least {measured(cut.minimum, attribute.unit, units)}"
    if cut.maximum is not None:
        return f"{attribute.label} is at most {measured(cut.maximum, attribute.unit, units)}"
    return f"{attribute.label} has data"
