"""Whether a volume is in time or in depth, and in which unit of depth."""

import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.formats.segy.choices import Choice
from lithocube.formats.segy.stated.axis import LengthUnit, Quantity, StatedAxis, Word, processes
from lithocube.survey.grid import Domain

# The weight of each kind of phrase. Programs write "time" and "ms" over depth cubes from habit,
# and never the reverse, so some count for less when they say time.
_DECLARED = {"depth": 4, "time": 4}
_LAST_PROCESS = {"depth": 3, "time": 3}
_TRUE_STEP = {"depth": 4, "time": 2}
_TRUE_START = {"depth": 3, "time": 2}
_EXTENT = {"depth": 3, "time": 1}
_UNIT = {"depth": 2, "time": 1}
_OTHER_STEP = {"depth": 1, "time": 1}
_TELLING = 2
_STRONG = 3
_OUTWEIGHS_NAME = 4

_OWN_CARD = re.compile(r"^C[ \d]\d Domain: (time|depth)\. \d+ samples at ", re.MULTILINE)
_WITHIN_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")
_NAMES_TIME = re.compile(r"\b(TWT|TIME(?! (LAPSE|MIG)))\b")
_NAMES_DEPTH = re.compile(r"\b(TVDSS|TVD|DEPTH(?! MIG))\b")


class HeaderAxis(NamedTuple):
    """What the binary and trace headers could mean, against which the text is checked."""

    steps: list[float]
    starts: list[float]


class _Vote(NamedTuple):
    weight: int
    domain: Domain
    quote: str


def split_camel_case(name: str) -> str:
    return _WITHIN_CAMEL_CASE.sub(" ", name)


def is_among(value: float, others: Iterable[float]) -> bool:
    return any(math.isclose(value, other, rel_tol=1e-6, abs_tol=1e-9) for other in others)


def choose_domain(path: str, text: str, stated: StatedAxis, axis: HeaderAxis) -> Choice[Domain]:
    if own_card := _OWN_CARD.search(text):
        domain: Domain = "depth" if own_card[1] == "depth" else "time"
        return Choice(domain, "Lithocube wrote it, and its text header says so.")
    votes = sorted(_votes(stated, axis), reverse=True)
    depth = _total(votes, "depth")
    time = _total(votes, "time")

    named = domain_in_name(path)
    if named == "depth" or (named == "time" and depth - time < _OUTWEIGHS_NAME):
        against = _total(votes, _other(named)) - _total(votes, named)
        if against <= -_STRONG:
            return Choice(
                named, f"Its name says {named}, and its text header {_best(votes, named)}."
            )
        warning = _doubt(named, "its name says", votes) if against >= _TELLING else ""
        return Choice(named, f"The file's name says {named}.", warning, is_firm=False)
    if max(depth, time) < _TELLING or depth == time < _STRONG:
        return _time_by_default(stated)
    if depth == time:
        raise LithocubeError(
            f"Its text header says both {_best(votes, 'time')} and {_best(votes, 'depth')}.",
            "Set its domain to time or depth.",
        )
    domain = "depth" if depth > time else "time"
    reason = f"The text header says {_best(votes, domain)}."
    warning = ""
    if named:
        warning = f"It is read as depth though its name says time. {reason}"
    elif abs(depth - time) < _TELLING:
        warning = _doubt(domain, f"it says {_best(votes, domain)}", votes)
    return Choice(domain, reason, warning, is_firm=abs(depth - time) >= _STRONG)


def domain_in_name(path: str) -> Domain | None:
    words = " ".join(re.findall(r"[A-Z]+", split_camel_case(Path(path).stem).upper()))
    if conversions := processes([words]):
        return conversions[-1].domain
    if _NAMES_TIME.search(words):
        return "time"
    return "depth" if _NAMES_DEPTH.search(words) else None


def _votes(stated: StatedAxis, axis: HeaderAxis) -> Iterator[_Vote]:
    """At most one for each domain from each kind of phrase, however often it is repeated."""
    true_steps = [step for step in stated.steps if is_among(step.value, axis.steps)]
    true_starts = [first for first in stated.firsts if is_among(first.value, axis.starts)]
    for weights, phrases in (
        (_DECLARED, stated.declared[-1:]),
        (_LAST_PROCESS, stated.processes[-1:]),
        (_TRUE_STEP, true_steps),
        (_TRUE_START if any(axis.starts) else _UNIT, true_starts[-1:]),  # Anything may start at 0.
        (_EXTENT, stated.extents),
        (_UNIT, stated.units),
        (_OTHER_STEP, [] if true_steps else stated.steps[-1:]),
    ):
        quotes = {phrase.domain: phrase.quote for phrase in phrases}
        for domain, quote in quotes.items():
            if domain is not None:
                yield _Vote(weights[domain], domain, quote)


def _other(domain: Domain) -> Domain:
    return "time" if domain == "depth" else "depth"


def _total(votes: list[_Vote], domain: Domain) -> int:
    return sum(vote.weight for vote in votes if vote.domain == domain)


def _best(votes: list[_Vote], domain: Domain) -> str:
    return next(vote.quote for vote in votes if vote.domain == domain)


def _doubt(domain: Domain, because: str, votes: list[_Vote]) -> str:
    return (
        f"It is read as {domain} because {because}, but its text header says "
        f"{_best(votes, _other(domain))}: check its domain."
    )


def _time_by_default(stated: StatedAxis) -> Choice[Domain]:
    hints = [step.quote for step in stated.steps[-1:] if step.domain == "depth"]
    hint = stated.depth_migration or "".join(hints)
    warning = f"It is read as time, though its text header says {hint}: check its domain."
    reason = "Neither its name nor its text header says that it is in depth."
    return Choice("time", reason, warning if hint else "", is_firm=False)


def stated_depth_unit(stated: StatedAxis, axis: HeaderAxis) -> Choice[LengthUnit] | None:
    """From a length that the headers bear out or, failing that, from a unit that is declared."""

    def true(quantities: list[Quantity], values: list[float]) -> list[Quantity]:
        return [each for each in quantities if each.value and is_among(each.value, values)]

    lengths = true(stated.firsts, axis.starts) + true(stated.steps, axis.steps)
    phrases: list[Quantity | Word] = [*stated.units, *lengths]
    for phrase in reversed(phrases):
        if phrase.length:
            return Choice(phrase.length, f"The text header says {phrase.quote}.")
    return None
