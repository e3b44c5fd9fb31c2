"""Gathers of made logs, against bruges' coefficients under a Ricker wavelet in closed form."""

import numpy as np
import pytest
from bruges.reflection import zoeppritz
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import hilbert

from lithocube.inversion.gathers import model_gather
from lithocube.inversion.logs import logs_in_time
from lithocube.inversion.wavelets import ricker

SHALE = (2.898, 1.290, 2.425)
SAND = (2.857, 1.666, 2.275)
LIMESTONE = (4.5, 2.4, 2.55)
ANGLES = np.array([0.0, 15, 30, 50])
TWT = np.arange(1000, 1400, 0.05)
WAVELETS = {0.0: ricker(30, 4.0)}


def ricker_at(times, hz=30):
    squared = (np.pi * hz * times / 1000) ** 2
    return (1 - 2 * squared) * np.exp(-squared)


def two_layers(upper, lower, time):
    return np.where(time > TWT, np.array(upper)[:, None], np.array(lower)[:, None])


def gather_of(rock, wavelets=WAVELETS):
    vp, vs, rho = rock
    return model_gather(logs_in_time(TWT, vp * rho, vs * rho, rho), ANGLES, wavelets)


@settings(max_examples=25)
@given(st.floats(1190, 1210), st.sampled_from([SAND, LIMESTONE]))
def test_a_boundary_reflects_exactly_and_on_time_wherever_it_cuts_a_cell(time, lower):
    gather = gather_of(two_layers(SHALE, lower, time))
    analytic = hilbert(ricker_at(gather.z.values - time))
    for angle, trace in zip(ANGLES, gather.traces, strict=True):
        coefficient = complex(zoeppritz(*SHALE, *lower, angle))
        # A slip of a quarter of a ms would leave 5% of the peak.
        assert trace == pytest.approx((coefficient * analytic).real, abs=0.015 * abs(coefficient))


def test_the_critical_angle_is_marked_only_near_its_boundary():
    gather = gather_of(two_layers(SHALE, LIMESTONE, 1200))  # It cuts a cell in half.
    expected = np.degrees(np.arcsin(SHALE[0] / LIMESTONE[0]))
    assert gather.critical_at(1200) == pytest.approx(expected)
    assert gather.critical_at(1235) == pytest.approx(expected)  # In the wavelet's tail.
    assert np.isnan(gather.critical_at(1280))
    in_lobe, in_tail = gather.ruling_critical[gather.z.nearest([1212, 1235])]
    assert (in_lobe, np.isnan(in_tail)) == (pytest.approx(expected), True)
    assert np.isnan(gather_of(two_layers(LIMESTONE, SHALE, 1200)).felt_critical).all()


def test_beds_too_thin_to_see_do_not_alias_into_the_band():
    # Picked every 4 ms, these beds of 220 Hz would pass for 30 Hz, with amplitudes of over 0.1.
    bedding = 1 + 0.1 * np.sin(2 * np.pi * 0.22 * TWT)
    gather = gather_of(np.outer(SHALE, np.ones(TWT.size)) * [bedding, bedding, bedding**0])
    assert np.abs(gather.traces[:3, gather.z.between((1060, 1340))]).max() < 0.002


def test_neither_the_ends_of_a_log_nor_a_long_gap_reflect():
    rock = two_layers(SHALE, LIMESTONE, 1200)
    rock[:, (TWT > 1170) & (TWT < 1230)] = np.nan
    gather = gather_of(rock)
    assert np.isnan(gather.amplitudes_at(1200)).all()
    assert np.isfinite(gather.amplitudes_at(1165)).all()
    assert np.nanmax(np.abs(gather.traces)) < 0.003
    assert np.isnan(gather.amplitudes_at(999)).all()
    is_whole = gather.is_whole[gather.z.nearest([1005, 1030, 1140, 1165, 1395])]
    assert is_whole.tolist() == [False, True, True, False, False]


def test_a_short_gap_keeps_the_boundary_that_it_hides():
    rock = two_layers(SHALE, SAND, 1200)
    rock[:, np.abs(TWT - 1200) < 1] = np.nan
    assert gather_of(rock).amplitudes_at(1200)[0] == pytest.approx(-0.039, abs=0.001)


def test_wavelets_are_blended_between_their_angles_and_kept_beyond():
    wavelets = {10.0: ricker(40, 2.0), 30.0: ricker(20, 2.0)}
    gather = gather_of(two_layers(SHALE, SAND, 1200), wavelets)
    near, far = ricker_at(8, 40), ricker_at(8, 20)
    shapes = gather.amplitudes_at(1208) / gather.amplitudes_at(1200)
    assert shapes == pytest.approx([near, 0.75 * near + 0.25 * far, far, far], abs=0.01)
