"""A well's logs in two-way time, in cells that are much finer than the seismic's samples."""

import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.values import Range
from lithocube.survey.grid import Axis

USUAL_CELL = 0.5  # ms
LONG_GAP = 30.0  # ms. A bridge this long hides whole reflections, so nothing is compared there.
NOTABLE_GAP = 10.0  # ms. The user is told of a longer one.
ASSUMED_VS_VP = 0.5
# Gardner's ρ = a·Vp^¼ makes ρ go as the fifth root of Ip. It passes through this rock.
_DENSITY_EXPONENT = 0.2
_USUAL_IP = 6.9
_USUAL_DENSITY = 2.3
# The low-pass before coarser samples: a sinc under a Kaiser window.
_FILTER_REACH = 8  # In those samples, either side.
_KAISER_SHAPE = 5.0
_CUT_OFF = 0.9  # As a share of their Nyquist frequency.
_LEAST_STEPS_IN_A_GAP = 2.5  # Samples further apart than so many of their usual steps.


@dataclass(frozen=True, eq=False)
class TimeLogs:
    """`values` is [3, cell]: ln Ip, ln Is and ln ρ, with gaps bridged by straight lines.

    Without shear, Is is a fixed share of Ip. Without density, ρ follows Gardner's relation.
    Both stand-ins serve for a tie, but are no measurements.
    """

    z: Axis  # The centres of the cells.
    values: Floats
    measured: Mask  # False in a bridged gap.
    has_shear: bool = True
    has_density: bool = True
    has_impedance: bool = True  # False if Ip itself rests on the stand-in for density.

    def shifted(self, shift: float) -> "TimeLogs":
        return dataclasses.replace(self, z=dataclasses.replace(self.z, start=self.z.start + shift))

    def gaps(self, longer_than: float) -> list[Range]:
        """The top and base of each bridged gap."""
        changes = np.flatnonzero(np.diff(self.measured)) + 1  # Both ends are always measured.
        edges = self.z.at(changes).reshape(-1, 2) - self.z.step / 2
        return [(top, base) for top, base in edges.tolist() if base - top > longer_than]

    def covers(self, times: Floats) -> Mask:
        """Whether each time is within the logs, and not in a long gap."""
        cells = self.z.nearest(times)
        return (cells >= 0) & self._outside_long_gaps[cells]

    @cached_property
    def _outside_long_gaps(self) -> Mask:
        outside = np.ones(self.z.count, bool)
        for gap in self.gaps(LONG_GAP):
            outside[self.z.between(gap)] = False
        return outside

    def sampled(self, z: Axis) -> Floats:
        """[3, sample] at a coarser interval, low-passed so as not to alias; NaN beyond the logs."""
        reach = math.ceil(_FILTER_REACH * z.step / self.z.step)
        lags = np.arange(-reach, reach + 1) * self.z.step / z.step
        weights = np.sinc(_CUT_OFF * lags) * np.kaiser(lags.size, _KAISER_SHAPE)
        weights /= weights.sum()

        rows = []
        for log in self.values:
            smooth = np.convolve(np.pad(log, reach, mode="edge"), weights, mode="valid")
            rows.append(np.interp(z.values, self.z.values, smooth))
        return np.where(self.z.nearest(z.values) >= 0, np.array(rows), np.nan)


def cell_for(seismic_step: float) -> float:
    """The usual cell, halved until a sample of the seismic holds two."""
    cell = USUAL_CELL
    while cell > seismic_step / 2:
        cell /= 2
    return cell


def logs_in_time(
    twt: Floats,
    ip: Floats,
    shear_impedance: Floats | None,
    rho: Floats | None,
    cell: float = USUAL_CELL,
) -> TimeLogs | None:
    """Over the times at which all the given logs are known; None if there are none.

    The arguments have a value at each sample down the hole.
    """
    stand_in_shear = ASSUMED_VS_VP * ip
    stand_in_density = _USUAL_DENSITY * (ip / _USUAL_IP) ** _DENSITY_EXPONENT
    shear = stand_in_shear if shear_impedance is None else shear_impedance
    density = stand_in_density if rho is None else rho
    logarithms = np.log([ip, shear, density])

    complete = first_arrivals(twt) & np.isfinite(logarithms).all(axis=0)
    if not complete.any():
        return None
    first = math.ceil(twt[complete][0] / cell)
    last = math.floor(twt[complete][-1] / cell)
    if last <= first:
        return None

    z = Axis(first * cell, cell, last - first + 1)
    return TimeLogs(
        z=z,
        values=np.array([in_cells(twt, log, z) for log in logarithms]),
        measured=_measured(twt, complete, z),
        has_shear=shear_impedance is not None,
        has_density=rho is not None,
    )


def first_arrivals(twt: Floats) -> Mask:
    """The samples that are later than all before them: a hole that turns up repeats its times."""
    known = np.where(np.isfinite(twt), twt, -np.inf)
    latest_before = np.maximum.accumulate(np.append(-np.inf, known[:-1]))
    return np.asarray(known > latest_before)


def in_cells(twt: Floats, values: Floats, z: Axis) -> Floats:
    """The mean over time, in each cell, of the straight lines that join a log's known samples.

    Beyond its ends, a log keeps its last value. It must have one.
    """
    known = first_arrivals(twt) & np.isfinite(values)
    edges = z.start + z.step * (np.arange(z.count + 1) - 0.5)
    corners = np.union1d(twt[known], edges)
    heights = np.interp(corners, twt[known], values[known])
    areas = np.diff(corners) * (heights[:-1] + heights[1:]) / 2
    area_above = np.append(0, np.cumsum(areas))
    means: Floats = np.diff(area_above[np.searchsorted(corners, edges)]) / z.step
    return means


def _measured(twt: Floats, complete: Mask, z: Axis) -> Mask:
    """A gap may be rows without values, or no rows at all."""
    times = twt[complete]
    steps = np.diff(times)
    is_gap = steps > max(_LEAST_STEPS_IN_A_GAP * float(np.median(steps)), z.step)
    step_of_cell = np.clip(np.searchsorted(times, z.values) - 1, 0, steps.size - 1)
    measured: Mask = ~is_gap[step_of_cell]
    measured[[0, -1]] = True
    return measured
