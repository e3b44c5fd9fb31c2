"""The inversion's loops. Each trace is worked alone, so its result never depends on the others."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Floats32, Mask, Words
from lithocube.jit.kernels import inner_kernel, kernel

_NEAREST_SQUARED = 1e-6  # Keeps a well's weight finite at its own trace.


class FlatWells(NamedTuple):
    """Wells on one axis of levels, on which each horizon has the same place in all of them."""

    logs: Floats  # [well, parameter, level]
    x: Floats  # [well, level], since a well may be deviated.
    y: Floats
    horizon_levels: Floats  # Where the horizons lie, counted in levels from the first.
    levels_per_ms: float  # Above the first horizon and below the last.
    first_time: float  # That of the first level, if there is no horizon.


@kernel
def levels_of(wells: FlatWells, horizons: Floats, times: Floats, out: Floats) -> None:
    """The fractional level of each of some rising times, at a place with these horizon times."""
    count = len(horizons)
    first = 0
    for layer in range(count + 1):
        top = max(layer - 1, 0)
        origin_time = horizons[top] if count else wells.first_time
        origin_level = wells.horizon_levels[top] if count else 0.0
        base_time = horizons[layer] if layer < count else np.inf
        slope = wells.levels_per_ms
        if 0 < layer < count:  # A layer of no thickness has no sample to use its infinite slope.
            slope = (wells.horizon_levels[layer] - origin_level) / (base_time - origin_time)
        end = _count_before(times, base_time)
        layer_times = times[first:end]
        levels = out[first:end]
        for i in range(len(levels)):
            levels[i] = origin_level + (layer_times[i] - origin_time) * slope
        first = end


@inner_kernel
def _count_before(times: Floats, limit: float) -> int:
    count = 0
    for i in range(len(times)):
        count += times[i] < limit
    return count


@kernel
def interpolate_wells(
    wells: FlatWells, xy: Floats, horizons: Floats, times: Floats, out: Floats32
) -> None:
    """Fill [trace, parameter, sample] with the wells' mean at each level, by 1 / distance²."""
    _, parameter_count, level_count = wells.logs.shape
    levels = np.empty(len(times))
    above = np.empty(len(times), np.uint32)  # Unsigned, which spares numba a test of each sign.
    mean = np.empty((parameter_count, level_count))
    weights = np.empty((2, level_count))
    for trace in range(len(xy)):
        levels_of(wells, horizons[trace], times, levels)
        _split_levels(levels, level_count, above)
        _weighted_mean(wells, xy[trace], int(above[0]), int(above[-1]) + 2, weights, mean)
        for parameter in range(parameter_count):
            _read_levels(mean[parameter], above, levels, out[trace, parameter])


@inner_kernel
def _split_levels(levels: Floats, level_count: int, above: Words) -> None:
    """Into the whole level above each, and the fraction from there, which is left in its place."""
    for i in range(len(levels)):
        level = min(max(levels[i], 0.0), level_count - 1.0)
        whole = min(np.floor(level), level_count - 2.0)
        above[i] = np.int32(whole)
        levels[i] = level - whole


@inner_kernel
def _weighted_mean(
    wells: FlatWells, xy: Floats, first: int, end: int, weights: Floats, mean: Floats
) -> None:
    """`weights` is two rows to work in. The loops run over slices, so that they vectorise."""
    weight = weights[0, first:end]
    total = weights[1, first:end]
    total[:] = 0.0
    mean[:, first:end] = 0.0
    trace_x, trace_y = xy[0], xy[1]
    for well in range(len(wells.logs)):
        x = wells.x[well, first:end]
        y = wells.y[well, first:end]
        for i in range(len(weight)):
            squared = (x[i] - trace_x) ** 2 + (y[i] - trace_y) ** 2
            weight[i] = 1.0 / (squared + _NEAREST_SQUARED)
            total[i] += weight[i]
        for parameter in range(len(mean)):
            log = wells.logs[well, parameter, first:end]
            sums = mean[parameter, first:end]
            for i in range(len(weight)):
                sums[i] += weight[i] * log[i]
    for parameter in range(len(mean)):
        sums = mean[parameter, first:end]
        for i in range(len(weight)):
            sums[i] /= total[i]


@inner_kernel
def _read_levels(values: Floats, above: Words, fractions: Floats, out: Floats32) -> None:
    below = values[1:]
    for i in range(len(out)):
        out[i] = values[above[i]] + fractions[i] * (below[above[i]] - values[above[i]])


@kernel
def put_stack(
    traces: Floats, bias: float, shortest_mute: int, channels: Floats32, channel: int, live: Mask
) -> None:
    """Into [trace, channel, sample]. Where it has no data or is muted, `live` is cleared."""
    for row in range(len(traces)):
        trace = traces[row]
        is_live = live[row]
        out = channels[row, channel]
        gaps = 0
        for i in range(len(trace)):
            out[i] = trace[i] - bias
            gaps += np.isnan(trace[i])
        if gaps:
            for i in range(len(trace)):
                is_live[i] &= not np.isnan(trace[i])
        top = _muted_samples(trace, shortest_mute)
        base = len(trace) - _muted_samples(trace[::-1], shortest_mute)
        is_live[:top] = False
        is_live[base:] = False


@inner_kernel
def _muted_samples(trace: Floats, shortest_mute: int) -> int:
    """How many samples come before the first value; 0 if too few of them are zeros."""
    zeros = 0
    position = 0
    while position < len(trace) and not abs(trace[position]) > 0:
        zeros += trace[position] == 0
        position += 1
    return position if zeros >= shortest_mute else 0


@kernel
def put_steps(model: Floats32, channels: Floats32, first_channel: int) -> None:
    """Into [trace, channel, sample], each parameter's change from one sample to the next."""
    for row in range(len(model)):
        for parameter in range(model.shape[1]):
            values = model[row, parameter]
            out = channels[row, first_channel + parameter]
            for i in range(len(values) - 1):
                out[i] = values[i + 1] - values[i]


@kernel
def silence(live: Mask, channels: Floats32, stack_count: int) -> None:
    """Zero the samples that are not live, and the steps to and from them."""
    for row in range(len(live)):
        is_live = live[row]
        for channel in range(channels.shape[1]):
            out = channels[row, channel]
            for i in range(len(is_live)):
                out[i] = out[i] if is_live[i] else np.float32(0)
            if channel >= stack_count:
                for i in range(len(is_live) - 1):
                    out[i] = out[i] if is_live[i + 1] else np.float32(0)


@kernel
def mix_spectra(spectra: Floats32, gains: Floats32, out: Floats32) -> None:
    """Each output's spectrum: the sum over the channels of their spectra times its gains.

    Spectra are [trace, channel or output, 2 × frequency], with real and imaginary parts side by
    side. Gains are [output, real or imaginary, channel, frequency]. The parts are taken apart for
    the sums, which then vectorise well.
    """
    output_count, _, channel_count, frequency_count = gains.shape
    given = np.empty((2, channel_count, frequency_count), np.float32)
    sums = np.empty((2, frequency_count), np.float32)
    for trace in range(len(spectra)):
        for channel in range(channel_count):
            _take_apart(spectra[trace, channel], given[0, channel], given[1, channel])
        for output in range(output_count):
            _sum_products(gains[output], given, sums[0], sums[1])
            _put_together(sums[0], sums[1], out[trace, output])


@inner_kernel
def _take_apart(pairs: Floats32, real: Floats32, imaginary: Floats32) -> None:
    for i in range(len(real)):
        real[i] = pairs[2 * i]
        imaginary[i] = pairs[2 * i + 1]


@inner_kernel
def _put_together(real: Floats32, imaginary: Floats32, pairs: Floats32) -> None:
    for i in range(len(real)):
        pairs[2 * i] = real[i]
        pairs[2 * i + 1] = imaginary[i]


@inner_kernel
def _sum_products(first: Floats32, second: Floats32, real: Floats32, imaginary: Floats32) -> None:
    """Over the channels, of (a + bi)(c + di). Both are [real or imaginary, channel, frequency]."""
    real[:] = 0
    imaginary[:] = 0
    for channel in range(first.shape[1]):
        a = first[0, channel]
        b = first[1, channel]
        c = second[0, channel]
        d = second[1, channel]
        for i in range(len(real)):
            real[i] += a[i] * c[i] - b[i] * d[i]
            imaginary[i] += a[i] * d[i] + b[i] * c[i]
