"""Attribute values and zone masks, sample by sample."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class Samples(NamedTuple):
    """Flat attribute values, and flat zone masks, of the same samples."""

    values: dict[str, np.ndarray]
    zones: dict[str, np.ndarray]

    def taken(self, which: np.ndarray | slice) -> "Samples":
        return Samples(*({name: a[which] for name, a in part.items()} for part in self))

    @staticmethod
    def joined(parts: Sequence["Samples"]) -> "Samples":
        return Samples(
            *(
                {name: np.concatenate([part[k][name] for part in parts]) for name in parts[0][k]}
                for k in range(2)
            )
        )
