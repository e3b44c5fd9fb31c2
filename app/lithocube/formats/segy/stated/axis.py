"""What a text header states of the vertical axis."""

import re
from typing import Literal, NamedTuple

from lithocube.formats.segy.stated.cards import (
    ENDS_UNIT,
    FEET,
    IS,
    METRES,
    NUMBER,
    Cards,
    number,
    phrases,
    quoted,
)
from lithocube.survey.grid import Domain

LengthUnit = Literal["m", "ft"]


class _Unit(NamedTuple):
    domain: Domain | None
    length: LengthUnit | None = None
    scale: float = 1.0  # To ms, or to that length.


_UNITS = {
    r"MILLI-?SEC\w*|MSECS?|MS": _Unit("time"),
    r"MICRO-?SEC\w*|USECS?|US(?![ -]?(?:SURVEY|F))": _Unit("time", scale=1e-3),
    r"SECONDS?|SECS?|S": _Unit("time", scale=1e3),
    METRES: _Unit("depth", "m"),
    r"MM": _Unit("depth", "m", 1e-3),
    r"KM": _Unit("depth", "m", 1e3),
    FEET: _Unit("depth", "ft"),
}
_UNIT = rf"(?:{'|'.join(_UNITS)}){ENDS_UNIT}"
_DOMAIN = r"(?P<domain>DEPTH|TVDSS|TVD|TWO[ -]WAY[ -](?:TRAVEL ?)?TIME|TIME|TWTT?)\b"
_AXIS = r"(?:DEPTH|TVDSS|TIME|TWTT?|Z|VERTICAL)"
# The unit may come before the number, as in SAMPLE RATE (MS): 4.
_UNIT_FIRST = rf"(?: ?(?:[(\[]|IN )(?P<before>{_UNIT})[)\]]?)?"
_QUANTITY = rf"{_UNIT_FIRST}{IS}(?P<value>{NUMBER}) ?\(?(?P<unit>{_UNIT})?"

_STEP = (
    rf"(?:\b(?:SAMPL(?:E|ING)|SAMP\.?|{_AXIS})[ -]?(?:INTERVAL|INT\.?|RATE|STEP|INCREMENT|INC\.?"
    r"|SPACING|SAMPLING)|\bSAMPLING|\b(?:RE-?)?SAMPLED? (?:TO|AT|EVERY)|\bSAMPLES (?:AT|EVERY)"
    rf"|\b(?:DZ|DT|SI|SR)\b){_QUANTITY}"
)
_BARE_STEP = rf"\b(?:INTERVAL|STEP|INCREMENT|EVERY){_QUANTITY}"
_FIRST = (
    rf"\b(?:(?:FIRST|1ST) (?:SAMPLE(?: {_AXIS})?|{_AXIS})|START(?:ING)? {_AXIS}|{_AXIS} START"
    rf"|{_AXIS} (?:OF|AT) (?:THE )?(?:FIRST|1ST) SAMPLE|[TZ] ?MIN|MIN(?:IMUM)? {_AXIS}){_QUANTITY}"
)
_LAST = (
    rf"\b(?:LAST (?:SAMPLE(?: {_AXIS})?|{_AXIS})|END(?:ING)? {_AXIS}|{_AXIS} END|[TZ] ?MAX"
    rf"|MAX(?:IMUM)? {_AXIS}){_QUANTITY}"
)
_RANGE = (
    rf"\b(?:{_AXIS}S?(?: (?:RANGE|EXTENT|WINDOW|AXIS))?|SAMPLE RANGE|SAMPLES){_UNIT_FIRST}{IS}"
    rf"(?:FROM )?(?P<value>{NUMBER}) ?(?:{_UNIT})? ?(?:-|TO|\.\.) ?(?P<last>{NUMBER}) ?"
    rf"\(?(?P<unit>{_UNIT})?"
)
_OF_THE_MAP = re.compile(r"LINE|\b(?:BIN|CDP|CMP|TRACE|GRID|OFFSET|[IX]L|SP|STATION)S?\b")
_ABOUT_BYTES = re.compile(r"\bBYTES?\W*$")

_DECLARED = (
    r"\b(?:DOMAIN|(?:VERTICAL|Z)[ -](?:AXIS|SCALE|TYPE)|DATA TYPE|(?:OUTPUT|DELIVERED|SAMPLED|"
    rf"DATA|SAMPLES|VOLUME|CUBE)(?: IS| ARE)? IN){IS}{_DOMAIN}(?! ?(?:/|OR |MIGR))"
)
_DECLARED_UNIT = (
    rf"\b(?:(?:(?:{_AXIS}|SAMPLE)(?: AXIS)?[ -]?UNITS?|{_AXIS} UOM){IS}|(?:DEPTHS?|Z|VERTICAL AXIS)"
    rf"(?: VALUES)?(?: IS| ARE)? (?:IN |\()|DOMAIN{IS}DEPTH\W+)\(?(?P<unit>{_UNIT})"
)
_PROCESSES = (
    rf"\b(?:CONVER\w+|STRETCH\w*|SCALED|TRANSFORM\w+|DEPTH|TIME)(?: BACK)?(?: FROM \w+)?"
    rf"[ -](?:TO|INTO)[ -]{_DOMAIN}(?: CONVER\w+)?",
    rf"(?<!TO[ -])\b{_DOMAIN}[ -](?:CONVER\w+|STRETCH\w*|DOMAIN|VOLUME|CUBE)\b",
    rf"\bIN {_DOMAIN}(?! ?[A-Z-])",
)
_EXTENT = rf"^{_DOMAIN} MIN\b"  # As Petrel writes it.
_DEPTH_MIGRATION = r"\b(?:P(?:RE)?-?SDM|DEPTH[ -]MIGRAT\w+)\b"


class Quantity(NamedTuple):
    """In ms, or in `length`. Without a unit, it is the number as written."""

    value: float
    domain: Domain | None
    length: LengthUnit | None
    quote: str


class Word(NamedTuple):
    """A phrase that names a domain."""

    domain: Domain
    length: LengthUnit | None
    quote: str


class StatedAxis(NamedTuple):
    """Each list is in the header's order."""

    steps: list[Quantity]
    firsts: list[Quantity]
    lasts: list[Quantity]
    declared: list[Word]  # Said of the file outright, as in DOMAIN: DEPTH.
    units: list[Word]  # As in Z UNITS: FEET.
    processes: list[Word]  # Steps of a history, as in STRETCHED TO TIME.
    extents: list[Word]
    depth_migration: str  # A quote, or nothing. Its output may be in either domain.


def stated_axis(cards: Cards) -> StatedAxis:
    ranges = _measures(cards, _RANGE)
    steps = [step for card in cards for step in _measures([card], _STEP) or _bare_steps([card])]
    firsts = _measures(cards, _FIRST) + ranges
    lasts = [_quantity(found) for found in _measures(cards, _LAST)]
    lasts += [_quantity(found, "last") for found in ranges]
    migrations = [quoted(found) for found in phrases(cards, _DEPTH_MIGRATION)]
    return StatedAxis(
        steps=[_quantity(found) for found in steps],
        firsts=[_quantity(found) for found in firsts],
        lasts=lasts,
        declared=[_word(found) for found in phrases(cards, _DECLARED)],
        units=[_unit_word(found) for found in phrases(cards, _DECLARED_UNIT)],
        processes=processes(cards),
        extents=[_word(found) for found in phrases(cards, _EXTENT)],
        depth_migration=migrations[0] if migrations else "",
    )


def processes(cards: Cards) -> list[Word]:
    words = []
    for card in cards:
        found = [match for pattern in _PROCESSES for match in phrases([card], pattern)]
        words += [_word(match) for match in sorted(found, key=lambda match: match.end())]
    return words


def _measures(cards: Cards, pattern: str) -> list[re.Match[str]]:
    """Not those that list where a trace header keeps the quantity."""
    found = phrases(cards, pattern)
    return [match for match in found if not _ABOUT_BYTES.search(match.string[: match.start()])]


def _bare_steps(cards: Cards) -> list[re.Match[str]]:
    """An INTERVAL is the samples' only on a card that is about the vertical axis."""
    about_axis = [
        card
        for card in cards
        if re.search(f"SAMPLE|{_AXIS} ", card) and not _OF_THE_MAP.search(card)
    ]
    return _measures(about_axis, _BARE_STEP)


def _unit_named(spelling: str | None) -> _Unit:
    for pattern, unit in _UNITS.items():
        if re.fullmatch(pattern, spelling or ""):
            return unit
    return _Unit(None)


def _quantity(found: re.Match[str], group: str = "value") -> Quantity:
    unit = _unit_named(found["unit"] or found["before"])
    return Quantity(number(found[group]) * unit.scale, unit.domain, unit.length, quoted(found))


def _word(found: re.Match[str]) -> Word:
    is_depth = found["domain"].startswith(("DEPTH", "TVD"))
    return Word("depth" if is_depth else "time", None, quoted(found))


def _unit_word(found: re.Match[str]) -> Word:
    unit = _unit_named(found["unit"])
    return Word(unit.domain or "time", unit.length, quoted(found))
