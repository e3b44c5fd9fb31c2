import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.dlis import extraction, reader
from lithocube.formats.kinds import detect_kind
from lithocube.formats.wells.reader import WellFile, read_well_file
from made_logs import logical_file, write_dlis

DEPTH = "BOREHOLE-DEPTH"
FEET = 6000 + 0.5 * np.arange(40)
UPWARD = ("TDEP", "0.1 in", "", FEET[::-1] * 120)


@pytest.fixture
def read(tmp_path, monkeypatch):
    """In this process, which is quicker."""
    monkeypatch.setattr(reader, "_extract", extraction.extract)

    def read(*files, **settings):
        path = write_dlis(tmp_path / "well.dlis", *files)
        return read_well_file(WellFile(str(path), **settings))

    return read


def test_a_log_run_upward_in_tenths_of_an_inch_with_nulls_and_waveforms(tmp_path):
    slowness = np.linspace(119, 80, 40)
    slowness[0] = -999.25
    channels = [UPWARD, ("WF1", "", "", np.ones((40, 8))), ("DTCO", "us/ft", "", slowness)]
    parameters = [("EKB", "ft", 100.0), ("EDF", "ft", -999.25)]
    file = logical_file("A-1", {"60B": (DEPTH, channels)}, parameters)
    path = write_dlis(tmp_path / "no suffix", file)
    assert detect_kind(path) == "well"
    reading = read_well_file(WellFile(str(path)))
    assert reading.well.name == "A-1"
    assert reading.placement.datum == 30.48
    np.testing.assert_allclose(reading.well.md, FEET * 0.3048)
    np.testing.assert_allclose(reading.well.logs["vp"], [*304800 / np.arange(80, 119), np.nan])
    assert any("WF1" in warning for warning in reading.warnings)


def test_frames_and_passes_are_joined_and_the_main_pass_wins(read):
    metres = FEET * 0.3048
    repeat = [("TDEP", "in", "", FEET[:10] * 12), ("DTCO", "us/ft", "", np.full(10, 50))]
    sonic = [UPWARD, ("DTCO", "us/ft", "", np.full(40, 100))]
    density = [("DEPT", "m", "", metres), ("R1", "10 kg/m3", "Bulk density", np.full(40, 230))]
    pads = [("DEPT", "m", "", 1830 + np.arange(90) / 400), ("PAD", "ohm.m", "", np.ones(90))]
    frames = {"A": (DEPTH, density), "B": (DEPTH, sonic), "C": (DEPTH, pads)}
    files = logical_file("A-1", {"R": (DEPTH, repeat)}), logical_file("A-1", frames)
    reading = read(*files)
    np.testing.assert_allclose(reading.well.md, metres)
    np.testing.assert_allclose(reading.well.values("ip"), 3.048 * 2.3)
    assert any("1 of the 4 frames" in warning for warning in reading.warnings)
    np.testing.assert_allclose(read_well_file(reading.source).well.md, metres)


def test_logical_files_of_two_wells_stay_apart(read):
    files = [
        logical_file(name, {"F": (DEPTH, [UPWARD, ("DT", "us/ft", "", np.full(40, slowness))])})
        for name, slowness in (("A-1", 100), ("B-2", 80))
    ]
    with pytest.raises(LithocubeError, match="2 wells"):
        read(*files)
    assert read(*files, well="B-2").well.logs["vp"][0] == pytest.approx(3810)


def test_a_vertical_index_is_not_taken_for_measured_depth(read):
    channels = [UPWARD, ("DT", "us/ft", "", np.full(40, 100))]
    assert read(logical_file("A", {"F": ("VERTICAL-DEPTH", channels)})).source.depth_kind == "tvd"


def test_a_frame_against_the_clock_alone_is_refused(read):
    channels = [("TIME", "ms", "", np.arange(40)), ("DT", "us/ft", "", np.full(40, 100))]
    with pytest.raises(LithocubeError, match="against depth"):
        read(logical_file("A", {"F": ("TIME", channels)}))


def test_a_file_that_is_cut_short_is_refused(read):
    file = logical_file("A", {"F": (DEPTH, [UPWARD, ("DT", "us/ft", "", np.full(40, 100))])})
    with pytest.raises(LithocubeError, match="damaged or cut short"):
        read(file[:-25])


def test_a_reader_that_dies_gives_a_message(tmp_path, monkeypatch):
    (tmp_path / "dying_reader.py").write_text("import os\nos._exit(3)\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(reader, "_PROGRAM", "dying_reader")
    with pytest.raises(LithocubeError, match="damaged"):
        read_well_file(WellFile(str(write_dlis(tmp_path / "well.dlis"))))


def test_a_public_file_has_the_values_that_dlisio_gives(data):
    from dlisio import dlis

    (path,) = (data / "formats/dlis").iterdir()
    well = read_well_file(WellFile(str(path))).well
    with dlis.load(str(path)) as (file,):
        rows = file.object("FRAME", "800T").curves()
    depths, first_uses = np.unique(rows["TDEP"], return_index=True)
    assert well.name == "206/05a-3"
    np.testing.assert_allclose(well.md, depths.astype(float) * 0.00254)
    np.testing.assert_array_equal(well.curves["CMPR"].values, rows["CMPR"][first_uses])
