"""Which unit makes a set of values possible rock."""

import math
from collections.abc import Iterable

import numpy as np

from lithocube.base.arrays import AnyFloats
from lithocube.base.values import Range
from lithocube.rockphysics.attributes import RELATIVE_OF, Attribute
from lithocube.rockphysics.units import Unit, units_of


def characteristic_value(values: AnyFloats, attribute: Attribute) -> float:
    """The median of the values that could be data; NaN if there are none.

    A relative impedance swings about zero, so it is the median size.
    """
    values = values[np.isfinite(values) & (values != 0)]
    if attribute.id in RELATIVE_OF:
        values = np.abs(values)
    elif attribute.positive:
        values = values[values > 0]
    if values.size == 0:
        return math.nan
    # Sorting is vectorised, and quicker than np.median's selection.
    middle_one_or_two = np.sort(values)[(values.size - 1) // 2 : values.size // 2 + 1]
    return float(middle_one_or_two.mean(dtype=np.float64))


def units_giving(median: float, limits: Range, candidates: Iterable[Unit]) -> list[Unit]:
    """The candidates in which `median` lies within the limits, which are in the internal unit."""
    if median == 0:
        return []
    low, high = limits
    return [unit for unit in candidates if low <= unit.convert(median) <= high]


def likely_units(median: float, attribute: Attribute) -> list[Unit]:
    """The units in which a volume with this median would be ordinary rock."""
    units = [unit for unit in units_of(attribute.dimension) if unit.inferred and not unit.over]
    if attribute.id in RELATIVE_OF:  # Their size varies too much to tell feet from metres.
        units = [unit for unit in units if unit.times == 1]
    ordinary = units_giving(median, attribute.typical, units)
    if ordinary:
        return ordinary
    # Unusual rock is believed only in the internal unit, which comes first.
    return units_giving(median, attribute.plausible, units[:1])
