"""Blurring, unmixing and matching, against mixtures whose parts are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter1d

from lithocube.schemes.shares.beds import WellRock, well_rock
from lithocube.schemes.shares.matching import matched_weights
from lithocube.schemes.shares.mixture import unmix
from lithocube.schemes.shares.nodes import Nodes
from lithocube.schemes.shares.ranges import range_around
from lithocube.schemes.shares.response import BLURS, Response, TiedLogs, aligned, measure_response

NO_NOISE = Response(3.0, np.ones(2), np.zeros(2), np.eye(2))


def tied(logs, seismic=None, labels=None):
    count = len(logs)
    nodes = Nodes.along(1000.0 + np.arange(count), 1000, 4)
    labels = np.ones(count, np.int8) if labels is None else np.array(labels, np.int8)
    return TiedLogs("W", nodes, logs, seismic, labels, np.ones(count, bool))


def test_blur_gain_noise_and_a_mis_tie_are_recovered():
    random = np.random.default_rng(0)
    logs = np.repeat(random.normal(0, 1, (300, 2)), 8, axis=0)
    noise = np.array([[0.01, 0.006], [0.006, 0.02]])
    seismic = 0.8 * gaussian_filter1d(logs, 5, axis=0) + [0.3, -0.2]
    seismic = np.roll(seismic + random.multivariate_normal([0, 0], noise, len(logs)), 4, axis=0)
    well = tied(logs, seismic)

    well = aligned(well, measure_response([well], [well.paired], BLURS["time"]))
    found = measure_response([well], [well.paired], BLURS["time"])
    assert found.blur == 5
    assert found.gain == pytest.approx([0.8, 0.8], abs=0.02)
    assert found.offset == pytest.approx([0.3, -0.2], abs=0.02)
    assert found.noise == pytest.approx(noise, abs=0.002)


@settings(max_examples=30)
@given(st.floats(0.05, 5), st.sampled_from([0.5, 2, 3.048, 4]), st.floats(1, 16))
def test_a_gap_neither_fills_nor_dilutes_its_neighbours(log_step, volume_step, blur):
    z = 1000.3 + log_step * np.arange(200)
    log = np.full(z.size, 7.0)
    log[80:120] = np.nan
    assert Nodes.along(z, 990, volume_step).blurred_log(log, blur) == pytest.approx(
        log, nan_ok=True
    )


def test_a_leg_that_climbs_is_not_mixed_with_the_one_that_went_down():
    z = np.concatenate([np.arange(100.0), np.arange(100.0, 0, -1)])
    blurred = Nodes.along(z, 0, 4).blurred_log(np.repeat([1.0, 5.0], 100), 3)
    assert blurred[[50, 150]] == pytest.approx([1, 5])


def test_a_bed_ends_at_another_label_or_well_but_not_at_a_gap():
    labels = [2] * 30 + [1, 1, 0, 1] + [2] * 30
    rock = well_rock([tied(np.ones((64, 2)), labels=labels)] * 2, NO_NOISE)
    assert rock.bed_counts() == {1: 2, 2: 4}
    assert rock.settings[[0, 29, 33]].tolist() == [2, 1, 1]


@pytest.mark.parametrize("share", [0.01, 0.1, 0.6])
def test_the_share_is_the_cubes_and_not_the_wells(share):
    random = np.random.default_rng(1)
    labels = np.tile(np.repeat(np.int8([1, 2]), [20, 60]), 10)
    centres = np.array([[0, 0], [7.0, 0], [0, 0]])
    rock = WellRock(centres[labels] + random.normal(0, 0.5, (800, 2)), labels, labels, labels * 0)
    truth = np.where(random.random(50_000) < share, 1, 2)
    cube = centres[truth] + random.normal(0, np.hypot(0.5, 1), (truth.size, 2))

    mixture = unmix(cube, rock, repeats=20)
    assert mixture.shares == pytest.approx([share, 1 - share], rel=0.1)
    assert mixture.repeats.sum(axis=1) == pytest.approx(1)
    assert unmix(np.vstack([cube, cube + 40]), rock, 0).unlike == pytest.approx(0.5, abs=0.01)


@given(st.floats(0, 1), st.lists(st.floats(0, 1), min_size=1, max_size=20))
def test_a_range_is_in_order_and_within_the_cube(share, repeats):
    low, estimate, high = range_around(share, np.array(repeats))
    assert 0 <= low <= estimate <= high <= 1


def test_weights_settle_where_counts_are_very_sensitive_to_them():
    def count(weights):
        return 1e6 * weights**6 / np.sum(weights**6)

    shares = np.array([0.01, 0.29, 0.7])
    assert count(matched_weights(shares, count, shares, 60)) / 1e6 == pytest.approx(
        shares, rel=0.03
    )
