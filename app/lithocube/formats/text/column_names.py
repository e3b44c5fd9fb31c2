"""What the names of a table's columns mean."""

import re
from collections.abc import Sequence
from functools import cache

from lithocube.base.bundled import load_resource
from lithocube.formats.text.mnemonics import (
    dimension_of,
    words_of,
)

_NORTH_SOUTH = ("NS", "OFFSETNS")  # The S of N/S is not seconds.


@cache
def _name_patterns() -> dict[str, list[str]]:
    """By a column's role, patterns for its name. The best comes first."""
    return load_resource("columns", dict[str, list[str]])


def columns_named(role: str, names: Sequence[str]) -> list[int]:
    """The positions of the names that can mean a column's role, best first."""
    keys = [_column_key(name) for name in names]
    positions = []
    for pattern in _name_patterns()[role]:
        positions += [at for at, key in enumerate(keys) if re.fullmatch(pattern, key)]
    return list(dict.fromkeys(positions))


def _column_key(name: str) -> str:
    """The name as the patterns expect it: in lower case, without punctuation or a unit."""
    words = words_of(name)
    if "".join(words) not in _NORTH_SOUTH:
        while len(words) > 1 and dimension_of(words[-1]):
            words.pop()
    return "".join(words).lower()
