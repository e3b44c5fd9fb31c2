"""Which unit makes a set of values possible rock."""

from collections.abc import Iterable

import numpy as np

from lithocube.base.values import Range
from lithocube.rockphysics.attributes import RELATIVE_OF, Attribute
from lithocube.rockphysics.units import Unit, units_of


def characteristic_value(values: np.ndarray, attribute: Attribute) -> float:
    """The median of the values that could be data; NaN if there are none."""
    values = values[np.isfinite(values) & (values != 0)]
    if attribute.id in RELATIVE_OF:
        values = np.abs(values)
    elif attribute.positive:
        values = values[values > 0]
    # Sorting is vectorised, and quicker than np.median's selection.
    middle = np.sort(values)[(values.size - 1) // 2 : values.size // 2 + 1]
    return float(middle.mean(dtype=np.float64)) if values.size else np.nan


def units_giving(median: float, limits: Range, candidates: Iterable[Unit]) -> list[Unit]:
    return [
        unit for unit in candidates if median and limits[0] <= unit.convert(median) <= limits[1]
    ]


def likely_units(median: float, attribute: Attribute) -> list[Unit]:
    """The units in which a volume with this median would be ordinary rock."""
    units = [unit for unit in units_of(attribute.dimension) if unit.inferred and not unit.over]
    if attribute.id in RELATIVE_OF:  # Their size varies too much to tell feet from metres.
        units = [unit for unit in units if unit.times == 1]
    return units_giving(median, attribute.typical, units) or units_giving(
        median, attribute.plausible, units[:1]
    )
