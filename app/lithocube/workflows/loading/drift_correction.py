"""Correcting the sonic's drift from the checkshots.

Velocities are m/s, density g/cm³, depths metres and times two-way ms.
"""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.rockphysics.drift import (
    Drift,
    calibrated_time,
    corrected_sonic,
    sonic_drift,
    stretched_time,
)
from lithocube.survey.placement import Placement
from lithocube.survey.well import Well
from lithocube.workflows.loading.log_edits import (
    needed,
    with_elastic,
)

_LARGE_VP_CHANGE = 0.1


class _SonicAndShots(NamedTuple):
    """Both depths are true vertical, below the well's datum."""

    log_tvd: Floats
    vp: Floats
    shot_tvd: Floats
    shot_time: Floats


def measure_drift(well: Well, placement: Placement) -> Drift:
    """The checkshots' time against that of the sonic, integrated over true vertical depth."""
    log_tvd, vp, shot_tvd, shot_time = _going_down(_sonic_and_shots(well, placement))
    return sonic_drift(log_tvd, vp, shot_tvd, shot_time)


def correct_times(well: Well, placement: Placement) -> Well:
    """The well's times follow the sonic between checkshots. No log changes."""
    log_tvd, vp, shot_tvd, shot_time = _sonic_and_shots(well, placement)
    # Checkshots from where the hole climbs again repeat depths that are already timed.
    first_at_depth = shot_tvd > np.maximum.accumulate(np.append(-np.inf, shot_tvd[:-1]))
    sonic_twt = stretched_time(log_tvd, vp, shot_tvd[first_at_depth], shot_time[first_at_depth])
    return _with_times(well, sonic_twt + placement.time_shift)


def correct_drift(well: Well, placement: Placement) -> Well:
    """Shift the slowness between checkshots so that the integrated sonic passes through them.

    The well's times then follow the corrected sonic.
    """
    log_tvd, logged_vp, shot_tvd, shot_time = _going_down(_sonic_and_shots(well, placement))
    vp = corrected_sonic(log_tvd, logged_vp, shot_tvd, shot_time)
    sonic_twt = calibrated_time(log_tvd, vp, shot_tvd, shot_time) + placement.time_shift

    notes = well.notes
    large_changes = np.count_nonzero(np.abs(vp / logged_vp - 1) > _LARGE_VP_CHANGE)
    if large_changes:
        notes += (
            f"Drift correction changes Vp by over {_LARGE_VP_CHANGE:.0%} at {large_changes} "
            "samples, and λρ with it. Check the checkshots for noisy picks, or correct only the "
            "times.",
        )
    corrected = _with_times(with_elastic(well, vp=vp), sonic_twt)
    return dataclasses.replace(corrected, notes=notes)


def _with_times(well: Well, sonic_twt: Floats) -> Well:
    """The table's times stay where the sonic gives none."""
    twt = np.where(np.isfinite(sonic_twt), sonic_twt, well.position.twt)
    return dataclasses.replace(well, place=dataclasses.replace(well.position, twt=twt))


def _sonic_and_shots(well: Well, placement: Placement) -> _SonicAndShots:
    table = placement.time_depth
    if table is None:
        raise LithocubeError(
            f"Drift correction needs checkshots, which well '{well.name}' lacks.",
            "Add a time-depth table, or leave this step out for the well.",
        )
    log_tvd = placement.path().at(well.md).tvd
    vp = needed(well, "vp", "Drift correction")
    require(np.isfinite(vp).sum() >= 2, f"Well '{well.name}' has no sonic log to correct.")

    shot_tvd = placement.checkshot_tvd(well.position.datums.seismic)
    require(
        np.isfinite(shot_tvd).all(),
        f"Checkshots in {table.depth.upper()} need the well's datum elevation.",
    )
    return _SonicAndShots(log_tvd, vp, shot_tvd, table.times)


def _going_down(found: _SonicAndShots) -> _SonicAndShots:
    logged_tvd = found.log_tvd[np.isfinite(found.vp)]
    require(
        np.all(np.diff(logged_tvd) > 0) and np.all(np.diff(found.shot_tvd) > 0),
        "Measuring drift, or taking it out of Vp, needs a well that only goes down.",
        "Correct only its times.",
    )
    return found
