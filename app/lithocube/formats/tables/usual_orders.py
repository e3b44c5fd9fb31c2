"""The usual orders of columns in tables without a header, and the values that bear them out.

Each function takes the table's columns of numbers, one in each row of an array without NaN.
It gives their roles from left to right, or nothing if no usual order fits.
"""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.rockphysics.units import LONGEST_RECORD_SECONDS

Order = tuple[str, ...]

_RISING_SHARE = 0.7  # Depth falls back at each new well, and picked times have their spikes.
_FULL_CIRCLE = 360
_STEEPEST = 120  # Degrees of inclination: a well may climb, but not by much.
# A track's chords as a share of its measured length: they cut its bends, and are rounded.
_SHORTEST_PATH = 0.8
_LONGEST_PATH = 1.02
_LARGEST_LINE = 100_000  # Map coordinates are nearly always larger.
_MAP_MISFIT_SHARE = 0.02  # Of the spread of the coordinates, which may be rounded.
_ROUNDING = 1e-6

_TRACK_ORDERS = (("x", "y", "z", "md"), ("md", "x", "y", "z"))
_FULL_HORIZON_ORDERS = (
    ("inline", "crossline", "x", "y", "z"),
    ("x", "y", "inline", "crossline", "z"),
    ("x", "y", "z", "inline", "crossline"),
)


def tops_order(columns: Floats) -> Order:
    is_top_and_base = len(columns) == 2 and np.all(columns[1] >= columns[0])
    return ("md",) if len(columns) == 1 or is_top_and_base else ()


def deviation_order(columns: Floats) -> Order:
    if len(columns) == 3:
        return _survey_order(columns)
    if len(columns) == 4:
        return _track_order(columns)
    return ()


def _survey_order(columns: Floats) -> Order:
    md, second, third = columns
    if not _mostly_rises(md) or np.abs([second, third]).max() > _FULL_CIRCLE:
        return ()
    if _may_be_inclination(second):
        return ("md", "inclination", "azimuth")
    if _may_be_inclination(third):
        return ("md", "azimuth", "inclination")
    return ()


def _may_be_inclination(angles: Floats) -> bool:
    return bool(angles.min() >= 0 and angles.max() <= _STEEPEST)


def _track_order(columns: Floats) -> Order:
    """The order in which the points lie as far apart as their measured depths say."""
    for order in _TRACK_ORDERS:
        md = columns[order.index("md")]
        points = np.delete(columns, order.index("md"), axis=0)
        chords = np.linalg.norm(np.diff(points), axis=0)
        length = np.ptp(md)
        if _mostly_rises(md) and _SHORTEST_PATH * length <= chords.sum() <= _LONGEST_PATH * length:
            return order
    return ()


def time_depth_order(columns: Floats) -> Order:
    if len(columns) != 2:
        return ()
    first, second = np.abs(columns)
    if not _mostly_rises(second[np.argsort(first)]):
        return ()
    # No table of depths ends so soon.
    if first.max() < LONGEST_RECORD_SECONDS <= second.max():
        return ("time", "depth")
    return ("depth", "time")


def horizon_order(columns: Floats) -> Order:
    if len(columns) == 3:
        if _may_be_line_numbers(columns[:2]):
            return ("inline", "crossline", "z")
        return ("x", "y", "z")
    if len(columns) == 5:
        for order in _FULL_HORIZON_ORDERS:
            lines = columns[[order.index("inline"), order.index("crossline")]]
            xy = columns[[order.index("x"), order.index("y")]]
            if _may_be_line_numbers(lines) and _maps_onto(lines, xy):
                return order
    return ()


def _may_be_line_numbers(columns: Floats) -> bool:
    are_whole = np.all(columns == np.round(columns))
    return bool(are_whole and np.abs(columns).max() < _LARGEST_LINE)


def _maps_onto(lines: Floats, xy: Floats) -> bool:
    """Whether map positions follow from line numbers, as they do in any survey."""
    centred_lines = lines.T - lines.mean(axis=1)
    centred_xy = xy.T - xy.mean(axis=1)
    transform = np.linalg.lstsq(centred_lines, centred_xy, rcond=None)[0]
    misfit = centred_xy - centred_lines @ transform
    allowed = _MAP_MISFIT_SHARE * centred_xy.std(axis=0).max() + _ROUNDING
    return bool(np.all(misfit.std(axis=0) <= allowed))


def _mostly_rises(values: Floats) -> bool:
    return values.size > 1 and bool(np.mean(np.diff(values) > 0) > _RISING_SHARE)
