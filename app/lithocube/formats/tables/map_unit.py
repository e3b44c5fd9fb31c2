"""The unit of a survey's X and Y, which need not be that of its depths."""

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.tables.track import is_map_position
from lithocube.rockphysics.units import METRES_PER_FOOT, Unit, parse_unit

_LEAST_REACH = 30.0  # Metres sideways. In less, the rounding of the columns hides the unit.
_TOLERANCE = 0.25


def settle_map_unit(
    mapped: MappedTable, values: dict[str, Floats], rows: Integers, depth_unit: Unit
) -> Unit:
    """The chosen or stated one; else that in which the well moves as far sideways as it must.

    `values` are the other columns in metres and degrees, and `rows` those of one well.
    """
    unit = mapped.map_unit("x") or mapped.map_unit("y") or _unit_that_fits(mapped, values, rows)
    if unit is None:
        x = mapped.numbers("x")[rows[0]]
        y = mapped.numbers("y")[rows[0]]
        unit = assumed_map_unit(mapped, depth_unit) if is_map_position(x, y) else depth_unit
    mapped.settle(xy_unit=unit.name)
    return unit


def assumed_map_unit(mapped: MappedTable, depth_unit: Unit) -> Unit:
    metres = parse_unit("m", "length")
    if depth_unit != metres:
        mapped.findings.warn("The file states no unit for X and Y, and metres are assumed.")
    return metres


def _unit_that_fits(mapped: MappedTable, values: dict[str, Floats], rows: Integers) -> Unit | None:
    x = mapped.numbers("x")
    y = mapped.numbers("y")
    rows = rows[np.isfinite(x[rows] + y[rows])]
    rows = rows[np.argsort(values["md"][rows], kind="stable")]
    reach = _sideways_length(values, rows)
    in_file = np.hypot(np.diff(x[rows]), np.diff(y[rows])).sum()
    if not (reach > _LEAST_REACH and in_file > 0):
        return None
    if abs(in_file / reach - 1) < _TOLERANCE:
        return parse_unit("m", "length")
    if abs(in_file * METRES_PER_FOOT / reach - 1) < _TOLERANCE:
        mapped.findings.warn("X and Y are read as feet, the only unit that fits the well's path.")
        return parse_unit("ft", "length")
    return None


def _sideways_length(values: dict[str, Floats], rows: Integers) -> float:
    steps = np.diff(values["md"][rows])
    if "inclination" in values and "azimuth" in values:
        sines = np.sin(np.radians(values["inclination"][rows]))
        return float(np.sum(steps * (sines[:-1] + sines[1:]) / 2))
    descents = np.diff(values["tvd" if "tvd" in values else "z"][rows])
    return float(np.sqrt(np.maximum(steps**2 - descents**2, 0)).sum())
