"""Remembering the last result, so that a repaint redoes only what changed."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


def _same(first: Any, second: Any) -> bool:
    return first is second or (np.ndarray not in (type(first), type(second)) and first == second)


class Memo:
    """One result a name. Arrays among the dependencies count by identity."""

    def __init__(self) -> None:
        self._kept: dict[object, tuple[tuple, Any]] = {}

    def changed(self, name: object, *depends: Any) -> bool:
        """Whether the dependencies differ from the last call's."""
        kept = self._kept.get(name)
        if kept and len(kept[0]) == len(depends) and all(map(_same, kept[0], depends)):
            return False
        self._kept[name] = (depends, None)
        return True

    def get(self, name: object, depends: tuple, make: Callable[[], T]) -> T:
        if self.changed(name, *depends):
            del self._kept[name]  # If `make` raises, nothing is remembered.
            self._kept[name] = (depends, make())
        return self._kept[name][1]
