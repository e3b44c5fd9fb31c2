"""ZGY cubes, written by OpenZGY, against what was written and what OpenZGY reads back."""

import pickle
import warnings

import numpy as np
import pytest
import segyio

import lithocube
from cubes import SHAPE, lmr_field, map_position, rocks, write_project, write_zgy
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import SILENT
from lithocube.engine.sampler import Sampler
from lithocube.formats.kinds import detect_kind
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import VolumeFile, open_volume_file
from lithocube.formats.zgy import bricks, cube
from lithocube.workflows.inspection.volume import volume_facts
from lithocube.workflows.loading.inputs import load_inputs

VALUES = rocks()["mu_rho"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "cube.zgy"


def opened(path, **choices):
    return open_volume_file(VolumeFile(str(path), **choices))


def whole(volume):
    with TraceReader(volume.encoding) as reader:
        return reader.read(volume.index.trace_of_cell[:-1]).reshape(*volume.grid.shape, -1)


def as_openzgy_reads(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from openzgy.api import ZgyReader

    with ZgyReader(str(path)) as reader:
        values = np.empty(reader.size, np.float32)
        reader.read((0, 0, 0), values)
    return values


@pytest.mark.parametrize("stored_as", ["float", "int16", "int8"])
def test_samples_equal_openzgy(path, stored_as):
    values = VALUES.copy()
    values[:4, :4, 16:32] = 7  # A brick of one value is not stored.
    write_zgy(path, values, stored_as=stored_as, datarange=(1, 24))
    assert detect_kind(path.rename(path.with_suffix(".dat"))) == "volume"
    path = path.with_suffix(".dat")
    np.testing.assert_allclose(whole(opened(path)), as_openzgy_reads(path), rtol=2e-7)


def test_the_public_cube(data):
    path = data / "formats/zgy/small-16bit.zgy"
    volume = opened(path)
    np.testing.assert_array_equal(whole(volume), as_openzgy_reads(path))
    with segyio.open(str(data / "formats/segyio/small.sgy")) as twin:
        np.testing.assert_allclose(whole(volume), segyio.tools.cube(twin), atol=1e-4)
        assert volume.grid.z.values.tolist() == twin.samples.tolist()
        assert volume.grid.crosslines.values.tolist() == twin.xlines.tolist()


def test_what_was_never_written_is_no_data_and_not_the_least_value(path):
    part = VALUES[:4, :4].copy()
    part[1, 2] = 0
    write_zgy(path, part, size=SHAPE, stored_as="int16", datarange=(0.5, 24))
    expected = np.ones(SHAPE, bool)
    expected[:4, :4] = part == 0
    np.testing.assert_array_equal(np.isnan(whole(opened(path))), expected)


def test_descending_lines(path):
    volume = opened(write_zgy(path, VALUES, annotstart=(110, 26), annotinc=(-2, -1)))
    np.testing.assert_array_equal(whole(volume), VALUES[::-1, ::-1])
    assert volume.grid.to_map(104, 23) == pytest.approx(map_position(104, 23), abs=0.01)


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        (
            {"zstart": 1.8, "zinc": 0.004, "zunitname": "s", "zunitfactor": 1},
            ("time", 1800, 4, "m"),
        ),
        (
            {"zunitdim": "length", "zunitname": "ft", "zunitfactor": 0.3048},
            ("depth", 304.8, 1.2192, "m"),
        ),
        ({"zunitdim": "length", "zunitname": "m", "hunitname": "ft"}, ("depth", 1000, 4, "ft")),
        (
            {"zunitdim": "unknown", "zunitname": "", "hunitdim": "unknown", "hunitname": ""},
            ("time", 1000, 4, None),
        ),
    ],
)
def test_units(path, header, expected):
    facts = volume_facts(write_zgy(path, VALUES, **header), SILENT)
    found = tuple(facts[key] for key in ("domain", "z_start", "z_step", "xy_unit"))
    assert found == pytest.approx(expected)


@pytest.mark.parametrize("sample_format", ["int8", "float32"])  # The fused loop, and the general.
def test_the_export_has_the_traces_that_segy_inputs_give(tmp_path, sample_format):
    project, values, _ = lmr_field(tmp_path, sample_format=sample_format)
    lithocube.classify_volume(project, tmp_path / "from_segy.sgy")
    write_zgy(tmp_path / "lr.zgy", values["lambda_rho"])
    volumes = [{"path": "lr.zgy", "attribute": "lambda_rho"}, "mu_rho"]
    project = write_project(tmp_path, volumes, sample_format=sample_format)
    lithocube.classify_volume(project, tmp_path / "from_zgy.sgy")
    with (
        segyio.open(str(tmp_path / "from_segy.sgy")) as expected,
        segyio.open(str(tmp_path / "from_zgy.sgy")) as found,
    ):
        np.testing.assert_array_equal(found.trace.raw[:], expected.trace.raw[:])
        np.testing.assert_array_equal(found.samples, expected.samples)
        for byte in (189, 193, 181, 185, 71):
            np.testing.assert_array_equal(found.attributes(byte)[:], expected.attributes(byte)[:])


def test_scattered_picks_as_along_a_well_or_on_a_slice(tmp_path, path):
    write_zgy(path, VALUES)
    project = write_project(tmp_path, [{"path": path.name, "attribute": "mu_rho"}])
    sampler = Sampler(load_inputs(lithocube.load_project(project)).seismic, ["mu_rho"])
    cells = np.array([41, 3, 4, 17, 17, 0])
    levels = np.array([39, 0, 16, 15, 32, 7])
    picked = sampler.pick(cells, levels).values["mu_rho"]
    np.testing.assert_array_equal(picked, VALUES.reshape(42, -1)[cells, levels])


def test_a_worker_needs_only_the_encoding_and_reads_each_byte_once(path, monkeypatch):
    sent = pickle.dumps(opened(write_zgy(path, VALUES)).encoding)
    assert len(sent) < 2000
    cube._parse.cache_clear()
    cube.brick_table.cache_clear()
    sizes = []
    read = bricks._read
    monkeypatch.setattr(bricks, "_read", lambda *where: sizes.append(where[2]) or read(*where))
    with TraceReader(pickle.loads(sent)) as reader:
        np.testing.assert_array_equal(reader.read(np.arange(42)), VALUES.reshape(42, -1))
    assert sum(sizes) == 42 * 48 * 4  # Three bricks of 16 samples a trace.


def test_the_bricks_of_version_1_are_unscrambled_as_openzgy_does():
    from openzgy.impl.bulk import ZgyInternalBulk

    stored = np.arange(64**3, dtype=np.float32)
    expected = ZgyInternalBulk(None, None)._unscramble(stored.reshape(64, 64, 64))
    np.testing.assert_array_equal(bricks._unscrambled(stored, (64, 64, 64)), expected)


def test_compressed_bricks(path):
    from openzgy.api import ZgyCompressFactory

    smooth = np.cumsum(rocks((20, 20, 40))["mu_rho"], axis=2)
    write_zgy(path, smooth, bricksize=(16, 16, 16), compressor=ZgyCompressFactory("ZFP", snr=40))
    volume = opened(path)
    assert (cube.brick_table(volume.layout.cube) >> 56 == cube.COMPRESSED).any()
    np.testing.assert_array_equal(whole(volume), as_openzgy_reads(path))


@pytest.mark.parametrize("kept", [0.001, 0.1, 0.5])
def test_a_cube_that_is_cut_short_is_refused(path, kept):
    content = write_zgy(path, VALUES).read_bytes()
    path.write_bytes(content[: int(kept * len(content))])
    with pytest.raises(LithocubeError, match=r"cube\.zgy.*cut short"):
        opened(path)
