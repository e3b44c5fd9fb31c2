import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube.base.errors import LithocubeError
from lithocube.formats.kinds import detect_kind
from lithocube.formats.tables.placements import read_placements
from lithocube.formats.text.table import TextOptions, read_table
from lithocube.formats.workbooks import safety
from lithocube.survey.placement import Top
from workbooks import workbook_parts, write_parts, write_workbook

TOPS = [["Well", "Top", "MD (m)"], ["A-1", "Chalk", 1400.5], ["A-1", "Birch", 1700]]
SURVEY = [["MD (m)", "Inc", "Azi"], [0, 0, 0], [1000, 10, 90]]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("books") / "book.xlsx"


@settings(max_examples=30)
@given(st.lists(st.floats(-1e29, 1e29), min_size=2, max_size=6))
def test_numbers_stay_exact(path, values):
    write_workbook(path, {"Logs": [["Depth", "GR"], *enumerate(values)]})
    assert read_table(path).columns[1].values.tolist() == values


def test_titles_merged_headings_units_and_dates(path):
    day = datetime.date(2020, 3, 1)
    rows = [
        [],
        [None, "Tops of the synthetic field"],
        [None, "Well", "Formation", "Depth", None, "Picked"],
        [None, None, None, "TVDSS", "MD"],
        [None, None, None, "ft", "ft"],
        [None, "A-1", 'Top "A"', 900, 1000, day],
        [None, None, "Top\nB", 1900, 2000, day],
        [None, 99001200010000, "Top A", 2900, 3000, day],
    ]
    write_workbook(path, {"Tops": rows}, merged=["B2:F2", "B3:B5", "C3:C5", "D3:E3", "B6:B7"])
    reading = read_placements(path, "tops")
    assert reading.wells["A-1"].tops == (Top('Top "A"', 304.8), Top("Top B", 609.6))
    assert reading.wells["99001200010000"].tops == (Top("Top A", 914.4),)
    assert reading.warnings == []
    assert read_placements(path, "tops", reading.layout).wells == reading.wells
    assert read_table(path).columns[-1].is_text


def test_numbers_stored_as_text_keep_their_own_decimal_mark(path):
    write_workbook(path, {"Tops": [["Top", "MD"], ["A", 1.125], ["B", "1200,5"]]})
    assert read_table(path).columns[1].values.tolist() == [1.125, 1200.5]


def test_several_sheets_of_one_kind_are_a_question(path):
    write_workbook(path, {"Cover": [["Read me"]], "Old": TOPS, "New": TOPS[:2]})
    with pytest.raises(LithocubeError, match=r"'Old' and 'New'.*\"sheet\""):
        read_placements(path, "tops")
    assert read_table(path, ask=True).options.sheet is None
    assert read_table(path, TextOptions(sheet="New")).row_count == 1
    with pytest.raises(LithocubeError, match="no sheet 'Gone'"):
        read_table(path, TextOptions(sheet="Gone"))


def test_the_one_sheet_of_the_wanted_kind_is_read_and_named(path):
    write_workbook(path, {"Survey": SURVEY, "Draft": TOPS, "Tops": TOPS}, hidden=["Draft"])
    reading = read_placements(path, "tops")
    assert reading.layout.text.sheet == "Tops"
    assert "The sheet 'Tops' is read" in reading.warnings[0]
    assert detect_kind(path) == "deviation"


def test_a_stray_cell_in_the_far_corner_is_refused(path):
    parts = workbook_parts({"Tops": TOPS})
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace('r="C3"', 'r="XFD1048576"')
    with pytest.raises(LithocubeError, match="stray cells"):
        read_table(write_parts(path, parts))


def test_a_workbook_that_unpacks_to_too_much_is_refused(path, monkeypatch):
    monkeypatch.setattr(safety, "LARGEST_UNPACKED", 100_000)
    write_parts(path, workbook_parts({"Tops": TOPS}) | {"padding": " " * 100_000})
    with pytest.raises(LithocubeError, match="unpacks to"):
        read_table(path)


def test_a_real_workbook_reads_as_its_csv_does(data):
    from_book = read_placements(data / "blixt_rp/RokDocTops.xlsx", "tops")
    from_text = read_placements(data / "blixt_rp/RokDocTops.csv", "tops")
    for well, placement in from_text.wells.items():
        assert from_book.wells[well] == placement
    assert from_book.warnings == []
