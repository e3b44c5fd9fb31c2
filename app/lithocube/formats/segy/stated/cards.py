"""Cutting a text header into cards, and finding the phrases that are about this very file."""

import re
from collections.abc import Iterator, Sequence

from lithocube.formats.segy.layout import CARD

Cards = Sequence[str]  # In upper case, with single spaces and without their numbers.

NUMBER = r"[-+]?(?:\d{1,3}(?:,\d{3})+(?!\d)(?:\.\d+)?|\d+\.?\d*|\.\d+)(?:E[-+]?\d{1,3})?"
IS = r"(?:[ :=~]|\.{2,}|- |\b(?:IS|ARE|OF|AT|IN)\b)*"  # What stands between a label and its value.
METRES = r"MET(?:RE|ER)S?|MTRS?|M"
FEET = r"FEET|FOOT|FT ?US|(?:US[ -]?)?(?:SURVEY )?(?:FEET|FOOT|FT)"
ENDS_UNIT = r"(?![A-Z0-9/*])"  # M/S is no length.

_CARD_NUMBER = re.compile(r"^C ?\d{1,2}(?!\d)[ :.]?|^C ")
_CARD_NUMBER_ANYWHERE = re.compile(r"(?<!\S)(?=C[ \d]\d )")
_FEWEST_NUMBERED_CARDS = 3
_CLAUSE_END = re.compile(r"[;|¦]|[,.] ")
_DENIED_BEFORE = re.compile(
    r"(?:\b(?:NOT|NO|NON|NEVER|WITHOUT|BEFORE|PRIOR TO|INSTEAD OF|RATHER THAN|TO BE|FOR LATER)"
    r"|N'T)[ -](?:[A-Z-]+ ){0,3}$"
)
_DENIED_AFTER = re.compile(
    r"[ :=(-]*(?:(?:WAS|IS|HAS) )?(?:NOT (?:YET |BEEN )*(?:APPLIED|DONE|USED|PERFORMED)|"
    r"(?:NO|NONE|N/A|PENDING)\b(?! \w))"
)
# Words that make a phrase about an earlier file, the acquisition or another kind of data.
_OTHER_SUBJECTS = re.compile(
    r"\b(?:INPUTS?|ORIGINAL(?:LY)?|PREVIOUS(?:LY)?|FORMERLY|ACQUI\w+|RECORDING|RECORDED|FIELD TAPE"
    r"|WATER|SEA ?(?:BED|FLOOR)|SOURCE|GUNS?|STREAMERS?|CABLE|RECEIVERS?|SHOTS?|GROUP|HOLE|TOW"
    r"|WELLS?|LOGS?|HORIZONS?|TARGET|WAVELET|DATUM|ELEVATIONS?|GATE|APERTURE|(?:VELOCITY|FREQUENCY)"
    r" MODEL|MUTE|TAPER|SWEEP|ANALYSIS|SEE)\b"
)
_THIS_FILE = re.compile(r"\b(?:OUTPUT|FINAL|THIS|NOW|DELIVERED|EXPORTED)\b")


def cards_of(text: str) -> Cards:
    """`text` is in lines of 80 columns, as `decode_text` gives it."""
    lines = text.upper().split("\n")
    recut = _CARD_NUMBER_ANYWHERE.split("".join(line.ljust(CARD) for line in lines))
    numbered = sum(bool(_CARD_NUMBER.match(line)) for line in lines)
    if len(recut) > max(2 * numbered, _FEWEST_NUMBERED_CARDS):  # Its cards are not 80 wide.
        lines = recut
    bodies = (_CARD_NUMBER.sub("", line, count=1) for line in lines)
    return [" ".join(body.replace("_", " ").split()) for body in bodies]


def phrases(cards: Cards, pattern: str) -> Iterator[re.Match[str]]:
    """Each match, in order, that is neither denied nor about something else."""
    for card in cards:
        for found in re.finditer(pattern, card):
            if is_about_this_file(found):
                yield found


def is_about_this_file(found: re.Match[str]) -> bool:
    card = found.string
    before = _CLAUSE_END.split(card[: found.start()])[-1]
    if _DENIED_BEFORE.search(before) or _DENIED_AFTER.match(card, found.end()):
        return False
    # A number ends a subject, as in WATER DEPTH 95 M SAMPLE INTERVAL 4 MS.
    subject = re.split(r"\d [A-Z]", before)[-1]
    since_this_file = _THIS_FILE.split(subject)[-1]
    return not _OTHER_SUBJECTS.search(since_this_file)


def number(text: str) -> float:
    """The value of what `NUMBER` matched."""
    return float(text.replace(",", ""))


def quoted(found: re.Match[str]) -> str:
    return f"'{found[0].strip(' :=,')}'"
