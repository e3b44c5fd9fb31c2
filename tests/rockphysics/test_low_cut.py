import numpy as np
import pytest
from scipy import ndimage

from lithocube.rockphysics.low_cut import half_width, remove_trend


def by_convolution(trace, width):
    triangle = np.convolve(np.ones(width), np.ones(width)) / width**2
    result = np.full_like(trace, np.nan)
    run_numbers, _ = ndimage.label(~np.isnan(trace))
    padding = width - 1
    for run in ndimage.find_objects(run_numbers):
        mirrored = np.pad(trace[run], padding, mode="symmetric")
        trend = ndimage.convolve1d(mirrored, triangle)[padding:-padding]
        result[run] = trace[run] - trend
    return result


@pytest.mark.parametrize("length", [1, 2, 7, 60, 3000])
@pytest.mark.parametrize("width", [2, 14, 111])
def test_it_equals_a_convolution_of_each_unbroken_run(length, width):
    random = np.random.default_rng(length)
    traces = 6 + np.cumsum(random.normal(0, 0.2, (7, length)), axis=1)
    traces[1, 0] = np.nan
    traces[2, -1] = np.nan
    traces[3] = np.nan
    traces[4, random.random(length) < 0.1] = np.nan
    expected = [by_convolution(trace, width) for trace in traces]
    remove_trend(traces, width)
    np.testing.assert_allclose(traces, expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize(("hertz", "kept"), [(0.5, 0.0), (8, 0.5), (40, 1.0)])
def test_half_the_amplitude_passes_at_the_cut(hertz, kept):
    seconds = np.arange(8000) / 1000
    traces = np.sin(2 * np.pi * hertz * seconds)[None]
    remove_trend(traces, half_width(cut_hz=8, step_ms=1))
    away_from_the_ends = traces[0, 1000:-1000]
    assert np.abs(away_from_the_ends).max() == pytest.approx(kept, abs=0.02)
