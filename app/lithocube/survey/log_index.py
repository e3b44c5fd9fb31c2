"""Logs that are indexed by vertical depth or by time, and where their samples lie in a well.

The index is what the file states, so it stays as it is whatever datum, path or time-depth table
the well is given. It is the measured depths that follow.
"""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.survey.frame import Datums
from lithocube.survey.path import DEEPEST
from lithocube.survey.placement import IndexKind, Placement, TimeDepth
from lithocube.survey.position import Bounds, WellPosition

INDEX_WORDS: dict[IndexKind, str] = {
    "md": "measured depth",
    "tvd": "TVD",
    "tvdss": "TVDSS",
    "tvdsrd": "depth below the seismic datum",
    "time": "two-way time",
}

_USUAL_VELOCITY = 2500.0  # m/s, where no log gives one.
_STRAIGHT_DOWN = 1.0  # Metres that a vertical hole may stray from its head.


class LogIndex(NamedTuple):
    kind: IndexKind
    values: Floats  # Metres or two-way ms, increasing.


class IndexedSamples(NamedTuple):
    position: WellPosition
    estimated: Mask  # Where the placement cannot give a measured depth, so that one stands in.


def rough_depths(index: LogIndex, vp: Floats | None) -> Floats:
    """Depths that keep the thickness of the rock, though they may start at the wrong level."""
    if index.kind != "time":
        return index.values
    times = index.values
    velocity = np.full(times.shape, _USUAL_VELOCITY)
    if vp is not None and (known := np.isfinite(vp)).any():
        velocity = np.interp(times, times[known], vp[known])
    between_samples = (velocity[:-1] + velocity[1:]) / 2
    steps = np.concatenate([times[:1] * _USUAL_VELOCITY, np.diff(times) * between_samples])
    return np.cumsum(steps) / TWO_WAY_MS_PER_SECOND


def locate_samples(
    index: LogIndex, rough: Floats, placement: Placement, seismic_datum: float
) -> IndexedSamples:
    """`rough` depths space the samples whose measured depth cannot be found."""
    # A time shift moves the logs against the seismic, and not along the hole.
    values = index.values + placement.time_shift if index.kind == "time" else index.values
    md = placement.md_at(values, index.kind, seismic_datum)
    estimated = ~(np.abs(md) <= DEEPEST)
    position = placement.locate(_continued(md, estimated, rough), seismic_datum)
    return IndexedSamples(_as_indexed(position, index, placement, estimated), estimated)


def _continued(md: Floats, estimated: Mask, rough: Floats) -> Floats:
    """The known depths, and beyond them the rough ones, moved to join on."""
    if estimated.all():
        return rough
    known = ~estimated
    offset = np.interp(rough, rough[known], (md - rough)[known])
    return np.where(known, md, rough + offset)


def _as_indexed(
    position: WellPosition, index: LogIndex, placement: Placement, estimated: Mask
) -> WellPosition:
    """Nothing is taken from an estimated depth but `tvd`, which thicknesses are measured by."""
    datums = position.datums
    tvdss, time = _without_the_hole(index, placement.time_depth, datums)
    twt = time + placement.time_shift
    if index.kind != "time":
        twt = np.where(estimated, twt, position.twt)
    tvdss = np.where(estimated, tvdss, position.tvdss)

    path = placement.path()
    is_deviated = np.hypot(path.east, path.north).max() > _STRAIGHT_DOWN
    off_the_map = estimated & is_deviated
    least, greatest = position.twt_bounds
    return dataclasses.replace(
        position,
        x=np.where(off_the_map, np.nan, position.x),
        y=np.where(off_the_map, np.nan, position.y),
        tvdss=tvdss,
        tvdsrd=datums.convert(tvdss, "tvdss", "tvdsrd"),
        twt=twt,
        twt_bounds=Bounds(
            np.where(estimated, -np.inf, least), np.where(estimated, np.inf, greatest)
        ),
    )


def _without_the_hole(
    index: LogIndex, table: TimeDepth | None, datums: Datums
) -> tuple[Floats, Floats]:
    """TVDSS and time as far as the index gives them, with a table that is in vertical depth."""
    unknown = np.full(index.values.shape, np.nan)
    if index.kind == "md":
        return unknown, unknown
    if index.kind == "time":
        if table is None or table.depth == "md":
            return unknown, index.values
        depth = np.interp(index.values, table.times, table.depths, left=np.nan, right=np.nan)
        return datums.convert(depth, table.depth, "tvdss"), index.values
    tvdss = datums.convert(index.values, index.kind, "tvdss")
    if table is None or table.depth == "md":
        return tvdss, unknown
    depth = datums.convert(index.values, index.kind, table.depth)
    return tvdss, np.interp(depth, table.depths, table.times, left=np.nan, right=np.nan)
