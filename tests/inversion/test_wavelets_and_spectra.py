import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import fftconvolve, lfilter

import tie_line
from lithocube.inversion.reflectivity import fatti_coefficients, reflectivity
from lithocube.inversion.spectra import power_spectrum
from lithocube.inversion.wavelets import ricker, statistical_wavelet


def test_fatti_coefficients_at_30_degrees():
    expected = [[0.5, 0, 0], [0.66667, -0.25, -0.04167]]
    assert fatti_coefficients([0, 30], 0.5) == pytest.approx(np.array(expected), abs=1e-5)


def test_a_reflection_lies_at_its_interface_and_has_its_whole_size():
    ip = np.repeat([6.0, 7.0], 5)
    (coefficients,) = reflectivity(np.log([ip, ip, ip]), [0], 0.5)
    assert coefficients.sum() == pytest.approx((7 - 6) / (7 + 6), rel=0.005)
    assert np.average(np.arange(10), weights=coefficients) == pytest.approx(4.5)


@settings(max_examples=20)
@given(st.floats(-180, 180))
def test_a_rotation_is_that_of_the_analytic_signal(phase):
    rotated = ricker(25, 2).rotated(phase)
    times = np.arange(-300, 301, 2.0)
    expected = np.interp(rotated.times, times, tie_line.wavelet(times, phase))
    assert rotated.samples == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("step", [0.5, 2, 4, 6])
def test_a_lone_interface_gives_the_same_amplitude_at_any_interval(step):
    spike = np.zeros(601)
    spike[300] = 0.1
    wavelet = ricker(20, 4).rotated(40)
    trace = wavelet.convolved(spike, step)
    assert trace == pytest.approx(
        0.1 * tie_line.wavelet((np.arange(601) - 300) * step, 40, 20), abs=1e-3
    )

    spectrum = wavelet.spectrum(np.fft.rfftfreq(601, step / 1000), step)
    assert np.fft.irfft(np.fft.rfft(spike) * spectrum, 601) == pytest.approx(trace, abs=1e-3)


def test_a_convolution_does_not_wrap_the_base_onto_the_top():
    spike = np.zeros(100)
    spike[-1] = 1
    assert np.abs(ricker(25, 4).convolved(spike, 4)[:50]).max() < 1e-9


def test_a_coarser_interval_drops_the_frequencies_that_it_cannot_hold():
    frequencies = np.array([100.0])  # At 4 ms, 150 Hz would fold onto it.
    fine = ricker(100, 0.5)
    coarse = fine.resampled(4)
    assert coarse.spectrum(frequencies, 4) == pytest.approx(fine.spectrum(frequencies, 4), rel=0.05)


def test_the_spectrum_of_a_known_process_with_gaps_and_an_offset():
    series = 50 + lfilter([1], [1, -0.5], np.random.default_rng(0).normal(size=40_000))
    series[1000:3000] = np.nan
    frequencies = np.linspace(0, 125, 26)
    expected = 1 / np.abs(1 - 0.5 * np.exp(-2j * np.pi * frequencies * 0.004)) ** 2
    halves = np.split(series, 2)
    assert power_spectrum(halves, 4, 120, frequencies) == pytest.approx(expected, rel=0.1)


def test_a_statistical_wavelet_allows_for_blue_reflectivity():
    blue = np.diff(lfilter([1], [1, -0.7], np.random.default_rng(0).normal(size=8000)))
    true = tie_line.wavelet(np.arange(-60, 61, 4.0))
    trace = fftconvolve(blue, true, "same")
    white = np.random.default_rng(1).normal(size=8000)

    def misfit(rock):
        return np.abs(statistical_wavelet([trace], 4, [rock], 4).samples - true).max()

    assert misfit(blue) < 0.1
    assert misfit(blue) < misfit(white)


def test_a_statistical_wavelet_has_no_mean_and_ends_at_zero():
    red = np.cumsum(np.random.default_rng(0).normal(size=300))
    samples = statistical_wavelet([red], 4, [np.diff(red)], 4).samples
    assert [samples.sum(), samples[0], samples[-1]] == pytest.approx([0, 0, 0], abs=1e-9)
