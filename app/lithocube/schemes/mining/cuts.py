"""Data mining's cut-offs, from samples."""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.values import Range

FEWEST_SAMPLES = 10


def thirds(values: Floats) -> Range:
    """The two cut-offs that split the values into three equal groups."""
    first, second = np.percentile(values, [100 / 3, 200 / 3]).tolist()
    return first, second


def best_cut(lower: Floats, upper: Floats) -> float:
    """The cut-off with the highest mean recall of two groups; past the other if one is empty."""
    both = np.unique(np.concatenate([lower, upper]))
    if lower.size == 0 or upper.size == 0 or both.size < 2:
        reach = np.ptp(both) or 1.0
        return float(both[-1] + reach if lower.size else both[0] - reach)

    # Halfway between samples, so that no group's own edge becomes the cut-off.
    candidates = (both[1:] + both[:-1]) / 2
    lower_found = np.searchsorted(np.sort(lower), candidates) / lower.size
    upper_missed = np.searchsorted(np.sort(upper), candidates) / upper.size
    return float(candidates[np.argmax(lower_found - upper_missed)])
