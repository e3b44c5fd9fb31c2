"""Whether two spellings name the same well."""

import re
import unicodedata
from collections.abc import Sequence

_PREFIXES = ("no", "uk", "gb", "nl", "dk", "well")


def _parts(name: str) -> tuple[str, ...]:
    """Runs of letters and of digits, so that 1/11 and 11/1 stay apart but F02 is F-2."""
    runs = re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", name).casefold())
    return tuple(run.lstrip("0") or "0" for run in runs)


def _prefix_and_rest(name: str) -> tuple[str, tuple[str, ...]]:
    parts = _parts(name)
    return (parts[0], parts[1:]) if len(parts) > 1 and parts[0] in _PREFIXES else ("", parts)


def _without_licence(parts: tuple[str, ...]) -> tuple[str, ...]:
    """F-12 for 15/9-F-12: a platform's slot, as people write it within one field."""
    slot = len(parts) >= 4 and parts[0].isdigit() and parts[1].isdigit() and parts[2].isalpha()
    return parts[2:] if slot and parts[3].isdigit() else ()


def _without_field(name: str) -> tuple[str, ...]:
    """16/2-16 for '16/2-16 Johan Sverdrup Appr'. A short word may name a sidetrack."""
    match = re.fullmatch(
        r"(.*\d/\d.*?\d(?: [A-Z]{1,2}\d?)?)((?: [^\W\d_]{4,})+)", name[:100].strip()
    )
    other_hole = match and re.search(
        r"(?i)pilot|side|track|bypass|lateral|entry|deep|drill", match[2]
    )
    return _prefix_and_rest(match[1])[1] if match and not other_hole else ()


def match_well(name: str, candidates: Sequence[str]) -> str | None:
    """The one candidate that is this well; None if there is none, or more than one."""
    prefix, parts = _prefix_and_rest(name)
    if not parts:
        return None
    if name in candidates:
        return name
    others = {}
    for candidate in candidates:
        other_prefix, other = _prefix_and_rest(candidate)
        if other and (prefix == other_prefix or not (prefix and other_prefix)):
            others[candidate] = other
    exact = [candidate for candidate, other in others.items() if other == parts]
    shortened = (_without_licence(parts), _without_field(name))
    close = exact or [
        candidate
        for candidate, other in others.items()
        if other in shortened or parts in (_without_licence(other), _without_field(candidate))
    ]
    return close[0] if len(close) == 1 else None
