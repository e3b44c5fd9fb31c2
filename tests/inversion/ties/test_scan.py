import numpy as np
import pytest

import tie_line
from lithocube.inversion.logs import logs_in_time
from lithocube.inversion.ties.comparison import compare, fine_synthetics
from lithocube.inversion.ties.record import PathTraces, WellRecord
from lithocube.inversion.ties.scan import ALL_PHASES, ShiftScan, shifts_about
from lithocube.inversion.wavelets import ricker
from lithocube.survey.grid import Axis

WAVELETS = [ricker(25, 4)]
SHIFTS = shifts_about(0, 24)
TRACES = tie_line.seismic(phase=40, late=8)


def record(rock, trace):
    vp, _, rho = tie_line.rock(rock)[:, 400:-400]
    logs = logs_in_time(tie_line.FINE_TIMES[400:-400], vp * rho / 1000, None, None)
    path = PathTraces(np.zeros(1), np.zeros(1, int), trace[None, None])
    return WellRecord("A", logs, (0.0,), Axis(1000, 4, trace.size), path)


@pytest.mark.parametrize(("shift", "phase"), [(8, 40), (-24, -90), (3, 180), (24, 2)])
def test_the_scan_is_pearsons_correlation_at_each_shift_and_phase(shift, phase):
    well = record(0, TRACES[0] + 5)
    scores = ShiftScan(well, SHIFTS, (1150, 1900)).correlations(WAVELETS, 0.5, ALL_PHASES)

    fine = fine_synthetics(well, [WAVELETS[0].rotated(phase)], 0.5)
    both = compare(well, fine, shift, (1150, 1900))
    expected = np.corrcoef(both.traces[0, both.window], both.synthetics[0, both.window])[0, 1]
    assert scores[shift == SHIFTS, phase == ALL_PHASES] == pytest.approx(expected, abs=1e-9)
    assert both.correlation == pytest.approx(expected)


def test_the_logs_of_other_rock_beat_the_chance_level_about_one_time_in_twenty():
    phases = ALL_PHASES[::30]
    beaten = 0
    for rock in range(1, 81):
        scan = ShiftScan(record(rock, TRACES[0]), SHIFTS[::4], (1200, 1400))
        beaten += scan.correlations(WAVELETS, 0.5, phases).max() > scan.chance(
            WAVELETS, 0.5, phases
        )
    assert 1 <= beaten <= 9


def test_chance_rises_with_a_shorter_window_and_a_wider_search():
    def chance(reach=24, window=None, phases=ALL_PHASES[::5]):
        scan = ShiftScan(record(0, TRACES[0]), shifts_about(0, reach), window)
        return scan.chance(WAVELETS, 0.5, phases)

    assert chance(reach=0, phases=np.zeros(1)) < chance() < chance(window=(1200, 1350))


def test_a_shift_that_slides_the_logs_off_the_seismic_cannot_win():
    scan = ShiftScan(record(0, TRACES[0][:50]), shifts_about(0, 120), None)
    scores = scan.correlations(WAVELETS, 0.5, ALL_PHASES)
    assert np.isnan(scores[scan.shifts > 10]).all()
    assert np.isfinite(scores[scan.shifts < 0]).all()
