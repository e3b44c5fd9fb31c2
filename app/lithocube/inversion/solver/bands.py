"""Zero-phase filters for logs at the seismic's samples."""

import math

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.values import Range
from lithocube.rockphysics.units import MS_PER_SECOND

_STEEPNESS = 8  # As of a Butterworth filter of order 4, run forwards and backwards.
_PADDING_PERIODS = 4  # Of the cut: the filter's response has died away by then.
_END_PERIODS = 0.5  # So much of a log's end gives the value with which it is continued.


def low_passed(values: Floats, step_ms: float, cut_hz: float) -> Floats:
    """Half the amplitude is kept at the cut. NaN stays NaN, and some value must be known.

    Gaps are bridged and each end is continued with its own mean, or they would be reflectors.
    """
    known = np.flatnonzero(np.isfinite(values))
    span = np.arange(known[0], known[-1] + 1)
    unbroken = np.interp(span, known, values[known])
    period = MS_PER_SECOND / cut_hz / step_ms  # In samples.
    padding = math.ceil(_PADDING_PERIODS * period)
    padded = np.pad(unbroken, padding, "mean", stat_length=math.ceil(_END_PERIODS * period))

    frequencies = np.fft.rfftfreq(padded.size, step_ms / MS_PER_SECOND)
    response = 1 / (1 + (frequencies / cut_hz) ** _STEEPNESS)
    smooth = np.fft.irfft(np.fft.rfft(padded) * response, padded.size)
    result = np.full(values.shape, np.nan)
    result[known] = smooth[known - known[0] + padding]
    return result


def band_passed(values: Floats, step_ms: float, band_hz: Range) -> Floats:
    low, high = band_hz
    return low_passed(values - low_passed(values, step_ms, low), step_ms, high)
