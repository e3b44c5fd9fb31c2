"""Sonic drift against checkshots. Depths are true vertical metres, times two-way ms.

Each function takes the sonic as `tvd` and `vp` (m/s), and the checkshots as `depth` and `time`.
"""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.errors import require
from lithocube.rockphysics.integrated_sonic import integrate_sonic
from lithocube.rockphysics.log_filters import sonic_time
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND

_CLOSEST_SHOTS = 5.0  # m. Over less than this, a pick's error outweighs any drift.
_LONGEST_STEP = 2.0  # m. Logged samples further apart than this have a gap between them,
_LONGEST_STEP_RATIO = 1.5  # unless the log is so coarse that they are within this many steps.
_FASTEST_ROCK = 15_000.0  # m/s
_SAME_DEPTH = 0.01  # m. A checkshot this near to an end of the sonic is on it.
_MOST_ROUNDS = 40
_TOLERANCE_MS = 1e-4


class Drift(NamedTuple):
    """At each checkshot that the sonic covers: its depth, and its time less the sonic's.

    The drift starts at zero, and holds its value across a gap that has checkshots of its own.
    """

    tvd: Floats
    drift: Floats
    sonic: Floats  # Time at every log sample, tied to the first of those checkshots.


class _Coverage(NamedTuple):
    shots: Integers  # The checkshots to use.
    spanned: Mask  # Whether the sonic accounts for each interval between them.


def _coverage(logged: Floats, depth: Floats) -> _Coverage:
    """Which checkshots lie on a sonic that has values at the depths `logged`."""
    usual_step = float(np.median(np.diff(logged)))
    longest_step = max(_LONGEST_STEP, _LONGEST_STEP_RATIO * usual_step)
    below = np.clip(np.searchsorted(logged, depth), 1, logged.size - 1)
    step_at_shot = logged[below] - logged[below - 1]
    in_gap = (step_at_shot > longest_step) & ~np.isin(depth, logged)
    in_range = (depth >= logged[0]) & (depth <= logged[-1])

    least_spacing = max(_CLOSEST_SHOTS, 2 * longest_step)
    shots: list[int] = []
    for shot in np.flatnonzero(in_range & ~in_gap).tolist():
        if not shots or depth[shot] - depth[shots[-1]] >= least_spacing:
            shots.append(shot)

    # Drift across a gap would be that of the line which bridges it, not of any measurement.
    gap_shots_above = np.cumsum(in_gap)[shots]
    spanned = np.diff(gap_shots_above) == 0
    require(
        spanned.any(),
        "Fewer than two checkshots lie within one stretch of the sonic.",
        "Check the depths of the checkshots, or leave drift correction out for this well.",
    )
    return _Coverage(np.array(shots), spanned)


def sonic_drift(tvd: Floats, vp: Floats, depth: Floats, time: Floats) -> Drift:
    sonic = sonic_time(tvd, vp)
    logged = np.isfinite(vp)
    shots, spanned = _coverage(tvd[logged], depth)
    shot_depth = depth[shots]
    misfit = time[shots] - np.interp(shot_depth, tvd[logged], sonic[logged])
    gained = np.diff(misfit) * spanned
    drift = np.append(0, np.cumsum(gained))
    tied_sonic = sonic + np.interp(tvd, shot_depth, misfit - drift)
    return Drift(shot_depth, drift, tied_sonic)


def corrected_sonic(tvd: Floats, vp: Floats, depth: Floats, time: Floats) -> Floats:
    """Vp with one shift of slowness between each two checkshots, so that no drift is left."""
    logged = np.isfinite(vp)
    measured = TWO_WAY_MS_PER_SECOND / vp[logged]
    shifted = _slowness_without_drift(tvd[logged], measured, depth, time)
    corrected = np.full(vp.shape, np.nan)
    # Where nothing was shifted, the log keeps its very bits.
    corrected[logged] = np.where(shifted == measured, vp[logged], TWO_WAY_MS_PER_SECOND / shifted)
    return corrected


def _slowness_without_drift(tvd: Floats, slowness: Floats, depth: Floats, time: Floats) -> Floats:
    """Slowness is in two-way ms for each metre, and has no gaps."""
    shots, spanned = _coverage(tvd, depth)
    shot_depth = depth[shots]
    interval_of_sample = np.searchsorted(shot_depth, tvd)
    # A shift leaks a little into the next interval, so the remainder is corrected again.
    for _ in range(_MOST_ROUNDS):
        sonic = sonic_time(tvd, TWO_WAY_MS_PER_SECOND / slowness)
        misfit = time[shots] - np.interp(shot_depth, tvd, sonic)
        gained = np.diff(misfit) * spanned
        if np.abs(gained).max() < _TOLERANCE_MS:
            break
        shift_of_interval = np.pad(gained / np.diff(shot_depth), 1)  # None beyond the end shots.
        slowness = slowness + shift_of_interval[interval_of_sample]
        require(
            slowness.min() > TWO_WAY_MS_PER_SECOND / _FASTEST_ROCK,
            f"Near {tvd[np.argmin(slowness)]:.0f} m vertical depth the checkshots disagree so much "
            "with the sonic that the corrected velocity would be impossible.",
            "Check their units, and remove bad checkshots.",
        )
    return slowness


def calibrated_time(tvd: Floats, vp: Floats, depth: Floats, time: Floats) -> Floats:
    """Time that follows the sonic and meets every checkshot in its range, those in gaps too."""
    sonic = sonic_time(tvd, vp)
    logged = np.isfinite(vp)
    logged_tvd = tvd[logged]
    in_range = (depth >= logged_tvd[0]) & (depth <= logged_tvd[-1])
    misfit = time[in_range] - np.interp(depth[in_range], logged_tvd, sonic[logged])
    correction: Floats = np.interp(tvd, depth[in_range], misfit)
    return sonic + correction


def stretched_time(tvd: Floats, vp: Floats, depth: Floats, time: Floats) -> Floats:
    """The sonic's time, stretched evenly between each two checkshots so that it meets both.

    Unlike a shift of slowness, a stretch cannot turn time backwards, however noisy the picks.
    Beyond the first and last checkshots it is the sonic's own, and beyond the sonic it is NaN.
    """
    sonic = integrate_sonic(tvd, vp)
    on_sonic = (depth > sonic.tvd[0] - _SAME_DEPTH) & (depth < sonic.tvd[-1] + _SAME_DEPTH)
    require(
        on_sonic.any(),
        "No checkshot lies within the sonic.",
        "Check the depths of the checkshots, or leave drift correction out for this well.",
    )
    sonic_at_shots = np.interp(depth[on_sonic], sonic.tvd, sonic.time)
    misfit = time[on_sonic] - sonic_at_shots
    sonic_at_samples = sonic.time_at(tvd)
    correction: Floats = np.interp(sonic_at_samples, sonic_at_shots, misfit)
    return sonic_at_samples + correction
