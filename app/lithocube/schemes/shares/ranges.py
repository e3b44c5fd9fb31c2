"""A range about a share that should hold the truth four times in five."""

import math
from typing import NamedTuple

# The parts of a range's half-width, in the logarithm of the share. They were set on synthetic
# fields, and add as squares.
_STANDARD_ERRORS = 0.6  # Of the abundances. Sharing out the cube by them mends part of their error.
_ONE_BED = 0.4  # For the class's values. It falls as the root of the number of beds.
_ONE_WELL = 0.4  # For what the wells have missed. It falls as their number.
_IN_DOUBT = 0.35  # Where they may not show how the volumes treat the rock elsewhere.
_WIDEST = 5.0
_NEVER_ZERO = 1e-12


class ShareRange(NamedTuple):
    """Shares of the zone's samples with data. `low` and `high` are at 10% and 90%."""

    low: float
    estimate: float
    high: float


def range_around(
    share: float, variance: float, *, beds: int, wells: int, is_doubtful: bool
) -> ShareRange:
    half_width = math.hypot(
        _STANDARD_ERRORS * math.sqrt(max(variance, 0)) / max(share, _NEVER_ZERO),
        _ONE_BED / math.sqrt(beds),
        _ONE_WELL / wells,
        _IN_DOUBT if is_doubtful else 0,
    )
    factor = math.exp(min(half_width, _WIDEST))
    estimate = min(share, 1.0)
    return ShareRange(estimate / factor, estimate, min(estimate * factor, 1.0))
