import numpy as np
import pytest
import wellpathpy
from hypothesis import given
from hypothesis import strategies as st

from lithocube.base.errors import LithocubeError
from lithocube.survey.path import minimum_curvature
from lithocube.survey.placement import Placement, TimeDepth

RADIUS = 2000 / np.pi
QUARTER_CIRCLE = ((0.0, 0.0, 90.0), (1000.0, 90.0, 90.0))  # From vertical to due east.
TVD_AT_900 = RADIUS * np.sin(900 / RADIUS)


@given(st.integers(0, 999))
def test_stations_equal_wellpathpy(seed):
    random = np.random.default_rng(seed)
    md = np.append(0, np.cumsum(random.uniform(10, 200, 11)))
    inclination = random.uniform(0, 85, 12)
    azimuth = random.uniform(0, 360, 12)
    theirs = wellpathpy.deviation(md, inclination, azimuth).minimum_curvature()
    expected = [theirs.easting, theirs.northing, theirs.depth]
    ours = minimum_curvature(md, inclination, azimuth).at(md)
    np.testing.assert_allclose(ours, expected, atol=1e-4)


def test_the_path_is_an_arc_between_stations_and_straight_beyond():
    md = np.array([123.4, 777.7, 1100])
    place = Placement(500.0, 900.0, 30.0, QUARTER_CIRCLE).locate(md)
    turn = np.minimum(md, 1000) / RADIUS
    east = RADIUS * (1 - np.cos(turn)) + [0, 0, 100]
    np.testing.assert_allclose(place["x"], 500 + east, atol=0.01)
    np.testing.assert_allclose(place["y"], 900)
    np.testing.assert_allclose(place["tvdss"], RADIUS * np.sin(turn) - 30, atol=0.2)


@pytest.mark.parametrize(
    ("kind", "first", "last"),
    [("md", 0.0, 900.0), ("tvd", 0.0, TVD_AT_900), ("tvdss", -30.0, TVD_AT_900 - 30)],
)
def test_time_follows_vertical_depth_and_stops_at_the_last_checkshot(kind, first, last):
    table = TimeDepth(((first, 0.0), (last, TVD_AT_900)), kind)  # 2000 m/s
    placement = Placement(0.0, 0.0, 30.0, QUARTER_CIRCLE, time_depth=table, time_shift=4.0)
    twt = placement.locate(np.array([450.0, 950.0]))["twt"]
    np.testing.assert_allclose(twt, [RADIUS * np.sin(450 / RADIUS) + 4, np.nan], atol=0.01)


def test_what_is_not_known_is_not_guessed():
    table = TimeDepth(((0.0, 0.0), (900.0, 900.0)), "tvdss")
    place = Placement(time_depth=table).locate(np.array([100.0]))
    assert all(np.isnan(place[name]).all() for name in ("x", "y", "tvdss", "twt"))
    assert Placement().obstacle("time") == "no well head position"
    assert Placement(0.0, 0.0).obstacle("time") == "no time-depth table"
    assert Placement(0.0, 0.0, time_depth=table).obstacle("time") == "no datum elevation"


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: TimeDepth(((0.0, 10.0), (5.0, 9.0))), "Time must increase"),
        (lambda: TimeDepth(((0.0, 10.0),)), "two rows"),
        (lambda: Placement(stations=((0.0, 0.0, 0.0), (9.0, 200.0, 0.0))), "Inclination"),
        (lambda: Placement(stations=((9.0, 0.0, 0.0), (9.0, 1.0, 0.0))), "must increase"),
    ],
)
def test_impossible_placements_are_refused(make, reason):
    with pytest.raises(LithocubeError, match=reason):
        make()
