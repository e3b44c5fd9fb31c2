import pytest

from lithocube.formats.wells.reader import WellFile, read_well_file
from made_logs import write_logs

DEPTH = {"DEPT.FT": [7100, 7100.5]}


def read(tmp_path, curves, header=()):
    return read_well_file(WellFile(str(write_logs(tmp_path / "a.las", DEPTH | curves, header))))


@pytest.mark.parametrize(
    ("curve", "value", "role"),
    [
        ("DT35.US/F : Delta-T compressional", 100, "vp"),
        ("C1.US/F : 4  SONIC TRANSIT TIME", 100, "vp"),
        ("C1.M/S : P-wave velocity (m/s)", 3000, "vp"),
        ("C1.M/S : Sonic velocity, m/s", 3000, "vp"),
        ("DTS1.US/F : Delta-T shear", 200, "vs"),
        ("DT.US/F : Shear slowness, upper dipole", 200, "vs"),
        ("C1.M/S : S velocity", 1500, "vs"),
        ("ZDNC.G/C3 : Bulk density, borehole corrected", 2.3, "rho"),
        ("C1.K/M3 : Compensated formation density", 2300, "rho"),
        ("C1.GAPI : Gamma ray", 70, "gr"),
        ("C1.US/F : Delta-T Stoneley", 228, None),
        ("C1.US/F : Delta-T mud", 190, None),
        ("C1.G/C3 : Bulk density correction", 2.0, None),
        ("C1.G/C3 : Apparent grain density", 2.65, None),
        ("C1.G/C3 : Bulk density with gas", 2.1, None),
        ("C1.CPS : Bulk density counts", 2300, None),
        ("C1.M/S : RMS P velocity", 2500, None),
        ("C1.US/F : Shear from compressional slowness", 200, None),
    ],
)
def test_a_description_and_a_unit_give_a_role(tmp_path, curve, value, role):
    assert list(read(tmp_path, {curve: value}).well.logs) == ([role] if role else [])


def test_a_known_mnemonic_beats_a_description(tmp_path):
    reading = read(tmp_path, {"C1.US/F : Compressional slowness": 50, "DTC.US/F": 100})
    assert reading.source.roles["vp"].curve == "DTC"


def test_headings_in_plain_words_give_roles(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(
        "Depth (m),Shear slowness (us/ft),Compressional transit time (us/ft),Formation density\n"
        "1900,200,100,2.3\n1901,200,100,2.3\n"
    )
    logs = read_well_file(WellFile(str(path))).well.logs
    assert {role: values[0] for role, values in logs.items()} == {
        "vp": 3048,
        "vs": 1524,
        "rho": 2.3,
    }


@pytest.mark.parametrize(
    ("header", "datum"),
    [
        (["EKB.FT 5,280 :"], 1609.344),
        (["EKB.FT 5,280.5 :"], 1609.4964),
        (["EKB. 5,280 ft :"], 1609.344),
        (["EKB.M 5,280' :"], 1609.344),
        (["EKB.M 25,5 :"], 25.5),
        (["EKB.M 25,500 :"], 25.5),
        (["EKB.M 5,280 :", "STEP.FT 0,5 :"], 5.28),
        (["EKB.M 1.234,5 :"], 1234.5),
        (["EKB.ftUS 3937 :"], 1200),
        (["APD.FT 20 :", "EPD.FT 980 :", "PDAT. GL :"], 304.8),
        (["APD.FT 20 :", "PDAT. GL :"], None),
        (["EKB.M 52800 :"], None),
    ],
)
def test_the_datum_is_read_however_its_number_is_written(tmp_path, header, datum):
    assert read(tmp_path, {"GR.API": 50}, header).placement.datum == datum


def test_thousands_may_be_grouped_in_the_head_and_in_the_rows(tmp_path):
    header = ["X.M 452,310 :", "Y.M 6,781,420.5 :"]
    path = write_logs(tmp_path / "a.las", DEPTH | {"GR.API": 50}, header)
    path.write_text(path.read_text().replace("7100.", "7,100."))
    reading = read_well_file(WellFile(str(path)))
    assert (reading.placement.x, reading.placement.y) == (452_310, 6_781_420.5)
    assert reading.well.md[0] == pytest.approx(7100 * 0.3048)
