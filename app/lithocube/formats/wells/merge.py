"""Several files of one well on one depth axis."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.errors import require
from lithocube.base.values import unique_name
from lithocube.formats.text.mnemonics import dimension_of
from lithocube.formats.wells.roles import DERIVED, ROLES
from lithocube.rockphysics.units import find_unit
from lithocube.survey.log_index import LogIndex, rough_depths
from lithocube.survey.well import Curve, Well

_GAP = 1.75  # Samples more than this many usual steps apart have a gap between them.
_AS_FINE = 1.1  # Steps within this factor of the finest count as equal, so the earlier file leads.
_SAME_DEPTH = 1e-3  # Metres.
_ROUNDING = 1e-9  # Metres.
_LONE_STEP = 0.15  # Metres: the usual half foot, for a file of one row.


class _Neighbours(NamedTuple):
    """For each wanted depth, the positions of a log's samples round it."""

    above: Integers
    below: Integers
    nearest: Integers
    between: Mask  # It lies between two samples that have no gap between them.


def merge_wells(wells: Sequence[Well]) -> Well:
    """Earlier files win where they have a value. Gaps stay gaps, and codes are never mixed."""
    require(wells, "A well needs at least one file.", "Add a LAS file or a table.")
    kinds = {well.index.kind if well.index else "md" for well in wells}
    if len(wells) == 1 or kinds == {"md"}:
        return merge_on_md(wells)
    if len(kinds) == 1:
        return _merge_on_index(wells)
    return replace(merge_on_md(wells), index=None, parts=tuple(wells))


def merge_on_md(wells: Sequence[Well]) -> Well:
    if len(wells) == 1:
        return wells[0]
    md = _common_axis([well.md for well in wells])
    curves = _merged_curves(wells, md)
    logs = _merged_logs(wells, md)
    return replace(wells[0], md=md, curves=curves, logs=logs, place=None, predicted={})


def _merge_on_index(wells: Sequence[Well]) -> Well:
    """Files that all have one kind of vertical depth, or time, need no placement to be joined."""
    indexes = [well.index for well in wells if well.index]
    along_index = [
        replace(well, md=index.values) for well, index in zip(wells, indexes, strict=True)
    ]
    merged = merge_on_md(along_index)
    index = LogIndex(indexes[0].kind, merged.md)
    return replace(merged, md=rough_depths(index, merged.logs.get("vp")), index=index)


def _usual_step(md: Floats) -> float:
    return float(np.median(np.diff(md))) if md.size > 1 else _LONE_STEP


def _neighbours(md: Floats, wanted: Floats) -> _Neighbours:
    after = np.searchsorted(md, wanted)
    above = np.maximum(after - 1, 0)
    below = np.minimum(after, md.size - 1)
    nearest = np.where(wanted - md[above] <= md[below] - wanted, above, below)
    no_gap = md[below] - md[above] <= _GAP * _usual_step(md)
    return _Neighbours(above, below, nearest, between=(above < below) & no_gap)


def _common_axis(axes: list[Floats]) -> Floats:
    """The finest file's depths, and those of the others where it has none."""
    finest = min(map(_usual_step, axes))
    axes = sorted(axes, key=lambda axis: max(_usual_step(axis), _AS_FINE * finest))
    kept = []
    for position, axis in enumerate(axes):
        is_new = np.ones(axis.size, bool)
        for finer in axes[:position]:
            near = _neighbours(finer, axis)
            distance = np.abs(finer[near.nearest] - axis)
            is_new &= ~near.between & (distance > 0.5 * finest)
        kept.append(axis[is_new])
    md = np.unique(np.concatenate(kept))
    return np.union1d(md, _middles_of_gaps(md, axes))


def _middles_of_gaps(md: Floats, axes: list[Floats]) -> Floats:
    """An empty row between two runs stops a plot from joining them."""
    middles = (md[:-1] + md[1:]) / 2
    coarsest = max(map(_usual_step, axes))
    is_gap = np.diff(md) > _GAP * coarsest
    for axis in axes:
        is_gap &= (middles < axis[0]) | (middles > axis[-1])
    return middles[is_gap]


def _resample(md: Floats, values: Floats, axis: Floats, *, discrete: bool) -> Floats:
    """Values at `md` moved onto `axis`: the nearest if they are codes, else interpolated."""
    near = _neighbours(md, axis)
    nearest_values = values[near.nearest]
    distance = np.abs(md[near.nearest] - axis)
    half_step = 0.5 * min(_usual_step(md), _usual_step(axis))
    is_close = distance <= half_step + _ROUNDING
    if discrete:
        return np.where(near.between | is_close, nearest_values, np.nan)

    span = np.where(near.between, md[near.below] - md[near.above], 1)
    share = (axis - md[near.above]) / span
    change = values[near.below] - values[near.above]
    blended = np.where(near.between, values[near.above] + share * change, np.nan)
    # The last sample before a gap has nothing to be blended with, and must not be lost.
    takes_nearest = (distance < _SAME_DEPTH) | (is_close & np.isnan(blended))
    return np.where(takes_nearest, nearest_values, blended)


def _merged_curves(wells: Sequence[Well], md: Floats) -> dict[str, Curve]:
    curves: dict[str, Curve] = {}
    for well in wells:
        for name, curve in well.curves.items():
            known = curve.values[np.isfinite(curve.values)]
            all_whole = bool(np.all(known == np.round(known)))
            values = _resample(well.md, curve.values, md, discrete=all_whole)
            _add_curve(curves, name, replace(curve, values=values))
    return curves


def _add_curve(curves: dict[str, Curve], name: str, new: Curve) -> None:
    name = next((known for known in curves if known.casefold() == name.casefold()), name)
    old = curves.get(name)
    if old is None:
        curves[name] = new
    elif bool(old.categories) == bool(new.categories) and _same_unit(old.unit, new.unit):
        curves[name] = _joined(old, new)
    else:  # Raw values in different units must not share a curve.
        with_unit = f"{name} ({new.unit or 'no unit'})"
        curves[unique_name(with_unit, curves)] = new


def _joined(old: Curve, new: Curve) -> Curve:
    categories = tuple(dict.fromkeys(old.categories + new.categories))
    new_values = _recoded(new, categories) if categories else new.values
    values = _fill(old.values, new_values)
    return Curve(values, old.unit or new.unit, categories, old.description)


def _recoded(curve: Curve, categories: tuple[str, ...]) -> Floats:
    """A text curve's values as positions in a longer list of categories."""
    positions = {category: position for position, category in enumerate(categories)}
    new_codes = np.array([positions[category] for category in curve.categories])
    known = ~np.isnan(curve.values)
    values = np.full(curve.values.shape, np.nan)
    values[known] = new_codes[curve.values[known].astype(np.int64)]
    return values


def _same_unit(first: str, second: str) -> bool:
    dimension = dimension_of(first)
    if dimension and (unit := find_unit(first, dimension)):
        return unit == find_unit(second, dimension)
    first = _plain_spelling(first)
    second = _plain_spelling(second)
    return first == second or not first or not second


def _plain_spelling(unit: str) -> str:
    """So that gAPI is API, and an underscore is no unit."""
    return unit.casefold().strip("_").removeprefix("g")


def _fill(values: Floats, others: Floats) -> Floats:
    return np.where(np.isnan(values), others, values)


def _merged_logs(wells: Sequence[Well], md: Floats) -> dict[str, Floats]:
    catalogue = wells[0].catalogue
    logs: dict[str, Floats] = {}
    for name in _log_names(wells):
        values = np.full(md.shape, np.nan)
        for well in wells:
            if name in well.logs or name in catalogue.reachable(well.logs):
                resampled = _resample(well.md, well.values(name), md, discrete=False)
                values = _fill(values, resampled)
        if name in catalogue.reachable(logs):  # Its ingredients may come from different files.
            derived = catalogue.derive([name], logs)[name]
            values = _fill(values, derived)
        logs[name] = values
    return logs


def _log_names(wells: Sequence[Well]) -> list[str]:
    """The logs that the merged well needs, each after those that it can be derived from."""
    names = {name for well in wells for name in well.logs}
    if names.intersection(DERIVED):
        # A supplied impedance hides the recipe for it, so it must cover every file's depths.
        names |= {"ip", "is", "vp_vs"} & wells[0].catalogue.reachable(names)
    roles = [role for role in ROLES if role in names]
    return roles + sorted(names.difference(ROLES))
