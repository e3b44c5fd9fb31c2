"""Class codes: the special ones, and how often each occurs."""

from collections.abc import Iterable
from typing import TypeVar

import numpy as np
from msgspec import field

from lithocube.base.arrays import Codes, Floats, Integers
from lithocube.base.values import Value, replace

NO_DATA = -1
UNCLASSIFIED = 0
HIGHEST_CODE = 127
BYTE_VALUES = 256  # A table of this length can be indexed by code; -1 finds its last row.


class OfClass(Value, frozen=True):
    """A saved item that belongs to one of the project's classes."""

    code: int = field(name="class")


Item = TypeVar("Item", bound=OfClass)


def recoded_items(items: Iterable[Item], old: int, new: int | None) -> tuple[Item, ...]:
    """The items after class `old` has become `new`, or (for None) been deleted with its items."""
    kept = []
    for item in items:
        if item.code != old:
            kept.append(item)
        elif new is not None:
            kept.append(replace(item, code=new))
    return tuple(kept)


def new_codes(like: Floats) -> Codes:
    """Room for a code at each sample, for a kernel to fill."""
    return np.empty(like.shape, np.int8)


def count_codes(codes: Codes) -> Integers:
    """The number of samples of each code, indexed by code."""
    from lithocube.schemes.kernels import tally

    flat = np.ascontiguousarray(codes).reshape(-1)
    return tally(flat.view(np.uint8))
