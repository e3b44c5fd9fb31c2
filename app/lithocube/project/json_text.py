"""JSON that is read strictly, and written so that it diffs well."""

import json
from collections import Counter
from typing import NoReturn

_LARGEST_NUMBER = 1e300  # Arithmetic on anything larger would overflow.
_LARGEST_WHOLE = 1e15  # Up to here, a float holds every whole number exactly.
_INDENT = "  "
_CONTAINERS = {dict, list, tuple}
_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def parse_strictly(content: bytes) -> object:
    """Raises ValueError for a repeated key or an unusable number, as for bad syntax."""
    return json.loads(
        content,
        object_pairs_hook=_object_without_repeats,
        parse_constant=_refuse_number,
        parse_float=_usable_float,
    )


def _object_without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """A key given twice, as after a bad merge, must not silently lose one of its values."""
    found = dict(pairs)
    if len(found) < len(pairs):
        counts = Counter(key for key, _ in pairs)
        repeated = max(counts, key=counts.__getitem__)
        raise ValueError(f"the key {repeated!r} is given twice")
    return found


def _refuse_number(word: str) -> NoReturn:
    raise ValueError(f"{word} is not a usable number")


def _usable_float(word: str) -> float:
    number = float(word)
    if abs(number) >= _LARGEST_NUMBER:
        _refuse_number(word)
    return number


def indented(node: object, indent: str = "") -> str:
    """Indented JSON, with each vertex or table row on one line."""
    inner = indent + _INDENT
    if isinstance(node, dict) and node:
        rows = [f"{inner}{indented(key)}: {indented(item, inner)}" for key, item in node.items()]
        return _bracketed("{", rows, indent + "}")
    if not isinstance(node, list | tuple):
        return _one_line(_shortest(node))
    if _CONTAINERS.isdisjoint(map(type, node)):
        return _one_line([_shortest(item) for item in node])
    rows = [inner + indented(item, inner) for item in node]
    return _bracketed("[", rows, indent + "]")


def _bracketed(opening: str, rows: list[str], closing: str) -> str:
    body = ",\n".join(rows)
    return f"{opening}\n{body}\n{closing}"


def _shortest(item: object) -> object:
    """2.0 is written as 2, so that equal projects give equal bytes however they were made."""
    if isinstance(item, float) and item.is_integer() and abs(item) < _LARGEST_WHOLE:
        return int(item)
    return item
