"""Remembering the last result, so that a repaint redoes only what changed."""

from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeVar, cast

import numpy as np

Result = TypeVar("Result")


class _Kept(NamedTuple):
    depends: tuple[object, ...]
    result: object


def _same(first: object, second: object) -> bool:
    if first is second:
        return True
    # Comparing arrays element by element would cost as much as redoing the work.
    if np.ndarray in (type(first), type(second)):  # noqa: TID251
        return False
    return first == second


class Memo:
    """One result a name. Arrays among the dependencies count by identity, the rest by value.

    It has no lock, so each memo belongs to one thread.
    """

    def __init__(self) -> None:
        self._kept: dict[Hashable, _Kept] = {}

    def changed(self, name: Hashable, *depends: object) -> bool:
        """Whether the dependencies differ from the last call's. True the first time."""
        if self._is_current(name, depends):
            return False
        self._kept[name] = _Kept(depends, None)
        return True

    def get(
        self, name: Hashable, depends: tuple[object, ...], make: Callable[[], Result]
    ) -> Result:
        """What `make` gives. It is called only if `depends` has changed since the last time."""
        if not self._is_current(name, depends):
            self.forget(name)  # If `make` raises, nothing is remembered.
            self._kept[name] = _Kept(depends, make())
        # Each name has a type of its own, which a dict cannot declare.
        return cast("Result", self._kept[name].result)

    def forget(self, name: Hashable) -> None:
        """Have the next `changed` or `get` of this name start afresh."""
        self._kept.pop(name, None)

    def _is_current(self, name: Hashable, depends: tuple[object, ...]) -> bool:
        kept = self._kept.get(name)
        if kept is None or len(kept.depends) != len(depends):
            return False
        return all(map(_same, kept.depends, depends))
