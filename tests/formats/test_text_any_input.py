"""Whatever a file holds, a reader succeeds with data or raises LithocubeError."""

import contextlib
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube.base.errors import LithocubeError
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.kinds import detect_kind
from lithocube.formats.tables.placements import read_placements
from lithocube.formats.wells.reader import WellFile, read_well_file
from workbooks import workbook_parts, write_parts

SAMPLES = [
    (
        "well",
        "~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nSTRT.M 10 :\nSTOP.M 12 :\nNULL. -999.25 :\nEKB.M 25 :\n"
        "~C\nDEPT.M :\nDT.US/F :\nDTS. :\nRHOB. :\nTVD.M :\nLITH. :\n"
        "~A\n10 100 200 2.3 10 sand\n11 90 180 2.4 11 shale\n12 -999.25 190 2.2 12 sand\n",
    ),
    (
        "well",
        "~V\nVERS. 3.0 :\nDLM. COMMA :\n~Log_Definition\nDEPT.M :\nVP.M/S :\n"
        "~Log_Data | Log_Definition\n1,3000\n2,3100\n~Tops_Definition\nTOPT.M :\nTOPN. :\n"
        "~Tops_Data\n1,A\n~Inclinometry_Definition\nMD.M :\nDEVI. :\nAZIM. :\n"
        "~Inclinometry_Data\n0,0,0\n9,1,2\n",
    ),
    ("well", "DEPTH;VP;VS;LFC\nm;m/s;;\n1,5;3000;1500;1\n2,5;3100;1600;2\n"),
    ("tops", 'Well,Top,MD\nA-1,"Top A",100\nA-1,Top B,200.5\nB-1,Top A,150\n'),
    ("tops", "100 Top A\n200 Base\n300 Top of B\n"),
    ("deviation", "# KB: 25 m\nMD X Y Z INC AZI\n0 500 700 25 0 0\n100 500 700 -75 1 90\n"),
    ("deviation", "5000 7000 -30 0\n5000 7000 970 1000\n"),
    (
        "time-depth",
        "# TVD TVDSS OWT TVD TVDSS OWT\n# 25 0 0 525 500 0.25\n# 825 800 0.4 925 900 0.5\n",
    ),
    ("tops", "SRD: 50 m\nWell;Formation;Depth;OWT\n;;TVDSS;s\nA;B;absent;\nA;C;90 ft;\nA;D;;0,5\n"),
    (
        "deviation",
        "Well:  A 1   KB @ 82ft\nEasting: 5000\nNorthing: 7000\n  Meas.  Hole\n  Depth  Angle"
        "  Bearing   TVD\n   (ft)\n    100    1.0   S10.0E    90\n  Start 2 hold\n"
        "    900    9.0   N10.0W   880\n   1900    9.0   N10.0W  1860\n",
    ),
    ("time-depth", "Times from KB\nTVDSRD,TVDSS,TWT,Unit\n500,0,400 ms,m\n1500,1000,1.2 s,m\n"),
    ("horizon", "1 1 500.5 700 2000\n1 2 500.5 725 2001\n2 1 525.5 700 2002\n2 2 525.5 725 1e30\n"),
]
PIECES = [
    *("", " ", "\n", "\t", ",", ";", '"', "#", "~", "~A", ".", ":", "-", "(", "\0", "é", "²", "x"),
    *("0", "-1", "1e29", "1e-320", "1e999", "nan", "-999.25", "1,000", "MD", "ft", "END HEADER"),
    *("S", "N 1 E", "5 m", "°", "TVDSS", "Well: B", "Unit"),
]
BOOK_PIECES = ["", "<", "0", "A0", "Z9", "XFD1048576", "A99999999999", "-1", "1e999", "s", "&#65;"]


def read(path, kind, ask=False):
    """Read a file, and check that the reading is one that the program can use."""
    if kind == "well":
        reading = read_well_file(WellFile(str(path)), ask)
        md = reading.well.md
        assert md.size
        assert np.all(np.diff(md) > 0)
        assert all(curve.values.shape == md.shape for curve in reading.well.curves.values())
    elif kind == "horizon":
        reading = read_horizon_file(HorizonFile(str(path)), ask)
        if not reading.questions:
            assert reading.horizon.z.size
            assert np.isfinite(reading.horizon.z).all()
    else:
        reading = read_placements(path, kind, ask=ask)
        assert reading.questions or reading.wells
    return reading


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("any") / "file.txt"


@pytest.mark.parametrize(("kind", "text"), SAMPLES, ids=range(len(SAMPLES)))
def test_the_samples_are_recognised(path, kind, text):
    path.write_text(text)
    assert detect_kind(path) == kind
    read(path, kind)


@settings(max_examples=500)
@given(
    sample=st.sampled_from(SAMPLES),
    edits=st.lists(
        st.tuples(st.integers(0, 999), st.integers(0, 3), st.sampled_from(PIECES)), max_size=5
    ),
    ask=st.booleans(),
)
def test_damaged_files_are_read_or_refused(path, sample, edits, ask):
    kind, text = sample
    tokens = re.findall(r"[\w.]+|[^\w.]", text)
    for position, length, piece in edits:
        position %= len(tokens)
        tokens[position : position + length] = [piece]
    path.write_bytes("".join(tokens).encode())
    with contextlib.suppress(LithocubeError):
        detect_kind(path)
    with contextlib.suppress(LithocubeError):
        read(path, kind, ask)


@settings(max_examples=150)
@given(
    part=st.integers(0, 4),
    edits=st.lists(st.tuples(st.integers(0, 999), st.sampled_from(BOOK_PIECES)), max_size=3),
    damaged_byte=st.none() | st.integers(0, 9999),
)
def test_damaged_workbooks_are_read_or_refused(path, part, edits, damaged_byte):
    rows = [["Well", "Top", "Depth"], [None, None, "MD"], ["A", "B", 100.5], [None, "C", 200]]
    parts = workbook_parts({"Tops": rows}, merged=["A1:A2", "A3:A4"])
    name = list(parts)[part]
    tokens = re.findall(r"[\w.]+|[^\w.]", parts[name])
    for position, piece in edits:
        tokens[position % len(tokens)] = piece
    content = bytearray(write_parts(path, parts | {name: "".join(tokens)}).read_bytes())
    if damaged_byte is not None:
        content[damaged_byte % len(content)] ^= 0xFF
    path.write_bytes(content)
    with contextlib.suppress(LithocubeError):
        read(path, "tops")


def test_public_las_test_files_are_read_or_refused_with_a_remedy(data):
    paths = sorted(path for path in (data / "formats/lasio").rglob("*") if path.is_file())
    refused = []
    for path in paths:
        try:
            read(path, detect_kind(path))
        except LithocubeError as error:
            assert error.path
            assert error.remedy
            refused.append(path.name)
    most_refused = 17
    assert len(refused) <= most_refused, refused
    assert most_refused < len(paths) / 5


@pytest.mark.parametrize(
    "name",
    ["README.md", "SOURCES.tsv", "expected.json", "poseidon/LICENSE", "volve/segysak/licence"],
)
def test_prose_has_no_kind(data, name):
    with pytest.raises(LithocubeError):
        detect_kind(data / name)


def test_kinds_that_are_not_tables(tmp_path):
    path = tmp_path / "unnamed"
    blank_text_header = " ".encode("cp037") * 3200
    up_to_sample_format = bytes(24) + b"\0\x05"
    path.write_bytes(blank_text_header + up_to_sample_format + bytes(1000))
    assert detect_kind(path) == "volume"
    path.write_text('{"format": "lithocube-project"}')
    assert detect_kind(path) == "project"
    path.write_text("MD\tGR\n" + "1\t2\n" * 1000, encoding="utf-16")
    assert detect_kind(path) == "well"
    for unreadable in (tmp_path, tmp_path / "missing.las"):
        with pytest.raises(LithocubeError, match="Cannot read"):
            detect_kind(unreadable)
