"""Smooth power spectra of short series. Steps and lags are in ms, and frequencies in Hz."""

from collections.abc import Iterable

import numpy as np

from lithocube.base.arrays import Floats

MS_PER_SECOND = 1000.0


def nyquist(step: float) -> float:
    return MS_PER_SECOND / (2 * step)


def power_spectrum(
    series: Iterable[Floats], step: float, longest_lag: float, frequencies: Floats
) -> Floats:
    """From the pooled autocorrelation, under a Parzen taper that ends at `longest_lag`.

    Each series loses its mean, and NaN is passed over. The mean of the result from zero to the
    Nyquist frequency is the variance.
    """
    lags = np.arange(max(round(longest_lag / step), 1))
    tapered = _autocovariance(series, lags.size) * _parzen(lags / lags.size)
    tapered[1:] *= 2  # Each stands for its negative lag too.
    cycles = np.outer(frequencies, lags * step / MS_PER_SECOND)
    power: Floats = np.maximum(np.cos(2 * np.pi * cycles) @ tapered, 0)
    return power


def _autocovariance(series: Iterable[Floats], lag_count: int) -> Floats:
    """Every lag is divided by the same count, which keeps the spectrum from going negative."""
    products = np.zeros(lag_count)
    sample_count = 0
    for values in series:
        known = np.isfinite(values)
        if not known.any():
            continue
        centred = np.where(known, values - values[known].mean(), 0)
        padded = np.append(centred, np.zeros(lag_count - 1))
        products += np.correlate(padded, centred, mode="valid")
        sample_count += int(np.count_nonzero(known))
    return products / max(sample_count, 1)


def _parzen(share_of_longest: Floats) -> Floats:
    inner = 1 - 6 * share_of_longest**2 + 6 * share_of_longest**3
    outer = 2 * (1 - share_of_longest) ** 3
    return np.where(share_of_longest <= 0.5, inner, outer)
