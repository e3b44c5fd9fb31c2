"""What the comments and titles above a table state."""

import re
from collections.abc import Iterable
from typing import Literal

from lithocube.formats.text.cells import DecimalMark, to_number
from lithocube.formats.text.column_names import depth_described
from lithocube.rockphysics.units import AS_IN_FILE, Unit, find_unit

_LONGEST_NOTE = 200
_DECIMALS = 6
_GEODETIC_YEARS = ("1927", "1950", "1983", "1984")  # "Datum: 1927" is of the map, not a height.

_WELL_NOTE = re.compile(  # WELL: A-1, perhaps beside another item of a title block.
    r"""
    (?: ^ | \s\s | [\t;,] ) "? well (?:[ _]?(?:name|no\.?|number|id))? \s* [:=] [\s,;"]*
    (?P<name> .+ )
    """,
    re.IGNORECASE | re.VERBOSE,
)
_WELL_IN_CELLS = re.compile(  # With no colon, only a digit tells it from a header row.
    r"""well (?:[ _]?name)? (?:\s\s+|[\t;,]) "? (?P<name> [^\t;,]{0,30}?\d .* )""",
    re.IGNORECASE | re.VERBOSE,
)
_WELL_TITLE = re.compile(
    r"""
    Well[ ]
    (?P<name>
        (?:Well[ ])? \S*\d\S* (?:[ ][A-Z]\w?\d?)?  # 15/9-19, perhaps with a sidetrack: 15/9-19 A
      | (?:Well[ ])? [A-Z]{1,2}                    # A, but not the rest of "Well tops"
    )
    """,
    re.VERBOSE,
)
_END_OF_CELL = re.compile(r"[\t;,]|\s\s+(?=[^:=]*[:=]|\D+\s\s)|\s{4}")
_SPACING = re.compile(r"[\s_]+")

# The patterns below are for notes that `plain_notes` has put in lower case.
_WORD = re.compile(r"[a-z]+")
_SUBJECT_OF_UNIT = {
    "length": re.compile(r"\b(depths?|md|tvd|z)\b"),
    "time": re.compile(r"\b(times?|twt|owt|z)\b"),
}
_ALL_UNITS = re.compile(r"units?\s*[:=]")
_GIVEN_IN = re.compile(r"\b(depths|times)\D{0,20} in [a-z]+\b")  # Depths are in feet.
_MAP_COORDINATES = re.compile(r"\b(xy|x and y|x ?[,/&] ?y|map|coordinates?)\b")
# A subject begins a cell, so that "water depth below KB: 140" does not give the KB.
_BEFORE_SUBJECT = r"""(?: ^ | [\t;,:=(@"]\s? | \s\s | (?:ed|relative)[ ]to[ ](?:the[ ])? )"""
_AFTER_SUBJECT = r"""
    (?P<between> (?: [\s:=,;@.()\[\]"] | \b(?:
        elevation | elev | height | level | is | at | of | above | below | from | in | r?kb
        | kelly[ ]bushing | srd | a?msl | (?:mean[ ])?sea[ ]level
        | m/s | ft/s | m | ft | usft | feet | met(?:er|re)s
    )\b )*+ )
    (?P<number> [-+]?\d (?:[.,]?\d)*+ ) (?![/:]|-\d)
    [ \t,;"]{0,3} [(\[]? (?P<unit> (?:us[ ]?)?[a-z/']* ) (?P<after> .{0,20} )
"""
_BELOW_SEA = re.compile(r"^\W*(below (mean )?(sea|msl)|bm?sl|subsea)")
_ABOVE_GROUND = re.compile(r"^\W*(above (ground|gl)|agl)")
_UNIT_WORD = re.compile(r"[a-z/]+")
_DEPTHS_ARE = re.compile(  # all depths are TVDSS; depth type: measured
    r"\bdepths?(?: (?:are|is|type|kind|reference|mode|in|given|as)\b|\s*[:=])+(?P<kind>[^.;\t]+)"
)
_TRUE_NORTH = re.compile(r"(?:north|azimuths?) ref\w*(?: to)?[\s:=,;]+(?P<north>true|magnetic)")
_ONE_WAY = re.compile(r"\bowt|\b(one|1).?way")
_TWO_WAY = re.compile(r"\btwt|\b(two|2).?way")


def plain_notes(notes: Iterable[str]) -> list[str]:
    """In lower case, with single spaces between the words."""
    return [_SPACING.sub(" ", note[:_LONGEST_NOTE].lower()) for note in notes]


def _units_in(note: str, dimension: str) -> list[Unit]:
    units = (find_unit(word, dimension) for word in _WORD.findall(note))
    return [unit for unit in units if unit]


def noted_well(comments: list[str]) -> str:
    """The name of the well; empty if none is given."""
    for note in comments:
        if match := _well_named_in(note[:_LONGEST_NOTE]):
            first_cell = _END_OF_CELL.split(match["name"])[0]
            return " ".join(first_cell.split()).strip("\"' ")
    return ""


def _well_named_in(note: str) -> re.Match[str] | None:
    return _WELL_NOTE.search(note) or _WELL_TITLE.fullmatch(note) or _WELL_IN_CELLS.match(note)


def noted_depth_kind(titles: list[str]) -> str | None:
    """The kind in a note such as 'All depths are TVDSS', if the notes agree."""
    matches = filter(None, map(_DEPTHS_ARE.search, plain_notes(titles)))
    kinds = {depth_described(f"depth {match['kind']}") for match in matches} - {None, "depth"}
    return kinds.pop() if len(kinds) == 1 else None


def noted_north(comments: list[str]) -> str | None:
    """The north from which azimuths are measured, unless it is the grid's."""
    matches = filter(None, map(_TRUE_NORTH.search, plain_notes(comments)))
    return next((match["north"] for match in matches), None)


def noted_unit(comments: list[str], dimension: str) -> Unit | None:
    """The unit of "length" or "time" in notes such as 'Depth units: m', if they agree."""
    found: set[Unit] = set()
    for note in plain_notes(comments):
        is_about_all = _ALL_UNITS.match(note)
        is_about_units = "unit" in note or _GIVEN_IN.search(note)
        if is_about_all or (is_about_units and _SUBJECT_OF_UNIT[dimension].search(note)):
            found.update(_units_in(note, dimension))
    return found.pop() if len(found) == 1 else None


def noted_map_unit(comments: list[str]) -> Unit:
    """The unit in a note such as 'Unit in X and Y direction: m'."""
    for note in plain_notes(comments):
        if "unit" in note and (match := _MAP_COORDINATES.search(note)):
            about_map = note[match.start() :]  # The unit of depth may come first.
            units = _units_in(about_map, "length") or _units_in(note, "length")
            return units[0] if units else AS_IN_FILE
    return AS_IN_FILE


def noted_numbers(
    comments: list[str], subject: str, dimension: str, length_unit: Unit, decimal: DecimalMark
) -> list[float]:
    """In metres or m/s, the numbers in notes such as 'KB elevation: 25 (m)' or 'KB @ 82.0ft'.

    `subject` is a pattern in lower case. A number without a unit is in `length_unit`.
    """
    spaced_subject = subject.replace(" ", r"\ ")
    pattern = re.compile(rf"{_BEFORE_SUBJECT}(?:{spaced_subject})\b{_AFTER_SUBJECT}", re.VERBOSE)
    notes = [note[:_LONGEST_NOTE].lower().replace("_", " ") for note in comments]
    matches = filter(None, map(pattern.search, notes))
    values = (_stated_value(match, dimension, length_unit, decimal) for match in matches)
    return [value for value in values if value is not None]


def noted_number(
    comments: list[str], subject: str, dimension: str, length_unit: Unit, decimal: DecimalMark
) -> float | None:
    """The first of the `noted_numbers`."""
    return next(iter(noted_numbers(comments, subject, dimension, length_unit, decimal)), None)


def _stated_value(
    match: re.Match[str], dimension: str, length_unit: Unit, decimal: DecimalMark
) -> float | None:
    value = to_number(match["number"], decimal)
    if value is None:
        value = to_number(match["number"], "," if decimal == "." else ".")
    spellings = [match["unit"].replace("'", "ft"), *_UNIT_WORD.findall(match["between"])]
    units = [unit for spelling in spellings if (unit := find_unit(spelling, dimension))]
    after = match["after"] if find_unit(spellings[0], dimension) else match["unit"] + match["after"]
    is_geodetic = not units and match["number"] in _GEODETIC_YEARS
    if value is None or is_geodetic or _ABOVE_GROUND.match(after):
        return None
    if _BELOW_SEA.match(after) or "below" in match["between"]:
        value = -value
    return round(float((units[0] if units else length_unit).convert(value)), _DECIMALS)


def time_kind_in(texts: Iterable[str]) -> Literal["one-way", "two-way"] | None:
    """None if the texts speak of neither, or of both."""
    text = " ".join(plain_notes(texts))
    says_one_way = bool(_ONE_WAY.search(text))
    says_two_way = bool(_TWO_WAY.search(text))
    if says_one_way == says_two_way:
        return None
    return "one-way" if says_one_way else "two-way"
