"""What a text header states of line numbers and coordinates."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from lithocube.base.values import Range
from lithocube.formats.segy.numbers import LAST_SHORT_BYTE, NumberFormat
from lithocube.formats.segy.stated.axis import LengthUnit
from lithocube.formats.segy.stated.cards import (
    ENDS_UNIT,
    FEET,
    IS,
    METRES,
    Cards,
    is_about_this_file,
    phrases,
    quoted,
)

_INLINE = r"IN[ -]?LINES?|I-?LINES?|SUB-?LINES?|INL|IL"
_CROSSLINE = r"CROSS[ -]?LINES?|X[ -]?LINES?|CRL|XLN?"
# "line" and "trace" are older names for the two numbers, which also have other meanings.
_LABELS = {
    "inline": _INLINE,
    "crossline": _CROSSLINE,
    "other": r"(?:SOURCE|SHOT|GROUP|RECEIVER|REC|SRC)[ -]?[XY]|OFFSET|SCAL\w+|FOLD|SHOT ?POINT|SP"
    r"|DELAY|ELEVATION|DATUM|SAMPLES?|TIME",
    "x": r"(?:(?:C[DM]P|BIN|UTM|ENSEMBLE)[ -]?)?X(?:COORD\w*)?|EASTINGS?",
    "y": r"(?:(?:C[DM]P|BIN|UTM|ENSEMBLE)[ -]?)?Y(?:COORD\w*)?|NORTHINGS?",
    "xy": r"XY",
    "line": r"LINE|TRACK|ROW",
    "trace": r"(?:TRACE|C[DM]P|BIN|COLUMN)(?! (?:HEADER|HDR|UTM|EAST|NORTH|COORD|CENT))",
}
_TOKEN = re.compile(
    "|".join(rf"(?<![A-Z])(?P<{role}>{pattern})(?![A-Z])" for role, pattern in _LABELS.items())
    + r"|(?<![\d.*])(?P<byte>\d{1,3})(?: ?(?:-|TO|:) ?(?P<end>\d{1,3}))?(?![\dD]|\.\d|\. |-BYTE)"
)
_JOINED = re.compile(r"(?: ?(?:[/,&]|AND) ?)+")
_ABOUT_BYTES = re.compile(r"BYTE|\bLOC|\bPOS|HEADER|\bHDR|\bWORD")
_CARDS_UNDER_A_HEADING = 12
_ABOUT_EXTENT = re.compile(r"\b(?:FIRST|LAST|MIN|MAX|RANGE|INC|INCREMENT|STEP|CORNERS?|SPACING)\b")
_FORMATS: dict[NumberFormat, str] = {
    "ibm": r"\bIBM",
    "ieee": r"\bIEEE",
    "int16": r"\b(?:2|TWO)[ -]?BYTE|\b16[ -]?BIT|\bINT(?:EGER)?[ *]?(?:2|16)\b"
    r"|\bI\*?2\b|\b2I\b|SHORT",
}
_ABOUT_COORDINATES = r"\b(?:CO-?ORD\w*|X ?[/,&]? ?Y|EASTINGS?|HORIZONTAL|MAP|PROJECTION|CRS|UTM)\b"
_MAP_UNIT = rf"{_ABOUT_COORDINATES}(?P<between>.*?)(?<![A-Z/])(?P<unit>{METRES}|{FEET}){ENDS_UNIT}"
_NOT_THE_MAP_UNIT = re.compile(r"\b(?:DEPTHS?|VERTICAL|Z|BINS?|SPACING|SIZE|INTERVAL|ELEV\w*)\b")
_SYSTEM = (
    rf"\bMEASUREMENT (?:SYSTEM|UNITS?){IS}(?P<unit>{METRES}|{FEET}){ENDS_UNIT}(?! ?(?:OR|FEET))"
)


class Position(NamedTuple):
    byte: int
    format: NumberFormat | None


class StatedUnit(NamedTuple):
    unit: LengthUnit
    quote: str


def stated_positions(cards: Cards) -> dict[str, list[Position]]:
    """By role: inline, crossline, line, trace, x and y. Many will be other numbers than bytes."""
    found: dict[str, list[Position]] = {role: [] for role in _LABELS}
    cards_since_bytes = _CARDS_UNDER_A_HEADING
    for card in cards:
        names_bytes = _ABOUT_BYTES.search(card)
        cards_since_bytes = 0 if names_bytes else cards_since_bytes + 1
        is_listed = cards_since_bytes < _CARDS_UNDER_A_HEADING and not _ABOUT_EXTENT.search(card)
        if names_bytes or is_listed or re.search(r"\d-\d", card):
            for role, position in _positions_on(card, ranges_only=not (names_bytes or is_listed)):
                found[role].append(position)
    return found


def _positions_on(card: str, ranges_only: bool) -> Iterator[tuple[str, Position]]:
    """Labels and bytes alternate, either way round, singly or in runs such as X/Y 73/77."""
    tokens = [token for token in _TOKEN.finditer(card) if not token["byte"] or _is_byte(token)]
    runs = [list(run) for _, run in groupby(tokens, key=lambda token: bool(token["byte"]))]
    for index in range(0, len(runs) - 1, 2):
        first, second = runs[index : index + 2]
        labels, numbers = (second, first) if first[0]["byte"] else (first, second)
        end = runs[index + 2][0].start() if index + 2 < len(runs) else len(card)
        named_format = format_named(card[first[0].start() : end])
        if not _is_meant(labels[0]):
            continue
        for role, token in zip(_roles(labels), numbers, strict=False):
            if ranges_only and not token["end"]:
                continue
            is_short = token["end"] and int(token["end"]) == int(token["byte"]) + 1
            yield role, Position(int(token["byte"]), "int16" if is_short else named_format)


def _is_meant(label: re.Match[str]) -> bool:
    """NO is short for NUMBER here, and denies nothing."""
    card = re.sub(r"\bNO\b", "NR", label.string)
    same = re.compile(re.escape(label[0])).match(card, label.start())
    return same is not None and is_about_this_file(same)


def _is_byte(token: re.Match[str]) -> bool:
    """Fields start at odd bytes. Some programs count a field's end one too far."""
    byte = int(token["byte"])
    width = int(token["end"] or byte + 1) - byte + 1
    return byte % 2 == 1 and byte <= LAST_SHORT_BYTE and width in (2, 4, 5)


def _roles(labels: list[re.Match[str]]) -> list[str]:
    """Those of a joined pair; else the one that says most, as in 3D LINE NUMBER (INLINE)."""
    roles = [str(label.lastgroup) for label in labels]
    if "xy" in roles and "other" not in roles:
        return ["x", "y"]
    if len(labels) > 1:
        between = labels[0].string[labels[-2].end() : labels[-1].start()]
        if _JOINED.fullmatch(between):
            return roles[-2:]
    return [min(roles, key=list(_LABELS).index)]


def format_named(words: str) -> NumberFormat | None:
    return next((name for name, pattern in _FORMATS.items() if re.search(pattern, words)), None)


def stated_coordinate_format(cards: Cards) -> NumberFormat | None:
    """As in COORDINATES ARE IEEE FLOATS."""
    found = phrases(cards, rf"{_ABOUT_COORDINATES}[^,;]*\b(?:IBM|IEEE)")
    return next((format_named(match[0]) for match in found), None)


def stated_line_ranges(cards: Cards) -> tuple[Range, Range] | None:
    """Of the inlines and of the crosslines, if both are stated."""
    inlines = _line_range(cards, _INLINE)
    crosslines = _line_range(cards, _CROSSLINE)
    return (inlines, crosslines) if inlines and crosslines else None


def _line_range(cards: Cards, label: str) -> Range | None:
    name = rf"\b(?:{label})(?: (?:RANGE|NUMBERS?|NOS?\.?))?"
    patterns = (
        rf"{name}{IS}(?:FROM |\()?(\d+) ?(?:-|TO|\.\.) ?(\d+)",
        rf"\b(?:FIRST|MIN\w*) {name}{IS}(\d+)\W+(?:LAST|MAX\w*)(?: {name})?{IS}(\d+)",
        rf"{name}{IS}(?:FIRST|MIN|START){IS}(\d+)\W+(?:LAST|MAX|END){IS}(\d+)",
    )
    about_lines = [card for card in cards if "BYTE" not in card]
    for pattern in patterns:
        for found in phrases(about_lines, pattern):
            low, high = sorted(map(float, found.groups()))
            return low, high
    return None


def stated_map_unit(cards: Cards) -> StatedUnit | None:
    """None if it states no unit for X and Y, or two."""
    found = [
        _stated_unit(match)
        for match in phrases(cards, _MAP_UNIT)
        if not _NOT_THE_MAP_UNIT.search(match["between"]) and _is_a_bare_unit(match)
    ]
    return found[0] if len({stated.unit for stated in found}) == 1 else None


def _is_a_bare_unit(found: re.Match[str]) -> bool:
    """Not a measure, as in 25 M, nor one of a form's options, as in METERS OR FEET."""
    after = found.string[found.end() :]
    is_measure = re.search(r"\d ?$", found["between"]) and len(found["unit"]) <= len("FT")
    return not is_measure and not re.match(rf"\W*(?:OR |\d\W*)?(?:{METRES}|{FEET})\b", after)


def stated_system(cards: Cards) -> StatedUnit | None:
    """The standard form's MEASUREMENT SYSTEM, if it is filled in."""
    return next((_stated_unit(found) for found in phrases(cards, _SYSTEM)), None)


def _stated_unit(found: re.Match[str]) -> StatedUnit:
    return StatedUnit("m" if re.fullmatch(METRES, found["unit"]) else "ft", quoted(found))
