"""One axis of the grid, and its bins."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Value
from lithocube.rockphysics.attributes import NO_DATA_SIZE

MOST_BINS = 10  # So that each bin is one digit of a cell's code.


class GridAxis(Value, frozen=True):
    """Limits left out are taken from the data when the project is opened."""

    attribute: str
    min: float | None = None
    max: float | None = None
    bins: int = MOST_BINS

    def __post_init__(self) -> None:
        require(1 <= self.bins <= MOST_BINS, f"A grid axis has 1 to {MOST_BINS} bins.")
        if self.min is not None and self.max is not None:
            require(
                -NO_DATA_SIZE < self.min < self.max < NO_DATA_SIZE,
                "A grid's minimum must be below its maximum.",
            )

    @property
    def has_limits(self) -> bool:
        return self.min is not None and self.max is not None

    def edges(self) -> Floats:
        """From the minimum to the maximum: one more than there are bins."""
        if self.min is None or self.max is None:
            raise LithocubeError(
                f"The grid has no limits for '{self.attribute}', and no data to take them from.",
                "Give the axis a min and a max.",
            )
        return np.array(_decimal_edges(float(self.min), float(self.max), self.bins))

    def inner_edges(self) -> tuple[float, ...]:
        """The edges between bins, padded with infinity to the number that the fullest axis has."""
        between_bins = self.edges()[1:-1].tolist()
        padding = [math.inf] * (MOST_BINS - self.bins)
        return (*between_bins, *padding)


@lru_cache(maxsize=16)
def _decimal_edges(low: float, high: float, bins: int) -> tuple[float, ...]:
    """In decimal arithmetic: np.linspace(0, 1, 11) has 0.30000000000000004, which is above 0.3."""
    start = Fraction(repr(low))
    span = Fraction(repr(high)) - start
    return tuple(float(start + span * edge / bins) for edge in range(bins + 1))
