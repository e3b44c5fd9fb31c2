"""Where the background ends and an anomaly begins, from the samples' own scatter.

The background is seldom one cloud: wet sand, limestone and compacted shale all lie far from the
commonest rock. So its edge is beyond both that rock's noise and nearly all else that could be wet.
Values are finite, unless a function says otherwise.
"""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.rockphysics.empirical import IMPEDANCE_TRENDS

FEWEST_SAMPLES = 10
_MIDDLE_HALF = 1.349  # Its width, in the standard deviations of a normal distribution.
_ROUNDING = 1e-5  # Keeps a noise-free rock that lies on an edge from falling either side of it.
_LEAST_PAY_SHARE = 0.004  # Noise alone seldom makes a quarter as many samples look like pay.
# In Vs/Vp, above the published line of wet sandstone.
_WET_ALLOWANCE = 0.05  # For clean, stiff sand.
_LEAST_NOISE = 0.015
_PEAK_BINS = np.linspace(-0.5, 0.5, 101)
_HALF_HEIGHT_WIDTH = 2.355  # Of a normal distribution, in standard deviations.
_PEAK_SLACK = 1.5  # The tallest peak may be that of the quietest rock.
_SURE_DEVIATIONS = 2.5
_LIKELY_DEVIATIONS = 1.5
_HIGHEST_PAY_VP_VS = 1.85  # Coal and mud lie above that line too, but with a higher Vp/Vs.


class Scatter(NamedTuple):
    centre: float
    deviation: float


class Strictness(NamedTuple):
    deviations: float  # Of the commonest rock's noise, that an anomaly must exceed.
    strays: float  # The share of all samples that may be background, and yet lie past its edge.
    pay_missed: float = 0.25  # The most of the evident pay that the edge may leave inside.


def commonest(values: Floats) -> Scatter:
    """The main cloud, from the shortest range that holds half of the values.

    Unlike the median's, that range does not move towards a second cloud on one side.
    """
    ordered = np.sort(values)
    half = ordered.size // 2
    widths = ordered[half:] - ordered[: ordered.size - half]
    start = int(np.argmin(widths))
    centre = ordered[start + half // 2]
    return Scatter(float(centre), float(widths[start]) / _MIDDLE_HALF)


def background_edge(
    values: Floats, noise: Scatter, pay: Mask, strictness: Strictness, sample_count: int
) -> float:
    """The value above which a sample is an anomaly. `values` may be only some of the samples."""
    edge = noise.centre + strictness.deviations * noise.deviation
    background = np.sort(values[~pay])
    strays = int(strictness.strays * sample_count)
    if strays < background.size:
        edge = max(edge, float(background[-1 - strays]))
    edge += _ROUNDING * abs(edge)
    return eased(edge, values[pay], strictness)


def eased(edge: float, of_pay: Floats, strictness: Strictness) -> float:
    """The edge, lowered until most of the pay is past it.

    The pay's blurred margins, and coal, would otherwise push the edge beyond the pay.
    """
    if not of_pay.size:
        return edge
    most_of_it = float(np.quantile(of_pay, strictness.pay_missed))
    return min(edge, most_of_it - _ROUNDING * abs(most_of_it))


def evident_pay(ip: Floats, shear: Floats) -> Mask:
    """Where Vp/Vs is too low for brine-filled rock of that Ip; nowhere, if noise could do that.

    Scatter alone cannot tell plentiful pay from another wet rock. Impedances are km/s·g/cm³.
    """
    above_line = above_wet_sand(ip, shear)
    # Where no rock makes up half of the samples, the shortest half spans two of them.
    scatter = min(commonest(above_line).deviation, _PEAK_SLACK * _peak_deviation(above_line))
    noise = max(scatter, _LEAST_NOISE)
    deviations = (above_line - _WET_ALLOWANCE) / noise
    is_stiff = ip < _HIGHEST_PAY_VP_VS * shear
    is_sure = is_stiff & (deviations > _SURE_DEVIATIONS)
    return is_stiff & (deviations > _LIKELY_DEVIATIONS) & is_plentiful(is_sure, ip.size)


def pay_where_known(ip: Floats, shear: Floats) -> Mask:
    """As `evident_pay`, for impedances with gaps."""
    known: Mask = np.isfinite(ip + shear)
    pay = np.zeros_like(known)
    if np.count_nonzero(known) >= FEWEST_SAMPLES:
        pay[known] = evident_pay(ip[known], shear[known])
    return pay


def above_wet_sand(ip: Floats, shear: Floats) -> Floats:
    """By how much Vs/Vp is above the published line of wet sandstone."""
    wet_sand = IMPEDANCE_TRENDS["sandstone"]
    return (shear - (wet_sand.slope * ip + wet_sand.intercept)) / ip


def stands_out(suspects: Floats, values: Floats) -> bool:
    """Whether half of the suspects lie clearly above the commonest of the values."""
    noise = commonest(values)
    return bool(np.median(suspects) > noise.centre + _SURE_DEVIATIONS * noise.deviation)


def _peak_deviation(above_line: Floats) -> float:
    """From the width of the histogram's tallest peak at half its height."""
    counts, _ = np.histogram(above_line, _PEAK_BINS)
    peak = int(np.argmax(counts))
    low_bins = np.flatnonzero(counts < counts[peak] / 2)
    left = low_bins[low_bins < peak].max(initial=-1)
    right = low_bins[low_bins > peak].min(initial=counts.size)
    return float((right - left - 1) * (_PEAK_BINS[1] - _PEAK_BINS[0]) / _HALF_HEIGHT_WIDTH)


def is_plentiful(pay: Mask, sample_count: int) -> bool:
    return bool(pay.sum() >= max(_LEAST_PAY_SHARE * sample_count, FEWEST_SAMPLES))
