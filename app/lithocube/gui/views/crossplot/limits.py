"""The limits that "Zoom to fit" chooses."""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.gui.views.crossplot.markers import Points
from lithocube.project.view import Window

_CLIP_PERCENT = 0.3  # At each end.
# As shares of the range that they widen.
_DATA_MARGIN = 0.1
_SHAPE_MARGIN = 0.03
_FARTHEST_FOR_SHAPES = 0.35


def limits_around(data: Points, shapes: list[Floats]) -> Window:
    """Limits that hold the data, whatever its outliers, and shapes of [point, 2] that are near."""
    on_both_axes = np.isfinite(data.x + data.y)
    corners = np.vstack([np.empty((0, 2)), *shapes])
    x_limits = _axis_limits(data.x[on_both_axes], corners[:, 0])
    y_limits = _axis_limits(data.y[on_both_axes], corners[:, 1])
    return x_limits, y_limits


def _axis_limits(values: Floats, corners: Floats) -> Range:
    data_low, data_high = robust_range(values, _CLIP_PERCENT, _DATA_MARGIN)
    if not corners.size:
        return float(data_low), float(data_high)
    shapes_low, shapes_high = _widened(corners.min(), corners.max(), _SHAPE_MARGIN)
    if not values.size:
        return shapes_low, shapes_high
    lowest, highest = _widened(data_low, data_high, _FARTHEST_FOR_SHAPES)
    low = max(min(data_low, shapes_low), lowest)
    high = min(max(data_high, shapes_high), highest)
    return float(low), float(high)


def _widened(low: float, high: float, share: float) -> Range:
    margin = (high - low) * share
    return float(low - margin), float(high + margin)
