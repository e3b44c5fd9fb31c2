"""What the words in a horizon's header, headings or file name say of its units and conventions."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeVar

from lithocube.formats.tables.notes import time_kind_in
from lithocube.rockphysics.units import METRES_PER_FOOT, Unit, find_unit
from lithocube.survey.horizon import HorizonDatum

Positive = Literal["down", "up"]
Meaning = TypeVar("Meaning")

_LONGEST_NOTE = 300
_SAME_FOOT = 1e-5

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_SPACING = re.compile(r"[\s_]+")
# The patterns below are for text that `_plain` has put in lower case.
_ABOUT_SOMETHING_ELSE = re.compile(
    r"""
    \d:\d\d | \bdate\b | \b(creation|export|run|elapsed)\ time | time\ ?(stamp|zone)
    | migrat                                  # A volume's processing says nothing of its axis.
    | \b(datum|kb|srd|reference)\b.*\d        # The height of a datum, or its code.
    | (elevation|height|water\ depth) [\ :=]* -?\d
    | interval | increment | spacing | \bstep | velocity
    """,
    re.VERBOSE,
)
_MAP_AXES = re.compile(r"\bx ?(,|/|&|and)? ?y\b")
_ALL_AXES = re.compile(r"\bxy ?(,|/|&|and)? ?z\b")
_END_OF_PART = re.compile(r"[,;]")
_END_OF_CLAUSE = re.compile(r"[,;]|(?=\b(?:xy|z|horizontal|vertical|depth) units?\b)")
_ABOUT_THE_MAP = re.compile(r"\b(xy|horizontal|coordinates?|map units?|eastings?)\b")
_ABOUT_Z = re.compile(
    r"\b(z|vertical|depths?|md|tvd\w*|subsea|elev\w*|heights?|times?|twtt?|owt)\b"
)
_NAMES_Z = re.compile(r"\b(z|vertical)\b")
_NAMES_DOMAIN = re.compile(r"domain|type")
_WORD_NOT_AFTER_NUMBER = re.compile(r"(?<![\w'’])(?<!\d )[a-z]+\b(?!/)")
_LONE_UNIT = re.compile(
    r"(?:[(\[:=>]|\b(?:in|is|units?|depth|tvd\w*|elevation|time|twt|owt)\b) ?([msf])\b"
)
_US_FOOT = re.compile(r"\b(ft ?us|us ?ft|usfeet|ussft)\b")

_TIME = re.compile(r"\b(times?|twtt?|owt)\b")
_DEPTH = re.compile(r"\b(depths?|tvd|m?tvd ?(ss|b?msl|srd|sd)|ss ?tvd|sub ?sea)\b")
_HEIGHT = re.compile(r"\b(elev|elevations?|heights?|altitude|m?amsl|m?asl)\b|above (mean )?sea")
_SEA_LEVEL = re.compile(r"\b(m?tvd ?(ss|b?msl)|ss ?tvd|depth ?ss|sub.?sea|b?msl|sea.?level)\b")
_SEISMIC_DATUM = re.compile(r"\b(tvd ?(srd|sd)|srd|seismic (reference )?datum)\b")


class Conventions(NamedTuple):
    """How a horizon's numbers are meant. Each is named as in the project file; None is unknown."""

    domain: str | None = None
    depth_unit: str | None = None
    time_unit: str | None = None
    time_kind: str | None = None
    depth_kind: HorizonDatum | None = None
    positive: Positive | None = None
    xy_unit: str | None = None

    def over(self, weaker: "Conventions") -> "Conventions":
        """These, with what they leave unknown taken from `weaker`."""
        known = {name: value for name, value in self._asdict().items() if value is not None}
        return weaker._replace(**known)


def map_unit_name(unit: Unit) -> str:
    """Volumes know only one foot, and a map must lie where they do."""
    is_foot = abs(unit.times / unit.per / METRES_PER_FOOT - 1) < _SAME_FOOT
    return "ft" if is_foot else unit.name


def conventions_of_units(map_spelling: str, z_spelling: str) -> Conventions:
    """From a format's own fields for its units. One that is not known says nothing."""
    map_unit = find_unit(_plain(map_spelling), "length")
    stated = Conventions(xy_unit=map_unit_name(map_unit) if map_unit else None)
    if unit := find_unit(z_spelling, "time"):
        return stated._replace(domain="time", time_unit=unit.name)
    if unit := find_unit(_plain(z_spelling), "length"):
        return stated._replace(domain="depth", depth_unit=unit.name)
    return stated


def conventions_in_name(name: str) -> Conventions:
    """From a heading or a file's name, all of which is about z."""
    text = _plain(name)
    found = _conventions([text])._replace(domain=_domain([text]))
    last_word = text.split()[-1:]
    if found.domain is None and last_word == ["ms"]:
        return found._replace(domain="time", time_unit="ms")
    return found


def conventions_in_notes(notes: list[str]) -> Conventions:
    """From comments. Its domain is one that they state, not one that they only mention."""
    texts = _relevant(notes)
    found = _conventions(texts)._replace(time_kind=time_kind_in(notes))
    z_units = _conventions([text for text in texts if _NAMES_Z.search(text)])
    mentioned = domain_mentioned(texts)
    has_its_unit = found.time_unit if mentioned == "time" else found.depth_unit
    domain = (
        _domain([text for text in texts if _NAMES_DOMAIN.search(text)])
        or ("time" if z_units.time_unit else None)
        or ("depth" if z_units.depth_unit else None)
        or (mentioned if has_its_unit else None)
    )
    return found._replace(domain=domain)


def domain_mentioned(notes: Iterable[str]) -> str | None:
    """A project's 'Unit in depth' stands above its time horizons too, so it does not count."""
    return _domain([text for text in _relevant(notes) if "unit" not in text])


def _plain(text: str) -> str:
    spaced = _SPACING.sub(" ", _CAMEL_HUMP.sub(" ", text[:_LONGEST_NOTE]))
    return _MAP_AXES.sub("xy", _US_FOOT.sub("ft", spaced.lower()))


def _relevant(notes: Iterable[str]) -> list[str]:
    """Each note, less its parts that are about something other than the surface."""
    texts = []
    for note in notes:
        parts = _END_OF_PART.split(_plain(note))
        texts.append(",".join(part for part in parts if not _ABOUT_SOMETHING_ELSE.search(part)))
    return texts


def _conventions(texts: list[str]) -> Conventions:
    """All but the domain."""
    clauses = [clause for text in texts for clause in _clauses(text)]
    about_z = [clause for clause in clauses if _ABOUT_Z.search(clause)]
    about_map = [clause for clause in clauses if _gives_map_unit(clause)]
    whole = " ; ".join(texts).replace("elevation depth", "elevation")  # As Petrel names it.
    is_height = bool(_HEIGHT.search(whole))
    return Conventions(
        depth_unit=_only(unit.name for unit in _units(about_z, "length")),
        time_unit=_only(unit.name for unit in _units(about_z, "time")),
        time_kind=time_kind_in(texts),
        depth_kind=_datum(whole, is_height),
        positive="up" if is_height and not _DEPTH.search(whole) else None,
        xy_unit=_only(map(map_unit_name, _units(about_map, "length"))),
    )


def _clauses(text: str) -> list[str]:
    """A note that speaks of both the map and z is cut, so that each keeps its own unit."""
    is_about_both = _ABOUT_THE_MAP.search(text) and _ABOUT_Z.search(text)
    if is_about_both and not _ALL_AXES.search(text):
        return _END_OF_CLAUSE.split(text)
    return [text]


def _gives_map_unit(clause: str) -> bool:
    """In "X Y Depth (ft)" the unit is the depth's alone."""
    is_shared = "unit" in clause and _ALL_AXES.search(clause)
    return bool(_ABOUT_THE_MAP.search(clause) and (is_shared or not _ABOUT_Z.search(clause)))


def _units(clauses: list[str], dimension: str) -> list[Unit]:
    words = [word for clause in clauses for word in _WORD_NOT_AFTER_NUMBER.findall(clause)]
    # A lone letter may name a well or a sand, as in "Top M depth".
    letters = {letter for clause in clauses for letter in _LONE_UNIT.findall(clause)}
    units = (find_unit(word, dimension) for word in words if len(word) > 1 or word in letters)
    return [unit for unit in units if unit]


def _datum(text: str, is_height: bool) -> HorizonDatum | None:
    if _SEISMIC_DATUM.search(text):
        return None if _SEA_LEVEL.search(text) else "tvdsrd"
    return "tvdss" if is_height or _SEA_LEVEL.search(text) else None


def _domain(texts: list[str]) -> str | None:
    """None if they speak of neither, or of both. Petrel's 'Elevation time' is a time."""
    text = " ; ".join(texts)
    says_time = bool(_TIME.search(text) or time_kind_in(texts))
    says_depth = bool(_DEPTH.search(text))
    if says_time:
        return None if says_depth else "time"
    return "depth" if says_depth or _HEIGHT.search(text) else None


def _only(meanings: Iterable[Meaning]) -> Meaning | None:
    """The one on which they all agree."""
    distinct = set(meanings)
    return distinct.pop() if len(distinct) == 1 else None
