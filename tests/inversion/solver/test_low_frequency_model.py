import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import butter, sosfiltfilt

from lithocube.inversion.solver.bands import low_passed
from lithocube.inversion.solver.layering import Places
from lithocube.inversion.solver.low_frequencies import WellLogs, low_frequency_model
from lithocube.survey.grid import Axis

Z = Axis(1000.0, 4.0, 400)
TIMES = Z.values


def well(values, x=0.0, horizons=(), logged=(0, 9999)):
    """`values` and `x` may vary with time. Several parameters are rows."""
    rows = np.atleast_2d(values) + np.zeros(Z.count)
    rows[:, (logged[0] > TIMES) | (logged[1] < TIMES)] = np.nan
    xy = np.column_stack([x + np.zeros(Z.count), np.zeros(Z.count)])
    return WellLogs(Z, rows, Places(xy, np.tile(np.array(horizons, float), (Z.count, 1))))


def model_at(wells, x=0.0, horizons=()):
    model = low_frequency_model(wells, 8)
    out = np.empty((1, model.parameter_count, Z.count), np.float32)
    model.fill(Places(np.array([[x, 0.0]]), np.array([horizons], float)), Z, out)
    return out[0]


def at(values, time):
    return values[..., Z.clamp(time)]


def test_the_low_pass_is_a_zero_phase_butterworth_filter():
    log = np.random.default_rng(0).normal(size=Z.count)
    expected = sosfiltfilt(butter(4, 8, fs=250, output="sos"), log)
    assert low_passed(log, 4, 8)[90:-90] == pytest.approx(expected[90:-90], abs=0.003)


def test_gaps_and_ends_of_a_log_are_not_reflectors():
    log = np.full(Z.count, 2.0)
    log[:50] = log[200:230] = log[-9:] = np.nan
    assert low_passed(log, 4, 8) == pytest.approx(log, nan_ok=True)


def test_wells_count_by_inverse_squared_distance():
    wells = [well(1.0, x=0), well(2.0, x=3000)]
    assert model_at(wells, x=0) == pytest.approx(1.0)
    assert model_at(wells, x=1000) == pytest.approx(1.2)


def test_layers_are_stretched_between_horizons_and_shifted_beyond_them():
    trend = well(TIMES / 1000, horizons=(1600, 1800))  # Each value tells the time it came from.
    (model,) = model_at([trend], x=500, horizons=(1500, 1900))
    came_from = [1000 * at(model, time) for time in (1300, 1500, 1600, 1900, 2200)]
    assert came_from == pytest.approx([1400, 1600, 1650, 1800, 2100], abs=0.5)


def test_a_layer_that_pinches_out_leaves_a_step():
    (model,) = model_at([well(TIMES / 1000, horizons=(1600, 1800))], horizons=(1702, 1702))
    assert [at(model, 1700), at(model, 1704)] == pytest.approx([1.598, 1.802], abs=0.001)


def test_a_well_says_nothing_of_a_layer_that_it_does_not_have():
    thick = well(2.0, x=0, horizons=(1400, 2200))
    missing = well(1.0, x=1000, horizons=(1800, 1800))
    (model,) = model_at([thick, missing], x=900, horizons=(1400, 2200))
    assert [at(model, 1200), at(model, 1800)] == pytest.approx([1.01, 2], abs=0.01)


def test_below_a_short_well_the_deeper_one_takes_over_smoothly():
    short = well(1.0, x=0, logged=(0, 1500))
    deep = well(2.0, x=5000, logged=(0, 2200))
    (model,) = model_at([short, deep])
    assert [at(model, time) for time in (1400, 2000, 2596)] == pytest.approx([1, 2, 2], abs=0.01)
    assert np.abs(np.diff(model)).max() < 0.04


def test_a_well_without_shear_changes_ip_and_not_vp_vs():
    full = well(np.log([[6.0], [3.0]]), x=0)
    sonic_only = well(np.log([[9.0], [np.nan]]), x=1000)
    ip, shear = np.exp(model_at([full, sonic_only], x=1000))
    assert ip == pytest.approx(9, rel=1e-5)
    assert ip / shear == pytest.approx(2, rel=1e-5)


def test_a_deviated_well_counts_where_it_is_at_each_depth():
    deviated = well(1.0, x=(TIMES - 1000) * 2)
    wells = [deviated, well(2.0, x=0)]
    (model,) = model_at(wells, x=2000)
    assert [at(model, 1000), at(model, 2000)] == pytest.approx([1.5, 1], abs=0.001)


ordered_times = st.lists(st.floats(0, 4000), min_size=2, max_size=2).map(sorted)


@settings(max_examples=30)
@given(ordered_times, ordered_times, ordered_times, st.floats(-9e3, 9e3), st.floats(1010, 2500))
def test_the_model_stays_between_the_wells_whatever_the_horizons(first, second, here, x, end):
    wells = [well(1.0, 0, first, (0, end)), well(2.0, 700, second, (end - 10, 9999))]
    model = model_at(wells, x, here)
    assert 1 - 1e-6 <= model.min() <= model.max() <= 2 + 1e-6
