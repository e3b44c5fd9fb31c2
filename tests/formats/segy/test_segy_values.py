"""Scaled integers, padding, and files that are untidy but have only one reading."""

import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from segyio import BinField, TraceField

import lithocube
from cubes import (
    SHAPE,
    cards,
    header_values,
    lmr_field,
    map_position,
    patch,
    patch_traces,
    read_traces,
    rocks,
    shapely_codes,
    write_cube,
    write_project,
)
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import SILENT
from lithocube.base.values import replace
from lithocube.engine.sampler import Sampler
from lithocube.formats.segy.constants import check_constants, stated_constants
from lithocube.formats.segy.layout import DEAD, IBM, IEEE
from lithocube.formats.segy.source import NO_NULL
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import VolumeFile, open_volume_file
from lithocube.formats.source import fingerprint
from lithocube.workflows.inspection.volume import volume_facts
from lithocube.workflows.loading.inputs import load_inputs

VALUES = rocks()["mu_rho"]
TRACES = VALUES.reshape(42, -1)
WEIGHT = TraceField.TraceWeightingFactor
INT16 = 3


@pytest.fixture
def path(tmp_path):
    return tmp_path / "cube.sgy"


def opened(path, **choices):
    return open_volume_file(VolumeFile(str(path), **choices))


def whole(volume):
    with TraceReader(volume.encoding) as reader:
        return reader.read(volume.index.trace_of_cell[:-1])


def derived(folder, name, *entries):
    project = lithocube.load_project(write_project(folder, list(entries)))
    return Sampler(load_inputs(project).seismic, [name]).read(np.arange(42)).values[name]


@pytest.mark.parametrize("sample_format", [INT16, IEEE])
def test_byte_169_scales_integers_and_not_floats(path, sample_format):
    counts = np.rint(VALUES * 100)
    write_cube(path, counts, sample_format=sample_format, header=lambda n: {WEIGHT: n % 5})
    weights = 2.0 ** -(np.arange(42) % 5) if sample_format == INT16 else np.ones(42)
    np.testing.assert_array_equal(whole(opened(path)), counts.reshape(42, -1) * weights[:, None])
    np.testing.assert_array_equal(whole(opened(path, weighted=False)), counts.reshape(42, -1))


@pytest.mark.parametrize(
    ("sample_format", "lowest", "highest"), [(8, -127, 127), (3, -32767, 32767)]
)
def test_counts_are_scaled_before_they_are_judged(tmp_path, path, sample_format, lowest, highest):
    counts = np.linspace(lowest, highest, VALUES.size).round().reshape(SHAPE)
    counts[0, 0, 1] = 0
    write_cube(path, counts, sample_format=sample_format)
    entry = {"path": path.name, "attribute": "ip"}
    scaled = entry | {"gain": 3 / highest, "offset": 7.5}
    expected = counts * 3 / highest + 7.5
    np.testing.assert_allclose(derived(tmp_path, "ip", scaled), expected.ravel())

    write_cube(tmp_path / "is.sgy", np.full(SHAPE, 3.0), start=1002)  # So that it is interpolated.
    ratio = derived(tmp_path, "vp_vs", "is", scaled).reshape(SHAPE)
    np.testing.assert_allclose(ratio[..., :-1], (expected[..., :-1] + expected[..., 1:]) / 6)

    for wrong in ({}, {"unit": "m/s*g/cm3"}, {"gain": 25, "offset": 7500}):
        with pytest.raises(LithocubeError, match="gain"):
            derived(tmp_path, "ip", entry | wrong)


@pytest.mark.parametrize("sample_format", [INT16, IEEE])
@pytest.mark.parametrize("output_format", ["int8", "float32"])  # The fused loop, and the general.
def test_an_offset_does_not_turn_padding_into_rock(tmp_path, sample_format, output_format):
    _, values, _ = lmr_field(tmp_path)
    shear = np.rint(values["is"] * 1000)
    shear[..., :5] = 0
    values["lambda_rho"][..., -3:] = -999.25
    write_cube(tmp_path / "is.sgy", shear, sample_format=sample_format)
    write_cube(tmp_path / "lambda_rho.sgy", values["lambda_rho"], sample_format=IEEE)
    tied = {"path": "is.sgy", "attribute": "is", "unit": "m/s*g/cm3", "offset": 0.25}
    project = write_project(tmp_path, ["lambda_rho", tied], sample_format=output_format)
    lithocube.classify_volume(project, tmp_path / "out.sgy")
    expected = shapely_codes(values["lambda_rho"], (shear.astype(float) / 1000 + 0.25) ** 2)
    expected[..., :5] = expected[..., -3:] = -1
    np.testing.assert_array_equal(read_traces(tmp_path / "out.sgy"), expected.reshape(42, -1))


@pytest.mark.parametrize("sample_format", [IBM, IEEE])
@pytest.mark.parametrize("paddings", [[9999999], [-999.25], [1e20], [-12345], [99999, -9999]])
def test_padding_far_from_the_data_is_no_data(path, paddings, sample_format):
    values = VALUES.copy()
    for level, padding in enumerate(paddings):
        values[..., level] = padding
    facts = volume_facts(write_cube(path, values, sample_format=sample_format), SILENT)
    assert facts["live_samples"] == 42 * (40 - len(paddings))
    assert 1 <= facts["value_min"] < facts["value_max"] <= 24
    assert len(facts["warnings"]) == len(paddings)
    assert not np.isnan(whole(opened(path, null=NO_NULL))).any()


@pytest.mark.parametrize(
    "values",
    [
        np.where(VALUES > 20, 99, VALUES.round() % 4),
        np.clip(VALUES * 600, 0, 9999),
        np.clip((VALUES - 12) * 100, -999, 999).round(),
        np.where(VALUES < 5, 1480, 2000 + VALUES * 100),
    ],
    ids=["codes", "clipped", "clipped amplitudes", "water"],
)
def test_frequent_values_that_are_data(path, values):
    assert opened(write_cube(path, values)).source.null is None


def as_revision_2(path, **fields):
    patch(path, BinField.SEGYRevision, b"\2\0")
    for byte, content in fields.items():
        patch(path, int(byte[1:]), content)


def test_the_layout_of_revision_2(path):
    content = write_cube(path, VALUES).read_bytes()
    path.write_bytes(content[:3600] + b"\7" * 496 + content[3600:] + b"trailer " * 800)
    count = struct.pack(">Q", 42)
    start = struct.pack(">Q", 4096)
    for trailers in (2, -1):
        ends = struct.pack(">i", trailers)
        as_revision_2(path, b3273=struct.pack(">d", 312.5), b3513=count, b3521=start, b3529=ends)
        volume = opened(path)
        np.testing.assert_array_equal(whole(volume), TRACES)
        assert volume.grid.z.step == 0.3125


@pytest.mark.parametrize("stated", [1501, 140, 10])  # The last two divide the file's size.
def test_a_wrong_sample_count_gives_way_to_the_traces(path, stated):
    patch(write_cube(path, VALUES), BinField.Samples, struct.pack(">H", stated))
    np.testing.assert_array_equal(whole(opened(path)), TRACES)


@pytest.mark.parametrize("tail", [bytes(80), bytes(2000), b"\x40" * 399, b"\x1a"])
def test_blanks_after_the_last_trace(path, tail):
    write_cube(path, VALUES, header=lambda n: {TraceField.TRACE_SEQUENCE_LINE: 2**25 + n})
    path.write_bytes(path.read_bytes() + tail)
    np.testing.assert_array_equal(whole(opened(path)), TRACES)


@hypothesis_settings(max_examples=12)
@given(
    extras=st.lists(st.tuples(st.integers(0, 42), st.integers(-1, 41), st.booleans()), max_size=6),
    lines=st.sampled_from([(189, 193), (9, 21)]),
)
def test_repeats_and_unnumbered_padding_change_nothing(tmp_path_factory, extras, lines):
    folder = tmp_path_factory.mktemp("surplus")
    project, values, codes = lmr_field(folder)
    content = write_cube(
        folder / "lambda_rho.sgy", values["lambda_rho"], line_bytes=lines
    ).read_bytes()
    clean = [content[start : start + 400] for start in range(3600, len(content), 400)]
    traces = list(clean)
    for place, copied, is_dead in extras:
        extra = bytearray(clean[copied] if copied >= 0 else bytes(400))
        if is_dead:
            extra[28:30] = struct.pack(">h", DEAD)
        traces.insert(place, bytes(extra))
    (folder / "lambda_rho.sgy").write_bytes(content[:3600] + b"".join(traces))

    lithocube.classify_volume(project, folder / "out.sgy")
    inlines, crosslines = (header_values(folder / "out.sgy", byte) for byte in (189, 193))
    assert inlines.size == 42
    expected = codes[(inlines - 100) // 2, crosslines - 20]
    np.testing.assert_array_equal(read_traces(folder / "out.sgy"), expected)


def test_a_repeat_with_other_values_is_refused(path):
    write_cube(path, VALUES, order=[*range(42), 7])
    patch(path, 3600 + 42 * 400 + 241, struct.pack(">f", 5))
    with pytest.raises(LithocubeError, match="traces 8 and 43"):
        opened(path)


def test_a_grid_numbered_from_zero_keeps_its_dead_corner(path):
    values = VALUES.copy()
    values[0, 0] = 0
    volume = opened(write_cube(path, values, inlines=np.arange(6), crosslines=np.arange(7)))
    assert (volume.layout.traces, volume.warnings) == (42, ())


def test_huge_offsets_on_a_line_do_not_overflow(path):
    extremes = {0: 2**31 - 1, 1: -(2**31)}
    write_cube(
        path, VALUES, line_bytes=(), header=lambda n: {TraceField.offset: extremes.get(n, 0)}
    )
    with pytest.raises(LithocubeError, match="pre-stack"):
        opened(path)


@pytest.mark.parametrize(
    ("code", "scalar", "stored"),
    [
        (2, -100, lambda degrees: degrees * 360_000),
        (3, -10_000, lambda degrees: degrees * 10_000),
        (1, -10_000, lambda degrees: degrees * 10_000),
        (4, -100, lambda degrees: degrees // 1 * 1e6 + 300_000 + (degrees % 1 - 0.5) * 360_000),
    ],
)
def test_longitude_and_latitude(path, code, scalar, stored):
    def header(trace):
        x = round(stored(2.5 + trace % 7 * 0.0005))
        y = round(stored(58.5 + trace // 7 * 0.0002))
        return {181: -x, 185: y, 71: scalar, 89: code}

    facts = volume_facts(write_cube(path, VALUES, header=header), SILENT)
    assert facts["xy_unit"] == "degrees"
    assert facts["x"] + facts["y"] == pytest.approx([-2.503, -2.5, 58.5, 58.501], abs=1e-5)
    assert opened(path).grid.cell_area() is None


@pytest.mark.parametrize("code", [2, 3, 4])
def test_byte_89_is_not_believed_over_map_coordinates(path, code):
    assert opened(write_cube(path, VALUES, header=lambda n: {89: code})).source.xy_unit == "m"


def test_float_coordinates_are_exported_as_integers(tmp_path):
    project, _, _ = lmr_field(tmp_path)
    x, y = map_position(100 + np.arange(42) // 7 * 2, 20 + np.arange(42) % 7)
    patch_traces(tmp_path / "lambda_rho.sgy", 181, lambda n: struct.pack(">ff", x[n], y[n]))
    patch_traces(tmp_path / "lambda_rho.sgy", 71, lambda n: b"\0\1")
    lithocube.classify_volume(project, tmp_path / "out.sgy")
    written = [header_values(tmp_path / "out.sgy", byte) for byte in (181, 185, 71)]
    np.testing.assert_array_equal([written[0] / -written[2], written[1] / -written[2]], [x, y])


def test_length_unit_stands_for_both_units_unless_there_is_an_xy_unit(path):
    write_cube(path, VALUES)
    both = opened(path, domain="depth", length_unit="ft")
    apart = opened(path, domain="depth", length_unit="ft", xy_unit="m")
    assert both.grid.cell_area() == pytest.approx(25 * 12.5 * 0.3048**2)
    assert (apart.grid.cell_area(), apart.grid.z.step) == pytest.approx((25 * 12.5, 4 * 0.3048))
    assert open_volume_file(both.source).source == both.source


@pytest.mark.parametrize(("xy_unit", "length_unit"), [("m", "ft"), ("ft", "m"), ("ft", "ft")])
def test_an_export_is_read_back_in_its_inputs_units(tmp_path, xy_unit, length_unit):
    lmr_field(tmp_path)
    units = {"domain": "depth", "xy_unit": xy_unit, "length_unit": length_unit}
    entries = [{"path": f"{n}.sgy", "attribute": n} | units for n in ("lambda_rho", "mu_rho")]
    lithocube.classify_volume(write_project(tmp_path, entries), tmp_path / "out.sgy")
    written = opened(tmp_path / "out.sgy")
    assert {key: getattr(written.source, key) for key in units} == units
    assert (written.source.z_start, written.source.z_step, written.warnings) == (1000, 4, ())


def as_first_released(path, **saved):
    usual = {"domain": "time", "length_unit": "m", "z_start": 1000.0, "z_step": 4.0}
    return VolumeFile(str(path), fingerprint(path), **(usual | saved))


def test_an_old_project_keeps_its_users_choices_and_loses_its_misreadings(path):
    write_cube(path, VALUES, text=cards("XY UNITS: METRES", "SAMPLE INTERVAL 4 FT"))
    corrected = open_volume_file(as_first_released(path))
    assert (corrected.source.domain, corrected.source.length_unit) == ("depth", "ft")
    assert "earlier Lithocube" in corrected.warnings[0]
    chosen_now = replace(corrected.source, domain="time")
    assert open_volume_file(chosen_now).grid.domain == "time"

    write_cube(path, VALUES)
    chosen = as_first_released(path, domain="depth", length_unit="ft", z_start=900.0)
    kept = open_volume_file(chosen)
    assert (kept.source.xy_unit, kept.source.z_start, kept.warnings) == ("ft", 900, ())


def test_an_old_project_on_bare_counts_keeps_them_unless_they_are_no_rock(tmp_path, path):
    counts = np.rint((1.5 + VALUES / 24) * 8192)
    write_cube(path, counts, sample_format=INT16, header=lambda n: {WEIGHT: 13})
    entry = {"path": path.name, "attribute": "vp_vs", "fingerprint": fingerprint(path)}
    made_up_for = derived(tmp_path, "vp_vs", entry | {"gain": 2**-13})
    np.testing.assert_array_equal(made_up_for, counts.ravel() / 8192)
    with pytest.raises(LithocubeError, match="weighted"):
        derived(tmp_path, "vp_vs", entry)


def own_cube(path, *lines):
    return opened(write_cube(path, VALUES, text=cards("Written by Lithocube 1.0.0", *lines)))


def test_the_constants_of_our_own_cubes(tmp_path, path):
    volume = own_cube(path, "a: b", "Constants: c = 2.3, k = 1.41421356237, low cut = 8 Hz")
    assert stated_constants(volume) == (2.3, 1.41421356237, 8)
    entry = {"path": path.name, "unit": "GPa*g/cm3", "attribute": "lambda_rho"}
    with pytest.raises(LithocubeError, match=r"made with c = 2\.3"):
        derived(tmp_path, "lambda_rho", entry | {"lambda_rho_c": 2})
    with pytest.raises(LithocubeError, match=r"made with c = 2\.3"):
        derived(tmp_path, "lambda_mu", {"path": path.name, "attribute": "lambda_mu"})

    impedance = replace(volume.source, attribute="poisson_impedance")
    relative = replace(volume.source, attribute="relative_ip")
    assert check_constants(volume, impedance, 2**0.5, 5) == []
    assert "8 Hz" in check_constants(volume, relative, 1.5, 5)[0]
    with pytest.raises(LithocubeError, match=r"k = 1\.5"):
        check_constants(volume, impedance, 1.5, 8)
    assert stated_constants(own_cube(path, "lambda_rho: lambda-rho, c = 2.3")).c == 2.3
