"""Picking and thinning along a hole that levels out and climbs."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube.gui.views.logs.levels import WellLevels
from lithocube.gui.views.logs.thinning import NO_SAMPLE, Envelope

MD = np.arange(0, 600.5, 0.5)
# Down to 100, level for 200 m, up to 60, and down to 160.
HOLE = np.interp(MD, [0, 100, 300, 400, 600], [0, 100, 100, 60, 160])


def along(levels):
    return WellLevels(SimpleNamespace(raw=SimpleNamespace(md=MD)), levels)


@settings(max_examples=40)
@given(st.floats(-20, 170), st.floats(1, 100))
def test_a_pick_holds_only_samples_between_its_levels_and_starts_at_the_first(top, height):
    pick = along(HOLE).pick((top, top + height))
    between = (top <= HOLE) & (top + height >= HOLE)
    if pick is None:
        assert between.sum() <= 1
        return
    picked = (pick.interval[0] <= MD) & (pick.interval[1] >= MD)
    assert picked[np.argmax(between)]
    assert np.abs(HOLE[picked] - (top + height / 2)).max() <= height / 2 + 1e-9


def test_a_pick_takes_in_a_level_stretch_and_counts_the_other_passes():
    assert along(HOLE).pick((90, 110)) == (pytest.approx((90, 325)), 2)
    assert along(HOLE).span((90, 400)) == (60, 100)


def test_a_level_is_given_the_sample_that_first_reaches_it():
    found = along(HOLE).samples_at(np.array([-5, 80, 130, 170]), reach=0.1)
    assert found[[0, 3]].tolist() == [NO_SAMPLE, NO_SAMPLE]
    assert MD[found[1:3]].tolist() == [80, 540]
    climbing = along(-MD).samples_at(np.array([-250.0]), reach=0.1)
    assert MD[climbing].tolist() == [250]


def test_a_thinned_curve_keeps_a_peak_of_each_pass_at_its_own_row():
    values = np.zeros(MD.size)
    values[MD == 200] = 7  # In the level stretch.
    values[MD == 350] = -7  # On the way up.
    values[MD == 400] = 99  # Out of view.
    envelope = Envelope(HOLE, top=70, bottom=110)
    drawn = np.isfinite(envelope.rows)
    thinned = envelope.of(values)[drawn]
    assert thinned.size < MD.size / 3
    assert (thinned.max(), thinned.min()) == (7, -7)
    assert envelope.rows[drawn][[thinned.argmax(), thinned.argmin()]] == pytest.approx(
        [100, 80], abs=1
    )
