"""What a text header states of the samples: their format, their range and their null."""

import re
from typing import NamedTuple

from lithocube.base.values import Range
from lithocube.formats.segy.layout import IBM, IEEE
from lithocube.formats.segy.stated.cards import IS, NUMBER, Cards, number, phrases, quoted

_FLOAT_FORMAT = r"(?<!FROM )\b(IBM|IEEE)(?![A-Z])(?! TO )"
_ABOUT_SAMPLES = re.compile(r"FORMAT|FLOAT|SAMPLE|\bREAL|\bFP\b|\bDATA|32[ -]?BIT")
_ABOUT_HEADERS = re.compile(
    r"\bBYTES? ?:? ?\d|\d-\d|LINE|CO-?ORD|\b(?:C[DM]P|X|Y|XY|EASTING|NORTHING|HEADERS?)\b"
)
_VALUES = r"(?:DATA|AMPLITUDES?|AMP|VALUES?)(?: \(DATA\)| VALUES?)?"
_RANGES = (
    rf"\b{_VALUES} MIN\w*{IS}({NUMBER})\W+(?:{_VALUES} )?MAX\w*{IS}({NUMBER})",
    rf"\bMIN\w*(?: {_VALUES}){IS}({NUMBER})\W+MAX\w*(?: {_VALUES})?{IS}({NUMBER})",
    rf"\b{_VALUES} (?:RANGE|MIN ?/ ?MAX){IS}(?:FROM )?({NUMBER}) ?(?:TO|/|-|\.\.) ?({NUMBER})",
)
_NO_DATA = r"(?:NULLS?|UNDEF(?:INED)?|NO[ -]?DATA|MISSING|ABSENT|BLANK(?:ED)?|INVALID|DUMMY|ZNON)"
_SET_TO = r"(?:SET TO|FILLED WITH|FLAGGED (?:AS|WITH|BY)|MARKED (?:AS|WITH|BY)|CODED AS|HOLD)"
_WHOLE_NUMBER = rf"({NUMBER})(?![\d%]|[.,]\d| ?(?:%|- ?\d|TRACES|SAMPLES|LINES|MS\b|M\b))"
_NULLS = (
    # A count of MISSING SAMPLES or NULL TRACES is no null, so those need a verb.
    rf"\b(?:NULL|UNDEF(?:INED)?|NO[ -]?DATA|ZNON|(?:{_NO_DATA}|FILL|PAD(?:DING)?)(?: DATA| SAMPLE)?"
    rf" (?:VALUE|VAL|FLAG|CODE|INDICATOR|MARKER))\b{IS}(?:{_SET_TO} )?{_WHOLE_NUMBER}",
    rf"\b{_NO_DATA}(?: (?:VALUES|SAMPLES|DATA))?(?: ARE| IS| WERE)? {_SET_TO} {_WHOLE_NUMBER}",
    rf"\b(?:NULLS|{_NO_DATA} (?:VALUES|SAMPLES|DATA))(?: ARE |{IS}(?=-|9999)){_WHOLE_NUMBER}",
    rf"\bPADDED WITH {_WHOLE_NUMBER}",
    rf"(?<![\w.-])({NUMBER}) ?(?:=|IS|MEANS|MARKS|INDICATES|DENOTES) ?(?:THE )?{_NO_DATA}\b",
)
_REPLACED = re.compile(r" ?(?:(?:WAS|WERE) )?(?:REPLACED|REMOVED|INTERPOLATED)")


class Stated(NamedTuple):
    value: float
    quote: str


def stated_float_format(cards: Cards) -> int | None:
    """IBM or IEEE; None if it names neither, or both as a blank form does."""
    about_samples = [
        card for card in cards if _ABOUT_SAMPLES.search(card) and not _ABOUT_HEADERS.search(card)
    ]
    names = {found[1] for found in phrases(about_samples, _FLOAT_FORMAT)}
    if len(names) != 1:
        return None
    return IBM if "IBM" in names else IEEE


def stated_value_range(cards: Cards) -> Range | None:
    for pattern in _RANGES:
        for found in phrases(cards, pattern):
            return number(found[1]), number(found[2])
    return None


def stated_null(cards: Cards) -> Stated | None:
    """The last that it states, since a history ends with this file."""
    nulls = [
        Stated(number(found[1]), quoted(found))
        for card in cards
        for pattern in _NULLS
        for found in phrases([card], pattern)
        if not _REPLACED.match(card, found.end())
    ]
    return nulls[-1] if nulls else None
