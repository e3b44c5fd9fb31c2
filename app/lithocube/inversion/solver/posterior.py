"""Linear Bayesian inversion, one frequency at a time (Buland and Omre 2003).

With G the response of the stacks d to the parameters m, C their prior covariance about the
low-frequency model m₀, N the noise, and * the conjugate transpose:

    K = C·G*·(G·C·G* + N)⁻¹      m = m₀ + K·(d − G·m₀)      posterior covariance = C − K·G·C
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithocube.base.arrays import Complexes, Floats
from lithocube.inversion.spectra import power_spectrum
from lithocube.inversion.wavelets import Wavelet
from lithocube.rockphysics.units import MS_PER_SECOND

_PRIOR_LAG_MS = 120.0
_NOISE_LAG_MS = 60.0
_WHITE_SHARE = 0.01  # Of the misfit's variance: no frequency is taken to be free of noise.
_LEAST_WHITE_SHARE = 1e-4  # Of the traces' variance, for a synthetic that fits perfectly.


@dataclass(frozen=True, eq=False)
class Posterior:
    """The first axis of each array is frequency, evenly from 0 to Nyquist."""

    radians: Floats  # Of phase, from one sample to the next.
    step_response: Complexes  # [frequency, stack, parameter], to the parameter's rate of change.
    prior: Floats  # [frequency, parameter, parameter]
    noise: Floats  # [frequency, stack]

    @cached_property
    def response(self) -> Complexes:
        """G"""
        return np.asarray(self.step_response * 1j * self.radians[:, None, None])

    @cached_property
    def gain(self) -> Complexes:
        """K, as [frequency, parameter, stack]."""
        # In units of each stack's noise the matrix is well conditioned, whatever their gains.
        whitening = 1 / np.sqrt(self.noise)
        response = self.response * whitening[:, :, None]
        spread = response @ self.prior
        data_covariance = spread @ _adjoint(response) + np.eye(self.noise.shape[1])
        whitened_gain = _adjoint(np.linalg.solve(data_covariance, spread).astype(np.complex128))
        return np.asarray(whitened_gain * whitening[:, None, :])

    @cached_property
    def covariance(self) -> Floats:
        """Of the parameters at any one sample. Errors in m₀ and the wavelets are not in it."""
        by_frequency = self.prior - self.gain @ self.response @ self.prior
        return np.asarray(by_frequency.real.mean(axis=0))


def _adjoint(matrices: Complexes) -> Complexes:
    return matrices.conj().swapaxes(1, 2)


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the wells teach. Each array is of one well, with NaN where it has nothing to say."""

    step: float  # ms
    wavelets: Sequence[Wavelet]  # One for each stack, with its phase and gain.
    coefficients: Floats  # [stack, parameter]: reflectivity for a unit change.
    details: Sequence[Floats]  # [parameter, sample]: the logs less their low frequencies.
    traces: Sequence[Floats]  # [stack, sample]
    misfits: Sequence[Floats]  # The same, less the synthetics.

    def posterior(self, transform_length: int) -> Posterior:
        frequencies = np.fft.rfftfreq(transform_length, self.step / MS_PER_SECOND).astype(float)
        spectra = np.array([wavelet.spectrum(frequencies, self.step) for wavelet in self.wavelets])
        noise = [self._noise(stack, frequencies) for stack in range(len(self.wavelets))]
        return Posterior(
            radians=2 * np.pi * frequencies * self.step / MS_PER_SECOND,
            step_response=spectra.T[:, :, None] * self.coefficients,
            prior=self._prior(frequencies),
            noise=np.column_stack(noise),
        )

    def biases(self) -> list[float]:
        """What each stack has that no rock gives, such as the 128 of unsigned bytes."""
        means = np.nanmean(np.concatenate(self.misfits, axis=1), axis=1)
        return [float(mean) for mean in means]

    def _prior(self, frequencies: Floats) -> Floats:
        """One shape of spectrum serves for all parameters."""
        pooled = np.concatenate(self.details, axis=1)
        pooled = pooled[:, np.isfinite(pooled).all(axis=0)]
        covariance = pooled @ pooled.T / pooled.shape[1]
        series = [log for well in self.details for log in well]
        power = power_spectrum(series, self.step, _PRIOR_LAG_MS, frequencies)
        shape = np.maximum(power, 0) / max(power.mean(), np.finfo(float).tiny)
        return np.asarray(shape[:, None, None] * covariance)

    def _noise(self, stack: int, frequencies: Floats) -> Floats:
        misfits = [well[stack] for well in self.misfits]
        power = power_spectrum(misfits, self.step, _NOISE_LAG_MS, frequencies)
        trace_variance = np.nanvar(np.concatenate([well[stack] for well in self.traces]))
        white = max(_WHITE_SHARE * power.mean(), _LEAST_WHITE_SHARE * trace_variance)
        return np.asarray(np.maximum(power, 0) + white)
