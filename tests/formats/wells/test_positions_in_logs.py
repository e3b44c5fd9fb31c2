"""A straight hole at 20° from a datum 65 m above the sea, in rock of 2500 m/s."""

import lasio
import msgspec
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lithocube
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.wells.agreement import position_disagreement
from lithocube.formats.wells.merge import merge_wells
from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.project.model import Project, WellEntry
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.survey.placement import Placement, TimeDepth, Top
from lithocube.workflows.exports.logs import export_logs
from lithocube.workflows.inspection.any_file import inspect_file
from lithocube.workflows.loading.indexing import placed, with_usable_tops
from lithocube.workflows.loading.inputs import load_inputs
from made_logs import write_logs

HEAD_X, HEAD_Y, DATUM = 450_000.0, 6_780_000.0, 65.0
SINE, COSINE = np.sin(np.radians(20)), np.cos(np.radians(20))
MD = 1800 + 2.0 * np.arange(60)
X = HEAD_X + MD * SINE
TVD = MD * COSINE
TVDSS = TVD - DATUM
TWT = TVDSS / 1.25
STATIONS = ((0, 20, 90), (2500, 20, 90))
CHECKSHOTS = TimeDepth(((0, 0), (2500, 2000)), "tvdss")
WHOLE = Placement(HEAD_X, HEAD_Y, DATUM, STATIONS, time_depth=CHECKSHOTS)
KB = [f"EKB.M {DATUM} :"]


def read(folder, curves, header=(), name="a.las", **choices):
    path = write_logs(folder / name, {**curves, "VP.M/S": 2500}, header)
    reading = read_well_file(WellFile(str(path), **choices))
    saved = msgspec.json.decode(msgspec.json.encode(reading.source), type=WellFile)
    again = read_well_file(saved)
    assert (again.source, again.placement) == (saved, reading.placement)
    return reading


def position_of(reading, placement=None, seismic_datum=0.0):
    return placed(reading.well, placement or reading.placement, seismic_datum).position


def assert_near(found, expected, within=0.02):
    np.testing.assert_allclose(found, expected, atol=within, rtol=0)


INDEXES = {
    "DEPT.M": MD,
    "TVD.FT": TVD / 0.3048,
    "TVDSS.M": TVDSS,
    "Z.M": -TVDSS,
    "DEPTH_M_TVDSS.": TVDSS,
    "DEPT.M : True vertical depth below mean sea level": TVDSS,
    "TVDSRD.M": TVDSS + 500,
    "TIME.MS": TWT,
    "DEPT.ms": -TWT,
    "OWT.S": TWT / 2000,
}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("index", INDEXES)
def test_any_index_gives_the_same_place_once_the_well_has_its_tables(tmp_path, index, order):
    reading = read(tmp_path, {index: INDEXES[index][::order]})
    position = position_of(reading, WHOLE, seismic_datum=500)
    assert_near([position.md, position.x, position.tvdss, position.twt], [MD, X, TVDSS, TWT])


def test_logs_in_tvdss_stay_there_whatever_the_datum(tmp_path):
    reading = read(tmp_path, {"TVDSS.M": TVDSS}, KB)
    assert_near(position_of(reading).md, TVDSS + DATUM)
    for placement in (reading.placement, Placement(datum=900), Placement(time_shift=1)):
        assert_near(position_of(reading, placement).tvdss, TVDSS)


def test_without_a_datum_only_what_does_not_need_one_is_known(tmp_path):
    reading = read(tmp_path, {"TVDSS.M": TVDSS})
    no_datum = replace(WHOLE, datum=None)
    well = placed(reading.well, no_datum, 0)
    assert_near(well.position.twt, TWT)
    assert np.isnan(well.position.x).all()
    assert "datum" in well.notes[0]
    in_md = replace(no_datum, time_depth=TimeDepth(((0, 0), (2500, 2000))))
    assert np.isnan(position_of(reading, in_md).twt).all()


def test_without_a_datum_only_tops_in_tvdss_can_be_used(tmp_path):
    placement = Placement(tops=(Top("A", md=1850), Top("B", md=1900, tvdss=TVDSS[30])))
    well = placed(read(tmp_path, {"TVDSS.M": TVDSS}).well, placement, 0)
    assert "tops" in well.notes[1]
    assert with_usable_tops(well, placement, 0).placed_tops(0) == (
        ("B", pytest.approx(well.md[30])),
    )


def test_a_project_that_took_tvdss_for_measured_depth_is_told(tmp_path):
    source = read(tmp_path, {"TVDSS.M": TVDSS}, KB).source
    earlier = read_well_file(replace(source, depth_kind=None, depth_positive=None, positions={}))
    assert "took TVDSS for measured depth" in earlier.warnings[0]
    assert_near(position_of(earlier).tvdss, TVDSS)


def test_logs_in_time_keep_their_times_beyond_the_checkshots_and_take_a_shift(tmp_path):
    reading = read(tmp_path, {"TWT.MS": TWT})
    assert_near(np.diff(position_of(reading).tvd), np.diff(TVD))
    short = TimeDepth(((0, 0), (TVDSS[30] + 0.1, TWT[30] + 0.08)), "tvdss")
    position = position_of(reading, replace(WHOLE, time_depth=short, time_shift=8))
    assert_near(position.twt, TWT + 8)
    assert_near(position.md[:31], MD[:31])
    assert np.isnan(position.tvdss[31:]).all()
    assert (np.diff(position.md) > 0).all()


@pytest.mark.parametrize(
    ("values", "datum", "first"),
    [
        ([-250, -151], 900, -250),
        ([-151, -250], 30, 151),
        ([-20, 30], 25, -20),
        ([20, -90], 25, -20),
    ],
)
def test_the_sign_of_tvdss_is_that_which_keeps_the_logs_below_the_rig(
    tmp_path, values, datum, first
):
    reading = read(tmp_path, {"TVDSS.M": values}, [f"EKB.M {datum} :"])
    assert reading.well.index.values[0] == first


@pytest.mark.parametrize("index", ["TVDSS.M", "TIME.MS"])
def test_files_of_different_kinds_of_depth_are_joined_in_place(tmp_path, index):
    first = read(tmp_path, {"DEPT.M": MD, "ONE.": MD + 0.5})
    second = read(tmp_path, {index: INDEXES[index], "TWO.": MD + 0.5}, name="b.las")
    merged = merge_wells([first.well, second.well])
    well = placed(merged, WHOLE, 0)
    assert_near(well.values("TWO"), well.values("ONE"))
    unplaced = placed(merged, Placement(), 0)
    assert not unplaced.has("TWO")
    assert "left out" in unplaced.notes[0]


def test_two_files_in_tvdss_are_joined_without_a_datum(tmp_path):
    first = read(tmp_path, {"TVDSS.M": TVDSS[:30]}, KB)
    second = read(tmp_path, {"TVDSS.M": TVDSS[30:]}, name="b.las")
    well = placed(merge_wells([first.well, second.well]), Placement(), 0)
    assert_near(well.position.tvdss, TVDSS)


@pytest.mark.parametrize(
    ("index", "header", "first", "words"),
    [("TVDSS.M", KB, TVD[0], "vertical well"), ("TVDSS.M", [], TVDSS[0], "no datum")],
)
def test_a_script_is_told_what_its_depths_are(tmp_path, index, header, first, words):
    logs = lithocube.read_well(read(tmp_path, {index: INDEXES[index]}, header).source.path)
    assert logs.depth[0] == pytest.approx(first)
    assert words in logs.warnings[-1]


@pytest.mark.parametrize("vertical", [{"TVDSS.M": TVDSS}, {"TVD.M": TVD, "Z.M": -TVDSS}])
def test_positions_that_begin_at_depth_stay_put_when_more_becomes_known(tmp_path, vertical):
    reading = read(tmp_path, {"DEPT.M": MD, "X.M": X, "Y.M": HEAD_Y, **vertical})
    own = reading.placement
    assert own.x is None
    surveyed = replace(own, track=(), stations=STATIONS)
    for placement in (own, surveyed, replace(own, x=HEAD_X, y=HEAD_Y, datum=DATUM)):
        position = position_of(reading, placement)
        assert_near([position.x, position.tvdss], [X, TVDSS])
        assert position_disagreement(reading, placement, 0) == []
    assert surveyed.datum_height() == pytest.approx(DATUM)


def test_a_placement_that_disagrees_with_the_file_is_told_by_how_much(tmp_path):
    curves = {"DEPT.M": MD, "X.M": X, "Y.M": HEAD_Y, "TVD.M": TVD, "TWT.MS": TWT}
    reading = read(tmp_path, curves, KB)

    def told(**changes):
        return " ".join(position_disagreement(reading, replace(WHOLE, **changes), 0))

    assert told(time_shift=30) == told(x=0, trace=(1, 1)) == ""
    assert "616 m from the file's own X and Y" in told(x=X[0])
    assert "40.0 m from the file's 65 m" in told(datum=25)
    assert "32 ms" in told(datum=25)
    assert "116 m from the file's own vertical depths" in told(stations=())


@pytest.mark.parametrize("curve", ["TVD.M : True vertical depth below mean sea level", "TVD.M"])
def test_the_datum_is_not_taken_off_a_tvd_from_sea_level(tmp_path, curve):
    reading = read(tmp_path, {"DEPT.M": MD, curve: MD - DATUM}, KB)
    assert_near(position_of(reading).tvdss, MD - DATUM)


def test_a_head_on_every_row_is_the_head(tmp_path):
    reading = read(tmp_path, {"DEPT.M": MD, "X.M": HEAD_X, "Y.M": HEAD_Y, "TVD.M": TVD})
    assert_near(position_of(reading, replace(reading.placement, track=(), stations=STATIONS)).x, X)


def test_x_and_y_alone_give_a_path(tmp_path):
    header = [f"X.M {HEAD_X} :", f"Y.M {HEAD_Y} :"]
    position = position_of(read(tmp_path, {"DEPT.M": MD, "X.M": X, "Y.M": HEAD_Y}, header))
    assert_near([position.x, position.tvd], [X, TVD])


@settings(max_examples=25)
@given(
    depth=st.sampled_from([("M", 1), ("FT", 0.3048), ("ftUS", 1200 / 3937)]),
    map_unit=st.sampled_from([("M", 1), ("FT", 0.3048), ("", 1), ("", 0.3048)]),
    time=st.sampled_from([("TWT.MS", 1), ("OWT.S", 2000), ("TWT.", -1000), ("TIME.MS", 2)]),
    datum=st.floats(5, 2500),
    sign=st.sampled_from([1, -1]),
)
def test_units_signs_and_datums_do_not_move_the_samples(
    tmp_path_factory, depth, map_unit, time, datum, sign
):
    curves = {
        f"DEPT.{depth[0]}": MD / depth[1],
        f"TVDSS.{depth[0]}": sign * (TVD - datum) / depth[1],
        f"X.{map_unit[0]}": X / map_unit[1],
        f"Y.{map_unit[0]}": HEAD_Y / map_unit[1],
        time[0]: TWT / time[1],
    }
    header = [f"EKB.{depth[0]} {datum / depth[1]} :"]
    position = position_of(read(tmp_path_factory.mktemp("logs"), curves, header))
    assert_near([position.x, position.tvdss, position.twt], [X, TVD - datum, TWT])


@pytest.mark.parametrize(
    ("curve", "values", "warning"),
    [
        ("TIME.S", 3 * (MD - MD[0]), None),  # A clock.
        ("TWT.MS", TWT - TWT[0], "seismic datum"),
        ("TWT.MS", TWT[::-1], "velocity of rock"),
    ],
)
def test_other_times_are_no_time_depth_table(tmp_path, curve, values, warning):
    reading = read(tmp_path, {"DEPT.M": MD, curve: values})
    assert reading.placement.time_depth is None
    told = [line for line in reading.warnings if "time-depth" in line]
    assert warning in told[0] if warning else not told


def test_rounded_times_and_a_hole_that_climbs_give_every_sample_a_time(tmp_path):
    md = 1800 + 0.15 * np.arange(2000)
    rounded = read(tmp_path, {"DEPT.M": md, "TWT.MS": np.round(md / 1.25)})
    assert_near(position_of(rounded).twt, md / 1.25, within=0.5)
    tvd = 1700 + 100 * np.sin((md - 1800) / 150)
    climbing = read(tmp_path, {"DEPT.M": md, "TVD.M": tvd, "TWT.MS": tvd / 1.25})
    assert_near(position_of(climbing).twt, tvd / 1.25, within=0.05)


def test_inspect_gives_the_head_in_the_unit_of_the_file(tmp_path):
    header = ["X.FT 2100000 :", "Y.FT 700000 :", *KB]
    read(tmp_path, {"TVDSS.M": TVDSS, "OWT.S": TWT / 2000}, header)
    facts = inspect_file(tmp_path / "a.las")
    assert facts["position"] == {"x": 2_100_000, "y": 700_000, "datum": DATUM}
    assert facts["depth_kind"] == "tvdss"
    assert_near([facts["depths"], facts["time"]], [TVDSS[[0, -1]], TWT[[0, -1]]])


def exported(folder, placement, **options):
    path = read(folder, {"DEPT.M": MD}).source.path
    project = Project(wells=(WellEntry(path, name="A", placement=placement),))
    inputs = load_inputs(project)
    written = export_logs(project, inputs.wells, PolygonScheme("S"), folder / "out", **options)
    return inputs.wells[0].logs.position, written.paths[0]


@pytest.mark.parametrize("datum", [DATUM, 0.0, None])
def test_class_logs_read_back_to_the_same_place(tmp_path, datum):
    checkshots = TimeDepth(((0, 0), (1850, 1500), (2500, 1900)))
    before, path = exported(tmp_path, replace(WHOLE, datum=datum, time_depth=checkshots))
    assert_near(lasio.read(path)["X"], X)
    after = position_of(read_well_file(WellFile(str(path))))
    for name in ("x", "y", "tvdss", "twt"):
        assert_near(getattr(after, name), getattr(before, name), within=0.05)


def test_class_logs_never_replace_a_project(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/A.las").write_text('{"format": "lithocube-project", "version": 1}')
    with pytest.raises(LithocubeError, match="project"):
        exported(tmp_path, WHOLE, overwrite=True)
