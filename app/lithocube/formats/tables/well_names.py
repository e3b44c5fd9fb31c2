"""Whether two spellings name the same well."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

Parts = tuple[str, ...]

_PREFIXES = ("no", "uk", "gb", "nl", "dk", "well")
_LONGEST_NAME = 100  # The pattern for a field's name is slow on longer ones.

_DIGITS_OR_LETTERS = re.compile(r"\d+|[^\W\d_]+")
_WITH_FIELD = re.compile(
    r"""
    (?P<well> .* \d/\d .*? \d (?:[ ][A-Z]{1,2}\d?)? )  # 16/2-16, or with a sidetrack: 16/2-16 A
    (?P<field> (?:[ ][^\W\d_]{4,})+ )                  # Words of four letters or more.
    """,
    re.VERBOSE,
)
_ANOTHER_HOLE = re.compile(r"pilot|side|track|bypass|lateral|entry|deep|drill", re.IGNORECASE)


@dataclass(frozen=True)
class _Name:
    """A well's name, taken apart."""

    text: str
    prefix: str  # A country, or "well"; often empty.
    parts: Parts  # The rest.

    def may_share_country(self, other: "_Name") -> bool:
        return self.prefix == other.prefix or not self.prefix or not other.prefix

    def shortens_to(self, other: "_Name") -> bool:
        return other.parts in (_without_licence(self.parts), _without_field(self.text))


def match_well(name: str, candidates: Sequence[str]) -> str | None:
    """The one candidate that is this well; None if there is none, or more than one."""
    wanted = _parse(name)
    if not wanted.parts:
        return None
    if name in candidates:
        return name
    others = [_parse(candidate) for candidate in dict.fromkeys(candidates)]
    others = [other for other in others if other.parts and other.may_share_country(wanted)]
    matches = [other for other in others if other.parts == wanted.parts]
    if not matches:
        matches = [
            other for other in others if wanted.shortens_to(other) or other.shortens_to(wanted)
        ]
    return matches[0].text if len(matches) == 1 else None


def _parse(text: str) -> _Name:
    """Into runs of letters and of digits, so that 1/11 and 11/1 stay apart but F02 is F-2."""
    plain = unicodedata.normalize("NFKC", text).casefold()
    parts = tuple(run.lstrip("0") or "0" for run in _DIGITS_OR_LETTERS.findall(plain))
    if len(parts) > 1 and parts[0] in _PREFIXES:
        return _Name(text, parts[0], parts[1:])
    return _Name(text, "", parts)


def _without_licence(parts: Parts) -> Parts:
    """F-12 for 15/9-F-12: a platform's slot, as people write it within one field."""
    if len(parts) < 4:
        return ()
    quadrant, block, platform, slot = parts[:4]
    if quadrant.isdigit() and block.isdigit() and platform.isalpha() and slot.isdigit():
        return parts[2:]
    return ()


def _without_field(text: str) -> Parts:
    """16/2-16 for '16/2-16 Johan Sverdrup Appr'. A short word may name a sidetrack."""
    match = _WITH_FIELD.fullmatch(text[:_LONGEST_NAME].strip())
    if not match or _ANOTHER_HOLE.search(match["field"]):
        return ()
    return _parse(match["well"]).parts
