"""Relative impedance: a trace less its low frequencies."""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.jit.kernels import inner_kernel, kernel
from lithocube.rockphysics.units import MS_PER_SECOND

# A triangle of half-width T passes sinc²(fT), which is one half where fT is this.
_HALF_AMPLITUDE = 0.443
_LEAST_HALF_WIDTH = 2  # A triangle of half-width 1 is the sample itself, and would leave nothing.


def half_width(cut_hz: float, step_ms: float) -> int:
    """The half-width, in samples, at which `remove_trend` keeps half the amplitude at `cut_hz`."""
    half_width_ms = _HALF_AMPLITUDE / cut_hz * MS_PER_SECOND
    return max(_LEAST_HALF_WIDTH, round(half_width_ms / step_ms))


@kernel
def remove_trend(traces: Floats, width: int) -> None:
    """Subtract a triangular running mean of half-width `width` from each row, in place.

    Each unbroken run of data is filtered alone, mirrored at its ends, so gaps stay gaps.
    """
    samples_per_trace = traces.shape[1]
    padded = np.empty(samples_per_trace + 2 * width + 1)
    for trace in traces:
        has_gaps = _count_gaps(trace) > 0
        start = 0
        while start < samples_per_trace:
            stop = _next_gap(trace, start) if has_gaps else samples_per_trace
            if stop > start:
                _remove_run_trend(trace[start:stop], width, padded)
            start = stop + 1


@inner_kernel
def _count_gaps(trace: Floats) -> int:
    """With no early exit this vectorises, so it is quicker than looking for the first gap."""
    gaps = 0
    for i in range(len(trace)):
        gaps += np.isnan(trace[i])
    return gaps


@inner_kernel
def _next_gap(trace: Floats, start: int) -> int:
    """The first NaN from `start` on, or else the trace's end."""
    position = start
    while position < len(trace) and not np.isnan(trace[position]):
        position += 1
    return position


@inner_kernel
def _remove_run_trend(run: Floats, width: int, padded: Floats) -> None:
    """A triangular mean is the second difference of the twice-accumulated values.

    With S those sums, mean[i] = (S[i + width] − 2 S[i] + S[i − width]) / width², which costs the
    same at any width. `padded` is room to work in.
    """
    _pad_by_mirroring(run, width, padded)
    level = run[0]  # Sums of differences from this stay small, and so keep their precision.
    _accumulate_twice(padded[: len(run) + 2 * width], level)
    before = padded
    middle = padded[width:]
    after = padded[2 * width :]
    scale = 1.0 / (width * width)
    for i in range(len(run)):
        second_difference = after[i] - 2.0 * middle[i] + before[i]
        run[i] -= level + second_difference * scale


@inner_kernel
def _pad_by_mirroring(run: Floats, width: int, padded: Floats) -> None:
    """As `np.pad(run, width, "symmetric")`, into the start of `padded`."""
    count = len(run)
    period = 2 * count  # A run that is shorter than the padding is mirrored again and again.
    for distance in range(width):
        in_period = distance if distance < count else distance % period  # Division is slow.
        mirrored = min(in_period, period - 1 - in_period)
        padded[width - 1 - distance] = run[mirrored]
        padded[width + count + distance] = run[count - 1 - mirrored]
    middle = padded[width:]
    for i in range(count):
        middle[i] = run[i]


@inner_kernel
def _accumulate_twice(values: Floats, level: float) -> None:
    """Replace each value by the sum of the running sums, less `level`, of those before it."""
    once = 0.0
    twice = 0.0
    for i in range(len(values)):
        once += values[i] - level
        values[i] = twice
        twice += once
