"""Cheap draws from large arrays, and the range that they show."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import AnyFloats, Integers
from lithocube.base.values import Range

Element = TypeVar("Element", bound="np.generic[object]")
_GOLDEN_FRACTION = (5**0.5 - 1) / 2  # Its multiples fall evenly, and never repeat.
_MOST_FOR_RANGE = 100_000
# A range of one value is widened by a share of that value, and at least by a fixed amount.
_FLAT_SHARE = 0.1
_FLAT_LEAST = 0.5


def thinned(values: NDArray[Element], most: int) -> NDArray[Element]:
    """Every nth value, so that at most about `most` are left."""
    flat = values.reshape(-1)
    stride = flat.size // most
    if stride % 2 == 0:  # An odd stride rarely locks on to the length of a trace.
        stride += 1
    return flat[::stride]


def scattered(size: int, count: int) -> Integers:
    """`count` sorted positions below `size` (or all), spread evenly but with no period."""
    if count >= size:
        return np.arange(size)
    fractions = np.arange(count) * _GOLDEN_FRACTION % 1
    return np.sort((fractions * size).astype(np.int64))


def robust_range(values: AnyFloats, clip: float = 0.5, margin: float = 0.0) -> Range:
    """The range less `clip` percent at each end, widened by the share `margin`. Never empty."""
    drawn = thinned(values, _MOST_FOR_RANGE)
    finite = drawn[np.isfinite(drawn)]
    if finite.size == 0:
        return 0.0, 1.0
    low, high = np.percentile(finite, [clip, 100 - clip]).tolist()
    padding = (high - low) * margin
    if high == low:
        padding = max(abs(low) * _FLAT_SHARE, _FLAT_LEAST)
    return low - padding, high + padding
