"""What the names of a table's columns mean."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

import msgspec

from lithocube.base.bundled import load_resource
from lithocube.formats.text.mnemonics import dimension_of, unit_in, words_of
from lithocube.rockphysics.units import Unit, find_unit

DEPTH_ROLES = ("md", "tvd", "tvdss", "tvdsrd", "depth")
# The roles of columns of numbers.
MEASURES = (
    *DEPTH_ROLES,
    *("time", "inclination", "azimuth", "x", "y", "east", "north", "inline", "crossline"),
)

_LONGEST_NAME = 200
_LONGEST_WORD = 24  # Such as seismicreferencedatum.
_ANGLE_UNITS = ("DEG", "DEGS", "DEGREE", "DEGREES", "DEGA", "RAD", "RADIANS")
_NORTH_SOUTH = re.compile(r"(OFFSET|LOCAL|DELTA|REL)?NS")  # The S of N/S is not seconds.
_UNIT_AND_LEVEL = re.compile(  # mMD, ftKB, mTVDSS
    r"(?P<unit>M|FT|USFT)(?P<rest>(MD|TVD|AH)?(B?R?KB|B?RT|B?DF|SS|[AB]?MSL|B?SRD)?)"
)
_POSSESSIVE = re.compile(r"['’]s\b", re.IGNORECASE)  # Driller's
_US_FEET = re.compile(r"\bUS (SURVEY )?(FT|FEET|FOOT)\b|\b(FT|FEET) US\b")


class _Vocabulary(msgspec.Struct, frozen=True):
    """The contents of resources/columns.json."""

    roles: dict[str, list[str]]  # Patterns for a whole name. The best comes first.
    depth_words: dict[str, str]  # By meaning: a pattern for the words that describe a depth.


@cache
def _vocabulary() -> _Vocabulary:
    return load_resource("columns", _Vocabulary)


@cache
def _depth_word() -> re.Pattern[str]:
    """Its groups are named by their meaning."""
    words = _vocabulary().depth_words
    return re.compile("|".join(f"(?P<{meaning}>{words[meaning]})" for meaning in words))


def columns_named(role: str, names: Sequence[str]) -> list[int]:
    """The positions of the names that can mean a column's role, best first."""
    keys = [_column_key(name) for name in names]
    positions = []
    for pattern in _vocabulary().roles[role]:
        positions += [at for at, key in enumerate(keys) if re.fullmatch(pattern, key)]
    if role in DEPTH_ROLES:
        positions += [at for at, name in enumerate(names) if depth_described(name) == role]
    return list(dict.fromkeys(positions))


@lru_cache(maxsize=4096)
def roles_of(name: str) -> frozenset[str]:
    return frozenset(role for role in _vocabulary().roles if columns_named(role, [name]))


def heading_unit(name: str, unit: str, dimension: str) -> Unit | None:
    """The unit below or in a name, also among other words, as in 'Depth (ft below KB)'."""
    if found := unit_in(name, unit, dimension):
        return found
    words = _words(unit) if unit else _words(name)
    if "/" in (unit or name) and dimension == "time":  # As in m/s, and N/S.
        return None
    units = {find_unit(word, dimension) for word in words if len(words) > 1} - {None}
    return units.pop() if len(units) == 1 else None


def _words(name: str) -> list[str]:
    """With a unit parted from what is joined to it."""
    text = " ".join(words_of(_POSSESSIVE.sub("", name[:_LONGEST_NAME])))
    words: list[str] = []
    for word in _US_FEET.sub("USFT", text).split():
        joined = _UNIT_AND_LEVEL.fullmatch(word)
        words += [joined["unit"], joined["rest"]] if joined and joined["rest"] else [word]
    return words


def _is_unit(word: str) -> bool:
    return word in _ANGLE_UNITS or dimension_of(word) is not None


@lru_cache(maxsize=4096)
def _column_key(name: str) -> str:
    """The name as the patterns expect it: in lower case, without punctuation or a unit."""
    words = _words(name)
    while len(words) > 1 and _is_unit(words[-1]) and not _NORTH_SOUTH.fullmatch("".join(words)):
        words.pop()
        if len(words) > 1 and words[-1] == "IN":  # MD in feet
            words.pop()
    return "".join(words).lower()


@lru_cache(maxsize=4096)
def depth_described(name: str) -> str | None:
    """The role among DEPTH_ROLES that the words describe, in whatever order they stand."""
    meanings = _depth_meanings(name)
    if meanings.isdisjoint({"md", "tvd", "subsea", "height", "depth"}):
        return None
    is_from_sea = not meanings.isdisjoint({"sea", "subsea"})
    is_vertical = not meanings.isdisjoint({"tvd", "vertical", "height"})
    levels = is_from_sea + ("seismic" in meanings) + ("well" in meanings)
    if levels > 1:
        return None
    if "md" in meanings or ("along" in meanings and not is_vertical):
        # Along the hole, but from another level, is none of ours.
        return None if is_vertical or is_from_sea or "seismic" in meanings else "md"
    if "height" in meanings and not meanings.isdisjoint({"well", "seismic"}):
        return None  # The elevation of the datum itself.
    if "seismic" in meanings:
        return "tvdsrd"
    if is_from_sea or "height" in meanings:
        return "tvdss"
    return "tvd" if is_vertical else "depth"


def _depth_meanings(name: str) -> set[str]:
    """Nothing if any word is unknown, since it may change the meaning, as 'base' does."""
    text = "".join(word for word in _words(name) if not find_unit(word, "length")).lower()
    return _meanings_in(text) or set()


@lru_cache(maxsize=4096)
def _meanings_in(text: str) -> set[str] | None:
    """The words run together, so each way of parting them is tried."""
    if not text:
        return set()
    for length in range(min(len(text), _LONGEST_WORD), 0, -1):
        word = _depth_word().fullmatch(text[:length])
        if word and (rest := _meanings_in(text[length:])) is not None:
            return rest | {str(word.lastgroup)}
    return None
