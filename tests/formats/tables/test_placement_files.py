import numpy as np
import pytest
import wellpathpy

from lithocube.base.errors import LithocubeError
from lithocube.formats.kinds import detect_kind
from lithocube.formats.tables.layout import TableLayout
from lithocube.formats.tables.placements import read_placements
from lithocube.survey.placement import Placement, Top

F3 = "f3/All_wells_RawData"
PETREL_TOPS = """# Petrel well tops
# Unit in X and Y direction: m
# Unit in depth: ft
VERSION 2
BEGIN HEADER
X
Y
Z
MD
Surface
Well
END HEADER
435000 6478000 -900 1000 "Top Hugin" "15/9-F-1"
435000 6478000 -999 -999 "Base Hugin" "15/9-F-1"
435100 6478100 -1900 2000 "Top Hugin" "15/9-F-11"
"""


@pytest.fixture
def read(tmp_path):
    def read(text, kind, ask=False, **layout):
        path = tmp_path / "table.txt"
        path.write_text(text, encoding="utf-8")
        return read_placements(path, kind, TableLayout(**layout), ask)

    return read


def rows_of(placement):
    """Those of whichever kind of table it came from."""
    return placement.tops or placement.stations or placement.track or placement.time_depth.rows


@pytest.mark.parametrize(
    ("name", "kind", "well", "last"),
    [
        ("blixt_rp/RokDocTops.csv", "tops", "Well_B", Top("Base H", 2794)),
        (f"{F3}/Tops/F02-1_markers.txt", "tops", "", Top("SLCL", 3150)),
        ("volve/other/15_9_19_SR_TOPS_NPD.csv", "tops", "", Top("SKAGERRAK FM", 4340)),
        (
            "volve/other/Volve_well_picks_modified.csv",
            "tops",
            "NO 15/9-F-9",
            Top("HORDALAND GP. Top", 1071.2),
        ),
        ("blixt_rp/Well A wellpath.txt", "deviation", "Well_A", (2630, 17.8, 140.7)),
        (f"{F3}/Track/F02-1.track", "deviation", "", (1695, 0, 0, 1695)),
        ("poseidon/boreas1/Boreas1_dev.txt", "deviation", "", (5210, 9.56, 309.95)),
        ("volve/15_9-19A/volve_path_15_9-19_A.txt", "deviation", "", (4131, 21.6, 27.94)),
        ("volve/other/15_9-F-12_Survey_Data.csv", "deviation", "", (3438, 53.43, 104.32)),
        ("blixt_rp/Well A checkshot.txt", "time-depth", "Well A", (2584, 1961.4)),
        (f"{F3}/Checkshot/F02-1_TD.txt", "time-depth", "", (3150, 3234)),
        ("poseidon/boreas1/Boreas1_vel.txt", "time-depth", "", (5114, 3293.2)),
        ("volve/15_9-19A/volve_checkshot_15_9_19A.txt", "time-depth", "", (3246.9, 2767.6001)),
    ],
)
def test_public_tables_load_and_read_again_the_same(data, name, kind, well, last):
    assert detect_kind(data / name) == kind
    reading = read_placements(data / name, kind)
    assert rows_of(reading.wells[well])[-1] == last
    again = read_placements(data / name, kind, reading.layout)
    assert again.wells == reading.wells
    assert again.layout == reading.layout
    assert not any("assumed" in warning for warning in again.warnings)


def test_the_f12_path_agrees_with_its_file_and_with_wellpathpy(data):
    path = data / "volve/segysak/well_f12_deviation.asc"
    columns = np.loadtxt(path, skiprows=17, usecols=(0, 4, 5, 6, 8, 10), unpack=True)
    md, tvd, dx, dy, inclination, azimuth = columns
    reading = read_placements(path, "deviation")
    placement = reading.wells["F-12"]
    assert placement.x == 435050.21
    assert placement.y == 6478566.23
    assert placement.datum == 54.9
    assert reading.warnings == []
    ours = placement.path().at(md)
    np.testing.assert_allclose(ours, [dx, dy, tvd], atol=0.2)
    theirs = wellpathpy.deviation(md, inclination, azimuth).minimum_curvature()
    np.testing.assert_allclose(ours, [theirs.easting, theirs.northing, theirs.depth], atol=0.01)


def test_petrel_tops_of_many_wells(read):
    reading = read(PETREL_TOPS, "tops")
    assert reading.wells == {
        "15/9-F-1": Placement(tops=(Top("Top Hugin", 304.8),)),
        "15/9-F-11": Placement(tops=(Top("Top Hugin", 609.6),)),
    }
    assert reading.warnings == ["Left out 1 row with a missing value."]


def test_tops_in_vertical_depth_are_not_taken_for_measured_depth(read):
    reading = read("Name,TVDSS\nA,1000\nB,1100\n", "tops")
    assert reading.wells[""].tops == (Top("A", tvdss=1000), Top("B", tvdss=1100))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_track_gives_the_head_and_datum_with_z_of_either_sign(read, sign):
    text = f"MD X Y Z\n0 5000 7000 {sign * 25}\n500 5300 7000 {sign * -375}\n"
    expected = Placement(5000, 7000, 25, track=((0, 0, 0, 0), (500, 300, 0, 400)))
    assert read(text, "deviation").wells == {"": expected}


def test_a_survey_that_contradicts_its_own_tvd_is_reported(read):
    reading = read("MD (m),INC,AZI,TVD\n0,0,,0\n1000,60,90,1000\n", "deviation")
    assert "from the file's own positions" in reading.warnings[0]


def test_one_way_or_two_way_is_a_question_when_both_are_possible(read):
    text = "MD (m),Time (ms)\n0,0\n2000,1000\n"
    with pytest.raises(LithocubeError, match=r'4000 m/s.*2000 m/s.*"time_kind"'):
        read(text, "time-depth")
    assert read(text, "time-depth", ask=True).layout.time_kind is None
    reading = read(text, "time-depth", time_kind="one-way")
    assert reading.wells[""].time_depth.rows == ((0, 0), (2000, 2000))
    assert "2000 m/s" in reading.summary


def test_a_wrong_time_unit_is_corrected_unless_it_was_chosen(read):
    text = "Z (m),TWT (ms)\n-100,-0.1\n-2100,-2.1\n"
    table = read(text, "time-depth").wells[""].time_depth
    assert table.depth == "tvdss"
    assert table.rows == ((100, 100), (2100, 2100))
    chosen = read(text, "time-depth", time_unit="ms")
    assert chosen.wells[""].time_depth.rows[1] == (2100, 2.1)
    assert "impossible rock" in chosen.warnings[0]


def test_a_spike_in_time_costs_one_row(read):
    times = {md: md for md in range(0, 1100, 100)}
    times[300] = 950
    rows = "".join(f"{md},{time}\n" for md, time in times.items())
    reading = read("MD (m),TWT (ms)\n" + rows, "time-depth")
    kept = [md for md, _ in reading.wells[""].time_depth.rows]
    assert kept == [md for md in times if md != 300]


@pytest.mark.parametrize(
    "layout",
    [{"columns": {"name": 4, "md": 9}}, {"columns": {"colour": 0}}, {"depth_unit": "furlong"}],
)
def test_bad_layouts_are_refused(read, layout):
    with pytest.raises(LithocubeError):
        read(PETREL_TOPS, "tops", **layout)
