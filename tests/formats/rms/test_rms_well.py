import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.kinds import detect_kind
from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.formats.wells.roles import CurveChoice
from made_logs import write_rms

MD = 1650 + np.arange(30.0)
X, Y = 452_610.0, 6_781_930.0


def vertical(path, well_line=f"A-8 {X} {Y} 28.0"):
    logs = ["MDepth UNK lin", "VP m/s lin", "Facies DISC 1 Shale 3 Gas sand 4 4"]
    rows = [(X, Y, md - 28, md, -999 if md == 1651 else 3000, 1 + 2 * (md % 2)) for md in MD]
    return write_rms(path, well_line, logs, rows)


def test_the_head_datum_logs_and_named_codes_are_read(tmp_path):
    path = vertical(tmp_path / "a.w")
    assert detect_kind(path) == "well"
    reading = read_well_file(WellFile(str(path)))
    placement = reading.placement
    assert (placement.x, placement.y, placement.datum) == (X, Y, 28)
    np.testing.assert_allclose(placement.locate(reading.well.md).tvdss, MD - 28)
    np.testing.assert_equal(reading.well.logs["vp"][:3], [3000, np.nan, 3000])
    facies = reading.well.curves["Facies"]
    assert facies.values[:2].tolist() == [1, 3]
    assert [facies.categories[code] for code in (1, 3)] == ["Shale", "Gas sand"]
    assert reading.label_curves == ["Facies"]


@pytest.mark.parametrize(
    ("line", "name", "datum"),
    [
        (f"NO 15/9-19 A {X} {Y} 28", "NO 15/9-19 A", 28),
        (f"Cedar 14 {X} {Y}", "Cedar 14", None),
        (f'"Cedar 14" {X} {Y} 28.0', "Cedar 14", 28),
        (f"101 {X} {Y} 0.0", "101", None),
    ],
)
def test_a_name_may_have_spaces_and_the_datum_may_be_missing(tmp_path, line, name, datum):
    reading = read_well_file(WellFile(str(vertical(tmp_path / "a.w", line))))
    assert (reading.well.name, reading.placement.x, reading.placement.datum) == (name, X, datum)
    assert reading.placement.locate(MD).tvdss[0] == pytest.approx(1622)


def test_one_choice_puts_a_whole_file_in_feet(tmp_path):
    source = WellFile(str(vertical(tmp_path / "a.w")), depth=CurveChoice("MDepth", "ft"))
    position = read_well_file(source).placement.locate(MD * 0.3048)
    assert (position.x[0], position.tvdss[0]) == pytest.approx((X * 0.3048, 1622 * 0.3048))


@pytest.mark.parametrize(("last_degrees", "kind"), [(50, "tvdss"), (95, "md")])
def test_a_well_without_measured_depth_keeps_every_point_in_place(tmp_path, last_degrees, kind):
    angles = np.radians(np.linspace(0, last_degrees, 800))
    x = X + 500 * (1 - np.cos(angles))
    z = 1000 + 500 * np.sin(angles)
    rows = np.column_stack([x, np.full(800, Y), z, np.arange(800)])
    path = write_rms(tmp_path / "a.w", f"A {X} {Y} 25", ["GR UNK lin"], rows)
    reading = read_well_file(WellFile(str(path)))
    well = reading.well
    position = reading.placement.locate(well.md)
    assert (well.index.kind if well.index else "md") == kind
    np.testing.assert_array_equal(well.logs["gr"], np.arange(800))
    np.testing.assert_allclose(well.md, 1025 + 500 * angles, atol=0.1)
    np.testing.assert_allclose([position.x, position.tvdss], [x, z], atol=0.1, rtol=0)


@pytest.mark.parametrize(("count", "cause"), [(2, "not the 5"), (4, "fewer logs")])
def test_a_wrong_number_of_logs_is_refused(tmp_path, count, cause):
    path = vertical(tmp_path / "a.w")
    path.write_text(path.read_text().replace("\n3\n", f"\n{count}\n"))
    with pytest.raises(LithocubeError, match=cause):
        read_well_file(WellFile(str(path)))


def test_a_public_well_lies_at_its_own_positions(data):
    path = data / "xtgeo/WELL12.rmswell"
    reading = read_well_file(WellFile(str(path)))
    position = reading.placement.locate(reading.well.md)
    theirs = np.loadtxt(path, skiprows=6)[:, :3].T
    np.testing.assert_allclose([position.x, position.y, position.tvdss], theirs, atol=0.5, rtol=0)
    assert reading.label_curves == ["ZONELOG"]
