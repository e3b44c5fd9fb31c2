"""The levels from which a table's times and depths are measured, as its titles state them."""

import re
from typing import Literal, NamedTuple

from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.tables.notes import noted_number, plain_notes
from lithocube.formats.text.cells import DecimalMark
from lithocube.rockphysics.units import Unit
from lithocube.survey.frame import HIGHEST_DATUM, LOWEST_DATUM, SEA_LEVEL

TimeZero = Literal[
    "the seismic datum", "sea level", "the well's datum", "the ground", "the sea bed"
]

_WELL = r"r?kb|kelly bushing|kelly|rt|rotary table|df|(?:drill|rig|derrick) floor|well datum"
_GROUND = r"gl|ground level|ground"
_SEA = r"m?sl|(?:mean )?sea level"
_SEISMIC = r"srd|seismic (?:ref\w*\.? )?datum|(?:final|processing|reference) datum|datum plane"
_TIME_DATUM = r"(?:times?|twt|owt) (?:datum|zero|reference)"
_TIME_ZEROS: dict[TimeZero, str] = {
    "the seismic datum": _SEISMIC,
    "sea level": _SEA,
    "the well's datum": _WELL,
    "the ground": _GROUND,
    "the sea bed": r"sea ?bed|sea ?floor|mud ?line",
}
# From a time to its level, as in "times are measured from the", with no word of depth between.
_TIMES_FROM = (
    r"\b(?:times?|twt|owt)\b(?:(?!depth|tvd|md\b)[^.;\t]){0,40}?"
    r"\b(?:from|below|to|wrt|datum|reference|ref|zero)\b[\s:=.,;]*(?:is |at |the )*"
)
_AT_SEA_LEVEL = re.compile(rf"\b(?:{_SEISMIC})(?: elevation| is| at|[\s:=,;(])+(?:{_SEA})\b")
_REPLACEMENT_VELOCITY = r"(?:replacement|correction(?:al)?|datum|elevation) vel\w*|vrepl?"


class Levels(NamedTuple):
    """Heights in metres above sea level. None is not stated."""

    seismic_datum: float | None = None
    time_datum: float | None = None  # Where time is zero, if that is not the seismic datum.
    velocity: float | None = None  # In m/s: the replacement velocity between the two.
    time_zero: TimeZero = "the seismic datum"

    @property
    def lacks_time_datum(self) -> bool:
        return self.time_zero != "the seismic datum" and self.time_datum is None


def noted_well_datum(mapped: MappedTable, unit: Unit, also: str = "") -> float | None:
    """`also` is a pattern for further names that the datum may have in this kind of table."""
    subject = f"{_WELL}|kbe|ekb|{also}" if also else f"{_WELL}|kbe|ekb"
    datum = _noted_height(mapped, subject, unit)
    ground = _noted_height(mapped, _GROUND, unit)
    is_above_ground = datum is not None and ground is not None and datum < ground / 2
    return None if is_above_ground else datum  # That is only the height of the rig.


def noted_levels(mapped: MappedTable, unit: Unit) -> Levels:
    """`unit` is that of heights which have none of their own."""
    comments = mapped.table.comments
    seismic_datum = _noted_height(mapped, f"{_SEISMIC}|datum", unit)
    if seismic_datum is None and any(map(_AT_SEA_LEVEL.search, plain_notes(comments))):
        seismic_datum = SEA_LEVEL
    if "time" not in mapped.columns:
        return Levels(seismic_datum)
    velocity = noted_number(comments, _REPLACEMENT_VELOCITY, "velocity", unit, _decimal(mapped))
    zero = _time_zero(mapped)
    heights: dict[TimeZero, float | None] = {
        "sea level": SEA_LEVEL,
        "the well's datum": noted_well_datum(mapped, unit),
        "the ground": _noted_height(mapped, _GROUND, unit),
    }
    time_datum = _noted_height(mapped, _TIME_DATUM, unit)
    if time_datum is None:
        time_datum = heights.get(zero)
    levels = Levels(seismic_datum, time_datum, velocity, zero)
    _warn_of_other_zero(levels, mapped)
    return levels


def _decimal(mapped: MappedTable) -> DecimalMark:
    return mapped.table.options.decimal or "."


def _noted_height(mapped: MappedTable, subject: str, unit: Unit) -> float | None:
    height = noted_number(mapped.table.comments, subject, "length", unit, _decimal(mapped))
    return height if height is not None and LOWEST_DATUM <= height <= HIGHEST_DATUM else None


def _time_zero(mapped: MappedTable) -> TimeZero:
    """What the time column's name says; else the titles, of which the header is not one."""
    (heading,) = plain_notes([mapped.name("time")])
    for zero, level in _TIME_ZEROS.items():
        if re.search(rf"(\b|twt|owt)(?:{level})\b", heading):
            return zero
    titles = plain_notes(mapped.table.titles)
    for zero, level in _TIME_ZEROS.items():
        if any(re.search(rf"{_TIMES_FROM}(?:{level})\b", title) for title in titles):
            return zero
    return "the seismic datum"


def _warn_of_other_zero(levels: Levels, mapped: MappedTable) -> None:
    if levels.lacks_time_datum:
        mapped.findings.warn(
            f"The times are measured from {levels.time_zero}, whose height is not stated, "
            "and must be moved to the seismic datum."
        )
    elif levels.time_datum not in (None, levels.seismic_datum or SEA_LEVEL):
        mapped.findings.warn(
            f"The times are measured from {levels.time_datum:g} m above sea level, "
            "and must be moved to the seismic datum if that differs."
        )
