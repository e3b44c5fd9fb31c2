"""Domain, units, sign and datum: from the file's words, its name, its values and the volumes."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import made_surfaces as made
from cubes import SHAPE, write_cube, write_horizon, write_project
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.engine.seismic import Seismic
from lithocube.formats.grids.against_volumes import against_volumes
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.grids.wording import Conventions
from lithocube.formats.tables.layout import TableLayout
from lithocube.project.files import load_project
from lithocube.project.model import Project, Settings
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.loading.inputs import load_inputs
from made_surfaces import marked_map, write

MAP = marked_map()
FOOT = 0.3048


def volume(top, base, domain="depth", scale=1.0):
    """Its traces lie on the nodes of the map."""
    affine = np.array([[MAP.west, MAP.south], [0, MAP.y_step], [MAP.x_step, 0]]) * scale
    return Grid(Axis(0, 1, 5), Axis(0, 1, 7), Axis(top, (base - top) / 100, 101), domain, affine)


def from_first(first, last):
    return MAP._replace(z=np.interp(MAP.z, [np.nanmin(MAP.z), np.nanmax(MAP.z)], [first, last]))


def read(tmp_path, content, name="top.dat", ask=False, **choices):
    return read_horizon_file(HorizonFile(write(tmp_path / name, content), **choices), ask)


def judged(tmp_path, content, *grids, datum=0.0, **choices):
    source = HorizonFile(write(tmp_path / "top.dat", content), **choices)
    return against_volumes(read_horizon_file(source), source, grids, datum)


def surface(reading, grid, datum=0.0):
    project = Project(horizons=(reading.source,), settings=Settings(seismic_datum=datum))
    return Seismic(project, horizons={"top": reading.horizon}).surface("top", grid)[:-1]


@pytest.mark.parametrize(
    ("notes", "stated"),
    [
        ("CREATION TIME : 08:28:20", {}),
        ("Picked on pre-stack depth migration, bins of 25 m", {}),
        ("Top F sand depth", {}),
        ("Seismic datum: 350 m above MSL", {}),
        ("Ground elevation: 350 m", {}),
        ("One-way to a datum of 0 m", {"time_kind": "one-way"}),
        ("Depth in ft, contour interval 5 m", {"domain": "depth", "depth_unit": "ft"}),
        ("X Y Z (ft)", {"domain": "depth", "depth_unit": "ft"}),
        ("Unit in depth: m", {"depth_unit": "m"}),
        ("Top, two-way time in ms", {"domain": "time", "time_unit": "ms", "time_kind": "two-way"}),
        ("Z unit: ft, XY unit: m", {"domain": "depth", "depth_unit": "ft", "xy_unit": "m"}),
        (
            "X, Y units: ftUS  Z units: meters",
            {"domain": "depth", "depth_unit": "m", "xy_unit": "ft"},
        ),
        ("XY and Z units: feet", {"domain": "depth", "depth_unit": "ft", "xy_unit": "ft"}),
        ("Subsea depth (m)", {"domain": "depth", "depth_unit": "m", "depth_kind": "tvdss"}),
        ("TVDSRD in feet", {"domain": "depth", "depth_unit": "ft", "depth_kind": "tvdsrd"}),
    ],
)
def test_only_what_the_comments_say_of_the_map_is_stated(tmp_path, notes, stated):
    assert read(tmp_path, made.zmap(MAP, notes)).stated == Conventions(**stated)


@pytest.mark.parametrize(
    ("name", "domain", "factor"),
    [
        ("TopTWT.irap", "time", 1),
        ("top_owt.irap", "time", 2),
        ("top_depth_ft.irap", "depth", FOOT),
        ("F-12 top TVDSS.irap", "depth", 1),
    ],
)
def test_the_name_of_the_file_is_a_guess_that_is_told(tmp_path, name, domain, factor):
    reading = read(tmp_path, made.irap_text(MAP), name, ask=True)
    assert reading.horizon.domain == domain
    assert reading.horizon.z[0] == pytest.approx(MAP.z[0, 0] * factor)
    assert "from its name" in reading.warnings[0]
    assert reading.stated == Conventions()
    assert not reading.questions


def test_a_map_that_says_nothing_is_a_question_in_the_window(tmp_path):
    assert "time or depth" in read(tmp_path, made.irap_text(MAP), ask=True).questions[0]
    assert "time is assumed" in read(tmp_path, made.irap_text(MAP)).warnings[0]


@pytest.mark.parametrize(
    ("heading", "ends", "expected"),
    [
        ("Elevation(m)", (-2100, -2000), (2000, 2100)),
        ("Elevation(m)", (-50, 300), (-300, 50)),
        ("Elevation(ft)", (30000, 31000), (30000 * FOOT, 31000 * FOOT)),
        ("TVDSS(m)", (-2100, -2000), (2000, 2100)),
        ("Elevation_time", (-2100, -2000), (2000, 2100)),
        ("Elevation_time", (2000, 2100), (2000, 2100)),
        ("TWT(ms)", (-8, 15), (-8, 15)),
    ],
)
def test_the_sign_without_a_volume(tmp_path, heading, ends, expected):
    z = read(tmp_path, made.xyz(from_first(*ends), f"X Y {heading}")).horizon.z
    assert (z.min(), z.max()) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("heading", "ends", "grid", "datum", "expected", "is_told"),
    [
        ("TVDSS(m)", (-250, -151), volume(-400, 100), 0, (-250, -151), True),
        ("TVDSS(m)", (-250, -151), volume(0, 500), 500, (250, 349), True),
        ("TVDSS(m)", (-250, -151), volume(-400, 400), 0, (151, 250), True),
        ("Z(m)", (-250, -151), volume(0, 500), 0, (151, 250), False),
        ("Elevation(m)", (151, 250), volume(-400, 400), 0, (-250, -151), False),
        ("Elevation(m)", (151, 250), volume(0, 500), 0, (151, 250), True),
        ("TVDSS(m)", (-2100, -2000), volume(2000, 3000), 300, (2300, 2400), False),
        ("Depth(m)", (2000, 2100), volume(2000, 3000), 300, (2000, 2100), False),
        ("TWT(ms)", (-120, 30), volume(-200, 50, "time"), 300, (-120, 30), True),
        ("TWT(ms)", (-120, 30), volume(-50, 900, "time"), 300, (-30, 120), False),
    ],
)
def test_the_sign_that_fits_is_used_and_saved(
    tmp_path, heading, ends, grid, datum, expected, is_told
):
    found = judged(tmp_path, made.xyz(from_first(*ends), f"X Y {heading}"), grid, datum=datum)
    assert any("sign" in warning for warning in found.warnings) == is_told
    for reading in (found.reading, read_horizon_file(found.source)):
        z = surface(reading, grid, datum)
        assert (np.nanmin(z), np.nanmax(z)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("header", "units"), [("X Y Subsea_ft", (None, "ft")), ("X(ft) Y(ft) Depth", ("ft", None))]
)
def test_a_heading_gives_the_unit_of_its_own_column_only(tmp_path, header, units):
    stated = read(tmp_path, made.xyz(MAP, header)).stated
    assert (stated.xy_unit, stated.depth_unit) == units


def test_the_heading_outranks_a_mention_of_elevation(tmp_path):
    content = made.xyz(from_first(151, 250), "# Made from an elevation grid\nX Y Depth(m)")
    assert read(tmp_path, content, "top_elevation.txt").horizon.z.min() == 151


def test_a_chosen_sign_stands_even_where_it_does_not_fit(tmp_path):
    content = made.xyz(from_first(-250, -151), "X Y TVDSS(m)")
    found = judged(tmp_path, content, volume(-400, 100), positive="up")
    assert found.reading.horizon.z.min() == 151
    assert "positive down would put it within" in found.warnings[0]


def test_what_no_volume_can_judge_is_told_and_left_open(tmp_path):
    found = judged(tmp_path, made.xyz(from_first(-250, -151), "X Y TVDSS(m)"))
    assert (found.source.positive, found.source.xy_unit) == (None, None)
    assert "sign" in found.warnings[0]


def test_a_new_export_with_the_other_sign_is_not_read_with_the_saved_one(tmp_path):
    saved = read(tmp_path, made.xyz(MAP, "X Y TWT")).source
    write(tmp_path / "top.dat", made.xyz(MAP._replace(z=MAP.z + 4), "X Y TWT"))
    assert read_horizon_file(saved).horizon.z.min() == MAP.z[0, 0] + 4
    write(tmp_path / "top.dat", made.xyz(MAP._replace(z=-MAP.z), "X Y TWT"))
    with pytest.raises(LithocubeError, match="saved sign"):
        read_horizon_file(saved)


def test_a_map_unit_in_the_layout_is_a_choice_too(tmp_path):
    layout = TableLayout(xy_unit="ft")
    found = judged(tmp_path, made.xyz(MAP), volume(0, 3000, "time"), layout=layout)
    assert (found.source.xy_unit, found.source.layout.xy_unit) == ("ft", None)


def test_a_map_in_feet_is_found_on_its_survey(tmp_path):
    grid = volume(0, 3000, "time", scale=FOOT)
    found = judged(tmp_path, made.zmap(MAP), grid)
    assert found.source.xy_unit == "ft"
    assert "read in ft" in found.warnings[-1]
    np.testing.assert_allclose(surface(found.reading, grid), MAP.z.ravel())


@settings(max_examples=40)
@given(
    writer=st.sampled_from([made.zmap, made.tsurf, made.xyz]),
    map_unit=st.sampled_from(["m", "ft"]),
    depth_unit=st.sampled_from(["m", "ft"]),
    upwards=st.booleans(),
    datum=st.floats(-100, 2500),
)
def test_any_units_sign_and_datum_give_one_surface(
    tmp_path_factory, writer, map_unit, depth_unit, upwards, datum
):
    metres = {"m": 1.0, "ft": FOOT}
    whole = np.nan_to_num(MAP.z, nan=1814.25)
    z = (datum - whole if upwards else whole) / metres[depth_unit]
    placing = np.array([MAP.west, MAP.south, MAP.x_step, MAP.y_step]) / metres[map_unit]
    word = "Elevation" if upwards else "Depth"
    header = {
        made.zmap: [f"XY units: {map_unit}\n{word} ({depth_unit})"],
        made.tsurf: [f'"{map_unit}" "{map_unit}" "{depth_unit}"', word],
        made.xyz: [f"X({map_unit}) Y({map_unit}) {word}({depth_unit})"],
    }
    reading = read(tmp_path_factory.mktemp("any"), writer(made.Map(z, *placing), *header[writer]))
    np.testing.assert_allclose(surface(reading, volume(0, 3000), datum), whole.ravel(), atol=0.01)


def test_a_project_saved_without_the_choice_keeps_its_triangles(tmp_path):
    fresh = read(tmp_path, made.xyz(MAP._replace(west=MAP.west + 20), "X Y TWT"))
    older = read_horizon_file(replace(fresh.source, keep_grid=None))
    assert (fresh.source.keep_grid, older.source.keep_grid) == (True, False)
    beside_the_hole = 1 * 7 + 4
    grid = volume(0, 3000, "time")
    assert np.isnan(surface(fresh, grid)[beside_the_hole])
    assert np.isfinite(surface(older, grid)[beside_the_hole])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (made.zmap(MAP._replace(west=900_000.0)), "covers none"),
        (made.xyz(made.Map(np.full((1, 20), 1800.0), x_step=13, degrees=31)), "triangulated"),
    ],
    ids=["elsewhere", "on one line"],
)
def test_a_horizon_that_gives_no_surface_is_refused_by_name(tmp_path, content, cause):
    with pytest.raises(LithocubeError, match=rf"top.dat: Horizon 'top'.*{cause}"):
        surface(read(tmp_path, content), volume(0, 3000, "time"))


def test_loading_settles_the_sign_by_the_volume_and_keeps_it(tmp_path):
    write_cube(tmp_path / "mu_rho.sgy", np.full(SHAPE, 15.0))
    write_horizon(tmp_path / "top.txt", np.full(SHAPE[:2], -240.0))
    above_the_datum = {"path": "mu_rho.sgy", "attribute": "mu_rho", "z_start": -300}
    path = write_project(tmp_path, [above_the_datum], horizons=[{"path": "top.txt"}])
    first = load_inputs(load_project(path))
    without_volumes = load_inputs(replace(first.project, volumes=()))
    assert first.project.horizons[0].positive == "down"
    for inputs in (first, without_volumes):
        assert np.all(inputs.seismic.horizons["top"].z == -240)
