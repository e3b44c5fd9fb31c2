"""From the repeats of an estimate to a range that should hold the truth four times in five."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats

# The repeats both weigh beds and move their means, and so scatter more than estimates do. These
# two constants were set so that the range held the truth in four synthetic fields of five.
_PERCENTILES = (18, 82)
_UNSEEN_ERROR = 0.1  # In the logarithm of a share: for what no resampling of the wells can show.
_NEVER_ZERO = 1e-12


class ShareRange(NamedTuple):
    """Shares of the zone's samples with data. `low` and `high` are at 10% and 90%."""

    low: float
    estimate: float
    high: float


def range_around(share: float, repeats: Floats) -> ShareRange:
    """Percentiles, since a few repeats lose a rare class altogether and would swamp a variance."""
    ratios = np.maximum(repeats, _NEVER_ZERO) / max(share, _NEVER_ZERO)
    below, above = np.hypot(np.percentile(np.log(ratios), _PERCENTILES), _UNSEEN_ERROR)
    return ShareRange(
        low=float(share * np.exp(-below)),
        estimate=min(share, 1.0),
        high=float(min(share * np.exp(above), 1.0)),
    )
