"""What a curve of depth or time measures, by its name, unit and description."""

import re
from typing import Literal

from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.mnemonics import dimension_of, words_of
from lithocube.survey.placement import IndexKind

TimeKind = Literal["two-way", "one-way"]
Meaning = IndexKind | Literal["depth"]  # A plain "depth" is taken to be measured.

# These are matched against lower-case words with single spaces between them.
_MEASURED = re.compile(r"\b(measured depth|along hole|md|[mq]? ?mdepth|mdept)\b")
_VERTICAL = re.compile(r"\b(tvd\w*|sstvd|(true )?vertical depth|depth \w* ?vertical)\b")
_STARTS_AS_DEPTH = re.compile(r"(\d+ )?(tvd|(true )?vertical depth|depth|sub ?sea depth)\b")
_NOT_A_SAMPLE = re.compile(r"\b(water|thickness|investigation|error|shift|diff\w*|correction)\b")
_FROM_SEISMIC_DATUM = re.compile(r"\b((m?tvd ?|b)?srd|m?tvd ?sd|seismic (reference )?datum)\b")
_FROM_SEA_LEVEL = re.compile(r"\b((m?tvd)?(ss|b?msl)|sstvd|sub ?sea|sea ?level|m?bsl)\b")
_FROM_THE_RIG = re.compile(r"\b(b?r?kb|b?rt|df|kelly|rotary|(drill|derrick|rig) floor)\b")
_ONE_WAY = re.compile(r"\b(owt\w*|(one|1) ?way)\b")
_TWO_WAY = re.compile(r"\b(twt\w*|(two|2) ?way)\b")


def _plain(*texts: str) -> str:
    return " ".join(words_of(" ".join(texts))).lower()


def meaning_of(name: str, unit: str = "", description: str = "") -> Meaning | None:
    """None for a curve that is no depth or time."""
    dimension = dimension_of(unit)
    named = _named_meaning(name)
    is_named_for_time = bool(columns_named("time", [name])) or time_kind_of(name, description)
    if dimension == "time":
        return "time" if named or is_named_for_time else None
    if named is None and is_named_for_time and dimension is None:
        return "time"
    if named is None and dimension in ("length", None):
        named = _described_meaning(name) or _described_meaning(description)
    if named in (None, "md"):
        return named
    return _with_its_level(named, _plain(name, unit, description))


def _named_meaning(name: str) -> Meaning | None:
    words = _plain(name)
    if _FROM_SEISMIC_DATUM.search(words) and re.search("tvd|depth", words):
        return "tvdsrd"
    if columns_named("md", [name]) or _MEASURED.fullmatch(words):
        return "md"
    meanings: tuple[Meaning, ...] = ("depth", "tvdss", "tvd")
    return next((meaning for meaning in meanings if columns_named(meaning, [name])), None)


def _described_meaning(text: str) -> Meaning | None:
    words = _plain(text)
    if _NOT_A_SAMPLE.search(words):
        return None
    if words.startswith("measured depth"):
        return "md"
    if not _STARTS_AS_DEPTH.match(words):
        return None
    levels = (_VERTICAL, _FROM_SEA_LEVEL, _FROM_SEISMIC_DATUM)
    return "depth" if any(level.search(words) for level in levels) else None


def _with_its_level(named: Meaning, words: str) -> Meaning:
    """DEPT may be described as vertical, and TVD as below sea level."""
    if named == "tvdsrd" or _FROM_SEISMIC_DATUM.search(words):
        return "tvdsrd"
    if named == "tvdss":
        return named
    if named == "depth" and _MEASURED.search(words):
        return "md"
    # "Below KB, 25 m above sea level" is from the rig.
    if _FROM_SEA_LEVEL.search(words) and not _FROM_THE_RIG.search(words):
        return "tvdss"
    return "tvd" if _VERTICAL.search(words) else named


def time_kind_of(name: str, description: str) -> TimeKind | None:
    """None unless the name, or else the description, says one of the two."""
    for words in (_plain(name), _plain(description)):
        is_one_way = bool(_ONE_WAY.search(words))
        if is_one_way != bool(_TWO_WAY.search(words)):
            return "one-way" if is_one_way else "two-way"
    return None
