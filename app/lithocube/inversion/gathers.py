"""Angle gathers of a well's logs: each boundary's exact P-wave reflection, with a wavelet.

Every boundary is met at the trace's own angle. There are no multiples and no losses on the way.
Times are two-way ms, and angles are degrees of incidence.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.inversion.logs import TimeLogs
from lithocube.inversion.wavelets import Wavelet
from lithocube.inversion.zoeppritz import Elastic, critical_angle, pp_reflection
from lithocube.survey.grid import Axis

_QUARTER_TURN = 90.0
# A reflection rules, and is felt, as far as its wavelet has these shares of its peak. Past the
# critical angle it is so strong that even the wavelet's tail outweighs an ordinary reflection.
_RULING_SHARE = 0.25
_FELT_SHARE = 0.01
_PEAK_REACH = 2  # Steps either side. Two peaks are then too far apart to share a neighbour.


class Boundaries(NamedTuple):
    times: Floats
    upper: Elastic
    lower: Elastic


@dataclass(frozen=True, eq=False)
class Gather:
    """Amplitudes are reflection coefficients, if the wavelets have a peak of 1."""

    z: Axis
    angles: Floats
    traces: Floats  # [angle, sample]. NaN in a long gap of the logs.
    # At each sample, the least critical angle of the boundaries that rule there, and of those
    # that are felt. NaN if none is among the `angles`.
    ruling_critical: Floats
    felt_critical: Floats
    is_whole: Mask  # False so near to an end or a long gap that an unlogged boundary could rule.

    def trace_at(self, angle: float) -> Floats:
        """That of the nearest angle. NaN beyond the widest."""
        if angle > self.angles.max():
            return np.full(self.z.count, np.nan)
        trace: Floats = self.traces[np.abs(self.angles - angle).argmin()]
        return trace

    def amplitudes_at(self, time: float) -> Floats:
        """At each angle. NaN beyond the logs."""
        amplitudes = [
            np.interp(time, self.z.values, trace, left=np.nan, right=np.nan)
            for trace in self.traces
        ]
        return np.array(amplitudes)

    def critical_at(self, time: float) -> float:
        sample = int(self.z.nearest(time))
        return float(self.felt_critical[sample]) if sample >= 0 else np.nan


def model_gather(logs: TimeLogs, angles: Floats, wavelets: Mapping[float, Wavelet]) -> Gather:
    """At the logs' own cells, which are too fine to alias.

    `wavelets` are by angle. Between two of those angles they are blended, and beyond them kept.
    """
    from scipy.ndimage import minimum_filter1d

    z = logs.z
    boundaries = boundaries_of(logs)
    by_angle = [pp_reflection(boundaries.upper, boundaries.lower, angle) for angle in angles]
    coefficients = np.array(by_angle, np.complex128)
    in_phase = np.array([_on_axis(boundaries.times, row, z) for row in coefficients.real])
    # Past the critical angle, a part of the reflection has its phase turned by 90°.
    turned = np.array([_on_axis(boundaries.times, row, z) for row in coefficients.imag])

    traces = np.zeros(in_phase.shape)
    for own_angle, wavelet in wavelets.items():
        whole = wavelet.convolved(in_phase, z.step)
        whole += wavelet.rotated(_QUARTER_TURN).convolved(turned, z.step)
        traces += _blend(own_angle, sorted(wavelets), angles)[:, None] * whole
    is_logged = logs.covers(z.values)
    traces[:, ~is_logged] = np.nan

    critical = _critical_angles(boundaries, z, angles.max())
    ruled_samples = _samples_reached(wavelets.values(), _RULING_SHARE, z.step)
    felt_samples = _samples_reached(wavelets.values(), _FELT_SHARE, z.step)
    return Gather(
        z=z,
        angles=angles,
        traces=traces,
        ruling_critical=_least_around(critical, ruled_samples),
        felt_critical=_least_around(critical, felt_samples),
        is_whole=minimum_filter1d(is_logged, ruled_samples, mode="constant"),
    )


def boundaries_of(logs: TimeLogs) -> Boundaries:
    """One between each two cells, but none at the logs' ends or in a long gap.

    The cell that a sharp boundary crosses holds a mixture, which makes two small steps of one.
    Reflection is not linear in the contrast, and two halves would miss the critical angle. So
    such steps are joined again, at their mean time.
    """
    steps = np.diff(logs.values)
    sizes = np.linalg.norm(steps, axis=0)
    step_times = logs.z.values[:-1] + logs.z.step / 2

    first_steps = np.flatnonzero(_begins_boundary(steps, sizes))
    cells_below = np.append(first_steps[1:], sizes.size)
    whole_sizes = np.add.reduceat(sizes, first_steps)
    moments = np.add.reduceat(sizes * step_times, first_steps)

    covered = logs.covers(logs.z.values)
    kept = covered[first_steps] & covered[cells_below] & (whole_sizes > 0)
    return Boundaries(
        times=moments[kept] / whole_sizes[kept],
        upper=_rocks(logs, first_steps[kept]),
        lower=_rocks(logs, cells_below[kept]),
    )


def _begins_boundary(steps: Floats, sizes: Floats) -> Mask:
    """The largest step in its neighbourhood takes in those next to it that go the same way."""
    padded = np.pad(sizes, _PEAK_REACH)
    neighbourhoods = np.lib.stride_tricks.sliding_window_view(padded, 2 * _PEAK_REACH + 1)
    is_peak = neighbourhoods.argmax(axis=1) == _PEAK_REACH
    same_way = (steps[:, :-1] * steps[:, 1:]).sum(axis=0) > 0
    joins_previous = same_way & (is_peak[:-1] | is_peak[1:])
    return np.append(True, ~joins_previous)


def _rocks(logs: TimeLogs, cells: Integers) -> Elastic:
    p_impedance, s_impedance, density = np.exp(logs.values[:, cells])
    return Elastic(p_impedance / density, s_impedance / density, density)


def _on_axis(times: Floats, coefficients: Floats, z: Axis) -> Floats:
    """Each coefficient shared between the samples either side, so that it keeps its time."""
    positions = (times - z.start) / z.step
    above = positions.astype(np.int64)
    share_below = positions - above
    series = np.zeros(z.count)
    np.add.at(series, above, coefficients * (1 - share_below))
    np.add.at(series, above + 1, coefficients * share_below)
    return series


def _blend(own_angle: float, all_angles: list[float], angles: Floats) -> Floats:
    """The weight that one wavelet has at each of the `angles`."""
    return np.interp(angles, all_angles, [float(each == own_angle) for each in all_angles])


def _samples_reached(wavelets: Iterable[Wavelet], share: float, step: float) -> int:
    """An odd number about time zero, in which a wavelet's envelope has this share of its peak."""
    reaches = []
    for wavelet in wavelets:
        envelope = np.hypot(wavelet.samples, wavelet.rotated(_QUARTER_TURN).samples)
        reaches.append(np.abs(wavelet.times[envelope >= share * envelope.max()]).max())
    return 2 * round(float(max(reaches)) / step) + 1


def _critical_angles(boundaries: Boundaries, z: Axis, widest: float) -> Floats:
    """At the sample nearest to each boundary. Infinite elsewhere, and beyond `widest`."""
    angles = critical_angle(boundaries.upper, boundaries.lower)
    is_passed = angles <= widest
    at_samples = np.full(z.count, np.inf)
    np.minimum.at(at_samples, z.nearest(boundaries.times[is_passed]), angles[is_passed])
    return at_samples


def _least_around(angles: Floats, samples: int) -> Floats:
    from scipy.ndimage import minimum_filter1d

    least = minimum_filter1d(angles, samples)
    return np.where(np.isfinite(least), least, np.nan)
