import numpy as np
import pytest
import wellpathpy
from hypothesis import given
from hypothesis import strategies as st

from lithocube.base.errors import LithocubeError
from lithocube.survey.path import minimum_curvature
from lithocube.survey.placement import Anchor, Placement, TimeDepth, Top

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
    np.testing.assert_allclose(place.x, 500 + east, atol=0.01)
    np.testing.assert_allclose(place.y, 900)
    np.testing.assert_allclose(place.tvdss, RADIUS * np.sin(turn) - 30, atol=0.2)


@pytest.mark.parametrize(
    ("kind", "first", "last"),
    [("md", 0.0, 900.0), ("tvd", 0.0, TVD_AT_900), ("tvdss", -30.0, TVD_AT_900 - 30)],
)
def test_time_follows_vertical_depth_and_stops_at_the_last_checkshot(kind, first, last):
    table = TimeDepth(((first, 0.0), (last, TVD_AT_900)), kind)  # 2000 m/s
    placement = Placement(0.0, 0.0, 30.0, QUARTER_CIRCLE, time_depth=table, time_shift=4.0)
    twt = placement.locate(np.array([450.0, 950.0])).twt
    np.testing.assert_allclose(twt, [RADIUS * np.sin(450 / RADIUS) + 4, np.nan], atol=0.01)


def test_what_is_not_known_is_not_guessed():
    table = TimeDepth(((0.0, 0.0), (900.0, 900.0)), "tvdss")
    place = Placement(time_depth=table).locate(np.array([100.0]))
    assert np.isnan([place.x, place.y, place.tvdss, place.tvdsrd, place.twt]).all()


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


def test_checkshots_below_a_land_datum_give_its_times():
    """At 2500 m/s, taking them from sea level would be 400 ms out."""
    table = TimeDepth(((0.0, 0.0), (2500.0, 2000.0)), "tvdsrd")
    place = Placement(datum=620.0, time_depth=table).locate(np.array([1620.0]), seismic_datum=500)
    assert (place.tvdss[0], place.tvdsrd[0]) == (1000, 1500)
    assert place.z("time")[0] == pytest.approx(1200)
    assert place.z("depth")[0] == 1500


def test_a_well_known_only_at_depth_stays_there_whatever_its_path_above():
    slanted = ((0.0, 20.0, 90.0), (3000.0, 20.0, 90.0))
    anchor = Anchor(md=1800.0, x=450_616.0, y=6_780_000.0)
    place = Placement(stations=slanted, anchor=anchor).locate(np.array([0.0, 1800.0]))
    np.testing.assert_allclose(place.x, [450_616 - 1800 * np.sin(np.radians(20)), 450_616])


@given(
    md=st.floats(10, 880),
    datum=st.floats(-50, 2500),
    seismic_datum=st.floats(-50, 2500),
    shift=st.floats(-30, 30),
    kind=st.sampled_from(["tvd", "tvdss", "time"]),
)
def test_a_top_is_at_one_place_whatever_it_is_given_in(md, datum, seismic_datum, shift, kind):
    tvd = RADIUS * np.sin(md / RADIUS)
    well_below_seismic_datum = seismic_datum - datum
    rows = ((well_below_seismic_datum, 0.0), (well_below_seismic_datum + 1000, 800.0))
    given_as = {"tvd": tvd, "tvdss": tvd - datum, "time": 0.8 * tvd + shift}
    placement = Placement(
        datum=datum,
        stations=QUARTER_CIRCLE,
        time_depth=TimeDepth(rows, "tvdsrd"),
        time_shift=shift,
        tops=(Top("Chalk", **{kind: given_as[kind]}),),
    )
    assert placement.placed_tops(seismic_datum)[0].md == pytest.approx(md, abs=0.02)


def test_a_top_that_the_hole_never_reaches_or_that_needs_a_datum_is_not_placed():
    level_then_climbing = (*QUARTER_CIRCLE, (1200.0, 100.0, 90.0))
    tops = (Top("Deep", tvd=RADIUS + 50), Top("Subsea", tvdss=100.0), Top("Timed", time=90.0))
    assert Placement(stations=level_then_climbing, tops=tops).placed_tops(0.0) == ()
