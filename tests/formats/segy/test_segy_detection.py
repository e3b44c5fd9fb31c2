import struct

import numpy as np
import pytest

import lithocube
from cubes import CROSSLINES, INLINES, SHAPE, map_position, patch, read_traces, rocks, write_cube
from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError
from lithocube.formats.segy import index as segy_index
from lithocube.formats.segy.content import propose_attribute
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import VolumeFile, open_volume_file

VALUES = rocks()["lambda_rho"]
CELLS = np.arange(INLINES.size * CROSSLINES.size).reshape(SHAPE[:2])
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
    with TraceReader(volume.encoding) as reader:
        return reader.read(volume.index.trace_of_cell[:-1]).reshape(*volume.grid.shape, -1)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("lines", [(189, 193), (9, 21), (5, 21), (17, 25), (181, 185), (9, 13)])
def test_line_bytes_are_found_in_any_trace_order(path, lines, order):
    xy = (73, 77) if lines[0] == 181 else (181, 185)

    def counters(trace):
        return {byte: trace + 1 for byte in (1, 5) if byte not in lines}

    write_cube(path, VALUES, order=ORDERS[order], line_bytes=lines, xy_bytes=xy, header=counters)
    volume = opened(path)
    assert (volume.source.inline_byte, volume.source.crossline_byte) == lines
    assert (volume.source.x_byte, volume.source.y_byte) == xy
    present = np.isin(CELLS, ORDERS[order])[..., None]
    np.testing.assert_array_equal(whole(volume), np.where(present, VALUES, np.nan))
    assert np.allclose(volume.grid.to_map(104, 23), map_position(104, 23), rtol=0, atol=0.01)


def test_a_running_cdp_number_is_not_taken_for_the_crossline(path):
    write_cube(path, VALUES, line_bytes=(9, 13), header=lambda trace: {21: 500 + trace})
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
    write_cube(path, VALUES * 10 ** random.uniform(-30, 28, SHAPE), sample_format=1)
    np.testing.assert_array_equal(whole(opened(path)), read_traces(path).reshape(SHAPE))


def test_ieee_labelled_ibm(path):
    patch(write_cube(path, VALUES), 3225, b"\0\1")
    volume = opened(path)
    np.testing.assert_array_equal(whole(volume), VALUES)
    assert "read as IEEE" in volume.warnings[0]


@pytest.mark.parametrize(
    "header",
    [lambda n: {}, lambda n: {21: n + 7}, lambda n: {9: 50 + n // 3, 21: n + 7}],
    ids=["bare", "cdp", "shotpoint and cdp"],
)
def test_a_2d_line_is_one_line(path, header):
    volume = opened(write_cube(path, VALUES.reshape(1, 42, -1), line_bytes=(), header=header))
    assert volume.grid.shape == (1, 42)
    np.testing.assert_array_equal(whole(volume).reshape(SHAPE), VALUES)
    assert volume.grid.to_lines(*map_position(100, 30))[1] == volume.grid.crosslines.values[10]


@pytest.mark.parametrize(
    "header",
    [
        lambda n: {189: 1 + n // 21, 193: 1 + n // 3 % 7, 37: 100 * (n % 3)},
        lambda n: {5: n + 1, 21: 1 + n // 6, 37: 100 * (n % 6)},
        lambda n: {9: 1 + n // 7, 21: 2 * (n // 7) + n % 7 + 1, 37: 50 * (n % 7), 73: 9 + n // 7},
        lambda n: {9: 1 + n // 7, 13: 1 + n % 7},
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
    [({109: -200}, -200), ({109: 10005, 215: -10}, 1000.5), ({109: 0, 105: 800}, 800)],
)
def test_start_time(path, fields, start):
    assert opened(write_cube(path, VALUES, header=lambda n: fields)).grid.z.start == start


@pytest.mark.parametrize(("dead_delay", "live_delay"), [(0, 1200), (999, 0)])
def test_the_start_comes_from_live_traces(path, dead_delay, live_delay):
    values = np.zeros((40, 40, 4))
    values[1, 20:23] = 5  # Between the runs of traces that are probed.
    write_cube(path, values, header=lambda n: {109: live_delay if 60 <= n < 63 else dead_delay})
    assert opened(path).grid.z.start == live_delay


def test_varying_starts_and_disagreeing_intervals_are_refused(path):
    with pytest.raises(LithocubeError, match="start at different times"):
        opened(write_cube(path, VALUES, header=lambda n: {109: 1000 + 4 * (n == 30)}))
    with pytest.raises(LithocubeError, match="intervals disagree"):
        opened(write_cube(path, VALUES, binary={3217: 2000}))
    assert opened(path, z_step=2).grid.z.step == 2


def test_depth_in_feet_becomes_metres(tmp_path):
    path = write_cube(tmp_path / "IpDepth.sgy", VALUES, interval=10000, binary={3255: 2})
    grid = opened(path).grid
    assert (grid.domain, grid.z.start, grid.z.step) == pytest.approx(("depth", 304.8, 3.048))
    assert grid.cell_area() == pytest.approx(25 * 12.5 * 0.3048**2)


def test_a_depth_interval_in_whole_metres(tmp_path):
    volume = opened(write_cube(tmp_path / "ip_depth.sgy", VALUES, interval=5))
    assert volume.grid.z.step == 5 and "whole units" in volume.warnings[0]


@pytest.mark.parametrize("sample_format", [1, 5])
def test_dead_traces_and_the_declared_null_are_no_data(path, sample_format):
    values = VALUES.copy()
    values[0, 1], values[2, :, :9] = 0, -999.99
    write_cube(path, values, sample_format=sample_format, header=lambda n: {29: 1 + (n == 3)})
    missing = values < 0
    missing[0, [1, 3]] = True
    np.testing.assert_array_equal(np.isnan(whole(opened(path, null=-999.99))), missing)


def test_an_undeclared_null_is_pointed_out(path):
    values = np.where(VALUES > 40, -999.25, VALUES)
    assert "-999.25" in opened(write_cube(path, values)).warnings[0]


def test_free_bytes_of_revision_0_are_not_extended_headers(path):
    patch(write_cube(path, VALUES), 3505, struct.pack(">h", 1))
    np.testing.assert_array_equal(whole(opened(path)), VALUES)


def test_a_file_exported_anew_is_not_silently_read_with_old_choices(path):
    saved = opened(write_cube(path, VALUES, sample_format=1)).source
    write_cube(path, VALUES, start=1200)
    warnings = " ".join(open_volume_file(saved).warnings)
    assert "sample_format 5" in warnings and "z_start 1200" in warnings


def test_the_index_is_cached_until_the_file_changes(path, monkeypatch, tmp_path):
    monkeypatch.setenv("LITHOCUBE_HOME", str(tmp_path))
    monkeypatch.setattr(segy_index, "_CACHED_FROM_BYTES", 0)
    scans, scan = [], segy_index.scan_headers
    monkeypatch.setattr(segy_index, "scan_headers", lambda *given: scans.append(1) or scan(*given))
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
    assert propose_attribute(opened(write_cube(tmp_path / f"{name}.sgy", VALUES))) == attribute
