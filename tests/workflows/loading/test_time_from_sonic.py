"""A well with no checkshots takes approximate times from its sonic."""

import dataclasses
import json

import lasio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cubes import CROSSLINES, INLINES, SHAPE, lmr_field, map_position, write_horizon
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import SILENT
from lithocube.base.values import replace
from lithocube.cli.wells import load_wells_for_scheme
from lithocube.formats.las.writer import las_bytes
from lithocube.project.conditioning import Conditioning, Cut
from lithocube.project.files import load_project
from lithocube.project.model import Project, Settings, WellEntry
from lithocube.survey.log_index import LogIndex
from lithocube.survey.placement import Placement, TimeDepth, Top
from lithocube.survey.sonic_time import SonicTime
from lithocube.survey.zone import Boundary, Zone
from lithocube.workflows.exports.logs import export_logs
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.loading.posting import extract_seismic, why_not_posted
from lithocube.workflows.loading.wells import prepare_well
from made_wells import made_well, prepared

BY_VELOCITY = Placement(datum=0.0, sonic_time=SonicTime(2000.0))
ON_HORIZON = SonicTime(top="sand", horizon="Base")
MD = np.arange(1000, 1100.25, 0.5)
STEADY = made_well({"vp": np.full(MD.size, 2500.0)}, md=MD)


def velocity_at(tvd):
    return 1500 + 0.8 * tvd


def time_between(top, tvd):
    """In closed form, for `velocity_at`."""
    return 2000 / 0.8 * np.log(velocity_at(tvd) / velocity_at(top))


def straight_hole(degrees):
    return ((0.0, degrees, 0.0), (9000.0, degrees, 0.0))


@given(st.floats(0, 75), st.floats(0, 900), st.floats(-100, 900), st.floats(-50, 50))
def test_time_follows_vertical_depth_from_the_seismic_datum(degrees, datum, seismic_datum, shift):
    md = np.arange(2000, 2300, 0.5)
    tvd = md * np.cos(np.radians(degrees))
    placement = replace(BY_VELOCITY, datum=datum, stations=straight_hole(degrees), time_shift=shift)
    project = Project(settings=Settings(seismic_datum=seismic_datum))
    well = prepared(made_well({"vp": velocity_at(tvd)}, md=md), project, placement=placement)
    expected = (tvd[0] - datum + seismic_datum) + time_between(tvd[0], tvd) + shift
    for stage in (well.raw, well.logs, well.upscaled):
        np.testing.assert_allclose(stage.values("twt"), expected, atol=0.01)
        assert stage.position.time_is_approximate
    assert "approximate" in well.warnings[0]
    assert well.placement == placement


def test_a_hole_that_climbs_comes_back_to_earlier_times():
    stations = ((0.0, 0.0, 0.0), (1000.0, 0.0, 0.0), (1600.0, 110.0, 0.0), (2000.0, 110.0, 0.0))
    placement = replace(BY_VELOCITY, stations=stations)
    md = np.arange(1000, 2000, 0.5)
    tvd = placement.locate(md).tvd
    twt = prepared(made_well({"vp": velocity_at(tvd)}, md=md), placement=placement).logs.values(
        "twt"
    )
    assert twt[-1] < twt.max() - 100
    np.testing.assert_allclose(twt, 1000 + time_between(1000, tvd), atol=0.01)


def test_checkshots_outrank_the_sonic():
    placement = replace(BY_VELOCITY, time_depth=TimeDepth(((0.0, 0.0), (2000.0, 1000.0))))
    well = prepared(STEADY, placement=placement)
    np.testing.assert_allclose(well.logs.values("twt"), MD / 2)
    assert not well.logs.position.time_is_approximate
    assert not well.warnings


def with_gap(thickness):
    md = np.arange(1000, 1200 + thickness, 0.5)
    vp = np.where((md > 1100) & (md < 1100 + thickness), np.nan, 2500)
    vp[md == 1100] = 5600  # Casing.
    return made_well({"vp": vp}, md=md)


def test_a_gap_is_bridged_by_the_rock_beside_it_and_its_risk_is_told():
    well = prepared(with_gap(200), placement=BY_VELOCITY)
    np.testing.assert_allclose(well.logs.values("twt"), 200 + 0.8 * well.raw.md, atol=0.3)
    assert "from 1100 to 1300 m" in well.warnings[1]
    assert "24 ms wrong" in well.warnings[1]


def test_time_is_not_carried_across_a_very_long_gap():
    well = prepared(with_gap(600), placement=BY_VELOCITY)
    np.testing.assert_array_equal(np.isfinite(well.logs.values("twt")), well.raw.md <= 1100)
    assert "only from 1000 to 1100 m" in well.warnings[1]


def test_masked_readings_are_not_integrated():
    washed_out = (MD > 1040) & (MD < 1060)
    logs = {"vp": np.where(washed_out, 1500, 2500), "caliper": np.where(washed_out, 20, 8)}
    steps = Conditioning(good_hole=(Cut("caliper", maximum=10),))
    well = prepared(made_well(logs, md=MD), placement=BY_VELOCITY, conditioning=steps)
    assert well.logs.values("twt")[-1] == pytest.approx(1080)


def test_zones_and_tops_in_time_follow_the_sonic():
    zone = Zone("Z", Boundary(z=1020.0), Boundary(z=1060.0))
    placement = replace(BY_VELOCITY, tops=(Top("Pick", time=1040.0),))
    well = prepared(STEADY, Project(zones=(zone,)), placement=placement)
    np.testing.assert_array_equal(well.zones["Z"].inside, (MD >= 1025) & (MD < 1075))
    assert well.tops[0].md == pytest.approx(1050)


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"top": "A"},
        {"horizon": "H"},
        {"replacement_velocity": 2000, "top": "A", "horizon": "H"},
        {"replacement_velocity": 2.0},
        {"replacement_velocity": 8200},
        {"replacement_velocity": float("nan")},
    ],
)
def test_an_impossible_setting_is_refused(fields):
    with pytest.raises(LithocubeError, match="replacement velocity"):
        SonicTime(**fields)


@pytest.mark.parametrize(
    ("well", "placement", "reason"),
    [
        (made_well({"rho": [2.2, 2.3]}), BY_VELOCITY, "lacks"),
        (made_well({"vp": [np.nan, 2000]}), BY_VELOCITY, "no sonic log"),
        (STEADY, replace(BY_VELOCITY, datum=None), "datum elevation"),
        (STEADY, replace(BY_VELOCITY, stations=straight_hole(90)), "less than 1 m"),
    ],
)
def test_a_failure_stops_a_command_and_warns_in_the_window(well, placement, reason):
    with pytest.raises(LithocubeError, match=reason):
        prepared(well, placement=placement)
    lenient = prepared(well, strict=False, placement=placement)
    assert reason in lenient.warnings[0]
    assert not lenient.logs.has("twt")


# The well starts over crossline 20, and meets its top, 1050 m down, under crossline 25.
HEAD = map_position(104, 20)
EAST, NORTH = np.subtract(map_position(104, 25), HEAD).tolist()
DEVIATED = Placement(
    *HEAD,
    track=((0.0, 0.0, 0.0, 0.0), (900.0, EAST, NORTH, 890.0), (2000.0, EAST, NORTH, 1990.0)),
    tops=(Top("Sand", tvd=1050.0),),
    sonic_time=ON_HORIZON,
)


@pytest.fixture
def field(tmp_path):
    """Its horizon dips by 4 ms a crossline, and has a hole at inline 100."""
    times = np.broadcast_to(1040 + 4.0 * (CROSSLINES - 20), SHAPE[:2]).copy()
    times[0] = np.nan
    write_horizon(tmp_path / "base.txt", times, INLINES, CROSSLINES)
    path, values, _ = lmr_field(tmp_path, horizons=[{"path": "base.txt", "name": "Base"}])
    return path, values


def test_a_top_is_put_on_the_horizon_where_the_hole_meets_it(field):
    path, values = field
    seismic = load_inputs(load_project(path)).seismic
    entry = WellEntry("a.las", placement=replace(DEVIATED, time_shift=4.0))
    well = prepare_well(entry, STEADY, seismic, strict=True)
    twt = 1060 + 4 + 0.8 * (MD - 1060)
    np.testing.assert_allclose(well.logs.values("twt"), twt)
    assert why_not_posted(well, seismic.grid) == ""
    samples = np.floor((twt - 1000) / 4 + 0.5).astype(int)
    along = extract_seismic(well.fine, seismic).values("mu_rho")
    clear_of_ties = np.abs(twt % 4 - 2) > 0.01
    np.testing.assert_allclose(along[clear_of_ties], values["mu_rho"][2, 5, samples][clear_of_ties])


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"tops": ()}, "has no top 'sand'"),
        ({"tops": (Top("Sand", tvdss=1050.0),)}, "no known depth"),
        ({"tops": (Top("Sand", time=1050.0),)}, "no known depth"),
        ({"tops": (Top("Sand", md=500.0),)}, "sonic runs only from 990 to 1090"),
        ({"x": 0.0}, "no place in the survey"),
        ({"trace": (100, 22)}, "not picked where"),
        ({"sonic_time": replace(ON_HORIZON, horizon="Gone")}, "project does not have"),
    ],
)
def test_a_top_that_cannot_be_put_on_the_horizon_says_why(field, change, reason):
    seismic = load_inputs(load_project(field[0])).seismic
    entry = WellEntry("a.las", placement=replace(DEVIATED, **change))
    with pytest.raises(LithocubeError, match=reason):
        prepare_well(entry, STEADY, seismic, strict=True)


def test_a_horizon_at_an_impossible_time_is_doubted(field):
    seismic = load_inputs(load_project(field[0])).seismic
    placement = replace(DEVIATED, tops=(Top("Sand", md=4050.0),))
    deep = made_well(STEADY.logs, md=MD + 3000)
    well = prepare_well(WellEntry("a.las", placement=placement), deep, seismic, strict=True)
    assert "No ordinary rock" in well.warnings[-1]


def test_the_commands_open_a_volume_for_the_horizon_and_mark_the_exported_log(field, tmp_path):
    curves = {"VP": (STEADY.logs["vp"], "m/s", "")}
    (tmp_path / "a.las").write_bytes(las_bytes("A", MD, curves, (), []))
    placement = {
        "trace": [104, 25],
        "tops": [{"name": "Sand", "md": 1060}],
        "sonic_time": {"top": "Sand", "horizon": "Base"},
    }
    tree = json.loads(field[0].read_text())
    field[0].write_text(json.dumps(tree | {"wells": [{"path": "a.las", "placement": placement}]}))

    project, inputs = load_wells_for_scheme(load_project(field[0]), None, "logs", SILENT)
    assert any("approximate" in warning for warning in inputs.warnings)
    assert project.wells[0].placement.time_depth is None
    (path,) = export_logs(project, inputs.wells, project.scheme(), tmp_path / "out").paths
    exported = lasio.read(path)
    np.testing.assert_allclose(exported["TWT"], 1060 + 0.8 * (MD - 1060))
    assert "approximate" in exported.other


def test_logs_indexed_by_tvdss_need_no_well_datum():
    indexed = dataclasses.replace(STEADY, index=LogIndex("tvdss", MD))
    project = Project(settings=Settings(seismic_datum=100))
    logs = prepared(indexed, project, placement=replace(BY_VELOCITY, datum=None)).logs
    np.testing.assert_allclose(logs.values("twt"), 1100 + 0.8 * (MD - 1000))
    np.testing.assert_array_equal(logs.values("tvdss"), MD)


def test_logs_indexed_by_time_keep_their_own():
    indexed = dataclasses.replace(STEADY, index=LogIndex("time", MD - 200))
    logs = prepared(indexed, placement=BY_VELOCITY).logs
    np.testing.assert_array_equal(logs.values("twt"), MD - 200)
    assert not logs.position.time_is_approximate
