"""What the names of curves, columns and units mean."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from lithocube.base.bundled import resource_table
from lithocube.rockphysics.units import Unit, find_unit

_GREEK = {"Λ": "LAMBDA", "Μ": "MU", "Ρ": "RHO"}
_REPEAT = re.compile(r":\d+$")
_LONGEST_UNIT = 5  # In words.


def known(name: str) -> Any:
    return resource_table("mnemonics")[name]


def words_of(name: str) -> list[str]:
    """Upper-case words, without the number that tells repeated names apart."""
    plain = unicodedata.normalize("NFKC", _REPEAT.sub("", name)).upper()
    return re.findall(r"[^\W_]+", "".join(_GREEK.get(letter, letter) for letter in plain))


def dimension_of(unit: str) -> str | None:
    """None for no unit or an unknown one; "other" for one that Lithocube never converts."""
    for dimension in resource_table("units"):
        if find_unit(unit, dimension):
            return str(dimension)
    return "other" if unit.lower().strip("[]() ") in known("other_units") else None


def is_unit(text: str) -> bool:
    ratio = re.fullmatch(r"[\w*.()]{1,9}/[\w*.()/]{1,12}", text) and words_of(text) != ["VP", "VS"]
    return bool(dimension_of(text) or text.lower() in known("no_units") or ratio)


def unit_in(name: str, unit: str, dimension: str) -> Unit | None:
    """The declared unit, or else one that is part of the name, as in MD_ft or 'Vp m/s'."""
    if unit:
        return find_unit(unit, dimension)
    words = words_of(name)
    for start in range(max(1, len(words) - _LONGEST_UNIT), len(words)):
        if found := find_unit("/".join(words[start:]), dimension):
            return found
    return None


def columns_named(role: str, names: Sequence[str]) -> list[int]:
    """The positions of the names that can mean a column's role, best first."""
    keys = [_column_key(name) for name in names]
    return list(
        dict.fromkeys(
            at
            for pattern in known("columns")[role]
            for at, key in enumerate(keys)
            if re.fullmatch(pattern, key)
        )
    )


def _column_key(name: str) -> str:
    words = words_of(name)
    compass = "".join(words) in ("NS", "OFFSETNS")
    while len(words) > 1 and not compass and dimension_of(words[-1]):
        words.pop()
    return "".join(words).lower()


def curves_named(role: str, names: Sequence[str]) -> tuple[list[str], list[str]]:
    """The curves with one of a role's mnemonics, best first, and those with a suffix to one."""
    mnemonics = [*known("curves")[role], *known("slowness").get(role, [])]
    rank = {mnemonic: at for at, mnemonic in enumerate(mnemonics)}
    plain, suffixed = [], []
    for name in names:
        words = words_of(name)
        key = "".join(words)
        if re.fullmatch(r"RHO_?[mf]|rho_[mf]", name):  # Matrix and fluid, unlike the tool's RHOM.
            continue
        if key in rank:
            plain.append((rank[key], name))
        elif any(key.removesuffix(case) in rank for case in known("cases")):
            suffixed.append(name)
        for cut in range(min(3, len(words) - 1), 0, -1):
            stem, suffix = "".join(words[:cut]), words[cut:]
            if stem in rank and key not in rank and name not in suffixed:
                if dimension_of("/".join(suffix)) in ("velocity", "density", "impedance"):
                    plain.append((rank[stem], name))
                elif not set(suffix) & set(known("other_quantity")):
                    suffixed.append(name)
                break
    return [name for _, name in sorted(plain, key=lambda pair: pair[0])], suffixed


def is_slowness(name: str) -> bool:
    words = words_of(name)
    stems = {"".join(words[:cut]) for cut in (1, 2, len(words))}
    return any(stems & set(mnemonics) for mnemonics in known("slowness").values())
