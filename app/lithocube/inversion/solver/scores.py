"""How near an inversion comes to a well's logs.

Low frequencies flatter: they are copied from the wells, and they alone correlate at 0.9. So the
scores are taken within the seismic band, and the low-frequency model is scored beside the result.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.values import Range
from lithocube.inversion.solver.bands import band_passed
from lithocube.inversion.spectra import nyquist
from lithocube.inversion.wavelets import Wavelet

SHORTEST_SCORED_MS = 40.0

_CLEAR_OF_THE_CUT = 1.5  # The band starts at so many times the low cut.
_LEAST_HIGH_HZ = 50.0  # A narrower band would flatter poor seismic.
_EDGE_AMPLITUDE = 0.5  # Of a wavelet's peak: the usual measure of bandwidth.
_MOST_OF_NYQUIST = 0.8


class Score(NamedTuple):
    """Of logarithms. A correlation with something that does not vary is 0."""

    correlation: float  # Within the seismic band.
    error: float  # The RMS of ln(estimate / log), at all frequencies.
    full_band_correlation: float
    in_band_error: float


class Curves(NamedTuple):
    log: Floats
    model: Floats  # The low-frequency model.
    result: Floats


@dataclass(frozen=True, eq=False)
class Match:
    """One attribute at one well. All curves are NaN wherever the log or the result is."""

    full_band: Curves  # In the attribute's unit.
    in_band: Curves  # Of its logarithm.
    deviation: float  # The result's posterior standard deviation, of the logarithm.
    score: Score
    model_score: Score


def seismic_band(wavelets: Sequence[Wavelet], step: float, low_cut_hz: float) -> Range:
    """12 to 50 Hz at the usual low cut; higher if the wavelets are."""
    frequencies = np.arange(0.0, nyquist(step))
    low = _CLEAR_OF_THE_CUT * low_cut_hz
    high = max(_LEAST_HIGH_HZ, 2 * low)
    for wavelet in wavelets:
        amplitude = np.abs(wavelet.spectrum(frequencies, step))
        high = max(high, frequencies[amplitude >= _EDGE_AMPLITUDE * amplitude.max()][-1])
    return low, float(min(high, _MOST_OF_NYQUIST * nyquist(step)))


def match(logarithms: Curves, deviation: float, step: float, band_hz: Range) -> Match | None:
    """None if the log and the result have too little in common."""
    shared = np.isfinite(logarithms).all(axis=0)
    if np.count_nonzero(shared) * step < SHORTEST_SCORED_MS:
        return None
    whole = Curves(*(np.where(shared, curve, np.nan) for curve in logarithms))
    in_band = Curves(*(band_passed(curve, step, band_hz) for curve in whole))

    def score(estimate: Floats, estimate_in_band: Floats) -> Score:
        correlation, in_band_error = _agreement(estimate_in_band[shared], in_band.log[shared])
        full_band_correlation, error = _agreement(estimate[shared], whole.log[shared])
        return Score(correlation, error, full_band_correlation, in_band_error)

    return Match(
        full_band=Curves(*(np.exp(curve) for curve in whole)),
        in_band=in_band,
        deviation=deviation,
        score=score(whole.result, in_band.result),
        model_score=score(whole.model, in_band.model),
    )


def _agreement(estimate: Floats, log: Floats) -> tuple[float, float]:
    """Correlation and RMS error."""
    error = math.sqrt(np.mean((estimate - log) ** 2))
    rounding = np.finfo(np.float32).eps
    if min(estimate.std(), log.std()) < rounding:
        return 0.0, error
    return float(np.corrcoef(estimate, log)[0, 1]), error
