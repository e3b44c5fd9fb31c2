"""Every format puts each value at its own node, or says why it cannot."""

import numpy as np
import pytest

import made_surfaces as made
from lithocube.base.errors import LithocubeError
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.kinds import detect_kind
from lithocube.formats.tables.layout import TableLayout
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.inspection.horizon import horizon_facts
from made_surfaces import marked_map, write

MAP = marked_map()
TURNABLE = (made.irap_text, made.irap_binary, made.iesx, made.tsurf, made.xyz)


def read(tmp_path, content, **choices):
    return read_horizon_file(HorizonFile(write(tmp_path / "top.dat", content), **choices))


def assert_is(horizon, surface=MAP):
    found = np.column_stack([horizon.xy, horizon.z])
    np.testing.assert_allclose(found[np.argsort(horizon.z)], surface.picks(), atol=0.011, rtol=0)


def traces_at_nodes(surface, domain):
    x, y = surface.nodes()
    corner, above, beside = (np.array([x[at], y[at]]) for at in ((0, 0), (1, 0), (0, 1)))
    axes = [Axis(first, 1, count) for first, count in zip((100, 20), surface.z.shape, strict=True)]
    origin = corner - 100 * (above - corner) - 20 * (beside - corner)
    return Grid(*axes, Axis(0, 4, 10), domain, np.array([origin, above - corner, beside - corner]))


@pytest.mark.parametrize("writer", made.WRITERS)
def test_each_format_is_recognised_read_and_read_again(tmp_path, writer):
    first = read(tmp_path, writer(MAP))
    assert detect_kind(first.source.path) == "horizon"
    again = read_horizon_file(first.source)
    assert again.source == first.source
    assert_is(first.horizon)
    assert_is(again.horizon)


@pytest.mark.parametrize("degrees", [0, 30, -117.5])
@pytest.mark.parametrize("writer", TURNABLE)
def test_a_turned_map_lands_on_its_traces_with_its_hole(tmp_path, writer, degrees):
    surface = marked_map(degrees=degrees)
    horizon = read(tmp_path, writer(surface)).horizon
    assert_is(horizon, surface)
    found = horizon.on_grid(traces_at_nodes(surface, horizon.domain)).reshape(surface.z.shape)
    if writer is made.tsurf:  # These nodes are corners only of the squares around the hole.
        found[0, 4] = surface.z[0, 4]
    np.testing.assert_allclose(found, surface.z, atol=0.01)


@pytest.mark.parametrize(
    "content",
    [
        made.zmap(MAP).replace("\n", "\r\n"),
        made.zmap(MAP).encode("utf-16"),
        made.zmap(MAP, notes="Größe\n" * 900).encode("cp1252"),
        made.zmap(MAP).replace("\n@\n", "\n@\n+ Grid data starts after this line\n"),
        made.zmap(MAP, fields="15, -99999.0, , 4, 1,"),
        made.zmap(MAP, form="%9.4f", null=-999.5, fields="9, -999.5, , 4, 1"),
        made.zmap(MAP, form="%14.7E", null=1e30, fields="14, , 1.0E+30, 7, 1").replace(
            "E+0", "D+0"
        ),
        made.zmap(MAP, fields="15, , NONE, 4, 1").replace("-99999.0000", "NONE"),
        made.zmap(MAP._replace(z=MAP.z * 100), form="%8d", fields="8, -99999, , 2, 1"),
        made.cps3(MAP).replace("FSATTR", "! A remark\nFSATTR"),
        made.cps3(MAP).replace("0.1E+31", "-1.5").replace("1e+30", "-1.5"),
        made.irap_text(MAP).replace("\n", " ", 3),
        made.tsurf(MAP).replace("TFACE", "PROPERTY_CLASS_HEADER Z {\nname: Z\n}\nTFACE"),
        made.irap_binary(MAP, order="<"),
        made.irap_binary(MAP, on_a_record=35),
        made.iesx(MAP).replace("EOD\n", "EOD\n" + made.iesx(MAP._replace(z=MAP.z[:0]))),
        made.iesx(MAP._replace(z=-MAP.z)),
        made.tsurf(MAP).replace("VRTX", "PVRTX").replace(".2500\n", ".2500 7.5 8\n"),
        made.tsurf(MAP._replace(z=-MAP.z), positive="Elevation"),
        made.tsurf(MAP._replace(z=MAP.z / 1000), units='"m" "m" "s"'),
    ],
    ids=range(20),
)
def test_other_ways_of_writing_give_the_same_map(tmp_path, content):
    assert_is(read(tmp_path, content).horizon)


def test_whole_numbers_in_a_zmap_are_not_taken_for_fractions(tmp_path):
    whole = MAP._replace(z=MAP.z.round())
    assert_is(read(tmp_path, made.zmap(whole, form=" %g")).horizon, whole)


def test_irap_rows_may_run_from_the_north(tmp_path):
    from_north = MAP._replace(z=MAP.z[::-1], south=MAP.north, y_step=-MAP.y_step)
    assert_is(read(tmp_path, made.irap_text(from_north)).horizon)


def test_tsurf_parts_share_vertices_through_atoms(tmp_path):
    parts = """GOCAD TSurf 1
        TFACE
        VRTX 7 0 0 100
        VRTX 3 10 0 110
        VRTX 9 0 10 120
        TRGL 7 3 9
        TFACE
        ATOM 10 3
        PATOM 11 9 0.5
        VRTX 12 10 10 130
        TRGL 10 12 11
        END"""
    horizon = read(tmp_path, parts).horizon
    assert horizon.z[horizon.triangles].tolist() == [[100, 110, 120], [110, 130, 120]]


def test_iesx_line_numbers_serve_a_volume_without_coordinates(tmp_path):
    horizon = read(tmp_path, made.iesx(MAP)).horizon
    found = horizon.on_grid(Grid(Axis(100, 1, 5), Axis(20, 1, 7), Axis(0, 4, 10)))
    np.testing.assert_allclose(found, MAP.z.ravel())


def test_columns_that_a_project_gives_for_iesx_cards_still_hold(tmp_path):
    layout = TableLayout(columns={"x": 0, "y": 1, "z": 5})
    first_rows = MAP._replace(z=MAP.z[:2, :4])
    assert read(tmp_path, made.iesx(first_rows), layout=layout).horizon.z.max() == 23


def test_an_amplitude_before_the_time_is_passed_over(tmp_path):
    rows = [line.split() for line in made.line_and_trace(MAP).splitlines()]
    swapped = "\n".join(" ".join([*row[:4], row[5], row[4]]) for row in rows)
    assert_is(read(tmp_path, swapped).horizon)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (made.zmap(MAP).replace("5, 7,", "1000000, 1000000,"), "more than 100 million"),
        (made.irap_text(MAP).replace("-996 5", "-996 99999999999"), "more than 100 million"),
        (made.zmap(MAP).replace("5, 7,", "9000, 9000,"), "only 35 values"),
        (made.zmap(MAP) + made.zmap(MAP), "not a row of numbers"),
        (made.cps3(MAP) + "1800\n", "more values"),
        (made.cps3(MAP).replace("FSNROW 5 7", "FSNROW 7 5"), "do not agree"),
        (made.irap_binary(MAP)[:-12], "cut short"),
        (made.iesx(MAP).replace("E+05  ", "E+05 "), "not an IESX card"),
        (made.iesx(MAP) + made.iesx(MAP, name="Base"), "'Top' and 'Base'"),
        (made.tsurf(MAP) + made.tsurf(MAP, name="Base"), "'Top' and 'Base'"),
        (made.tsurf(MAP).removesuffix("END\n"), "cut short"),
        (made.tsurf(MAP).replace("TRGL 1 ", "TRGL 99 "), "names a vertex"),
    ],
    ids=range(12),
)
def test_a_file_that_would_be_misplaced_is_refused(tmp_path, content, cause):
    with pytest.raises(LithocubeError, match=cause):
        read(tmp_path, content)


def test_the_last_of_repeated_scattered_picks_is_used(tmp_path):
    around = np.random.default_rng(0).uniform(-90, 190, (400, 2))
    rows = [f"{x} {y} 1500" for x, y in around]
    for z in (1000, 1200, 1600):
        rows += [f"{x} {y} {z}" for x in (0, 50, 100) for y in (0, 50, 100)]
    reading = read(tmp_path, "\n".join(["X Y TWT", *rows]))
    assert "The last pick is used" in reading.warnings[0]
    at_the_picks = np.array([[0.0, 0], [0, 50], [50, 0]])
    grid = Grid(Axis(0, 1, 3), Axis(0, 1, 3), Axis(0, 4, 10), affine=at_the_picks)
    np.testing.assert_allclose(reading.horizon.on_grid(grid), 1600)


def test_inspect_gives_the_limits_in_the_unit_of_the_file(tmp_path):
    path = tmp_path / "top.dat"
    write(path, made.iesx(MAP, units="ft ms"))
    facts = horizon_facts(path)
    assert (facts["x"], facts["y"]) == ([MAP.west, MAP.east], [MAP.south, MAP.north])
    assert (facts["format"], facts["xy_unit"], facts["points"]) == ("IESX", "ft", 34)


def test_the_public_zmap_and_tsurf_equal_their_text(data):
    grid = read_horizon_file(HorizonFile(str(data / "xtgeo/zmap_example2.zmap"))).horizon
    assert [*grid.xy[-1], grid.z[-1]] == pytest.approx([460218.9063, 5924787, 55.9614], abs=1e-4)
    lines = (data / "xtgeo/F5.ts").read_text().splitlines()
    vertices = np.loadtxt([line for line in lines if line.startswith("VRTX")], usecols=(2, 3, 4))
    fault = read_horizon_file(HorizonFile(str(data / "xtgeo/F5.ts"))).horizon
    np.testing.assert_array_equal(np.column_stack([fault.xy, fault.z]), vertices)
