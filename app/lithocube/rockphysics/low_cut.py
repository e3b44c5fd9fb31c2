"""Relative impedance: a trace less its low frequencies."""

import numpy as np

from lithocube.jit.kernels import kernel

# A triangle of half-width T passes sinc²(fT), which is one half where fT is this.
_HALF_AMPLITUDE = 0.443


def half_width(cut_hz: float, step_ms: float) -> int:
    return max(2, round(_HALF_AMPLITUDE / cut_hz * 1000 / step_ms))


@kernel
def remove_trend(traces: np.ndarray, width: int) -> None:
    """Subtract a triangular running mean of half-width `width` from each row, in place.

    Each unbroken run of data is filtered alone, mirrored at its ends, so gaps stay gaps.
    """
    length = traces.shape[1]
    sums = np.empty(length + 2 * width + 1)
    for trace in traces:
        gaps = 0
        for i in range(length):
            gaps += np.isnan(trace[i])
        start = 0
        while start < length:
            stop = start if gaps else length
            while stop < length and not np.isnan(trace[stop]):
                stop += 1
            if stop > start:
                _remove_run_trend(trace[start:stop], width, sums)
            start = stop + 1


@kernel
def _remove_run_trend(run: np.ndarray, width: int, sums: np.ndarray) -> None:
    # A triangular mean is the second difference of the twice-accumulated values.
    count, level = len(run), run[0]
    for i in range(width):
        folded = i if i < count else i % (2 * count)
        folded = min(folded, 2 * count - 1 - folded)
        sums[width - 1 - i] = run[folded]
        sums[width + count + i] = run[count - 1 - folded]
    middle, after = sums[width:], sums[2 * width :]
    for i in range(count):
        middle[i] = run[i]
    once = twice = 0.0
    for i in range(count + 2 * width):
        once += sums[i] - level
        sums[i] = twice
        twice += once
    scale = 1.0 / (width * width)
    for i in range(count):
        run[i] -= level + (after[i] - 2.0 * middle[i] + sums[i]) * scale
