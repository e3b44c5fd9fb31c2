"""Inverting traces in memory. The window, the scores and the written cubes all come through here.

Everything is linear, so each output is one filter over the same channels: the stacks, and the
low-frequency model's changes from sample to sample. Those, unlike the model itself, can be padded
with zeros.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Complexes, Floats, Floats32, Mask
from lithocube.inversion.solver.layering import Places
from lithocube.inversion.solver.low_frequencies import IP, IS, LowFrequencyModel
from lithocube.inversion.solver.posterior import Posterior
from lithocube.rockphysics.attributes import RELATIVE_OF
from lithocube.survey.grid import Axis

REACH_MS = 300.0  # A sample is not felt further away than this.
PARAMETER_OF = {"ip": IP, "is": IS}

# The FFT takes rows in groups, and any left over by other code, which might round differently.
TRACES_IN_A_GROUP = 16

_SHORTEST_MUTE_MS = 20.0  # So many zeros at an end of a trace are no data.


def model_name(impedance: str) -> str:
    """The output that is this impedance of the low-frequency model."""
    return f"model_{impedance}"


def residual_name(stack: str) -> str:
    """The output that is this stack less the synthetic of the result."""
    return f"residual_{stack}"


def transform_length(z: Axis) -> int:
    """With room enough that the base of a trace does not wrap on to its top."""
    from scipy.fft import next_fast_len

    least_half = math.ceil((z.count + REACH_MS / z.step) / 2)
    return 2 * int(next_fast_len(least_half, real=True))


@dataclass(frozen=True, eq=False)
class Inverter:
    """It pickles, and any thread may call it."""

    z: Axis  # Of the traces that it takes and gives.
    stacks: tuple[str, ...]
    model: LowFrequencyModel
    filters: dict[str, Floats32]  # By output: [real or imaginary, channel, frequency].

    @staticmethod
    def of(
        z: Axis, stacks: Sequence[str], model: LowFrequencyModel, posterior: Posterior
    ) -> "Inverter":
        """`posterior` is for a transform of `transform_length(z)`."""
        filters = {
            name: np.array([gains.real.T, gains.imag.T], np.float32, order="C")
            for name, gains in _filters(posterior, stacks).items()
        }
        return Inverter(z, tuple(stacks), model, filters)

    def invert(
        self, stacks: Sequence[Floats], places: Places, outputs: Sequence[str]
    ) -> dict[str, Floats32]:
        """Each stack and output is [trace, sample]. An output is NaN where any stack has no data.

        `outputs` are among ip, is, relative_ip, relative_is, and the names that `model_name` and
        `residual_name` give.
        """
        model = self.model.at(places, self.z)
        live = self._live(stacks)
        filtered_names = [name for name in outputs if name in self.filters]
        filtered = self._filtered(self._channels(stacks, model, live), filtered_names, len(live))
        dead = ~live
        results = {}
        for name in outputs:
            results[name] = _finished(name, filtered, model)
            results[name][dead] = np.nan
        return results

    def _live(self, stacks: Sequence[Floats]) -> Mask:
        from lithocube.inversion.solver.kernels import find_live

        live = np.ones(stacks[0].shape, bool)
        shortest_mute = math.ceil(_SHORTEST_MUTE_MS / self.z.step)
        for traces in stacks:
            find_live(traces, shortest_mute, live)
        return live

    def _channels(self, stacks: Sequence[Floats], model: Floats32, live: Mask) -> Floats32:
        """[trace, channel, sample], with zeros where there is no data and for padding."""
        from lithocube.inversion.solver.kernels import put_stack, put_steps

        rows = math.ceil(len(live) / TRACES_IN_A_GROUP) * TRACES_IN_A_GROUP
        channel_count = len(stacks) + model.shape[1]
        channels = np.zeros((rows, channel_count, transform_length(self.z)), np.float32)
        for channel, traces in enumerate(stacks):
            put_stack(traces, live, channels, channel)
        put_steps(model, live, channels, len(stacks))
        return channels

    def _filtered(
        self, channels: Floats32, names: Sequence[str], trace_count: int
    ) -> dict[str, Floats32]:
        from scipy import fft

        from lithocube.inversion.solver.kernels import mix_spectra

        if not names:
            return {}
        spectra = fft.rfft(channels)
        real, imaginary = np.stack([self.filters[name] for name in names], axis=1)
        mixed = np.empty((len(channels), len(names), spectra.shape[2]), np.complex64)
        mix_spectra(spectra.view(np.float32), real, imaginary, mixed.view(np.float32))
        traces = fft.irfft(mixed, overwrite_x=True)
        return {name: traces[:trace_count, row, : self.z.count] for row, name in enumerate(names)}


def _filters(posterior: Posterior, stacks: Sequence[str]) -> dict[str, Complexes]:
    """[frequency, channel] for each output."""
    # A step between two samples is the rate of change half a sample on, a little smoothed.
    half_step = posterior.radians / 2
    rate_per_step = np.exp(-1j * half_step) / np.sinc(half_step / np.pi)
    modelled = posterior.step_response * rate_per_step[:, None, None]
    identity = np.broadcast_to(np.eye(len(stacks)), (len(modelled), len(stacks), len(stacks)))
    unexplained = np.concatenate([identity, -modelled], axis=2)  # d − G·m₀
    stacks_alone = np.concatenate([identity, np.zeros_like(modelled)], axis=2)

    updates = posterior.gain @ unexplained
    relative = posterior.gain @ stacks_alone
    residuals = unexplained - posterior.response @ updates
    filters = {residual_name(stack): residuals[:, row] for row, stack in enumerate(stacks)}
    for relative_name, name in RELATIVE_OF.items():
        parameter = PARAMETER_OF[name]
        if parameter < updates.shape[1]:
            filters[name] = updates[:, parameter]
            filters[relative_name] = relative[:, parameter]
    return filters


def _finished(name: str, filtered: Mapping[str, Floats32], model: Floats32) -> Floats32:
    """From logarithms to impedances. A relative one takes only its scale from the model."""
    for impedance, parameter in PARAMETER_OF.items():
        if name == model_name(impedance):
            return np.exp(model[:, parameter])
        if name == impedance:
            with np.errstate(over="ignore"):  # A wild spike becomes no data.
                return np.exp(model[:, parameter] + filtered[name])
        if RELATIVE_OF.get(name) == impedance:
            return np.asarray(np.exp(model[:, parameter]) * filtered[name])
    return filtered[name].copy()
