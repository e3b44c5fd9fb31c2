"""Which samples lie in a zone, and for which that cannot be told."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from lithocube.base.arrays import AnyIntegers, Mask

_Selection: TypeAlias = "int | AnyIntegers | Mask | slice[int | None]"
Index: TypeAlias = "_Selection | tuple[_Selection, _Selection]"


@dataclass(frozen=True, eq=False)
class ZoneMask:
    """A sample is inside, outside, or unknown: in a horizon's hole, or below the last checkshot.

    It is indexed as its two arrays are.
    """

    inside: Mask
    possible: Mask  # Inside, or unknown.

    @staticmethod
    def known(inside: Mask) -> "ZoneMask":
        return ZoneMask(inside, inside)

    @staticmethod
    def empty(shape: int | tuple[int, ...]) -> "ZoneMask":
        """Room to be filled."""
        return ZoneMask(np.empty(shape, bool), np.empty(shape, bool))

    @staticmethod
    def joined(parts: Sequence["ZoneMask"]) -> "ZoneMask":
        inside = np.concatenate([part.inside for part in parts])
        possible = np.concatenate([part.possible for part in parts])
        return ZoneMask(inside, possible)

    @property
    def unknown(self) -> Mask:
        return self.possible & ~self.inside

    def __and__(self, other: "ZoneMask") -> "ZoneMask":
        """A sample that is outside either is outside, whatever is unknown of the other."""
        return ZoneMask(self.inside & other.inside, self.possible & other.possible)

    def __getitem__(self, index: Index) -> "ZoneMask":
        return ZoneMask(self.inside[index], self.possible[index])

    def __setitem__(self, index: Index, other: "ZoneMask") -> None:
        self.inside[index] = other.inside
        self.possible[index] = other.possible

    def by_level(self, level_count: int) -> "ZoneMask":
        """From flat samples, trace after trace, to [level, trace]."""
        inside = self.inside.reshape(-1, level_count).T
        possible = self.possible.reshape(-1, level_count).T
        return ZoneMask(inside, possible)
