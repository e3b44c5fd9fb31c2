"""The sonic log as time against true vertical depth. Depths are metres, and times two-way ms."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND

_SHORTEST_GAP = 10.0  # A longer step between samples is a gap,
_SHORTEST_GAP_STEPS = 2  # unless the log is so coarse that it is within this many usual steps.
_ROCK_BESIDE_GAP = 30.0  # Metres, above and below, whose slowness bridges it.
_LEAST_THICKNESS = 1.0


class Gap(NamedTuple):
    top: float
    base: float
    time: float  # What is put in its place.

    @property
    def thickness(self) -> float:
        return self.base - self.top


class IntegratedSonic(NamedTuple):
    tvd: Floats  # Increasing.
    time: Floats  # From the first sample.
    gaps: tuple[Gap, ...]

    def time_at(self, tvd: Floats) -> Floats:
        """NaN above the first sample and below the last."""
        time: Floats = np.interp(tvd, self.tvd, self.time, left=np.nan, right=np.nan)
        return time


def integrate_sonic(tvd: Floats, vp: Floats) -> IntegratedSonic:
    """Slowness is integrated by the trapezium rule. `tvd` and `vp` (m/s) follow the hole.

    Each depth counts once, where the sonic first reaches it: a hole that turns upwards meets the
    same layers again.
    """
    logged = np.isfinite(vp) & np.isfinite(tvd)
    require(logged.sum() >= 2, "The well has no sonic log to integrate.")
    deepest_before = np.maximum.accumulate(np.append(-np.inf, tvd[logged][:-1]))
    is_new_depth = tvd[logged] > deepest_before
    depth = tvd[logged][is_new_depth]
    slowness = TWO_WAY_MS_PER_SECOND / vp[logged][is_new_depth]
    require(
        depth[-1] - depth[0] >= _LEAST_THICKNESS,
        f"The hole goes down less than {_LEAST_THICKNESS:g} m along its sonic log, which "
        "therefore says nothing of time.",
    )

    steps = np.diff(depth)
    step_times = steps * (slowness[1:] + slowness[:-1]) / 2
    shortest_gap = max(_SHORTEST_GAP, _SHORTEST_GAP_STEPS * float(np.median(steps)))
    gaps = []
    for step in np.flatnonzero(steps > shortest_gap):
        gap = _bridged(depth, slowness, top=float(depth[step]), base=float(depth[step + 1]))
        step_times[step] = gap.time
        gaps.append(gap)
    return IntegratedSonic(depth, np.append(0, np.cumsum(step_times)), tuple(gaps))


def _bridged(depth: Floats, slowness: Floats, top: float, base: float) -> Gap:
    """By medians, since the last readings before a gap are often of casing, or of a washout."""
    above = slowness[(depth >= top - _ROCK_BESIDE_GAP) & (depth <= top)]
    below = slowness[(depth >= base) & (depth <= base + _ROCK_BESIDE_GAP)]
    mean_slowness = float(np.median(above) + np.median(below)) / 2
    return Gap(top, base, time=mean_slowness * (base - top))
