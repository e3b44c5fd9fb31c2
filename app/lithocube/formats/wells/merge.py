"""Several files of one well on one depth axis."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import unique_name
from lithocube.formats.text.mnemonics import dimension_of
from lithocube.formats.wells.roles import DERIVED, ROLES
from lithocube.rockphysics.units import find_unit
from lithocube.survey.well import Curve, Well

_GAP = 1.75  # Samples more than this many usual steps apart have a gap between them.
_SAME_DEPTH = 1e-3
_LONE_STEP = 0.15


def merge_wells(wells: Sequence[Well]) -> Well:
    """Earlier files win where they have a value. Gaps stay gaps, and codes are never mixed."""
    require(wells, "A well needs at least one file.", "Add a LAS file or a table.")
    if len(wells) == 1:
        return wells[0]
    md = _common_axis([well.md for well in wells])
    curves: dict[str, Curve] = {}
    for well in wells:
        for name, curve in well.curves.items():
            known = curve.values[np.isfinite(curve.values)]
            discrete = bool(np.all(known == np.round(known)))
            values = _resample(well.md, curve.values, md, discrete)
            _add_curve(curves, name, replace(curve, values=values))
    return replace(wells[0], md=md, curves=curves, logs=_logs(wells, md), place={}, predicted={})


def _step(md: np.ndarray) -> float:
    return float(np.median(np.diff(md))) if md.size > 1 else _LONE_STEP


def _neighbours(md: np.ndarray, wanted: np.ndarray) -> tuple[np.ndarray, ...]:
    """The samples above, below and nearest, and whether the first two are a step apart."""
    after = np.searchsorted(md, wanted)
    above, below = np.maximum(after - 1, 0), np.minimum(after, md.size - 1)
    nearest = np.where(wanted - md[above] <= md[below] - wanted, above, below)
    return above, below, nearest, (above < below) & (md[below] - md[above] <= _GAP * _step(md))


def _common_axis(axes: list[np.ndarray]) -> np.ndarray:
    """The finest file's depths, and those of the others where it has none."""
    finest = min(map(_step, axes))
    axes = sorted(axes, key=lambda md: max(_step(md), 1.1 * finest))
    kept = []
    for position, md in enumerate(axes):
        new = np.ones(md.size, bool)
        for earlier in axes[:position]:
            _, _, nearest, between = _neighbours(earlier, md)
            new &= ~between & (np.abs(earlier[nearest] - md) > 0.5 * finest)
        kept.append(md[new])
    md = np.unique(np.concatenate(kept))
    # An empty row between two runs stops a plot from joining them.
    middles = (md[:-1] + md[1:]) / 2
    outside = np.all([(middles < axis[0]) | (middles > axis[-1]) for axis in axes], axis=0)
    return np.union1d(md, middles[outside & (np.diff(md) > _GAP * max(map(_step, axes)))])


def _resample(md: np.ndarray, values: np.ndarray, axis: np.ndarray, discrete: bool) -> np.ndarray:
    above, below, nearest, between = _neighbours(md, axis)
    distance = np.abs(md[nearest] - axis)
    close = distance <= 0.5 * min(_step(md), _step(axis)) + 1e-9
    if discrete:
        return np.where(between | close, values[nearest], np.nan)
    share = (axis - md[above]) / np.where(between, md[below] - md[above], 1)
    blended = np.where(between, values[above] + share * (values[below] - values[above]), np.nan)
    return np.where(
        (distance < _SAME_DEPTH) | (close & np.isnan(blended)), values[nearest], blended
    )


def _add_curve(curves: dict[str, Curve], name: str, new: Curve) -> None:
    name = next((key for key in curves if key.casefold() == name.casefold()), name)
    old = curves.get(name)
    if old is None:
        curves[name] = new
    elif bool(old.categories) != bool(new.categories) or not _same_unit(old.unit, new.unit):
        # Raw values in different units must not share a curve.
        other = f"{name} ({new.unit or 'no unit'})"
        curves[unique_name(other, curves)] = new
    else:
        categories = tuple(dict.fromkeys(old.categories + new.categories))
        values = new.values
        if categories:
            codes = {word: code for code, word in enumerate(categories)}
            recoded = np.array([*(codes[word] for word in new.categories), np.nan])
            values = recoded[np.nan_to_num(values, nan=-1).astype(np.int64)]
        curves[name] = Curve(_fill(old.values, values), old.unit or new.unit, categories)


def _same_unit(first: str, second: str) -> bool:
    dimension = dimension_of(first)
    if dimension and (unit := find_unit(first, dimension)):
        return unit == find_unit(second, dimension)
    first, second = (unit.casefold().strip("_").removeprefix("g") for unit in (first, second))
    return first == second or not (first and second)


def _fill(values: np.ndarray, others: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(values), others, values)


def _logs(wells: Sequence[Well], md: np.ndarray) -> dict[str, np.ndarray]:
    names = {name for well in wells for name in well.logs}
    catalogue = wells[0].catalogue
    if names & set(DERIVED):
        # A supplied impedance hides the recipe for it, so it must cover every file's depths.
        names |= {"ip", "is", "vp_vs"} & catalogue.reachable(names)
    logs: dict[str, np.ndarray] = {}
    for name in (*(role for role in ROLES if role in names), *sorted(names - set(ROLES))):
        values = np.full(md.shape, np.nan)
        for well in wells:
            if name in well.logs or name in catalogue.reachable(well.logs):
                values = _fill(values, _resample(well.md, well.values(name), md, False))
        if name in catalogue.reachable(logs):
            values = _fill(values, catalogue.derive([name], logs)[name])
        logs[name] = values
    return logs
