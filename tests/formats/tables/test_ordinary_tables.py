"""Tops, surveys and checkshots as people and other programs write them. All are synthetic."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube.base.errors import LithocubeError
from lithocube.formats.kinds import detect_kind
from lithocube.formats.tables.layout import TableLayout
from lithocube.formats.tables.placements import read_placements
from lithocube.formats.text import columns, limits
from lithocube.formats.text.cells import to_angle
from lithocube.formats.text.limits import check_value_count
from lithocube.survey.placement import Anchor, Top
from lithocube.workflows.inspection.any_file import inspect_file

FOOT = 0.3048
REPORT = """Survey Report                                    Page 1

Company:  Synthetic        TVD Reference:    KB @ 2,875.0ft
Well:     Cedar 3H         North Reference:  Grid

Casing
  MD     TVD    Size
  500    500    13.375

  Measured                         Vertical    Vertical
     Depth  Inclination  Azimuth      Depth     Section
      (ft)          (°)      (°)       (ft)        (ft)

       0.0        30.00    90.00        0.0         0.0
   1,000.0        30.00    90.00      866.0       500.0
     Start 4000.0 hold at 1000.0 MD
   2,000.0        30.00    90.00    1,732.1     1,000.0  KOP
     9 5/8" Casing

Survey Report                                    Page 2
Well:     Cedar 3H         North Reference:  Grid
  Measured                         Vertical    Vertical
     Depth  Inclination  Azimuth      Depth     Section
      (ft)          (°)      (°)       (ft)        (ft)
   3,000.0        30.00    90.00    2,598.1     1,500.0
   4,000.0        30.00    90.00    3,464.1     2,000.0

Formations
       MD       TVD   Name     Dip
  5,500.0   1,299.0   Chalk   0.00
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "file.txt"


@pytest.fixture(scope="module")
def read(path):
    def read(text, kind, **layout):
        path.write_text(text, encoding="utf-8")
        reading = read_placements(path, kind, TableLayout(**layout))
        assert read_placements(path, kind, reading.layout).wells == reading.wells
        return reading

    return read


def only(reading):
    (placement,) = reading.wells.values()
    return placement


@pytest.mark.parametrize(
    ("heading", "field", "scale"),
    [
        ("Depth MD (m RKB)", "md", 1),
        ("Depth along hole (ft)", "md", FOOT),
        ("Driller's depth in feet", "md", FOOT),
        ("Top (ftMD)", "md", FOOT),
        ("MD [ft] KB", "md", FOOT),
        ("Meas. Depth (ft below KB)", "md", FOOT),
        ("True Vertical Depth (ft)", "tvd", FOOT),
        ("Top_TVD_RT_m", "tvd", 1),
        ("Depth below sea level (m)", "tvdss", 1),
        ("Depth (m TVDSS)", "tvdss", 1),
        ("Depth (ftSS)", "tvdss", FOOT),
        ("TVD Sub-sea (ft)", "tvdss", FOOT),
        ("Two-way time (ms)", "time", 1),
        ("OWT [ms]", "time", 2),
    ],
)
def test_the_heading_of_a_top_gives_its_kind_and_unit(read, path, heading, field, scale):
    reading = read(f"Well No.,Formation Top,{heading}\n7,A,1000\n7,B,2000\n8,A,1500\n", "tops")
    assert reading.wells["8"].tops[0].positions() == {field: pytest.approx(1500 * scale)}
    assert reading.warnings == []
    assert detect_kind(path) == "tops"


@pytest.mark.parametrize("heading", ["Depth below ground", "Base MD", "MD below MSL", "Thickness"])
def test_a_depth_of_another_meaning_is_not_taken_for_ours(read, heading):
    with pytest.raises(LithocubeError, match="which of"):
        read(f"Formation,{heading}\nA,1000\nB,2000\n", "tops")


@pytest.mark.parametrize("separator", [",", ";", "\t", "    "])
@pytest.mark.parametrize("word", ["absent", "not reached", "Faulted", "below TD", "?", "n/a"])
def test_a_word_in_the_first_row_does_not_make_it_the_header(read, word, separator):
    text = f"Formation,MD (ft)\nMaple,{word}\nOak,{word}\nChalk,1000\nBirch,2000\n"
    reading = read(text.replace(",", separator), "tops")
    assert only(reading).tops == (Top("Chalk", 304.8), Top("Birch", 609.6))
    assert "Left out 2 lines" in reading.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Top,MD\nA,1000 ft\nB,609.6 m\n",
        "Top,MD (m)\nA,304.8\nB,2000'\n",
        'Top;MD\nA;"1.000,0 ft"\nB;0,6096 km\n',
        "Top MD\nA 1000 ft\nB 2000 ft\n",
        "Top MD Unit\nA 1000 ft\nB 609.6 m\n",
        "Formation,Top,Base,Units\nA,1000,2000,FEET\nB,609.6,700,M\n",
        "Formation,Measured,Vertical\nname,depth,depth\n,(ft),(ft)\nA,1000,900\nB,2000,1800\n",
        "Formation  Prognosed  Actual\n           MD (ft)    MD (ft)\nA          990        1000\n"
        "B          2100       2000\n",
        "Formación,Profundidad (ft)\nC,ausente\nA,1000\nB,2000\n",
        "Top,MD\n,ft\nA,1000\nB,2000\nTop,MD\n,m\nC,700\n",
        "All depths are in feet\nName,MD\nA,1000\nB,2000\n",
        "Name,MD (ft)\nA,10\x0000\nB,2000\n",
    ],
)
def test_units_in_cells_columns_and_titles(read, text):
    assert only(read(text, "tops")).tops == (Top("A", 304.8), Top("B", 609.6))


def test_a_top_without_measured_depth_keeps_its_next_best_position(read):
    text = "Top,MD (m),Z (m),TWT\nA,1000,-900,800\nB,,-1100,950\nC,,,1200\nD,,0,0\n"
    expected = (Top("A", 1000), Top("B", tvdss=1100), Top("C", time=1200))
    assert only(read(text, "tops")).tops == expected


@pytest.mark.parametrize(
    ("heading", "values", "depths"),
    [
        ("TVDSS", (-250, -151, 40), (-250, -151, 40)),
        ("TVDSS", (-250, -200, -151), (-250, -200, -151)),
        ("TVDSS", (-1000, -1200, -1300), (1000, 1200, 1300)),
        ("TVDSS", (1300, 1200, 1000), (1300, 1200, 1000)),
        ("Elevation", (250, 200, 151), (-250, -200, -151)),
        ("Subsea", (250, -100, -900), (-250, 100, 900)),
    ],
)
def test_tops_on_land_keep_their_side_of_sea_level(read, heading, values, depths):
    rows = "".join(f"{name},{value}\n" for name, value in zip("ABC", values, strict=True))
    tops = only(read(f"Top,{heading} (m)\n{rows}", "tops")).tops
    assert {top.name: top.tvdss for top in tops} == dict(zip("ABC", depths, strict=True))


def test_heights_or_depths_is_a_question_when_both_fit(read):
    text = "Top,Subsea (m)\nA,900\nB,700\n"
    with pytest.raises(LithocubeError, match='"positive"'):
        read(text, "tops")
    assert only(read(text, "tops", positive="up")).tops[0] == Top("A", tvdss=-900)


def test_tops_below_the_seismic_datum_need_its_height(read):
    text = "Top,TVDSRD (m)\nA,900\nB,1700\n"
    with pytest.raises(LithocubeError, match="seismic datum"):
        read(text, "tops")
    assert only(read("SRD: 500 m\n" + text, "tops")).tops[0] == Top("A", tvdss=400)


def test_wells_are_never_merged(read):
    sections = "Well: A-1\nTop,MD (m)\nA,100\nB,200\n\nWell: A-2\nTop,MD (m)\nA,110\nB,210\n"
    assert read(sections, "tops").wells["A-2"].tops == (Top("A", 110), Top("B", 210))
    with pytest.raises(LithocubeError, match="Sondage"):
        read("Sondage,Top,MD\nP,A,100\nP,B,200\nQ,A,110\nQ,B,210\n", "tops")


def test_accents_are_composed(read):
    assert only(read("Top,MD (m)\nA\u030asgard,100\nB,200\n", "tops")).tops[0].name == "Åsgard"


def test_a_report_of_several_pages_and_tables(read, path):
    placement = read(REPORT, "deviation").wells["Cedar 3H"]
    expected = [(feet * FOOT, 30, 90) for feet in range(0, 5000, 1000)]
    np.testing.assert_allclose(placement.stations, expected)
    assert placement.datum == pytest.approx(2875 * FOOT)
    facts = inspect_file(path)
    bottom = {"md": 1219.2, "tvd": 1219.2 * 3**0.5 / 2, "east": 609.6, "north": 0}
    assert facts["bottom"] == pytest.approx(bottom, abs=1e-3)


@pytest.mark.parametrize(
    ("cell", "azimuth"),
    [("N10E", 10), ("S 10.5 E", 169.5), ("s10,5w", 190.5), ("N 45°30' W", 314.5), ("N95E", None)],
)
def test_quadrant_bearings(cell, azimuth):
    assert to_angle(cell) == azimuth


@pytest.mark.parametrize(
    "text",
    [
        "MD (m) Inc Bearing\n0 0 N 0.0 E\n100 5 S 10.0 W\n200 9 S 20.0 W\n",
        "MD,Inc,Azi\n(m),(ｰ),(ｰ)\n0,0,0\n100,5,190\n200,9,200\n",
        "MD (m),Hole angle deg,Direction\n0,0°,0\n100,5°,S10W\n200,9°,200\n",
    ],
)
def test_a_survey_with_bearings(read, text):
    assert only(read(text, "deviation")).stations == ((0, 0, 0), (100, 5, 190), (200, 9, 200))


@pytest.mark.parametrize("separator", [",", "  "])
def test_offsets_with_their_direction_as_a_letter(read, separator):
    text = "MD (m),TVD,+N/-S,+E/-W\n0,0,0.00 N,0.00 E\n130,120,30.00 S,40.00 W\n"
    track = only(read(text.replace(",", separator), "deviation")).track
    assert track[-1] == (130, -40, -30, 120)


@settings(max_examples=40)
@given(
    depth_unit=st.sampled_from([("m", 1), ("ft", FOOT)]),
    map_scale=st.sampled_from([1, FOOT]),
    datum=st.sampled_from([25, 900, 2400]),
    sign=st.sampled_from([1, -1]),
    start=st.sampled_from([0, 1000]),
    angles=st.booleans(),
)
def test_a_well_lies_in_one_place_however_it_is_written(
    read, depth_unit, map_scale, datum, sign, start, angles
):
    unit, scale = depth_unit
    md = start + np.arange(0.0, 500, 100)
    x = 400_000 + 0.6 * md
    table = {
        f"MD ({unit})": md / scale,
        "TVD": 0.8 * md / scale,
        "Z": sign * (0.8 * md - datum) / scale,
        "X": x / map_scale,
        "Y": np.full(md.size, 6e6 / map_scale),
    }
    if angles:
        table |= {"Inc": np.full(md.size, np.degrees(np.arcsin(0.6))), "Azi": md * 0 + 90}
    rows = [",".join(f"{value:.5f}" for value in row) for row in zip(*table.values(), strict=True)]
    placement = only(read("\n".join([",".join(table), *rows]), "deviation"))
    position = placement.locate(md)
    np.testing.assert_allclose(position.x, x, atol=0.01)
    np.testing.assert_allclose(position.tvdss, 0.8 * md - datum, atol=0.01)
    assert (placement.x is None) == (start > 0)


def test_a_track_that_starts_at_depth_gives_an_anchor(read):
    text = "MD (m),TVDSS,X,Y\n1800,1700,500600,6e6\n1900,1780,500660,6e6\n"
    placement = only(read(text, "deviation"))
    assert placement.x is None
    assert placement.datum is None
    assert placement.anchor == Anchor(1800, 500_600, 6e6, tvdss=1700)


@pytest.mark.parametrize(
    "header",
    [
        "TVDSRD (m),TWT (ms)",
        "TVDSD (m),TWT (ms)",
        "SRD (m),TWT (ms)",
        "Depth below seismic datum (m),TWT (ms)",
        "Vertical depth,Two-way\nfrom SRD,time\nm,ms",
        "Depth from datum (m),TWT (ms)",
        "Depths are below SRD\nDepth (m),TWT (ms)",
    ],
)
def test_depths_below_the_seismic_datum(read, header):
    table = only(read(f"{header}\n500,400\n1000,800\n", "time-depth")).time_depth
    assert table.depth == "tvdsrd"
    assert table.rows == ((500, 400), (1000, 800))


@pytest.mark.parametrize(
    ("titles", "levels"),
    [
        ("Seismic reference datum: 500 m above MSL", (500, None, None)),
        ("SRD elevation (ft),1000\nReplacement velocity,10000,ft/s", (304.8, None, 3048)),
        ("# Datum = 28 m below sea level", (-28, None, None)),
        ("Seismic datum     MSL", (0, None, None)),
        ("Datum: 1983", (None, None, None)),
        ("Source depth below SRD: 5 m", (None, None, None)),
        ("KB 31.5 m\nTimes are measured from KB", (None, 31.5, None)),
        ("Ground level: 120 m\nTime datum: ground level", (None, 120, None)),
        ("Times corrected to SRD and depths from KB", (None, None, None)),
    ],
)
def test_levels_in_the_titles(read, titles, levels):
    reading = read(f"{titles}\nMD (m),TWT (ms)\n500,400\n1000,800\n", "time-depth")
    assert reading.levels[:3] == levels


@pytest.mark.parametrize("sign", [1, -1])
def test_checkshots_high_above_sea_level(read, sign):
    text = f"TVDSS (m),TWT (ms)\n{sign * -2000},100\n{sign * -1950},140\n"
    assert only(read(text, "time-depth")).time_depth.rows == ((-2000, 100), (-1950, 140))


def test_headings_over_three_lines_below_many_numbered_titles(read):
    titles = "".join(f"Item {number}      {number} m\n" for number in range(20))
    text = f"""Well        Alder-14
{titles}
   Level    Depth   One-way   Interval
  number    TVDSS      time   velocity
              (m)      (ms)      (m/s)
--------------------------------------
       1    600.0     300.0       2000
       2    800.0     400.0       2000
"""
    table = read(text, "time-depth").wells["Alder-14"].time_depth
    assert table.depth == "tvdss"
    assert table.rows == ((600, 600), (800, 800))


def test_inspect_reports_the_chosen_well(path):
    path.write_text(
        "API,MD,OWT\n42,500 m,0.25 s\n42,900 m,400 ms\n43,100 m,0.05 s\n43,1 km,0.5 s\n"
    )
    assert inspect_file(path)["last"] == (900, 800)
    facts = inspect_file(path, well="43")
    assert facts["well_names"] == ["42", "43"]
    assert facts["last"] == (1000, 1000)
    with pytest.raises(LithocubeError, match="no well '44'"):
        inspect_file(path, well="44")


@pytest.mark.parametrize(
    "row", ["1.5 2.5 3\n", "1,5 2,5 3\n", "1,2.5,3\n", "1, 2, 3\n", "1,5;;3\n"]
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_too_many_values_are_seen_from_a_sample(path, monkeypatch, row, encoding):
    monkeypatch.setattr(limits, "_PIECE_BYTES", 4096)
    path.write_text(row * 40_000, encoding=encoding)
    monkeypatch.setattr(columns, "MOST_CELLS", 120_000)
    check_value_count(path, encoding)
    monkeypatch.setattr(columns, "MOST_CELLS", 110_000)
    with pytest.raises(LithocubeError, match="million values"):
        check_value_count(path, encoding)
