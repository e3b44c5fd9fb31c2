import struct

import numpy as np
import pytest
from segyio import BinField, TraceField

import lithocube
from cubes import CROSSLINES, INLINES, SHAPE, map_position, patch, read_traces, rocks, write_cube
from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError
from lithocube.formats.segy import index as segy_index
from lithocube.formats.segy.content import propose_attribute
from lithocube.formats.segy.layout import DEAD, FILE_HEADER, IBM, IEEE, TRACE_HEADER
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import VolumeFile, open_volume_file

VALUES = rocks()["lambda_rho"]
CELLS = np.arange(INLINES.size * CROSSLINES.size).reshape(SHAPE[:2])
DELAY = TraceField.DelayRecordingTime
ORDERS = {
    "inline": CELLS.ravel(),
    "crossline": CELLS.T.ravel(),
    "descending": CELLS.ravel()[::-1],
    "ragged": np.concatenate([row[n % 3 : 7 - n % 2] for n, row in enumerate(CELLS)]),
    "holed": np.delete(CELLS.ravel(), [9, 10, 16, 17]),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "cube.sgy"


def opened(path, **choices):
    return open_volume_file(VolumeFile(str(path), **choices))


def whole(volume):
    """[inline, crossline, z] values."""
    with TraceReader(volume.encoding) as reader:
        traces = reader.read(volume.index.trace_of_cell[:-1])
    return traces.reshape(*volume.grid.shape, -1)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("lines", [(189, 193), (9, 21), (5, 21), (17, 25), (181, 185), (9, 13)])
def test_line_bytes_are_found_in_any_trace_order(path, lines, order):
    xy = (73, 77) if lines[0] == 181 else (181, 185)

    def counters(trace):
        sequences = (TraceField.TRACE_SEQUENCE_LINE, TraceField.TRACE_SEQUENCE_FILE)
        return {byte: trace + 1 for byte in sequences if byte not in lines}

    write_cube(path, VALUES, order=ORDERS[order], line_bytes=lines, xy_bytes=xy, header=counters)
    volume = opened(path)
    assert (volume.source.inline_byte, volume.source.crossline_byte) == lines
    assert (volume.source.x_byte, volume.source.y_byte) == xy
    present = np.isin(CELLS, ORDERS[order])[..., None]
    np.testing.assert_array_equal(whole(volume), np.where(present, VALUES, np.nan))
    assert np.allclose(volume.grid.to_map(104, 23), map_position(104, 23), rtol=0, atol=0.01)


def test_a_running_cdp_number_is_not_taken_for_the_crossline(path):
    write_cube(path, VALUES, line_bytes=(9, 13), header=lambda trace: {TraceField.CDP: 500 + trace})
    assert opened(path).grid.shape == SHAPE[:2]


def test_coordinates_in_the_standard_line_bytes(path):
    write_cube(path, VALUES, line_bytes=(181, 185), xy_bytes=(189, 193))
    assert opened(path).grid.shape == SHAPE[:2]


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize("sample_format", [1, 2, 3, 5, 6, 8])
def test_samples_equal_segyio(path, sample_format, endian):
    write_cube(path, VALUES - 20, sample_format=sample_format, endian=endian)
    volume = opened(path)
    assert not volume.warnings
    np.testing.assert_array_equal(whole(volume), read_traces(path, endian).reshape(SHAPE))


def test_ibm_floats_of_every_size(path):
    random = np.random.default_rng(1)
    write_cube(path, VALUES * 10 ** random.uniform(-30, 28, SHAPE), sample_format=IBM)
    np.testing.assert_array_equal(whole(opened(path)), read_traces(path).reshape(SHAPE))


def test_ibm_floats_need_not_be_normalised(path):
    """segyio reads these three as 8.5, 8.002 and -0.5."""
    write_cube(path, VALUES, sample_format=IBM)
    words = struct.pack(">3I", 0x42010000, 0x42000100, 0xC1000001)
    patch(path, FILE_HEADER + TRACE_HEADER + 1, words)
    first_trace = whole(opened(path))[0, 0]
    assert first_trace[:3].tolist() == [1.0, 2.0**-8, -(2.0**-20)]


def test_ieee_floats_labelled_ibm_are_read_as_ieee(path):
    write_cube(path, VALUES)
    patch(path, BinField.Format, struct.pack(">h", IBM))
    volume = opened(path)
    np.testing.assert_array_equal(whole(volume), VALUES)
    assert "read as IEEE" in volume.warnings[0]


@pytest.mark.parametrize(
    "header",
    [
        lambda n: {},
        lambda n: {TraceField.CDP: n + 7},
        lambda n: {TraceField.FieldRecord: 50 + n // 3, TraceField.CDP: n + 7},
    ],
    ids=["bare", "cdp", "shotpoint and cdp"],
)
def test_a_2d_line_is_one_line(path, header):
    volume = opened(write_cube(path, VALUES.reshape(1, 42, -1), line_bytes=(), header=header))
    assert volume.grid.shape == (1, 42)
    np.testing.assert_array_equal(whole(volume).reshape(SHAPE), VALUES)
    found = volume.grid.to_lines(*map_position(100, 30))
    assert found.crossline == volume.grid.crosslines.values[10]


@pytest.mark.parametrize(
    "header",
    [
        lambda n: {
            TraceField.INLINE_3D: 1 + n // 21,
            TraceField.CROSSLINE_3D: 1 + n // 3 % 7,
            TraceField.offset: 100 * (n % 3),
        },
        lambda n: {
            TraceField.TRACE_SEQUENCE_FILE: n + 1,
            TraceField.CDP: 1 + n // 6,
            TraceField.offset: 100 * (n % 6),
        },
        lambda n: {
            TraceField.FieldRecord: 1 + n // 7,
            TraceField.CDP: 2 * (n // 7) + n % 7 + 1,
            TraceField.offset: 50 * (n % 7),
            TraceField.SourceX: 9 + n // 7,
        },
        lambda n: {TraceField.FieldRecord: 1 + n // 7, TraceField.TraceNumber: 1 + n % 7},
    ],
    ids=["3D", "cdp gathers", "shots with cdp", "field records"],
)
def test_gathers_are_refused(path, header):
    with pytest.raises(LithocubeError, match="pre-stack gathers"):
        opened(write_cube(path, VALUES, line_bytes=(), xy_bytes=(), header=header))


def test_every_choice_can_be_overridden(path):
    write_cube(path, VALUES, line_bytes=(41, 45), xy_bytes=(49, 53))
    choices = {"inline_byte": 41, "crossline_byte": 45, "x_byte": 49, "y_byte": 53}
    grid = opened(path, **choices, domain="depth", z_start=7, z_step=2.5).grid
    assert (grid.shape, grid.domain, grid.z.start, grid.z.step) == (SHAPE[:2], "depth", 7, 2.5)
    assert grid.cell_area() == pytest.approx(25 * 12.5)


@pytest.mark.parametrize(
    ("fields", "start"),
    [
        ({DELAY: -200}, -200),
        ({DELAY: 10005, TraceField.ScalarTraceHeader: -10}, 1000.5),
        ({DELAY: 0, TraceField.LagTimeA: 800}, 800),
    ],
)
def test_start_time(path, fields, start):
    assert opened(write_cube(path, VALUES, header=lambda n: fields)).grid.z.start == start


@pytest.mark.parametrize(("dead_delay", "live_delay"), [(0, 1200), (999, 0)])
def test_the_start_comes_from_live_traces(path, dead_delay, live_delay):
    values = np.zeros((40, 40, 4))
    values[1, 20:23] = 5  # Between the runs of traces that are probed.
    write_cube(path, values, header=lambda n: {DELAY: live_delay if 60 <= n < 63 else dead_delay})
    assert opened(path).grid.z.start == live_delay


def test_traces_too_long_to_scan_whole_are_indexed_by_their_headers(path):
    values = np.random.default_rng(2).uniform(1, 2, (2, 3, 17_000)).astype(np.float32)
    values[0, 0] = 0
    write_cube(path, values, header=lambda n: {DELAY: 1200 if n else 0})
    volume = opened(path)
    assert volume.grid.z.start == 1200
    np.testing.assert_array_equal(whole(volume), np.where(values == 0, np.nan, values))


def test_varying_starts_and_disagreeing_intervals_are_refused(path):
    with pytest.raises(LithocubeError, match="start at different times"):
        opened(write_cube(path, VALUES, header=lambda n: {DELAY: 1000 + 4 * (n == 30)}))
    with pytest.raises(LithocubeError, match="intervals disagree"):
        opened(write_cube(path, VALUES, binary={BinField.Interval: 2000}))
    assert opened(path, z_step=2).grid.z.step == 2


def test_depth_in_feet_becomes_metres(tmp_path):
    in_feet = {BinField.MeasurementSystem: 2}
    path = write_cube(tmp_path / "IpDepth.sgy", VALUES, interval=10000, binary=in_feet)
    grid = opened(path).grid
    assert (grid.domain, grid.z.start, grid.z.step) == pytest.approx(("depth", 304.8, 3.048))
    assert grid.cell_area() == pytest.approx(25 * 12.5 * 0.3048**2)


def test_a_depth_interval_in_whole_metres(tmp_path):
    volume = opened(write_cube(tmp_path / "ip_depth.sgy", VALUES, interval=5))
    assert volume.grid.z.step == 5
    assert "whole units" in volume.warnings[0]


@pytest.mark.parametrize("sample_format", [IBM, IEEE])
def test_dead_traces_and_the_declared_null_are_no_data(path, sample_format):
    values = VALUES.copy()
    values[0, 1] = 0
    values[2, :, :9] = -999.99

    def fourth_is_dead(trace):
        return {TraceField.TraceIdentificationCode: DEAD if trace == 3 else 1}

    write_cube(path, values, sample_format=sample_format, header=fourth_is_dead)
    missing = values < 0
    missing[0, [1, 3]] = True
    np.testing.assert_array_equal(np.isnan(whole(opened(path, null=-999.99))), missing)


def test_an_undeclared_null_is_pointed_out(path):
    values = np.where(VALUES > 40, -999.25, VALUES)
    assert "-999.25" in opened(write_cube(path, values)).warnings[0]


def test_free_bytes_of_revision_0_are_not_extended_headers(path):
    write_cube(path, VALUES)
    patch(path, BinField.ExtendedHeaders, struct.pack(">h", 1))
    np.testing.assert_array_equal(whole(opened(path)), VALUES)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"sample_format": IBM}, "sample_format 1"),
        ({"sample_format": 3}, "sample_format 3"),
        ({"start": 1200}, "z_start 1200"),
        ({"interval": 2000}, "z_step 2"),
        ({"binary": {BinField.MeasurementSystem: 2}}, "xy_unit ft"),
        ({"text": "DOMAIN: DEPTH"}, "domain depth"),
    ],
)
def test_a_file_exported_anew_is_not_read_with_old_choices(path, change, cause):
    saved = opened(write_cube(path, VALUES)).source
    write_cube(path, VALUES + 1)
    assert not open_volume_file(saved).warnings
    write_cube(path, VALUES, **change)
    with pytest.raises(LithocubeError, match=cause):
        open_volume_file(saved)


def test_the_index_is_cached_until_the_file_changes(path, monkeypatch, tmp_path):
    monkeypatch.setenv("LITHOCUBE_HOME", str(tmp_path))
    monkeypatch.setattr(segy_index, "_CACHED_FROM_BYTES", 0)
    scans = []
    scan_headers = segy_index.scan_headers

    def counted_scan(*arguments):
        scans.append(arguments)
        return scan_headers(*arguments)

    monkeypatch.setattr(segy_index, "scan_headers", counted_scan)
    first = whole(opened(write_cube(path, VALUES, order=ORDERS["holed"])))
    np.testing.assert_array_equal(whole(opened(path)), first)
    assert len(scans) == 1

    (cached,) = (user_folder("cache") / "indexes").iterdir()
    cached.write_bytes(cached.read_bytes()[:-40])
    np.testing.assert_array_equal(whole(opened(path)), first)

    write_cube(path, VALUES, order=ORDERS["holed"][::-1])
    np.testing.assert_array_equal(lithocube.open_volume(path).inline(102), first[1])
    assert len(scans) == 3


@pytest.mark.parametrize(
    ("name", "attribute"),
    [
        ("Field_LambdaRho_v2", "lambda_rho"),
        ("MuRho", "mu_rho"),
        ("AI_final", "ip"),
        ("S-impedance", "is"),
        ("VpVs", "vp_vs"),
        ("ip_is_ratio", "vp_vs"),
        ("rel_ip", "relative_ip"),
        ("coherence", "coherence"),
    ],
)
def test_the_attribute_is_proposed_from_the_name(tmp_path, name, attribute):
    volume = opened(write_cube(tmp_path / f"{name}.sgy", VALUES))
    assert propose_attribute(volume) == attribute
