"""A time-depth table made from the sonic log, for a well that has no checkshots.

Depths are true vertical metres below the well's datum, and times two-way ms.
"""

import dataclasses
import math
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.engine.seismic import Seismic
from lithocube.rockphysics.integrated_sonic import IntegratedSonic, integrate_sonic
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.survey.placement import Placement, TimeDepth
from lithocube.survey.position import WellPosition
from lithocube.survey.sonic_time import SonicTime
from lithocube.survey.well import Well
from lithocube.workflows.loading.log_edits import needed

_LONGEST_BRIDGED_GAP = 500.0
_BRIDGE_ERROR = 0.15  # The share of a gap's time that is quoted as its error.
_ROW_SPACING = 1.0  # Between rows this far apart, a straight line errs by under 0.1 ms.
# In m/s. An average from the seismic datum to a top that lies outside these is suspect.
_SLOWEST_AVERAGE = 1200.0
_FASTEST_AVERAGE = 6500.0
_LEAST_DEPTH_FOR_AVERAGE = 200.0
_OTHER_WAY = "or hang the sonic from a replacement velocity, in Data > Well position."


class TimedWell(NamedTuple):
    well: Well
    placement: Placement  # With the table that its times come from, which is never saved.
    warnings: list[str]


class _KnownTime(NamedTuple):
    """The one point from which the sonic is hung."""

    tvd: float
    time: float
    words: str


def sonic_time_in_use(placement: Placement | None) -> SonicTime | None:
    """A time-depth table outranks it."""
    if placement is None or placement.time_depth is not None:
        return None
    return placement.sonic_time


def with_sonic_time(well: Well, placement: Placement, seismic: Seismic) -> TimedWell:
    """The well with approximate times, if its placement asks for them. It must have been placed.

    The placement's time shift comes on top of them, as it does on top of checkshots.
    """
    how = sonic_time_in_use(placement)
    position = well.position
    if how is None or np.isfinite(position.twt).any():  # Logs indexed by time have their own.
        return TimedWell(well, placement, warnings=[])

    sonic = integrate_sonic(position.tvd, needed(well, "vp", "Time from the sonic"))
    if how.replacement_velocity is not None:
        known = _from_velocity(sonic, how.replacement_velocity, well)
    else:
        known = _from_top(sonic, how, well, placement, seismic)
    stretch = _stretch_around(sonic, known.tvd)

    timed = replace(placement, time_depth=_table(stretch, known))
    located = timed.locate(well.md, position.datums.seismic)
    approximate = dataclasses.replace(
        position, twt=located.twt, twt_bounds=located.twt_bounds, time_is_approximate=True
    )
    warnings = [
        f"The times of {well.name} are approximate: they come from its sonic, with {known.words}.",
        *_gap_warnings(sonic, stretch),
    ]
    if how.horizon is not None:
        warnings += _average_velocity_warnings(known, position)
    return TimedWell(dataclasses.replace(well, place=approximate), timed, warnings)


def _from_velocity(sonic: IntegratedSonic, velocity: float, well: Well) -> _KnownTime:
    first_tvd = float(sonic.tvd[0])
    first_sample = np.argmax(well.position.tvd == first_tvd)
    below_seismic_datum = float(well.position.tvdsrd[first_sample])
    require(
        math.isfinite(below_seismic_datum),
        f"A replacement velocity needs the datum elevation of well '{well.name}'.",
        "Type it in Data > Well position, or hang the sonic from a top on a horizon.",
    )
    time = below_seismic_datum / velocity * TWO_WAY_MS_PER_SECOND
    words = (
        f"{velocity:g} m/s over the {below_seismic_datum:.0f} m from the seismic datum to its "
        f"first reading, which is then at {time:.0f} ms"
    )
    return _KnownTime(first_tvd, time, words)


def _from_top(
    sonic: IntegratedSonic, how: SonicTime, well: Well, placement: Placement, seismic: Seismic
) -> _KnownTime:
    assert how.top is not None and how.horizon is not None
    seismic_datum = well.position.datums.seismic
    md = _md_of_top(how.top, well, placement)
    at_top = placement.locate(np.array([md]), seismic_datum)
    tvd = float(at_top.tvd[0])
    require(
        sonic.tvd[0] <= tvd <= sonic.tvd[-1],
        f"The top '{how.top}' of well '{well.name}' is at {tvd:.0f} m vertical depth, and its "
        f"sonic runs only from {sonic.tvd[0]:.0f} to {sonic.tvd[-1]:.0f} m.",
        f"Choose a top within the sonic, {_OTHER_WAY}",
    )
    time = _horizon_time(how.horizon, at_top, well.name, seismic)
    return _KnownTime(tvd, time, f"the top '{how.top}' on '{how.horizon}' at {time:.0f} ms")


def _md_of_top(name: str, well: Well, placement: Placement) -> float:
    """Of its shallowest pick, as for a zone."""
    wanted = name.casefold()
    for top in placement.placed_tops(well.position.datums.seismic):
        if top.name.casefold() == wanted:
            return top.md
    is_listed = any(top.name.casefold() == wanted for top in placement.tops)
    lack = "has no known depth along the hole for the top" if is_listed else "has no top"
    raise LithocubeError(
        f"Well '{well.name}' {lack} '{name}', from which its sonic is to be hung.",
        f"Give that top a measured depth, choose another, {_OTHER_WAY}",
    )


def _horizon_time(name: str, point: WellPosition, well_name: str, seismic: Seismic) -> float:
    """At the trace nearest to the point, which is what zones use."""
    if name in seismic.failures:
        raise seismic.failures[name]
    require(
        name in seismic.horizons,
        f"The sonic of well '{well_name}' is hung from the horizon '{name}', which the project "
        "does not have.",
        f"Choose another horizon, {_OTHER_WAY}",
    )
    require(
        seismic.horizons[name].domain == "time",
        f"The horizon '{name}' is in depth, so it cannot give well '{well_name}' a time.",
        f"Choose a horizon in time, {_OTHER_WAY}",
    )
    grids = [volume.grid for volume in seismic.volumes.values() if volume.grid.domain == "time"]
    require(
        grids,
        f"The sonic of well '{well_name}' is hung from the horizon '{name}', and no volume in "
        "time is open to lay that on.",
        f"Add such a volume, {_OTHER_WAY}",
    )
    grids_at_well = [grid for grid in grids if point.cells_on(grid)[0] >= 0]
    require(
        grids_at_well,
        f"At its top, well '{well_name}' has no place in the survey, so the horizon '{name}' "
        "cannot be read there.",
        f"Check its head, pin it to a trace, {_OTHER_WAY}",
    )
    grid = grids_at_well[0]
    time = float(seismic.surface(name, grid)[point.cells_on(grid)[0]])
    require(
        math.isfinite(time),
        f"The horizon '{name}' is not picked where well '{well_name}' meets it.",
        f"Choose another top and horizon, {_OTHER_WAY}",
    )
    return time


def _stretch_around(sonic: IntegratedSonic, tvd: float) -> IntegratedSonic:
    """The part of the sonic that is joined to this depth by gaps short enough to bridge."""
    breaks = [gap for gap in sonic.gaps if gap.thickness > _LONGEST_BRIDGED_GAP]
    top = max((gap.base for gap in breaks if gap.top < tvd), default=sonic.tvd[0])
    base = min((gap.top for gap in breaks if gap.base > tvd), default=sonic.tvd[-1])
    require(
        top < base,
        f"At {tvd:.0f} m vertical depth, where it is to be hung, the sonic has a gap of over "
        f"{_LONGEST_BRIDGED_GAP:g} m.",
        "Hang it from a top that lies within the sonic, in Data > Well position.",
    )
    within = (sonic.tvd >= top) & (sonic.tvd <= base)
    gaps = tuple(gap for gap in sonic.gaps if top <= gap.top < base)
    return IntegratedSonic(sonic.tvd[within], sonic.time[within], gaps)


def _table(sonic: IntegratedSonic, known: _KnownTime) -> TimeDepth:
    row_count = math.ceil((sonic.tvd[-1] - sonic.tvd[0]) / _ROW_SPACING) + 1
    depths = np.linspace(sonic.tvd[0], sonic.tvd[-1], row_count)
    sonic_times = sonic.time_at(depths)
    times = sonic_times - np.interp(known.tvd, depths, sonic_times) + known.time
    return TimeDepth(tuple(zip(depths.tolist(), times.tolist(), strict=True)), depth="tvd")


def _gap_warnings(whole: IntegratedSonic, used: IntegratedSonic) -> list[str]:
    warnings = []
    if used.gaps:
        thickness = sum(gap.thickness for gap in used.gaps)
        error = _BRIDGE_ERROR * sum(gap.time for gap in used.gaps)
        longest = max(used.gaps, key=lambda gap: gap.thickness)
        warnings.append(
            f"{thickness:.0f} m of gaps in the sonic take the velocity of the rock beside them; "
            f"the longest is from {longest.top:.0f} to {longest.base:.0f} m vertical depth. If "
            f"that is {_BRIDGE_ERROR:.0%} wrong, times beyond them are {error:.0f} ms wrong."
        )
    if used.tvd.size < whole.tvd.size:
        warnings.append(
            f"Time is not carried across a gap of over {_LONGEST_BRIDGED_GAP:g} m in the sonic, "
            f"so the well has times only from {used.tvd[0]:.0f} to {used.tvd[-1]:.0f} m vertical "
            "depth. For another part, hang the sonic from a top there."
        )
    return warnings


def _average_velocity_warnings(known: _KnownTime, position: WellPosition) -> list[str]:
    """A horizon in one-way time, or the wrong one, shows in the velocity down to the top."""
    depth = position.datums.convert(known.tvd, "tvd", "tvdsrd")
    if math.isnan(depth):  # A datum is seldom a large part of the depth.
        depth = known.tvd
    if depth < _LEAST_DEPTH_FOR_AVERAGE:
        return []
    earliest = depth / _FASTEST_AVERAGE * TWO_WAY_MS_PER_SECOND
    latest = depth / _SLOWEST_AVERAGE * TWO_WAY_MS_PER_SECOND
    if earliest <= known.time <= latest:
        return []
    return [
        f"No ordinary rock puts a top that is {depth:.0f} m deep at {known.time:.0f} ms. Check "
        "that the top and the horizon belong together, and the units of both."
    ]
