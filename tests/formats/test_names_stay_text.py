import csv
import io
from pathlib import PureWindowsPath

import lasio
import numpy as np
import pytest
import segyio

import lithocube
from cubes import CLASSES, LMR, lmr_field
from lithocube.formats.atomic import safe_file_name
from lithocube.formats.las.writer import las_bytes, las_mnemonic
from lithocube.formats.text.csv_writer import csv_bytes
from lithocube.schemes.legend import LithoClass

NAMES = [
    'He said "sand", twice',
    "<b>bold</b> & co",
    "two\nlines\r\n~A DEPT",
    "=SUM(A1:A9)",
    " +1",
    "-2",
    "@home",
    "../../up\\and/away",
    "C:evil: colon",
    "Песчаник 砂岩 λρ",
    "NUL",
    "con .txt",
    "x" * 500,
    "Domain: depth. 40 samples at 4 m",
    "\x00\u2028..",
]
pytestmark = pytest.mark.parametrize("name", NAMES, ids=range(len(NAMES)))


def test_in_file_names(name, tmp_path):
    safe = safe_file_name(name)
    assert PureWindowsPath(safe).parts == (safe,)
    assert not PureWindowsPath(safe).drive
    assert safe.split(".")[0].strip().upper() not in ("NUL", "CON")
    (tmp_path / safe).write_bytes(b"")
    assert [path.name for path in tmp_path.iterdir()] == [safe]


def test_in_csv(name):
    text = csv_bytes([(name, -1, np.nan)]).decode("utf-8-sig")
    ((cell, number, empty),) = csv.reader(io.StringIO(text, newline=""))
    assert cell.removeprefix("'") == name
    assert number == "-1"
    assert empty == ""
    assert cell.lstrip()[0] not in "=+-@"


def test_in_las(name):
    md = np.array([1000.0, 1000.5, 1001])
    values = np.array([1.5, np.nan, -2e-7])
    curves = {las_mnemonic(name, ["DEPT"]): (values, "", name), "LITHO": (md * 0, "", "")}
    content = las_bytes(name, md, curves, (LithoClass(1, name),), [name])
    las = lasio.read(io.StringIO(content.decode("utf-8-sig")))
    np.testing.assert_array_equal(las.data, np.column_stack([md, values, md * 0]))
    assert las.params["LITHO_1"].value == 1
    assert las.well["NULL"].value == -999.25
    written = str(las.well["WELL"].value)  # lasio makes a number of "+1".
    first_letter = name.strip("\x00\u2028 +")[:1]
    assert written.strip("+")[:1] == first_letter


def test_in_the_cube_and_its_companions(name, tmp_path):
    classes = [CLASSES[0] | {"name": name}, CLASSES[1]]
    project, _, expected = lmr_field(tmp_path, classes=classes, schemes=[LMR | {"name": name}])
    cube, legend, _, recipe = lithocube.classify_volume(project, tmp_path / "out.sgy").files
    text = cube.read_bytes()[:3200].decode("cp037")
    assert text.isascii()
    assert text.isprintable()
    card_starts = [text[start : start + 3] for start in range(0, 3200, 80)]
    assert card_starts == [f"C{number:2}" for number in range(1, 41)]
    np.testing.assert_array_equal(segyio.tools.cube(str(cube)), expected)
    assert lithocube.open_volume(cube)._volume.grid.domain == "time"
    with legend.open(encoding="utf-8-sig", newline="") as stream:
        assert [row["code"] for row in csv.DictReader(stream)] == ["-1", "0", "1", "2"]
    assert lithocube.load_project(recipe).classes[0].name == name
