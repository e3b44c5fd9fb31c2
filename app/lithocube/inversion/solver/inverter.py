"""Inverting traces in memory. The window, the scores and the written cubes all come through here.

Everything is linear, so each output is one filter over the same channels: the stacks, and the
low-frequency model's changes from sample to sample. Those, unlike the model itself, can be padded
with zeros.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import Complexes, Floats, Floats32, Mask
from lithocube.inversion.solver.layering import Places
from lithocube.inversion.solver.low_frequencies import IP, IS, LowFrequencyModel
from lithocube.inversion.solver.posterior import Posterior
from lithocube.rockphysics.attributes import RELATIVE_OF
from lithocube.survey.grid import Axis

Number = TypeVar("Number", np.float32, np.complex64)

REACH_MS = 300.0  # A sample is not felt further away than this.
PARAMETER_OF = {"ip": IP, "is": IS}

# The FFT takes rows in groups, and any left over by other code, which might round differently.
TRACES_IN_A_GROUP = 16

_MODEL = "model_"
_SHORTEST_MUTE_MS = 20.0  # So many zeros at an end of a trace are no data.


def model_name(impedance: str) -> str:
    """The output that is this impedance of the low-frequency model."""
    return _MODEL + impedance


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
    """All that a `Workspace` needs. It pickles small."""

    z: Axis  # Of the traces that it takes and gives.
    stacks: tuple[str, ...]
    biases: tuple[float, ...]  # Each stack's mean. Left in, it would make a step of every edge.
    model: LowFrequencyModel
    filters: dict[str, Floats32]  # By output: [real or imaginary, channel, frequency].

    @staticmethod
    def of(
        z: Axis, biases: Mapping[str, float], model: LowFrequencyModel, posterior: Posterior
    ) -> "Inverter":
        """`biases` is by stack. `posterior` is for a transform of `transform_length(z)`."""
        stacks = tuple(biases)
        filters = {
            name: np.array([gains.real.T, gains.imag.T], np.float32, order="C")
            for name, gains in _filters(posterior, stacks, model.parameter_count).items()
        }
        return Inverter(z, stacks, tuple(biases.values()), model, filters)


class Workspace:
    """Inverts one lot of traces after another in the same memory. It is for one thread.

    `outputs` are among ip, is, relative_ip, relative_is, and the names that `model_name` and
    `residual_name` give.
    """

    def __init__(self, inverter: Inverter, outputs: Sequence[str], most_traces: int) -> None:
        self._inverter = inverter
        self._outputs = outputs
        self._filtered_names = [name for name in outputs if name in inverter.filters]
        gains = [inverter.filters[name] for name in self._filtered_names]
        self._gains = np.array(gains, np.float32)

        rows = _in_whole_groups(most_traces)
        parameter_count = inverter.model.parameter_count
        channel_count = len(inverter.stacks) + parameter_count
        length = transform_length(inverter.z)
        frequency_count = length // 2 + 1
        self._model = np.empty((rows, parameter_count, inverter.z.count), np.float32)
        self._channels = np.zeros((rows, channel_count, length), np.float32)  # Padded for good.
        self._spectra = np.empty((rows, channel_count, frequency_count), np.complex64)
        self._mixed = np.empty((rows, len(gains), frequency_count), np.complex64)
        self._filtered = np.empty((rows, len(gains), length), np.float32)
        self._results = np.empty((len(outputs), rows, inverter.z.count), np.float32)

    def invert(self, stacks: Sequence[Floats], places: Places) -> dict[str, Floats32]:
        """Each stack and output is [trace, sample]. The outputs are valid until the next call.

        They are NaN wherever any stack has no data.
        """
        count = len(places.xy)
        model = self._model[:count]
        self._inverter.model.fill(places, self._inverter.z, model)
        live = self._fill_channels(stacks, model)
        filtered = self._filter(count)

        results = self._results[:, :count]
        for name, result in zip(self._outputs, results, strict=True):
            _finish(name, filtered, model, result)
        if not live.all():
            np.copyto(results, np.nan, where=~live)
        return dict(zip(self._outputs, results, strict=True))

    def _fill_channels(self, stacks: Sequence[Floats], model: Floats32) -> Mask:
        """It gives the live samples. The others are zeroed, since one NaN would spoil its trace."""
        from lithocube.inversion.solver.kernels import put_stack, put_steps, silence

        live = np.ones(stacks[0].shape, bool)
        shortest_mute = math.ceil(_SHORTEST_MUTE_MS / self._inverter.z.step)
        for channel, traces in enumerate(stacks):
            bias = self._inverter.biases[channel]
            put_stack(traces, bias, shortest_mute, self._channels, channel, live)
        put_steps(model, self._channels, len(stacks))
        if not live.all():
            silence(live, self._channels, len(stacks))
        return live

    def _filter(self, count: int) -> dict[str, Floats32]:
        from lithocube.inversion.solver.kernels import mix_spectra

        if not self._filtered_names:
            return {}
        rows = _in_whole_groups(count)
        spectra = self._spectra[:rows]
        mixed = self._mixed[:rows]
        channels = _as_rows(self._channels[:rows])
        filtered = _as_rows(self._filtered[:rows])
        # numpy's stubs know only of double precision.
        with np.errstate(all="ignore"):  # A wild spike overflows, and its trace becomes no data.
            np.fft.rfft(channels, norm="ortho", out=_as_rows(spectra))  # type: ignore[arg-type]
            mix_spectra(spectra.view(np.float32), self._gains, mixed.view(np.float32))
            np.fft.irfft(_as_rows(mixed), norm="ortho", out=filtered)  # type: ignore[arg-type]
        traces = self._filtered[:count, :, : self._inverter.z.count]
        return {name: traces[:, row] for row, name in enumerate(self._filtered_names)}


def _in_whole_groups(traces: int) -> int:
    return math.ceil(traces / TRACES_IN_A_GROUP) * TRACES_IN_A_GROUP


def _as_rows(array: NDArray[Number]) -> NDArray[Number]:
    """A view with two axes, so that the FFT groups its rows across traces."""
    return array.reshape(-1, array.shape[-1])


def _filters(
    posterior: Posterior, stacks: Sequence[str], model_parameters: int
) -> dict[str, Complexes]:
    """[frequency, channel] for each output."""
    # A step between two samples is the rate of change half a sample on, a little smoothed.
    half_step = posterior.radians / 2
    rate_per_step = np.exp(-1j * half_step) / np.sinc(half_step / np.pi)
    modelled = posterior.step_response[:, :, :model_parameters] * rate_per_step[:, None, None]
    identity = np.broadcast_to(np.eye(len(stacks)), (len(modelled), len(stacks), len(stacks)))
    unexplained = np.concatenate([identity, -modelled], axis=2)  # d − G·m₀
    stacks_alone = np.concatenate([identity, np.zeros_like(modelled)], axis=2)

    updates = posterior.gain @ unexplained
    relative = posterior.gain @ stacks_alone
    residuals = unexplained - posterior.response @ updates
    filters = {residual_name(stack): residuals[:, row] for row, stack in enumerate(stacks)}
    for relative_name, name in RELATIVE_OF.items():
        parameter = PARAMETER_OF[name]
        if parameter < model_parameters:
            filters[name] = updates[:, parameter]
            filters[relative_name] = relative[:, parameter]
    return filters


def _finish(name: str, filtered: Mapping[str, Floats32], model: Floats32, out: Floats32) -> None:
    """From logarithms to impedances. A relative one takes only its scale from the model."""
    if name in PARAMETER_OF:
        np.add(model[:, PARAMETER_OF[name]], filtered[name], out=out)
        with np.errstate(over="ignore"):
            np.exp(out, out=out)
    elif name in RELATIVE_OF:
        np.exp(model[:, PARAMETER_OF[RELATIVE_OF[name]]], out=out)
        out *= filtered[name]
    elif name in filtered:
        out[:] = filtered[name]
    else:
        np.exp(model[:, PARAMETER_OF[name.removeprefix(_MODEL)]], out=out)
