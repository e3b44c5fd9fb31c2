"""The grid's limits, from the data."""

from collections.abc import Sequence

import numpy as np

from lithocube.base.errors import require
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_steps import FitStep, draw_typical


def data_limits(
    data: FitData, names: Sequence[str], clip_percent: float
) -> tuple[dict[str, Range], FitStep]:
    """Each attribute's range, less `clip_percent` of the samples at each end."""
    typical, record, _ = draw_typical(data, names, "limits")
    require(
        all(np.isfinite(values).any() for values in typical.values()),
        "No data gives both of the grid's attributes.",
    )
    if clip_percent:
        return {name: robust_range(typical[name], clip_percent) for name in names}, record

    # A draw of samples would miss the very ends.
    limits = {}
    for name, values in data.extremes(names).items():
        ends = np.array([np.nanmin(values), np.nanmax(values)])
        limits[name] = robust_range(ends, clip=0)
    return limits, record
