"""The base of everything that is saved in a project."""

from collections.abc import Iterable
from typing import TypeVar

import msgspec
from msgspec.structs import replace

__all__ = ["Range", "Value", "replace", "replace_at", "unique_name", "without"]

T = TypeVar("T")
Range = tuple[float, float]


class Value(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Immutable and hashable. Unknown keys are refused: a mistyped one would change a result."""


def replace_at(items: tuple[T, ...], position: int, item: T) -> tuple[T, ...]:
    return (*items[:position], item, *items[position + 1 :])


def without(items: tuple[T, ...], position: int) -> tuple[T, ...]:
    return items[:position] + items[position + 1 :]


def unique_name(wanted: str, taken: Iterable[str]) -> str:
    """`wanted`, with the lowest number after it that makes it differ from all, ignoring case."""
    used = {name.casefold() for name in taken}
    name = wanted
    number = 1
    while name.casefold() in used:
        number += 1
        name = f"{wanted} {number}"
    return name
