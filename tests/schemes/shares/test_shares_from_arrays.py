"""Blurring, unmixing and matching, against mixtures whose parts are known."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter1d

from lithocube.schemes.shares.abundance import expected_tilts
from lithocube.schemes.shares.beds import well_rock
from lithocube.schemes.shares.matching import matched_weights
from lithocube.schemes.shares.mixture import unmix
from lithocube.schemes.shares.nodes import Nodes
from lithocube.schemes.shares.pseudo_wells import pseudo_wells
from lithocube.schemes.shares.ranges import range_around
from lithocube.schemes.shares.response import (
    BLURS,
    Response,
    TiedLogs,
    aligned,
    is_band_limited,
    measure_response,
)

NO_NOISE = Response(3.0, np.eye(2), np.zeros(2), np.eye(2))
PAY, SHALE = 1, 2
CENTRES = np.array([[0, 0], [7.0, 0], [0, 0]])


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
    assert found.gain == pytest.approx(0.8 * np.eye(2), abs=0.02)
    assert found.offset == pytest.approx([0.3, -0.2], abs=0.02)
    assert found.noise == pytest.approx(noise, abs=0.002)
    assert not is_band_limited([well], found.blur)
    assert found.scaled(np.array([[1, np.nan]]))[0, 0] == pytest.approx(1.1, abs=0.03)


def test_shear_that_is_made_from_ip_and_missing_low_frequencies_are_noticed():
    random = np.random.default_rng(0)
    logs = np.repeat(random.normal(0, 1, (300, 2)), 8, axis=0)
    gain = np.array([[0.9, 0.4], [0, 0.5]])
    seismic = gaussian_filter1d(logs, 3, axis=0) @ gain + random.normal(0, 0.1, logs.shape)
    well = tied(logs, seismic)
    assert measure_response([well], [well.paired], [3]).gain == pytest.approx(gain, abs=0.02)
    assert not is_band_limited([well], 3)
    assert is_band_limited([tied(logs, seismic - gaussian_filter1d(seismic, 25, axis=0))], 3)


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


def test_a_common_rock_that_has_drifted_is_not_taken_for_its_rare_neighbour():
    random = np.random.default_rng(2)
    centres = np.array([[0, 0], [2.0, 0], [0, 0]])

    def well():
        labels = np.tile(np.repeat([SHALE, PAY], [760, 40]), 2)
        logs = centres[labels] + random.normal(0, 0.1, (labels.size, 2))
        return tied(logs, logs, labels)

    wells = [well() for _ in range(3)]
    cube = np.tile(well().blurred(3), (30, 1))
    cube += random.standard_normal(cube.shape) + np.array([0.7, 0])
    z = random.uniform(1000, 2600, len(cube))
    assert unmix(cube, z, wells, NO_NOISE).shares[0] > 0.2
    assert unmix(cube, z, wells, NO_NOISE, drifts=True).shares[0] == pytest.approx(0.05, rel=0.2)


def layered(share, random, slope=0.0):
    """A well with beds of pay, 40 thick, in shale."""
    labels = np.tile(np.repeat([SHALE, PAY], [round(40 / share) - 40, 40]), 5)
    logs = CENTRES[labels] + random.normal(0, 0.5, (labels.size, 2))
    return tied(logs + slope * np.arange(labels.size)[:, None], logs, labels)


@pytest.mark.parametrize(("share", "slope"), [(0.01, 0), (0.1, 0), (0.6, 0), (0.02, 0.02)])
def test_the_share_is_the_cubes_though_every_well_is_on_the_pay(share, slope):
    random = np.random.default_rng(1)
    wells = [layered(0.25, random, slope) for _ in range(3)]
    traces = layered(share, random).blurred(3)
    cube = np.tile(traces, (50_000 // len(traces), 1))
    z = random.uniform(1000, 1800, len(cube))
    cube += random.standard_normal(cube.shape) + slope * (z[:, None] - 1000)

    mixture = unmix(cube, z, wells, NO_NOISE)
    assert mixture.shares == pytest.approx([share, 1 - share], rel=0.15)
    assert mixture.covariance.sum() == pytest.approx(0, abs=1e-6)
    with_other_rock = unmix(np.vstack([cube, cube + 40]), np.tile(z, 2), wells, NO_NOISE)
    assert with_other_rock.unlike == pytest.approx(0.5, abs=0.01)


def test_a_share_is_held_less_firmly_and_lower_where_the_wells_disagree():
    random = np.random.default_rng(2)

    def expected(*shares):
        return expected_tilts(well_rock([layered(share, random) for share in shares], NO_NOISE))

    alike = expected(0.1, 0.1, 0.1)
    for other in (expected(0.3, 0.03, 0.3), expected(0.1)):
        assert other.deviation[0] > 3 * alike.deviation[0]
        assert other.mean[0] < alike.mean[0] - 0.2


def test_pseudo_wells_vary_the_thickness_and_keep_the_mean_and_the_rock_around_the_zone():
    labels = np.repeat([SHALE, PAY, SHALE], [500, 20, 500])
    well = replace(tied(CENTRES[labels], CENTRES[labels], labels), inside=labels == PAY)
    (copies,) = pseudo_wells([well], 3)
    tops, bases = np.flatnonzero(np.diff(copies.usable)).reshape(-1, 2).T
    assert np.mean(bases - tops) == pytest.approx(20, rel=0.1)
    assert np.std(np.log(bases - tops)) == pytest.approx(0.5, rel=0.3)
    assert np.all(copies.labels[tops] == SHALE)


@given(st.floats(0, 1), st.floats(-1e-9, 1), st.integers(1, 500), st.integers(1, 50))
def test_a_range_is_in_order_within_the_cube_and_no_narrower_in_doubt(share, variance, beds, wells):
    low, estimate, high = range_around(share, variance, beds=beds, wells=wells, is_doubtful=False)
    wider = range_around(share, variance, beds=beds, wells=wells, is_doubtful=True)
    assert 0 <= wider.low <= low <= estimate <= high <= wider.high <= 1


def test_weights_settle_where_counts_are_very_sensitive_to_them():
    def count(weights):
        return 1e6 * weights**6 / np.sum(weights**6)

    shares = np.array([0.01, 0.29, 0.7])
    assert count(matched_weights(shares, count, shares, 60)) / 1e6 == pytest.approx(
        shares, rel=0.03
    )
