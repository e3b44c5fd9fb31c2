"""Sonic drift against checkshots. Depths are true vertical metres, times two-way ms."""

from typing import NamedTuple

import numpy as np

from lithocube.base.errors import require
from lithocube.rockphysics.log_filters import sonic_time

_CLOSEST_SHOTS = 5.0  # Over less than this, a pick's error outweighs any drift.
_LONGEST_STEP = 2.0  # Logged samples further apart than this have a gap between them.
_FASTEST = 15_000.0
_ROUNDS, _TOLERANCE = 40, 1e-4


class Drift(NamedTuple):
    """At each checkshot that the sonic covers: its depth, and its time less the sonic's.

    The drift starts at zero, and holds its value across a gap that has checkshots of its own.
    """

    tvd: np.ndarray
    drift: np.ndarray
    sonic: np.ndarray  # Time at every log sample, tied to the first of those checkshots.


def _covered(logged: np.ndarray, depth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The checkshots to use, and whether the sonic accounts for each interval between them."""
    step = max(_LONGEST_STEP, 1.5 * float(np.median(np.diff(logged))))
    below = np.clip(np.searchsorted(logged, depth), 1, logged.size - 1)
    inside = (depth >= logged[0]) & (depth <= logged[-1])
    in_gap = (logged[below] - logged[below - 1] > step) & ~np.isin(depth, logged)
    used: list[int] = []
    for shot in np.flatnonzero(inside & ~in_gap).tolist():
        if not used or depth[shot] - depth[used[-1]] >= max(_CLOSEST_SHOTS, 2 * step):
            used.append(shot)
    # Drift across a gap would be that of the line which bridges it, not of any measurement.
    spanned = np.diff(np.cumsum(in_gap)[used]) == 0
    require(
        spanned.any(),
        "Fewer than two checkshots lie within one stretch of the sonic.",
        "Check the depths of the checkshots, or leave drift correction out for this well.",
    )
    return np.array(used), spanned


def sonic_drift(tvd: np.ndarray, vp: np.ndarray, depth: np.ndarray, time: np.ndarray) -> Drift:
    sonic, logged = sonic_time(tvd, vp), np.isfinite(vp)
    used, spanned = _covered(tvd[logged], depth)
    misfit = time[used] - np.interp(depth[used], tvd[logged], sonic[logged])
    drift = np.append(0, np.cumsum(np.diff(misfit) * spanned))
    return Drift(depth[used], drift, sonic + np.interp(tvd, depth[used], misfit - drift))


def corrected_sonic(
    tvd: np.ndarray, vp: np.ndarray, depth: np.ndarray, time: np.ndarray
) -> np.ndarray:
    """Vp with one shift of slowness between each two checkshots, so that no drift is left."""
    logged = np.isfinite(vp)
    z, slowness = tvd[logged], 2000 / vp[logged]
    used, spanned = _covered(z, depth)
    depth, time = depth[used], time[used]
    interval = np.searchsorted(depth, z)
    # A shift leaks a little into the next interval, so the remainder is corrected again.
    for _ in range(_ROUNDS):
        gained = np.diff(time - np.interp(depth, z, sonic_time(z, 2000 / slowness))) * spanned
        if np.abs(gained).max() < _TOLERANCE:
            break
        slowness = slowness + np.pad(gained / np.diff(depth), 1)[interval]
        require(
            slowness.min() > 2000 / _FASTEST,
            f"Near {z[np.argmin(slowness)]:.0f} m vertical depth the checkshots disagree so much "
            "with the sonic that the corrected velocity would be impossible.",
            "Check their units, and remove bad checkshots.",
        )
    corrected = np.full(vp.shape, np.nan)
    corrected[logged] = np.where(slowness == 2000 / vp[logged], vp[logged], 2000 / slowness)
    return corrected


def calibrated_time(
    tvd: np.ndarray, vp: np.ndarray, depth: np.ndarray, time: np.ndarray
) -> np.ndarray:
    """Time that follows the sonic and meets every checkshot in its range, those in gaps too."""
    sonic, logged = sonic_time(tvd, vp), np.isfinite(vp)
    z = tvd[logged]
    inside = (depth >= z[0]) & (depth <= z[-1])
    misfit = time[inside] - np.interp(depth[inside], z, sonic[logged])
    return sonic + np.interp(tvd, depth[inside], misfit)
