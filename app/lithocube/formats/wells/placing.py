"""The placement that a file of logs gives its well: from its header, and then from its curves."""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.findings import Findings
from lithocube.formats.tables.track import HEAD_DECIMALS, Positions, downward
from lithocube.formats.wells.header import as_clause
from lithocube.formats.wells.meanings import TimeKind, time_kind_of
from lithocube.formats.wells.ordering import OrderedCurves
from lithocube.formats.wells.source import WellFile
from lithocube.formats.wells.time_curve import (
    TimeConvention,
    TimeCurve,
    as_table,
    check_time_origin,
    could_be_seismic,
    time_convention,
    turns_back,
    warn_if_unlike_sonic,
)
from lithocube.formats.wells.track import with_curve_track
from lithocube.survey.frame import SEA_LEVEL, Datums
from lithocube.survey.placement import Placement, TimeDepth

_SAME_DEPTH = 0.3  # Metres.
_LEAST_DATUM = 2.0  # A lower one cannot tell TVD from TVDSS.


class PlacedFile(NamedTuple):
    placement: Placement
    source: WellFile  # With the curves that were used. One that could not be is switched off.


def place_file(ordered: OrderedCurves, vp: Floats | None, findings: Findings) -> PlacedFile:
    placement = _with_path(ordered, findings)
    time_kind = ordered.source.time_kind
    if ordered.index.kind == "time":
        ordered.positions.drop("time")
    elif "time" in ordered.positions.names:
        table, time_kind = _time_depth(ordered, placement, vp, findings)
        placement = replace(placement, time_depth=table)
    positions = ordered.positions.choices()
    return PlacedFile(placement, replace(ordered.source, positions=positions, time_kind=time_kind))


def _with_path(ordered: OrderedCurves, findings: Findings) -> Placement:
    known = ordered.placement
    _tell_tvd_from_tvdss(ordered, findings)
    positions = _positions(ordered)
    if ordered.hole_length is None:
        return _without_a_path(known, positions, findings)
    trial = Findings()  # Its warnings count only if the track is used.
    try:
        placement = with_curve_track(replace(known, stations=()), positions, trial)
    except LithocubeError as error:
        findings.warn(f"The curves of position are not used: {as_clause(error)}")
        ordered.positions.drop("x", "y", "tvd", "tvdss")
        return known
    if known.stations:  # A survey is better, and leaves only the head and datum to be found.
        return replace(placement, track=(), stations=known.stations)
    findings.warnings += trial.warnings
    return placement


def _positions(ordered: OrderedCurves) -> Positions:
    """An index of vertical depth is one of them."""
    metres = {
        role: ordered.positions.metres(role, ordered.curves) for role in ("x", "y", "tvd", "tvdss")
    }
    metres[ordered.in_file.kind] = ordered.in_file.values
    if metres["x"] is None or metres["y"] is None:
        metres["x"] = metres["y"] = None
    md = ordered.index.values if ordered.hole_length is None else ordered.hole_length
    return Positions(md, tvd=metres["tvd"], z=metres["tvdss"], x=metres["x"], y=metres["y"])


def _tell_tvd_from_tvdss(ordered: OrderedCurves, findings: Findings) -> None:
    """A curve called TVD is from sea level if it equals the TVDSS, or MD less the datum."""
    picked = ordered.positions
    datum = ordered.placement.datum
    tvd = picked.metres("tvd", ordered.curves)
    is_chosen = bool({"tvd", "tvdss"} & ordered.source.positions.keys())
    if tvd is None or is_chosen or ordered.index.kind != "md" or (datum or 0) < _LEAST_DATUM:
        return
    md = ordered.index.values
    tvdss = picked.metres("tvdss", ordered.curves)
    below_sea = md - (datum or 0) if tvdss is None else downward(tvdss, md)
    misfit = np.abs(downward(tvd, md) - below_sea)
    known = misfit[np.isfinite(misfit)]
    if not known.size or known.max() > _SAME_DEPTH:
        return
    findings.warn(f"{picked.names['tvd']} is taken as from sea level, which its values fit.")
    picked.names.setdefault("tvdss", picked.names["tvd"])
    picked.units.setdefault("tvdss", picked.units["tvd"])
    picked.drop("tvd")


def _without_a_path(known: Placement, positions: Positions, findings: Findings) -> Placement:
    """With no length of hole, curves can still give the datum, or the head of a vertical well."""
    positions = positions.at(np.flatnonzero(positions.complete()))
    if not positions.md.size:
        return known
    if known.datum is None and positions.tvd is not None and positions.z is not None:
        heights = downward(positions.tvd, positions.md) - downward(positions.z, positions.md)
        known = replace(known, datum=round(float(np.median(heights)), HEAD_DECIMALS))
    x, y = positions.x, positions.y
    if x is None or y is None:
        return known
    if np.ptp(x) or np.ptp(y):
        findings.warn("X and Y give no path without a depth in the well. Add a deviation survey.")
    elif known.x is None:
        return replace(known, x=float(x[0]), y=float(y[0]))
    return known


def _time_depth(
    ordered: OrderedCurves, placement: Placement, vp: Floats | None, findings: Findings
) -> tuple[TimeDepth | None, TimeKind | None]:
    picked = ordered.positions
    name = picked.names["time"]
    raw = ordered.curves[name]
    timed = np.isfinite(raw.values)
    depths = ordered.index.values[timed]
    tvd = placement.path().at(depths).tvd if ordered.index.kind == "md" else depths
    values = raw.values[timed]
    curve = TimeCurve(
        name=name,
        values=values if (values > 0).any() else -values,  # Petrel's times are negative.
        unit=picked.units.get("time"),
        kind=ordered.source.time_kind or time_kind_of(name, raw.description),
        tvd=tvd,
        vp=np.full(depths.shape, np.nan) if vp is None else vp[timed],
    )
    choice = ordered.source.positions.get("time")
    if depths.size < 2 or not (choice or curve.kind or could_be_seismic(curve)):
        picked.drop("time")
        return None, ordered.source.time_kind
    try:
        if choice and choice.unit and curve.unit and curve.kind:
            convention = TimeConvention(curve.unit, curve.kind)
        else:
            convention = time_convention(curve, findings)
        twt = convention.two_way_ms(curve.values)
        if not choice:
            check_time_origin(curve, twt, placement.datum)
        table = _table(ordered, placement, dataclasses.replace(curve, values=twt), depths)
    except LithocubeError as error:
        findings.warn(f"{name} is not used as the time-depth table: {error}")
        picked.drop("time")
        return None, ordered.source.time_kind
    warn_if_unlike_sonic(curve, convention, findings)
    picked.units["time"] = convention.unit
    return table, convention.kind


def _table(
    ordered: OrderedCurves, placement: Placement, twt: TimeCurve, depths: Floats
) -> TimeDepth:
    """Against the index, unless the hole climbs: then time rises only with vertical depth."""
    kind = ordered.index.kind
    assert kind != "time"
    if kind != "md" or not turns_back(twt.values) or not turns_back(twt.tvd):
        return as_table(depths, twt.values, kind)
    if placement.datum is None and (height := placement.datum_height()) is not None:
        tvdss = Datums(height, SEA_LEVEL).convert(twt.tvd, "tvd", "tvdss")
        return as_table(tvdss, twt.values, "tvdss")
    return as_table(twt.tvd, twt.values, "tvd")
