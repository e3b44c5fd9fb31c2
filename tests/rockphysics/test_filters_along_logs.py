import numpy as np
import pytest
from bruges.rockphysics import backus
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from lithocube.rockphysics.log_filters import backus_average, median_filter, sonic_time

DEPTH = 1000 + 0.1524 * np.arange(400)
RANDOM = np.random.default_rng(0).uniform([2400, 1000, 2.0], [4000, 1900, 2.6], (400, 3)).T


def test_median_equals_scipy():
    found = median_filter(DEPTH, RANDOM[0], 10 * 0.1524)
    np.testing.assert_array_equal(found[5:-5], ndimage.median_filter(RANDOM[0], 11)[5:-5])


@given(st.integers(0, 999), st.floats(0.05, 8))
def test_median_on_irregular_depths_keeps_gaps(seed, length):
    random = np.random.default_rng(seed)
    depth = np.cumsum(random.uniform(0.05, 1, 40))
    values = np.where(random.random(40) < 0.3, np.nan, random.normal(size=40))
    expected = [
        np.nan if np.isnan(value) else np.nanmedian(values[np.abs(depth - z) <= length / 2])
        for z, value in zip(depth, values, strict=True)
    ]
    np.testing.assert_allclose(median_filter(depth, values, length), expected)


def test_backus_equals_bruges():
    ours, theirs = backus_average(DEPTH, *RANDOM, 20 * 0.1524), backus(*RANDOM, 21, 1)
    np.testing.assert_allclose(np.array(ours)[:, 12:-12], np.array(theirs)[:, 12:-12], rtol=1e-9)


def test_backus_weighs_beds_by_thickness_not_by_samples():
    depth = np.append(np.arange(0, 50, 0.1), np.arange(50, 100, 0.5))
    vp = np.where(depth < 50, 2000.0, 4000.0)
    found = backus_average(depth, vp, vp / 2, np.full(vp.shape, 2.0), 300)[0]
    assert found == pytest.approx(np.sqrt(2 / (2000.0**-2 + 4000.0**-2)), rel=2e-3)


@given(st.integers(0, 999), st.floats(0.1, 100))
def test_backus_keeps_gaps_and_leaves_uniform_rock_alone(seed, length):
    gaps = np.random.default_rng(seed).random((3, 400)) < 0.2
    logs = np.where(gaps, np.nan, [[3000], [1500], [2.3]])
    expected = np.where(gaps | gaps[2], np.nan, logs)
    np.testing.assert_allclose(backus_average(DEPTH, *logs, length), expected, rtol=1e-9)


def test_sonic_time_of_a_linear_velocity_is_a_logarithm():
    vp = 2000 + 5 * (DEPTH - 1000)
    expected = 2000 / 5 * np.log(vp / vp[3])
    vp[:3] = vp[100:110] = expected[:3] = np.nan
    np.testing.assert_allclose(sonic_time(DEPTH, vp), expected, atol=2e-3)
