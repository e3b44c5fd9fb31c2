import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube.inversion.logs import in_cells, logs_in_time
from lithocube.survey.grid import Axis

TIMES = np.arange(1000, 1400, 0.1)


def from_ip(ip, times=TIMES):
    return logs_in_time(times, ip, None, None)


@settings(max_examples=25)
@given(st.lists(st.floats(0.01, 3), min_size=5, max_size=40))
def test_cells_hold_the_mean_of_a_log_however_it_is_sampled(steps):
    times = np.cumsum(steps)
    values = np.sin(7 * times)
    z = Axis(0.25, 0.5, 40)
    dense = np.interp((np.arange(40 * 2000) + 0.5) / 4000, times, values)
    assert in_cells(times, values, z) == pytest.approx(dense.reshape(40, -1).mean(axis=1), abs=1e-4)


def test_thin_beds_do_not_alias_into_the_seismic_band():
    signal = 0.1 * np.sin(2 * np.pi * 0.03 * TIMES)
    laminae = 0.1 * np.sin(2 * np.pi * 0.22 * TIMES)  # Picked every 4 ms, 220 Hz would be 30 Hz.
    z = Axis(1040, 4, 80)
    sampled = from_ip(np.exp(2 + signal + laminae)).sampled(z)[0]
    assert sampled == pytest.approx(2 + 0.1 * np.sin(2 * np.pi * 0.03 * z.values), abs=0.002)


def test_the_ends_of_a_log_reflect_nothing_and_are_not_extended():
    sampled = from_ip(np.full(TIMES.size, 7.0)).shifted(10).sampled(Axis(1000, 4, 110))[0]
    assert sampled[3:103] == pytest.approx(np.log(7))
    assert np.isnan(sampled[:3]).all() and np.isnan(sampled[103:]).all()


@pytest.mark.parametrize("rows_are_missing", [False, True])
def test_gaps_are_bridged_and_only_long_ones_are_not_covered(rows_are_missing):
    in_gap = ((TIMES > 1100) & (TIMES < 1115)) | ((TIMES > 1200) & (TIMES < 1260))
    ip = np.where(in_gap, np.nan, np.exp(TIMES / 1000))
    kept = ~in_gap if rows_are_missing else slice(None)
    logs = from_ip(ip[kept], TIMES[kept])

    assert logs.values[0] == pytest.approx(logs.z.values / 1000, abs=1e-3)
    assert np.array(logs.gaps(10)) == pytest.approx(np.array([[1100, 1115], [1200, 1260]]), abs=0.6)
    assert logs.covers(np.array([990, 1110, 1230, 1300.0])).tolist() == [False, True, False, True]


def test_a_hole_that_turns_up_gives_only_its_way_down():
    times = np.append(TIMES, TIMES[::-1])
    ip = np.repeat([6.0, 9.0], TIMES.size)
    assert from_ip(ip, times).values[0] == pytest.approx(np.log(6))


def test_logs_without_times_give_nothing():
    assert from_ip(np.full(TIMES.size, 7.0), TIMES * np.nan) is None
