"""Wavelets. Times are in ms, frequencies in Hz and phases in degrees."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import Floats
from lithocube.inversion.spectra import MS_PER_SECOND, nyquist, power_spectrum

USUAL_LENGTH = 120.0
_REFLECTIVITY_LAG = 40.0
_WATER_LEVEL = 0.05  # Of the reflectivity's peak power, so that its notches are not amplified.
_RICKER_PERIODS = 3.0  # Half of them either side of the peak, where it has fallen below 1e-7.
_RICKER_SAMPLES_A_PERIOD = 16
_FREQUENCY_COUNT = 513


@dataclass(frozen=True, eq=False)
class Wavelet:
    """An odd number of samples, of which the middle one is at time zero.

    A lone interface with the reflection coefficient R gives R·w(t). So its amplitude is the same
    whatever the interval of the reflectivity that it is used with.
    """

    samples: Floats
    step: float

    @property
    def times(self) -> Floats:
        return _centred_times(self.samples.size // 2, self.step)

    @property
    def peak(self) -> float:
        return float(np.abs(self.samples).max())

    def scaled(self, gain: float) -> "Wavelet":
        return Wavelet(self.samples * gain, self.step)

    def rotated(self, phase: float) -> "Wavelet":
        """w·cos φ − H[w]·sin φ, where H is the Hilbert transform. It keeps its length."""
        radians = math.radians(phase)
        samples = self.samples * math.cos(radians) - self._hilbert() * math.sin(radians)
        return Wavelet(samples, self.step)

    def _hilbert(self) -> Floats:
        """By the transform's own impulse response, which has no wrap-around as an FFT would."""
        count = self.samples.size
        lags = np.arange(1 - count, count)
        is_odd = lags % 2 == 1
        response = np.zeros(lags.size)
        response[is_odd] = 2 / (np.pi * lags[is_odd])
        return np.asarray(np.convolve(response, self.samples, mode="valid"), np.float64)

    def at(self, times: Floats) -> Floats:
        """Its band-limited value at any times."""
        return self._low_passed(times, self.step)

    def resampled(self, step: float) -> "Wavelet":
        """At another interval, without the frequencies that a coarser one cannot hold."""
        if step == self.step:
            return self
        times = _centred_times(math.ceil(self.times[-1] / step), step)
        return Wavelet(self._low_passed(times, max(step, self.step)), step)

    def _low_passed(self, times: Floats, coarsest_step: float) -> Floats:
        weights = np.sinc(np.subtract.outer(times, self.times) / coarsest_step)
        values: Floats = weights @ self.samples * (self.step / coarsest_step)
        return values

    def padded(self, length: float) -> "Wavelet":
        """With zeros at both ends, if it is shorter than this."""
        lacking = math.ceil(length / 2 / self.step) - self.samples.size // 2
        return Wavelet(np.pad(self.samples, max(lacking, 0)), self.step)

    def spectrum(self, frequencies: Floats, step: float) -> NDArray[np.complex128]:
        """What multiplies the Fourier transform of a reflectivity that is sampled at `step`."""
        cycles = np.outer(frequencies, self.times / MS_PER_SECOND)
        transform = np.exp(-2j * np.pi * cycles) @ self.samples * (self.step / step)
        return np.where(np.abs(frequencies) <= nyquist(self.step), transform, 0)

    def convolved(self, reflectivity: Floats, step: float) -> Floats:
        """The synthetic of each row of a reflectivity that is sampled at `step`."""
        from scipy.fft import irfft, next_fast_len, rfft

        samples = self.resampled(step).samples
        count = reflectivity.shape[-1]
        size = next_fast_len(count + samples.size, real=True)
        whole: Floats = irfft(rfft(reflectivity, size) * rfft(samples, size), size)
        delay = samples.size // 2
        return whole[..., delay : delay + count]


def ricker(peak_hz: float, step: float) -> Wavelet:
    """Zero phase, with a peak of 1 if the interval is fine enough to hold all its frequencies."""
    period = MS_PER_SECOND / peak_hz
    fine_step = min(step, period / _RICKER_SAMPLES_A_PERIOD)
    length = max(_RICKER_PERIODS * period, USUAL_LENGTH)
    times = _centred_times(math.ceil(length / 2 / fine_step), fine_step)
    squared = (np.pi * times / period) ** 2
    return Wavelet((1 - 2 * squared) * np.exp(-squared), fine_step).resampled(step)


def statistical_wavelet(
    traces: Sequence[Floats],
    step: float,
    reflectivities: Sequence[Floats],
    reflectivity_step: float,
    length: float = USUAL_LENGTH,
) -> Wavelet:
    """The zero-phase wavelet, with a peak of 1, that gives the reflectivity the traces' spectrum.

    Real reflectivity is not white, so the spectrum of the traces alone would be too blue.
    NaN marks the samples that are not to be used.
    """
    frequencies = np.linspace(0, nyquist(step), _FREQUENCY_COUNT)
    of_traces = power_spectrum(traces, step, length, frequencies)
    of_rock = power_spectrum(reflectivities, reflectivity_step, _REFLECTIVITY_LAG, frequencies)
    amplitude = np.sqrt(of_traces / (of_rock + _WATER_LEVEL * of_rock.max()))

    times = _centred_times(max(round(length / 2 / step), 2), step)
    cosines = np.cos(2 * np.pi * np.outer(times / MS_PER_SECOND, frequencies))
    taper = _outer_quarters_taper(times)
    samples = np.trapezoid(cosines * amplitude, axis=1) * taper
    # The mean is taken out under the taper, so that the ends stay at zero.
    samples -= taper * samples.sum() / taper.sum()
    return Wavelet(samples / np.abs(samples).max(), step)


def _centred_times(count_each_side: int, step: float) -> Floats:
    return np.arange(-count_each_side, count_each_side + 1, dtype=np.float64) * step


def _outer_quarters_taper(times: Floats) -> Floats:
    into_quarter = np.clip(2 * np.abs(times) / times[-1] - 1, 0, 1)
    taper: Floats = np.cos(np.pi / 2 * into_quarter) ** 2
    return taper
