"""What the comments and titles above a table state."""

import re
from collections.abc import Iterable
from typing import Literal

from lithocube.formats.text.cells import to_number
from lithocube.rockphysics.units import AS_IN_FILE, Unit, find_unit

_LONGEST_NOTE = 200

_WELL_NOTE = re.compile(r"well(?:[ _]?name)?\s*[:=]\s*(?P<name>.+)", re.IGNORECASE)  # WELL: A-1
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
_END_OF_CELL = re.compile(r"[\t;]")
_SPACING = re.compile(r"[\s_]+")

# The patterns below are for notes that `_plain` has put in lower case.
_WORD = re.compile(r"[a-z]+")
_SUBJECT_OF_UNIT = {
    "length": re.compile(r"\b(depths?|md|tvd|z)\b"),
    "time": re.compile(r"\b(times?|twt|owt|z)\b"),
}
_MAP_COORDINATES = re.compile(r"\b(xy|x and y)\b")
_STATED_NUMBER = re.compile(  # kb elevation: 25.0 (m)
    r"""
    (?P<subject> [^:=]+ ) [:=] \s*
    (?P<number> -?\d[\d.,]* ) \s*
    [(\[]? (?P<unit> [A-Za-z]* )
    """,
    re.VERBOSE,
)
_ONE_WAY = re.compile(r"\bowt|\b(one|1).?way")
_TWO_WAY = re.compile(r"\btwt|\b(two|2).?way")
_TIME = re.compile(r"\b(time|twtt?|owt)\b")
_DEPTH = re.compile(r"\b(depth|tvd|tvdss)\b")


def _plain(notes: Iterable[str]) -> list[str]:
    """In lower case, with single spaces between the words."""
    return [_SPACING.sub(" ", note[:_LONGEST_NOTE].lower()) for note in notes]


def _units_in(note: str, dimension: str) -> list[Unit]:
    units = (find_unit(word, dimension) for word in _WORD.findall(note))
    return [unit for unit in units if unit]


def noted_well(comments: list[str]) -> str:
    """The name of the well; empty if none is given."""
    for note in comments:
        if match := _WELL_NOTE.fullmatch(note) or _WELL_TITLE.fullmatch(note):
            first_cell = _END_OF_CELL.split(match["name"])[0]
            return " ".join(first_cell.split()).strip("\"' ")
    return ""


def noted_unit(comments: list[str], dimension: str) -> Unit | None:
    """The unit of "length" or "time" in notes such as 'Depth units: m', if they agree."""
    found: set[Unit] = set()
    for note in _plain(comments):
        if "unit" in note and _SUBJECT_OF_UNIT[dimension].search(note):
            found.update(_units_in(note, dimension))
    return found.pop() if len(found) == 1 else None


def noted_map_unit(comments: list[str]) -> Unit:
    """The unit in a note such as 'Unit in X and Y direction: m'."""
    for note in _plain(comments):
        if "unit" in note and _MAP_COORDINATES.search(note):
            units = _units_in(note, "length")
            return units[0] if units else AS_IN_FILE
    return AS_IN_FILE


def noted_length(comments: list[str], subject: re.Pattern[str], default_unit: Unit) -> float | None:
    """In metres, the number in a note such as 'WELL HEAD X-COORDINATE: 435050.21 (m)'."""
    for note in _plain(comments):
        match = _STATED_NUMBER.match(note)
        if not match or not subject.fullmatch(match["subject"].strip()):
            continue
        digits = match["number"].rstrip(".,")
        value = to_number(digits, decimal="." if "." in digits else ",")
        if value is not None:
            unit = find_unit(match["unit"], "length") or default_unit
            return float(unit.convert(value))
    return None


def time_kind_in(texts: Iterable[str]) -> Literal["one-way", "two-way"] | None:
    """None if the texts speak of neither, or of both."""
    text = " ".join(_plain(texts))
    says_one_way = bool(_ONE_WAY.search(text))
    says_two_way = bool(_TWO_WAY.search(text))
    if says_one_way == says_two_way:
        return None
    return "one-way" if says_one_way else "two-way"


def domain_in(texts: Iterable[str]) -> Literal["time", "depth"] | None:
    """None if the texts speak of neither, or of both."""
    text = " ".join(_plain(texts))
    says_time = bool(_TIME.search(text))
    says_depth = bool(_DEPTH.search(text))
    if says_time == says_depth:
        return None
    return "time" if says_time else "depth"
