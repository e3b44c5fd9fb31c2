import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.survey.placement import Top

HEADER = """~Version
VERS. 2.0 :
WRAP. NO :
~Well
STRT.FT 1000 :
NULL. -999.25 :
WELL. 007 : WELL
EKB .FT 100 :
LOC . X = 435000.5 Y = 6478000 :
~Curve
DEPT.FT :
DT  .US/F :
SP  .MV :
~A
"""
ROWS = "1000 100 -0.5\n1001 -999.25 -1.5\n1002 80 -2.5\n"
WRAPPED = "1000\n100 -0.5\n1001\n-999.25 -1.5\n1002\n80 -2.5\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "well.las"
        path.write_bytes(text.encode(encoding))
        return read_well_file(WellFile(str(path)))

    return read


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        HEADER + WRAPPED,
        HEADER.replace("WRAP. NO", "WRAP. YES") + ROWS,
        HEADER.replace("2.0", "1.2").replace("007 : WELL", "WELL : 007") + ROWS,
        HEADER.lower() + ROWS,
        HEADER.replace("NULL. -999.25 :\n", "") + ROWS,
        HEADER + "".join(reversed(ROWS.splitlines(keepends=True))),
        HEADER + ROWS.replace(".", ","),
        HEADER + ROWS.replace(" ", ", "),
        HEADER + ROWS.replace(" -", "-"),
        HEADER + ROWS.replace("-999.25", "ERR"),
        HEADER + ROWS.replace("\n", "\n# remark\n\n"),
        HEADER + ROWS + "1003 7",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_however_it_is_written_a_file_reads_the_same(read, text, encoding):
    first = read(text, encoding)
    again = read_well_file(first.source)
    for reading in (first, again):
        well = reading.well
        assert well.name == "007"
        np.testing.assert_allclose(well.md, np.array([1000, 1001, 1002]) * 0.3048)
        np.testing.assert_allclose(well.values("vp"), [3048, np.nan, 3810])
        np.testing.assert_array_equal(well.values("SP"), [-0.5, -1.5, -2.5])
        assert reading.placement.x == 435000.5
        assert reading.placement.y == 6478000
        assert reading.placement.datum == 30.48


def test_a_text_curve_has_categories_and_does_not_stop_nulls(read):
    header = HEADER.replace("SP  .MV", "LITH.")
    rows = '1000 100 sand\n1001 -999.25 "hot shale"\n1002 80 -999.25\n'
    reading = read(header + rows)
    assert reading.well.curves["LITH"].categories == ("hot shale", "sand")
    np.testing.assert_array_equal(reading.well.values("LITH"), [1, 0, np.nan])
    assert np.isnan(reading.well.values("DT")[1])
    assert reading.label_curves == ["LITH"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER, "no rows"),
        (HEADER + "1000 100\n1001 90\n", "lists 3 curves"),
        (HEADER + "1000\n100\n1001\n90 1\n1002\n80 2\n", "wrapped rows"),
        (HEADER + "1000 -999.25 -999.25\n", "no log values"),
        (HEADER.replace("DEPT.FT", "TIME.S") + ROWS, "indexed by depth"),
        (HEADER.replace("STRT.FT", "STRT.M") + ROWS, "declared in ft"),
        (HEADER.replace("~A\n", "C.M :\n" * 5001 + "~A\n") + ROWS, "5000 columns"),
    ],
    ids=lambda value: value[-12:],
)
def test_a_file_that_cannot_be_trusted_is_refused(read, text, cause):
    with pytest.raises(LithocubeError, match=cause):
        read(text)


def test_las_3_gives_tops_and_a_survey(data):
    reading = read_well_file(WellFile(str(data / "formats/lasio/3.0/sample_3.0.las")))
    assert reading.placement.tops[-1] == Top("Basal Quartz", 615)
    assert reading.placement.stations[2] == (200, 1.43, 284.86)
    assert reading.well.values("NMR[5]").tolist() == [17, 25, 13]


def test_a_product_of_units_keeps_its_brackets(read):
    reading = read(HEADER.replace("SP  .MV", "SP.(m/s)*(kg/m3)") + ROWS)
    assert reading.well.curves["SP"].unit == "(m/s)*(kg/m3)"


def test_version_1_may_have_the_name_before_the_colon(read):
    reading = read(HEADER.replace("2.0", "1.2").replace("007", "Alpha") + ROWS)
    assert reading.well.name == "Alpha"
