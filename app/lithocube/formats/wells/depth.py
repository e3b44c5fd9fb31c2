"""A well's index: which curve, of which kind, in which unit, and in what order."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import require
from lithocube.formats.findings import Findings, counted
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.mnemonics import dimension_of, unit_in, words_of
from lithocube.formats.wells.contents import Contents
from lithocube.formats.wells.curves import find_curve
from lithocube.formats.wells.meanings import Meaning, meaning_of
from lithocube.formats.wells.roles import CurveChoice
from lithocube.formats.wells.source import Direction
from lithocube.rockphysics.units import Unit, find_unit, parse_unit
from lithocube.survey.path import DEEPEST
from lithocube.survey.placement import IndexKind
from lithocube.survey.well import Curve

# Fractions of a foot written in metres, and metric steps that nobody uses in feet.
_METRIC_STEPS = (0.0254, 0.0508, 0.0762, 0.1524, 0.3048, 0.152, 0.15, 0.125)
_STEP_TOLERANCE = 0.002  # As a share of the step, for depths that are rounded.
_DEEPEST_WELL = 15_500  # In metres; larger numbers are feet.
_DEEPEST_IN_FEET = 3 * _DEEPEST_WELL  # Larger numbers still are in some other unit.
_LATEST_SEISMIC_TIME = 15_000.0  # Two-way ms. Later times are those of a clock.
_MOST_SECONDS = 15.0
_USUAL_HIGHEST_LOG = 1000.0  # Metres above sea level.
_ABOVE_THE_DATUM = 2.0  # Metres by which a first sample may seem to lie above the rig.
_VERTICAL: tuple[Meaning, ...] = ("tvd", "tvdss", "tvdsrd")
_BEST_INDEX_FIRST: tuple[Meaning, ...] = ("md", "depth", *_VERTICAL, "time")


class DepthCurve(NamedTuple):
    name: str
    kind: IndexKind
    certain: bool = True  # False while the user has yet to say.


class DepthAxis(NamedTuple):
    values: Floats  # In metres or two-way ms, strictly increasing.
    rows: Integers  # The row of the file that each comes from.


def depth_curve(
    table: LogTable, choice: CurveChoice | None, indexed: bool, findings: Findings
) -> DepthCurve:
    """Measured depth, if there is any. `indexed` says that the format puts its index first."""
    if choice and choice.curve:
        return _chosen_curve(table, choice.curve, choice.unit)
    numeric = [at for at, column in enumerate(table.columns) if column.has_numbers]
    require(numeric, "No curve holds numbers.", "Export the file again, with its logs.")
    meanings = {at: _meaning(table, at) for at in numeric}

    if indexed and 0 in meanings:
        is_length = dimension_of(table.units[0]) == "length"
        if meanings[0] in ("md", "depth") or (is_length and meanings[0] is None):
            return DepthCurve(table.names[0], "md")
        if meanings[0] in _VERTICAL and not {"md", "depth"} & set(meanings.values()):
            return DepthCurve(table.names[0], _as_kind(meanings[0]))
    for wanted in _BEST_INDEX_FIRST:
        for at, meaning in meanings.items():
            if meaning == wanted:
                return DepthCurve(table.names[at], _as_kind(meaning))
    first = table.names[numeric[0]]
    findings.doubt(
        f"No curve is named as a depth (the first is {first}); logs must be indexed by depth "
        "or seismic time.",
        'the well\'s "depth": {"curve": ..., "unit": ...}',
    )
    return DepthCurve(first, "md", certain=False)


def _meaning(table: LogTable, at: int) -> Meaning | None:
    return meaning_of(table.names[at], table.units[at], table.description(at))


def _as_kind(meaning: Meaning | None) -> IndexKind:
    return "md" if meaning is None or meaning == "depth" else meaning


def _chosen_curve(table: LogTable, chosen: str, unit: str | None) -> DepthCurve:
    name = find_curve(chosen, table.names, '"depth"')
    at = table.names.index(name)
    require(
        at not in table.texts,
        f"{name} holds text, not depths.",
        'Choose another curve for "depth".',
    )
    if dimension_of(unit or table.units[at]) == "time":
        return DepthCurve(name, "time")
    kind = _as_kind(_meaning(table, at))
    return DepthCurve(name, "md" if unit and kind == "time" else kind)


def depth_unit(
    name: str, curve: Curve, choice: CurveChoice | None, contents: Contents, findings: Findings
) -> Unit | None:
    """None is an open question."""
    if choice and choice.unit:
        return parse_unit(choice.unit, "length")
    setting = f'the well\'s "depth": {{"curve": "{name}", "unit": ...}} to "m" or "ft"'
    declared = unit_in(name, curve.unit, "length") or _unit_among_words(name, curve.unit)
    header = contents.depth_unit if contents.header_speaks_of(name) else None
    if declared and header and not _alike(declared, header):
        findings.doubt(
            f"{name} is declared in {declared.name}, but the header's depths in {header.name}.",
            setting,
        )
        return None
    unit = declared or header or _unit_from_values(name, curve.values, findings)
    if unit is None and contents.is_usually_metric:
        findings.warn("The format states no units, so lengths are taken to be in metres.")
        return parse_unit("m", "length")
    if unit is None:
        findings.doubt(f"{name} has no known unit, and could be in metres or feet.", setting)
    return unit


def _unit_among_words(name: str, unit: str) -> Unit | None:
    """As in "Depth (m TVDSS)" or "ft below KB". A number before it would be a factor."""
    words = words_of(f"{name} {unit}")
    if any(word[0].isdigit() for word in words) or "/" in name + unit:
        return None
    units = {find_unit(word, "length") for word in words} - {None}
    return units.pop() if len(units) == 1 else None


def _alike(first: Unit, second: Unit) -> bool:
    """The two kinds of foot differ by a centimetre in the deepest well."""
    return bool(np.isclose(first.convert(1.0), second.convert(1.0)))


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


def time_index_unit(
    name: str, curve: Curve, choice: CurveChoice | None, findings: Findings
) -> Unit:
    if choice and choice.unit:
        return parse_unit(choice.unit, "time")
    if declared := unit_in(name, curve.unit, "time"):
        return declared
    require(
        not curve.unit,
        f"The logs are indexed by {name} in {curve.unit}, which is not seismic time.",
        "Export them against depth.",
    )
    is_small = not (np.abs(curve.values) > _MOST_SECONDS).any()
    unit = parse_unit("s" if is_small else "ms", "time")
    findings.warn(f"{name} has no unit, and its size points to {unit.name}.")
    return unit


def vertical_direction(
    name: str, values: Floats, datum: float | None, findings: Findings
) -> Direction:
    """Whether values from sea level are depths or heights. Logs on land can lie above it."""
    known = values[np.isfinite(values)]
    if not known.size:
        return "down"
    rises = known[-1] >= known[0]
    if known.min() >= 0:
        # Logs are listed from either end, so only a column named for it holds heights on land.
        could_be_heights = datum is not None and known.max() <= datum + _ABOVE_THE_DATUM
        is_named_height = name.casefold().startswith(("z", "elev"))
        is_down = rises or not (could_be_heights and is_named_height)
    else:
        is_down = _negatives_are_above_the_sea(known, rises, datum)
    if not is_down:
        findings.warn(f"{name} is taken as a height, negative downward, and its sign is changed.")
    elif known.min() < 0:
        findings.warn(f"{name} is taken as a depth, so its negative values lie above sea level.")
    return "down" if is_down else "up"


def _negatives_are_above_the_sea(known: Floats, rises: bool, datum: float | None) -> bool:
    """No sample lies above the rig. Where that allows both, the rows are taken to run down."""
    if datum is None:
        return rises and (known.max() > 0 or known.min() > -_USUAL_HIGHEST_LOG)
    highest = datum + _ABOVE_THE_DATUM
    fits_as_depths = bool(-known.min() <= highest)
    fits_as_heights = bool(known.max() <= highest)
    return rises if fits_as_depths == fits_as_heights else fits_as_depths


def depth_axis(name: str, kind: IndexKind, values: Floats, findings: Findings) -> DepthAxis:
    """The depths in order, without those that are missing or repeated.

    While a question is open the curve or its unit may be wrong, so its values are not refused.
    """
    rows = np.flatnonzero(np.isfinite(values))
    remedy = 'Check the curve and unit of "depth".'
    require(rows.size, f"{name} holds no depths.", remedy)
    if rows.size < values.size:
        findings.warn(f"Left out {counted(values.size - rows.size, 'row')} without a depth.")

    depths = values[rows]
    if not findings.questions:
        _check_reach(name, kind, float(np.abs(depths).max()), remedy)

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


def _check_reach(name: str, kind: IndexKind, deepest: float, remedy: str) -> None:
    if kind == "time":
        require(
            deepest <= _LATEST_SEISMIC_TIME,
            f"{name} reaches {deepest:.6g} ms, so it is a clock's time and not seismic time.",
            "Export the logs indexed by depth.",
        )
    require(
        deepest <= DEEPEST,
        f"{name} reaches {deepest:.6g} m, beyond the limit of {DEEPEST:.0f} m.",
        remedy,
    )
