"""What the names of curves and units mean."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import msgspec

from lithocube.base.bundled import load_resource
from lithocube.rockphysics.units import Unit, dimensions, find_unit

OTHER_DIMENSION = "other"  # Of a unit that is known but never converted, such as ohm.m.
_GREEK = str.maketrans({"Λ": "LAMBDA", "Μ": "MU", "Ρ": "RHO"})
_MOST_UNIT_WORDS = 5
_MOST_MNEMONIC_WORDS = 3  # As in P_WAVE_VELOCITY.
_ELASTIC_DIMENSIONS = ("velocity", "density", "impedance")
_LONGEST_DESCRIPTION = 200
_SLOWNESS_WORDS = {"SLOWNESS", "TRANSIT", "DELTA"}
_WORD = re.compile(r"[^\W_]+")
_REPEAT_NUMBER = re.compile(r":\d+$")  # GR:2
_LIKE_RATIO = re.compile(r"[\w*.()]{1,9}/[\w*.()/]{1,12}")  # b/e, lb/gal
_MATRIX_OR_FLUID_DENSITY = re.compile(r"RHO_?[mf]|rho_[mf]")  # Unlike the tool's RHOM.


class Vocabulary(msgspec.Struct, frozen=True):
    """The contents of resources/mnemonics.json. Where order matters, the best comes first."""

    curves: dict[str, list[str]]  # By a curve's role: its mnemonics.
    slowness: dict[str, list[str]]  # The same, for those that name a slowness.
    described: dict[str, str]  # By role: a pattern for a description, in lower-case words.
    not_described: str  # A pattern for descriptions of something other than the measured rock.
    cases: list[str]  # Suffixes that name a fluid, as in VPBRINE.
    other_quantity: list[str]  # Suffixes that make it something else, as in RHOB_CORR.
    labels: list[str]  # Parts of the names of lithology curves.
    not_labels: list[str]  # Parts that rule one out, as in LITH_PROB.
    other_units: list[str]  # Units that are never converted.
    no_units: list[str]  # Other words that stand in a row of units.


class NamedCurves(NamedTuple):
    plain: list[str]  # Named by one of the role's mnemonics, best first.
    suffixed: list[str]  # Named by one with a suffix, such as VP_BRINE.


@cache
def vocabulary() -> Vocabulary:
    return load_resource("mnemonics", Vocabulary)


def words_of(name: str) -> list[str]:
    """Upper-case words, without the number that tells repeated names apart."""
    plain = unicodedata.normalize("NFKC", _REPEAT_NUMBER.sub("", name))
    return _WORD.findall(plain.upper().translate(_GREEK))


def dimension_of(unit: str) -> str | None:
    """Such as "length", or OTHER_DIMENSION; None for no unit or an unknown one."""
    for dimension in dimensions():
        if find_unit(unit, dimension):
            return str(dimension)
    if unit.lower().strip("[]() ") in vocabulary().other_units:
        return OTHER_DIMENSION
    return None


def is_unit(text: str) -> bool:
    """Whether it is a known unit, or at least looks like one."""
    if dimension_of(text) or text.lower() in vocabulary().no_units:
        return True
    return bool(_LIKE_RATIO.fullmatch(text)) and words_of(text) != ["VP", "VS"]


def unit_in(name: str, unit: str, dimension: str) -> Unit | None:
    """The declared unit, or else one that is part of the name, as in MD_ft or 'Vp m/s'."""
    if unit:
        return find_unit(unit, dimension)
    words = words_of(name)
    earliest = max(1, len(words) - _MOST_UNIT_WORDS)
    for start in range(earliest, len(words)):
        if found := find_unit("/".join(words[start:]), dimension):
            return found
    return None


def curves_named(role: str, names: Sequence[str]) -> NamedCurves:
    """The curves that are named for a role, such as "vp"."""
    known = vocabulary()
    mnemonics = known.curves[role] + known.slowness.get(role, [])
    ranks = {mnemonic: rank for rank, mnemonic in enumerate(mnemonics)}
    ranked: list[tuple[int, str]] = []
    suffixed: list[str] = []
    for name in names:
        if _MATRIX_OR_FLUID_DENSITY.fullmatch(name):
            continue
        words = words_of(name)
        key = "".join(words)
        if key in ranks:
            ranked.append((ranks[key], name))
        elif any(key.removesuffix(case) in ranks for case in known.cases):
            suffixed.append(name)
        elif name not in suffixed and (length := _mnemonic_length(words, ranks)):
            mnemonic = "".join(words[:length])
            suffix = words[length:]
            if dimension_of("/".join(suffix)) in _ELASTIC_DIMENSIONS:  # As in Vp_m_s.
                ranked.append((ranks[mnemonic], name))
            elif set(suffix).isdisjoint(known.other_quantity):
                suffixed.append(name)
    ranked.sort(key=lambda pair: pair[0])  # Curves of one rank keep the file's order.
    return NamedCurves([name for _, name in ranked], suffixed)


def _mnemonic_length(words: list[str], ranks: dict[str, int]) -> int:
    """The most leading words that spell a mnemonic and leave a suffix; zero if none do."""
    longest = min(_MOST_MNEMONIC_WORDS, len(words) - 1)
    for length in range(longest, 0, -1):
        if "".join(words[:length]) in ranks:
            return length
    return 0


def roles_described(text: str) -> list[str]:
    """The roles that a description, or a heading in plain words, speaks of."""
    known = vocabulary()
    words = " ".join(words_of(text[:_LONGEST_DESCRIPTION])).lower()
    if re.search(known.not_described, words):
        return []
    return [role for role, pattern in known.described.items() if re.search(pattern, words)]


def is_slowness(name: str) -> bool:
    """Whether a curve is named as a slowness, like DT or DT_S_EDITED, and not as a velocity."""
    words = words_of(name)
    if _SLOWNESS_WORDS.intersection(words):
        return True
    stems = {"".join(words[:length]) for length in (1, 2, len(words))}
    return any(stems.intersection(mnemonics) for mnemonics in vocabulary().slowness.values())
