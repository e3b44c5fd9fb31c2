"""A well's depth axis: which curve, in which unit, and in what order."""

import numpy as np

from lithocube.base.errors import require
from lithocube.formats.findings import Findings, counted
from lithocube.formats.text.mnemonics import columns_named, dimension_of, unit_in
from lithocube.formats.wells.log_table import LogTable, find_curve
from lithocube.formats.wells.roles import CurveChoice
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.path import DEEPEST
from lithocube.survey.well import Curve

# Fractions of a foot written in metres, and metric steps that nobody uses in feet.
_METRIC_STEPS = (0.0254, 0.0508, 0.0762, 0.1524, 0.3048, 0.152, 0.15, 0.125)
_DEEPEST_WELL = 15_500  # In metres; larger numbers are feet.


def depth_curve(
    table: LogTable, choice: CurveChoice | None, indexed: bool, findings: Findings
) -> tuple[str, bool]:
    """The curve of measured depth, and whether that is certain. `indexed` puts it first."""
    if choice and choice.curve:
        name = find_curve(choice.curve, table.names, '"depth"')
        require(
            table.names.index(name) not in table.texts,
            f"{name} holds text, not depths.",
            'Choose another curve for "depth".',
        )
        return name, True
    usable = [at for at, column in enumerate(table.columns) if column.has_numbers]
    require(usable, "No curve holds numbers.", "Export the file again, with its logs.")

    def named(*roles: str) -> list[int]:
        found = [at for role in roles for at in columns_named(role, table.names) if at in usable]
        return [at for at in found if dimension_of(table.units[at]) != "time"]

    along, vertical = named("md", "depth"), named("tvd", "tvdss")
    is_length = dimension_of(table.units[0]) == "length"
    if indexed and 0 in usable and (0 in along or (is_length and 0 not in vertical)):
        return table.names[0], True
    if along:
        return table.names[along[0]], True
    if vertical:
        name = table.names[vertical[0]]
        findings.warn(f"There is no measured depth, so {name} stands in, as in a vertical well.")
        return name, True
    first = table.names[usable[0]]
    findings.doubt(
        f"No curve is named as a depth (the first is {first}); logs must be indexed by depth.",
        'the well\'s "depth": {"curve": ..., "unit": ...}',
    )
    return first, False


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
    if declared or header:
        return declared or header
    depths = np.unique(np.abs(curve.values[np.isfinite(curve.values)]))
    step = float(np.median(np.diff(depths))) if depths.size > 2 else 0.0
    if any(abs(step - metric) < 0.002 * metric for metric in _METRIC_STEPS):
        findings.warn(f"{name} has no unit, and its step of {step:.4g} points to metres.")
        return parse_unit("m", "length")
    if depths.size and _DEEPEST_WELL < depths[-1] < 3 * _DEEPEST_WELL:
        findings.warn(f"{name} has no unit, and its size points to feet.")
        return parse_unit("ft", "length")
    findings.doubt(f"{name} has no known unit, and could be in metres or feet.", setting)
    return None


def order_rows(name: str, md: np.ndarray, findings: Findings) -> tuple[np.ndarray, np.ndarray]:
    """Strictly increasing depths, and the row that each comes from."""
    rows = np.flatnonzero(np.isfinite(md))
    remedy = 'Check the curve and unit of "depth".'
    require(rows.size, f"{name} holds no depths.", remedy)
    if rows.size < md.size:
        findings.warn(f"Left out {counted(md.size - rows.size, 'row')} without a depth.")
    depths = md[rows]
    if depths.max() <= 0 and depths.min() < 0:
        findings.warn(f"{name} is negative downward, and its sign is changed.")
        depths = -depths
    require(
        findings.questions or np.abs(depths).max() <= DEEPEST,
        f"{name} reaches {np.abs(depths).max():.6g} m, beyond the limit of {DEEPEST:.0f} m.",
        remedy,
    )
    steps = np.diff(depths)
    if (steps > 0).any() and (steps < 0).any():
        findings.warn("The rows are not in order of depth, and have been sorted.")
    depths, first = np.unique(depths, return_index=True)
    require(
        findings.questions or depths.size > 1 or rows.size == 1,
        f"Every row has the same {name}, so this is not a log in depth.",
        remedy,
    )
    if depths.size < rows.size:
        findings.warn(f"Left out {counted(rows.size - depths.size, 'row')} with a repeated depth.")
    return depths, rows[first]
