import numpy as np
import pytest

from lithocube.inversion.solver.scores import Curves, match, seismic_band
from lithocube.inversion.wavelets import ricker

SECONDS = np.arange(500) * 0.004
TREND = 2 + 0.3 * np.sin(2 * np.pi * SECONDS)
BEDS = 0.05 * np.sin(2 * np.pi * 25 * SECONDS)


def test_low_frequencies_do_not_flatter_the_correlation():
    unrelated = 0.05 * np.sin(2 * np.pi * 31 * SECONDS)
    found = match(Curves(TREND + BEDS, TREND, TREND + BEDS + unrelated), 0.1, 4, (12, 50))
    assert found.model_score.full_band_correlation > 0.98
    assert abs(found.model_score.correlation) < 0.1
    assert found.score.correlation == pytest.approx(np.sqrt(0.5), abs=0.02)


def test_the_error_sees_a_wrong_level_and_the_error_in_the_band_does_not():
    log = TREND + BEDS
    score = match(Curves(log, TREND, log + 0.1), 0.1, 4, (12, 50)).score
    assert (score.error, score.in_band_error) == pytest.approx((0.1, 0), abs=1e-9)


def test_a_constant_model_correlates_at_zero():
    found = match(Curves(TREND + BEDS, np.full(500, 2.0), TREND), 0.1, 4, (12, 50))
    assert found.model_score.correlation == found.model_score.full_band_correlation == 0


def test_a_few_shared_samples_give_no_score():
    result = np.where(SECONDS < 0.03, TREND, np.nan)
    assert match(Curves(TREND + BEDS, TREND, result), 0.1, 4, (12, 50)) is None


@pytest.mark.parametrize(
    ("peak_hz", "step", "band"), [(15, 4, (12, 50)), (60, 1, (12, 98)), (20, 10, (12, 40))]
)
def test_the_band_widens_for_sharp_seismic_and_never_narrows_for_poor(peak_hz, step, band):
    assert seismic_band([ricker(peak_hz, step)], step, 8) == band
