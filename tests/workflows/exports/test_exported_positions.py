"""An exported cube lies where its input does, in every unit, and a line keeps its numbers."""

import numpy as np
import pytest
import segyio
from segyio import BinField, TraceField

from cubes import header_values, map_position, rocks, write_cube, write_project
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile, open_volume_file
from lithocube.project.files import load_project
from lithocube.workflows.exports.cubes import export_attribute, export_classes

NAMES = ("lambda_rho", "mu_rho")
LINE = (1, 12, 40)


def numbered(trace):
    return {17: 902 + trace // 2, 21: 7006 + trace, 197: 9020 + 5 * trace, 201: -10}


def field(folder, shape=(6, 7, 40), entry=None, settings=None, **options):
    for name in NAMES:
        write_cube(folder / f"{name}.sgy", rocks(shape)[name], **options)
    volumes = [{"path": f"{name}.sgy", "attribute": name, **(entry or {})} for name in NAMES]
    return load_project(write_project(folder, volumes, settings=settings or {}))


@pytest.fixture(params=["int8", "float32", "attribute"])
def export(request, tmp_path):
    """Each takes its own way through the engine."""

    def run(project):
        path = tmp_path / "out.sgy"
        if request.param == "attribute":
            export_attribute(project, "vp_vs", path)
        else:
            export_classes(replace(project, sample_format=request.param), path)
        return path

    return run


def read_back(project, path):
    """The export, opened with no settings, once it is known to lie where its input does."""
    given = open_volume_file(project.volumes[0])
    written = open_volume_file(VolumeFile(str(path)))
    assert written.grid.domain == given.grid.domain
    assert written.source.xy_unit == given.source.xy_unit
    np.testing.assert_allclose(written.grid.z.values, given.grid.z.values)
    assert written.grid.inlines == given.grid.inlines
    assert written.grid.crosslines == given.grid.crosslines
    assert written.grid.cell_area() == pytest.approx(given.grid.cell_area())
    assert set(written.warnings) <= set(given.warnings)
    return written


def text_of(path):
    with segyio.open(path, ignore_geometry=True) as cube:
        return cube.text[0].decode()


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize("line_bytes", [(), (189, 193)])
def test_a_line_keeps_cdp_and_shotpoint(tmp_path, export, endian, line_bytes):
    project = field(tmp_path, LINE, header=numbered, endian=endian, line_bytes=line_bytes)
    path = export(project)
    for byte in numbered(0):
        assert header_values(path, byte).tolist() == [numbered(n)[byte] for n in range(12)]
    read_back(project, path)


def test_a_3d_cube_has_none_even_if_one_line_of_it_is_exported(tmp_path, export):
    project = field(tmp_path, header=numbered)
    path = export(replace(project, limits=replace(project.limits, inlines=(102, 102))))
    assert not any(header_values(path, byte).any() for byte in numbered(0))


@pytest.mark.parametrize("depth_unit", ["m", "ft"])
@pytest.mark.parametrize("map_unit", ["m", "ft"])
@pytest.mark.parametrize("datum", [0, 512.5])
def test_depth_and_map_keep_their_own_units(tmp_path, export, depth_unit, map_unit, datum):
    entry = {"domain": "depth", "length_unit": depth_unit, "xy_unit": map_unit}
    project = field(tmp_path, entry=entry, settings={"seismic_datum": datum})
    path = export(project)
    assert read_back(project, path).source.length_unit == depth_unit
    assert ("Seismic datum: 512.5 m above sea level." in text_of(path)) == bool(datum)
    assert ("Coordinate units" in text_of(path)) == (depth_unit != map_unit)
    with segyio.open(path) as cube:
        assert cube.bin[BinField.MeasurementSystem] == (2 if map_unit == "ft" else 1)
        assert cube.samples[0] == 1000


def test_a_time_cube_keeps_its_map_unit_and_states_its_datum(tmp_path, export):
    entry = {"length_unit": "m", "xy_unit": "ft"}
    project = field(tmp_path, entry=entry, settings={"seismic_datum": -30})
    path = export(project)
    read_back(project, path)
    assert "Seismic datum: 30 m below sea level." in text_of(path)


def test_angles_stay_angles(tmp_path, export):
    def in_seconds(trace):
        row, column = divmod(trace, 7)
        return {181: 720_000 + 80 * column, 185: 21_000_000 + 40 * row, 89: 2}

    project = field(tmp_path, header=in_seconds)
    path = export(project)
    assert read_back(project, path).source.xy_unit == "arcsec"
    assert set(header_values(path, TraceField.CoordinateUnits)) == {2}


@pytest.mark.parametrize("endian", ["big", "little"])
def test_floats_and_short_line_numbers_become_the_standards_integers(tmp_path, export, endian):
    def odd(trace):
        row, column = divmod(trace, 7)
        x, y = np.float32(map_position(100 + 2 * row, 20 + column)).view(np.int32).tolist()
        return {181: x, 185: y, 71: 1, 31: 100 + 2 * row, 33: 20 + column}

    entry = {
        "inline_byte": 31,
        "inline_format": "int16",
        "crossline_byte": 33,
        "crossline_format": "int16",
        "xy_format": "ieee",
    }
    project = field(tmp_path, entry=entry, header=odd, line_bytes=(), endian=endian)
    path = export(project)
    read_back(project, path)
    x, y = map_position(header_values(path, 189), header_values(path, 193))
    divisor = -header_values(path, 71)
    np.testing.assert_allclose(header_values(path, 181) / divisor, x, atol=0.01)
    np.testing.assert_allclose(header_values(path, 185) / divisor, y, atol=0.01)
