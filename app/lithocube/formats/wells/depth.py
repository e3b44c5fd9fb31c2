"""A well's depth axis: which curve, in which unit, and in what order."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import require
from lithocube.formats.findings import Findings, counted
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.mnemonics import dimension_of, unit_in
from lithocube.formats.wells.curves import find_curve
from lithocube.formats.wells.roles import CurveChoice
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.path import DEEPEST
from lithocube.survey.well import Curve

# Fractions of a foot written in metres, and metric steps that nobody uses in feet.
_METRIC_STEPS = (0.0254, 0.0508, 0.0762, 0.1524, 0.3048, 0.152, 0.15, 0.125)
_STEP_TOLERANCE = 0.002  # As a share of the step, for depths that are rounded.
_DEEPEST_WELL = 15_500  # In metres; larger numbers are feet.
_DEEPEST_IN_FEET = 3 * _DEEPEST_WELL  # Larger numbers still are in some other unit.


class DepthCurve(NamedTuple):
    name: str
    certain: bool = True  # False while the user has yet to say.


class DepthAxis(NamedTuple):
    md: Floats  # In metres, strictly increasing.
    rows: Integers  # The row of the file that each depth comes from.


def depth_curve(
    table: LogTable, choice: CurveChoice | None, indexed: bool, findings: Findings
) -> DepthCurve:
    """The curve of measured depth. `indexed` says that the format puts it first, as LAS does."""
    if choice and choice.curve:
        return DepthCurve(_chosen_curve(table, choice.curve))
    numeric = [at for at, column in enumerate(table.columns) if column.has_numbers]
    require(numeric, "No curve holds numbers.", "Export the file again, with its logs.")
    along_hole = _depth_columns(table, numeric, ("md", "depth"))
    vertical = _depth_columns(table, numeric, ("tvd", "tvdss"))

    if indexed and 0 in numeric:
        is_length = dimension_of(table.units[0]) == "length"
        if 0 in along_hole or (is_length and 0 not in vertical):
            return DepthCurve(table.names[0])
    if along_hole:
        return DepthCurve(table.names[along_hole[0]])
    if vertical:
        name = table.names[vertical[0]]
        findings.warn(f"There is no measured depth, so {name} stands in, as in a vertical well.")
        return DepthCurve(name)
    first = table.names[numeric[0]]
    findings.doubt(
        f"No curve is named as a depth (the first is {first}); logs must be indexed by depth.",
        'the well\'s "depth": {"curve": ..., "unit": ...}',
    )
    return DepthCurve(first, certain=False)


def _chosen_curve(table: LogTable, chosen: str) -> str:
    name = find_curve(chosen, table.names, '"depth"')
    require(
        table.names.index(name) not in table.texts,
        f"{name} holds text, not depths.",
        'Choose another curve for "depth".',
    )
    return name


def _depth_columns(table: LogTable, numeric: list[int], roles: tuple[str, ...]) -> list[int]:
    """Those of the numeric columns that are named for these roles, and are not in seconds."""
    named = []
    for role in roles:
        named += columns_named(role, table.names)
    return [at for at in named if at in numeric and dimension_of(table.units[at]) != "time"]


def depth_unit(
    name: str, curve: Curve, choice: CurveChoice | None, header: Unit | None, findings: Findings
) -> Unit | None:
    """`header` is the unit of depth that the file states elsewhere. None is an open question."""
    if choice and choice.unit:
        return parse_unit(choice.unit, "length")
    setting = f'the well\'s "depth": {{"curve": "{name}", "unit": ...}} to "m" or "ft"'
    declared = unit_in(name, curve.unit, "length")
    if declared and header and declared != header:
        findings.doubt(
            f"{name} is declared in {declared.name}, but the header's depths in {header.name}.",
            setting,
        )
        return None
    unit = declared or header or _unit_from_values(name, curve.values, findings)
    if unit is None:
        findings.doubt(f"{name} has no known unit, and could be in metres or feet.", setting)
    return unit


def _unit_from_values(name: str, values: Floats, findings: Findings) -> Unit | None:
    depths = np.unique(np.abs(values[np.isfinite(values)]))
    step = float(np.median(np.diff(depths))) if depths.size > 2 else 0.0
    if any(abs(step - metric) < _STEP_TOLERANCE * metric for metric in _METRIC_STEPS):
        findings.warn(f"{name} has no unit, and its step of {step:.4g} points to metres.")
        return parse_unit("m", "length")
    if depths.size and _DEEPEST_WELL < depths[-1] < _DEEPEST_IN_FEET:
        findings.warn(f"{name} has no unit, and its size points to feet.")
        return parse_unit("ft", "length")
    return None


def depth_axis(name: str, md: Floats, findings: Findings) -> DepthAxis:
    """The depths in order, without those that are missing or repeated.

    While a question is open the curve or its unit may be wrong, so its values are not refused.
    """
    rows = np.flatnonzero(np.isfinite(md))
    remedy = 'Check the curve and unit of "depth".'
    require(rows.size, f"{name} holds no depths.", remedy)
    if rows.size < md.size:
        findings.warn(f"Left out {counted(md.size - rows.size, 'row')} without a depth.")

    depths = md[rows]
    if depths.max() <= 0 and depths.min() < 0:
        findings.warn(f"{name} is negative downward, and its sign is changed.")
        depths = -depths
    deepest = np.abs(depths).max()
    require(
        findings.questions or deepest <= DEEPEST,
        f"{name} reaches {deepest:.6g} m, beyond the limit of {DEEPEST:.0f} m.",
        remedy,
    )

    steps = np.diff(depths)
    if (steps > 0).any() and (steps < 0).any():
        findings.warn("The rows are not in order of depth, and have been sorted.")
    distinct, first_uses = np.unique(depths, return_index=True)
    require(
        findings.questions or distinct.size > 1 or rows.size == 1,
        f"Every row has the same {name}, so this is not a log in depth.",
        remedy,
    )
    if repeats := rows.size - distinct.size:
        findings.warn(f"Left out {counted(repeats, 'row')} with a repeated depth.")
    return DepthAxis(distinct, rows[first_uses])
