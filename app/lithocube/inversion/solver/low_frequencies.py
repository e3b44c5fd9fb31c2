"""The low-frequency model: the wells' smoothed logs, carried along the horizons.

Its parameters are ln Ip alone, or ln Ip and ln Is. Density needs none: it is not written, and its
slow changes reflect next to nothing. Wells are compared at one level: a place in the layers,
which are stretched between horizons and shifted above and below them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Floats32
from lithocube.inversion.solver.bands import low_passed
from lithocube.inversion.solver.layering import Places
from lithocube.rockphysics.units import MS_PER_SECOND
from lithocube.survey.grid import Axis

if TYPE_CHECKING:
    from lithocube.inversion.solver.kernels import FlatWells

IP, IS = range(2)  # The rows of the parameters.

_LEVELS_A_PERIOD = 16  # Of the low cut. Straight lines between them are then out by 2% at most.
_FADE_PERIODS = 0.5  # Over about this, a well gives way where its log has ended.
_MARGIN_FADES = 6  # Levels reach so far beyond the logs. Beyond that the model is constant.
_MOST_FADES = 300.0  # cosh overflows at about 700.
_NEAREST_SQUARED = 1.0  # m². Only wells from one slot come so near.


class WellLogs(NamedTuple):
    """A well at the seismic's samples."""

    z: Axis
    values: Floats  # [parameter, sample], and NaN where there is no log.
    places: Places  # Of each sample.


@dataclass(frozen=True, eq=False)
class LowFrequencyModel:
    """Small enough to go to a worker with each block."""

    wells: "FlatWells"

    @property
    def parameter_count(self) -> int:
        return int(self.wells.logs.shape[1])

    def fill(self, places: Places, z: Axis, out: Floats32) -> None:
        """`out` is [trace, parameter, sample]."""
        from lithocube.inversion.solver.kernels import interpolate_wells

        xy = np.ascontiguousarray(places.xy)
        horizons = np.ascontiguousarray(places.horizons)
        interpolate_wells(self.wells, xy, horizons, z.values.astype(np.float64), out)


def low_frequency_model(wells: Sequence[WellLogs], cut_hz: float) -> LowFrequencyModel:
    """Every well must have some Ip, and if they have a row for Is, one must have some."""
    period = MS_PER_SECOND / cut_hz
    sample_step = float(wells[0].z.step)
    step = sample_step * max(round(period / _LEVELS_A_PERIOD / sample_step), 1)
    fade_levels = _FADE_PERIODS * period / step
    frame = _frame(wells, step)
    well_levels = [_levels_along(frame, well) for well in wells]

    margin = _MARGIN_FADES * fade_levels
    first = math.floor(min(levels[0] for levels in well_levels) - margin)
    last = math.ceil(max(levels[-1] for levels in well_levels) + margin)
    axis = np.arange(first, last + 1, dtype=np.float64)
    flat = [
        _flattened(well, levels, axis, cut_hz, fade_levels)
        for well, levels in zip(wells, well_levels, strict=True)
    ]
    logs = np.array([_completed(well, flat) for well in flat])
    logs[:, IS:] += logs[:, IP, None]
    return LowFrequencyModel(
        frame._replace(
            logs=logs,
            x=np.array([well.x for well in flat]),
            y=np.array([well.y for well in flat]),
            horizon_levels=frame.horizon_levels - first,
            first_time=first * step,
        )
    )


def _frame(wells: Sequence[WellLogs], step: float) -> "FlatWells":
    """Levels, as yet with no wells. A layer has them `step` ms apart where it is thickest."""
    from lithocube.inversion.solver.kernels import FlatWells

    horizons = np.concatenate([well.places.horizons for well in wells])
    thickest = np.diff(horizons, axis=1, prepend=horizons[:, :1]).max(axis=0)
    horizon_levels = np.cumsum(np.maximum(thickest / step, 1))
    nothing = np.empty((0, 0))
    return FlatWells(np.empty((0, 0, 0)), nothing, nothing, horizon_levels, 1 / step, 0.0)


def _levels_along(frame: "FlatWells", well: WellLogs) -> Floats:
    """They never fall: where a deviated well climbs back through the layers, it stays put."""
    from lithocube.inversion.solver.kernels import levels_of

    times = well.z.values.astype(np.float64)
    horizons = np.ascontiguousarray(well.places.horizons)
    levels = np.empty(times.size)
    for sample in range(times.size):
        here = slice(sample, sample + 1)
        levels_of(frame, horizons[sample], times[here], levels[here])
    return np.maximum.accumulate(levels)


class _FlatWell(NamedTuple):
    """On the common levels. Is is over Ip, so that Vp/Vs comes from whole pairs."""

    logs: Floats  # [parameter, level], held at their last value beyond their ends.
    presence: Floats  # The same shape: 1 on a log, fading to 0 away from it.
    x: Floats
    y: Floats


def _flattened(
    well: WellLogs, levels: Floats, axis: Floats, cut_hz: float, fade_levels: float
) -> _FlatWell:
    over_ip = well.values.copy()
    over_ip[IS:] -= over_ip[IP]
    logs = np.zeros((len(over_ip), axis.size))
    presence = np.zeros_like(logs)
    for parameter, values in enumerate(over_ip):
        known = np.isfinite(values)
        if known.any():
            smooth = low_passed(values, well.z.step, cut_hz)
            logs[parameter] = np.interp(axis, levels[known], smooth[known])
            fades = (_distance_to_nearest(axis, levels[known]) - 1) / fade_levels
            presence[parameter] = 1 / np.cosh(np.clip(fades, 0, _MOST_FADES))
    x, y = (np.interp(axis, levels, coordinate) for coordinate in well.places.xy.T)
    return _FlatWell(logs, presence, x, y)


def _distance_to_nearest(values: Floats, rising: Floats) -> Floats:
    after = np.minimum(np.searchsorted(rising, values), rising.size - 1)
    before = np.maximum(after - 1, 0)
    distances: Floats = np.minimum(np.abs(rising[after] - values), np.abs(values - rising[before]))
    return distances


def _completed(well: _FlatWell, wells: Sequence[_FlatWell]) -> Floats:
    """Its own logs where it has them, and elsewhere those that the other wells put at its place.

    Where no well has a log, the one that ends nearest prevails.
    """
    others = [other for other in wells if other is not well]
    if not others:
        return well.logs
    presence = np.array([other.presence for other in others])
    squared = np.array([(other.x - well.x) ** 2 + (other.y - well.y) ** 2 for other in others])
    weights = presence / (squared[:, None] + _NEAREST_SQUARED)
    total = weights.sum(axis=0)
    sums = np.sum(weights * [other.logs for other in others], axis=0)
    borrowed = np.divide(sums, total, out=np.zeros_like(sums), where=total > 0)
    own_share = well.presence / (well.presence + (1 - well.presence) * presence.max(axis=0))
    return np.asarray(own_share * well.logs + (1 - own_share) * borrowed)
