"""What a cell holds: a number, a word, or one of the ways of writing "no value"."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask

DecimalMark = Literal[".", ","]

USUAL_NULLS = (-999.25, -999.0, -9999.0, -9999.25, -999.99, -9999.99, -99999.0, -999999.0)

_LONGEST_NUMBER = 64  # Characters. Longer cells are text, and are kept from the patterns.
_NEAR_NULL = 2  # Values within this of a null show whether a curve only passes through it.

_NUMBER = re.compile(
    r"""
    [-+]?
    (?: [0-9]+ (?:\.[0-9]*)? | \.[0-9]+ )  # 12, 12.5 or .5
    (?: [eEdD] [-+]? [0-9]+ )?             # Fortran writes the exponent with a D.
    """,
    re.VERBOSE,
)
# By decimal mark: numbers with their thousands grouped.
_GROUPED_NUMBER = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:[,\s'’]\d{3})+(?:\.\d*)?"),  # 1,200.5 or 1'200.5
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d*)?"),  # 1.200,5 or 1 200,5
}
_GROUPING_MARK = {".": re.compile(r"[^-\d.]"), ",": re.compile(r"[^-\d,]")}
_BLANK = re.compile(
    r"""
                                                # Nothing at all.
    | [-+]? (?: nan | inf | infinity | 1\.\#\w+ )  # 1.#INF and 1.#QNAN come from Windows.
    | \#? n/?a
    | \(? null \)?
    | none
    | undef (?:ined)?
    | [-–—*.?]+                                 # Dashes, or Fortran's stars for an overflow.
    | \# .+ [!?]                                # A spreadsheet's #DIV/0! or #NAME?
    """,
    re.IGNORECASE | re.VERBOSE,
)
_DIGITS = r"[-+−]?(?:\d[\d.,]*|[.,]\d+)(?:[ ’']\d{3}[\d.,]*)?"
_TAGGED = re.compile(  # Names such as 1S and 2M are not among them.
    rf"""
    (?P<number> {_DIGITS} )
    (?: \s* (?P<joined> m|km|cm|ms|msec|sec|(?i:ft|usft|ftus|feet|deg)|['′°º] )
      | (?: \s+ | (?<=[.,]\d) | (?<=[.,]\d\d) | (?<=[.,]\d{{3}}) | (?<=[.,]\d{{4}}) )
        (?P<apart> (?i:[mnsew]|ms|msec|sec|met(?:er|re)s?|degrees?|us[ ]ft) )
    )
    """,
    re.VERBOSE,
)
_DIRECTION_FIRST = re.compile(r"(?P<apart>[NSEW])\s?(?P<number>\d[\d,]*[.,]\d+)")  # S 6.10
_ANGLE = r"""
    (?P<degrees> \d{1,3} (?:[.,]\d+)? ) \s* (?:[°º]|deg)? [\s-]*
    (?: (?<!\d) (?P<minutes> [0-5]?\d (?:[.,]\d+)? ) \s* ['′’]? [\s-]*
        (?: (?<!\d) (?P<seconds> [0-5]?\d (?:[.,]\d+)? ) \s* (?:["″”]|'')? )?
    )?
"""
_BEARING = re.compile(  # S 10° 30' E
    rf"(?P<pole>[NS]) [\s-]* {_ANGLE} \s* (?P<side>[EW])", re.VERBOSE | re.IGNORECASE
)
_DEGREES_AND_MINUTES = re.compile(rf"(?=\d+\s*[°º]\s*\d) {_ANGLE}", re.VERBOSE)
_MINUTES_IN_DEGREE = 60


class Tagged(NamedTuple):
    """A number with its unit or its direction, as in 500 m or 6.10 S."""

    number: str
    tag: str


def to_tagged(cell: str) -> Tagged | None:
    cell = " ".join(cell[: 2 * _LONGEST_NUMBER].split())
    match = _TAGGED.fullmatch(cell) or _DIRECTION_FIRST.fullmatch(cell)
    if not match or not is_plain_number(match["number"]):
        return None
    return Tagged(match["number"], match["apart"] or match["joined"])


def to_angle(cell: str) -> float | None:
    """In degrees: a quadrant bearing such as S10.5E as an azimuth, or an angle such as 12°30'."""
    cell = " ".join(cell[: 2 * _LONGEST_NUMBER].split())
    bearing = _BEARING.fullmatch(cell)
    match = bearing or _DEGREES_AND_MINUTES.fullmatch(cell)
    if not match:
        return None
    parts = (match[part] or "0" for part in ("degrees", "minutes", "seconds"))
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in parts)
    angle = degrees + (minutes + seconds / _MINUTES_IN_DEGREE) / _MINUTES_IN_DEGREE
    if not bearing:
        return angle
    if angle > 90:
        return None
    from_north = angle if bearing["pole"] in "Nn" else 180 - angle
    return from_north if bearing["side"] in "Ee" else (360 - from_north) % 360


def to_number(cell: str, decimal: DecimalMark = ".") -> float | None:
    """NaN for the ways of writing "no value"; None for other text."""
    cell = cell.strip()
    if not cell.isascii():  # Full-width digits, hard spaces and the true minus sign.
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if len(cell) > _LONGEST_NUMBER:
        return None
    if _GROUPED_NUMBER[decimal].fullmatch(cell):
        cell = _GROUPING_MARK[decimal].sub("", cell)
    has_stray_point = decimal == "," and "." in cell
    with_point = cell.replace(decimal, ".")
    if not has_stray_point and _NUMBER.fullmatch(with_point):
        return float(with_point.lower().replace("d", "e"))
    return math.nan if is_blank(cell) else None


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or says "no value" in words or signs."""
    return bool(_BLANK.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Whether a cell is a number, plain or with a unit or a direction."""
    return is_plain_number(cell) or to_tagged(cell) is not None or to_angle(cell) is not None


def is_plain_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return _is_number_with(cell, ".") or _is_number_with(cell, ",")


def _is_number_with(cell: str, decimal: DecimalMark) -> bool:
    value = to_number(cell, decimal)
    return value is not None and not math.isnan(value)


def is_word(cell: str) -> bool:
    """Whether a cell is neither a number nor blank."""
    return not is_number(cell) and not is_blank(cell.strip())


def has_number(cells: Iterable[str]) -> bool:
    return any(map(is_number, cells))


def null_cells(values: Floats, nulls: Iterable[float] = USUAL_NULLS) -> Mask:
    """Where a null stands. An elevation that only passes through -999 is not one."""
    found = np.zeros(values.shape, bool)
    for null in nulls:
        equal = values == null
        count = np.count_nonzero(equal)
        if not count:
            continue
        # A curve that passes through the null has about as many values just either side of it.
        near = values[np.abs(values - null) <= _NEAR_NULL]
        just_below = np.count_nonzero(near < null)
        just_above = np.count_nonzero(near > null)
        if count > 2 * min(just_below, just_above):
            found |= equal
    return found
