import csv
import shutil
import struct

import numpy as np
import pytest
import segyio

import lithocube
from cubes import (
    CROSSLINES,
    INLINES,
    LMR,
    SHAPE,
    header_values,
    lmr_field,
    map_position,
    read_traces,
    rocks,
    shapely_codes,
    write_cube,
    write_project,
)
from lithocube.engine import blocks
from lithocube.engine import sampler as volumes
from lithocube.workflows.exports.cubes import export_attribute, export_classes

TO_LMR = {
    ("lambda_rho", "mu_rho"): lambda lr, mr: (lr, mr),
    ("ip", "is"): lambda ip, shear: (ip**2 - 2 * shear**2, shear**2),
    ("ip", "vp_vs"): lambda ip, ratio: (ip**2 - 2 * (ip / ratio) ** 2, (ip / ratio) ** 2),
    ("vp", "vs", "rho"): lambda vp, vs, rho: (
        (vp * rho / 1000) ** 2 - 2 * (vs * rho / 1000) ** 2,
        (vs * rho / 1000) ** 2,
    ),
}


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    """So that a small cube spans several blocks, of several pieces each."""
    monkeypatch.setattr(volumes, "BLOCK_SAMPLES", 11 * SHAPE[2])
    monkeypatch.setattr(blocks, "PIECE_SAMPLES", 4 * SHAPE[2])


@pytest.fixture
def output(tmp_path):
    return tmp_path / "out.sgy"


@pytest.mark.parametrize("sample_format", [1, 5, 6])
@pytest.mark.parametrize("names", TO_LMR, ids="+".join)
def test_every_input_set_equals_shapely(tmp_path, output, names, sample_format):
    values = rocks()
    paths = [
        write_cube(tmp_path / f"{n}.sgy", values[n], sample_format=sample_format) for n in names
    ]
    entries = [{"path": "vp.sgy", "attribute": n, "unit": "m/s"} if n == "vp" else n for n in names]
    result = lithocube.classify_volume(write_project(tmp_path, entries), output)
    expected = shapely_codes(*TO_LMR[names](*(read_traces(p).astype(float) for p in paths)))
    np.testing.assert_array_equal(read_traces(output), expected)
    assert result.counts == dict(zip(*np.unique(expected, return_counts=True), strict=True))
    assert set(result.counts) == {0, 1, 2}


@pytest.mark.parametrize("sample_format", [2, 3, 5, 8])
def test_integer_values_on_edges(tmp_path, output, sample_format):
    x, y = np.mgrid[-3:47, 1:41].reshape(2, 5, 10, 40)
    write_cube(tmp_path / "lambda_rho.sgy", x + (np.arange(40) == 0), sample_format=sample_format)
    write_cube(tmp_path / "mu_rho.sgy", y, sample_format=sample_format)
    lithocube.classify_volume(write_project(tmp_path, ["lambda_rho", "mu_rho"]), output)
    expected = shapely_codes(x + (np.arange(40) == 0), y)
    np.testing.assert_array_equal(segyio.tools.cube(str(output)), expected)


def test_no_data(tmp_path, output):
    values = rocks()
    x = values["lambda_rho"]
    y = values["mu_rho"]
    x[0, 0, :7] = np.nan, np.inf, -np.inf, 1e30, -2e30, -999.25, -4
    y[0, 1, :3] = 0, -1, np.nan
    x[3, 3] = 0
    write_cube(tmp_path / "x.sgy", x)
    write_cube(tmp_path / "mu_rho.sgy", y, header=lambda trace: {29: 2 if trace == 8 else 1})
    entry = {"path": "x.sgy", "attribute": "lambda_rho", "null": -999.25}
    lithocube.classify_volume(write_project(tmp_path, [entry, "mu_rho"]), output)
    expected = shapely_codes(x, y)
    expected[0, 0, :6] = expected[0, 1, :3] = expected[3, 3] = expected[1, 1] = -1
    assert expected[0, 0, 6] == 0
    np.testing.assert_array_equal(segyio.tools.cube(str(output)), expected)


@pytest.mark.parametrize(("name", "code"), [("int8", 8), ("float32", 5)])
def test_headers_are_standard_whatever_the_input_used(tmp_path, output, name, code):
    values = rocks()
    odd = {"endian": "little", "line_bytes": (9, 21), "xy_bytes": (73, 77), "interval": 2000}
    for attribute in ("lambda_rho", "mu_rho"):
        write_cube(tmp_path / f"{attribute}.sgy", values[attribute], start=1500, **odd)
    project = write_project(tmp_path, ["lambda_rho", "mu_rho"])
    lithocube.classify_volume(project, output, sample_format=name)
    head = output.read_bytes()[:3600]
    binary = {3217: 2000, 3221: 40, 3225: code, 3255: 1, 3501: 0x0100, 3503: 1, 3505: 0}
    assert {byte: struct.unpack_from(">H", head, byte - 1)[0] for byte in binary} == binary
    text = head[:3200].decode("cp037")
    assert all(words in text for words in ("1 = Gas sand", "2 = Shale", "inline 189", "-1 to 254"))
    inline, crossline = (v.ravel() for v in np.meshgrid(INLINES, CROSSLINES, indexing="ij"))
    x, y = (100 * v for v in map_position(inline, crossline))
    fields = {189: inline, 193: crossline, 181: x, 185: y, 73: x, 77: y, 71: -100, 29: 1}
    fields |= {109: 1500, 105: -1500, 115: 40, 117: 2000, 1: np.arange(inline.size) + 1}
    for byte, expected in fields.items():
        np.testing.assert_array_equal(header_values(output, byte), expected, err_msg=str(byte))
    with segyio.open(str(output)) as cube:
        assert list(cube.ilines) == list(INLINES)
        assert list(cube.xlines) == list(CROSSLINES)
        np.testing.assert_array_equal(cube.samples, 1500 + 2 * np.arange(40))
        expected = shapely_codes(values["lambda_rho"], values["mu_rho"])
        np.testing.assert_array_equal(segyio.tools.cube(cube), expected)


@pytest.mark.parametrize(
    ("choices", "start", "step"),
    [
        ({"domain": "depth", "length_unit": "ft"}, 1000, 4),
        ({"domain": "depth", "z_step": 12.5}, 1000, 12.5),
        ({"z_start": -100.5}, -100.5, 4),
    ],
)
def test_the_vertical_axis_survives_a_round_trip(tmp_path, choices, start, step):
    lmr_field(tmp_path)
    entries = [{"path": f"{n}.sgy", "attribute": n} | choices for n in ("lambda_rho", "mu_rho")]
    output = tmp_path / "time and depth.sgy"
    lithocube.classify_volume(write_project(tmp_path, entries), output)
    with segyio.open(str(output)) as cube:
        np.testing.assert_allclose(cube.samples, start + step * np.arange(40))
    metres = 0.3048 if "length_unit" in choices else 1
    volume = lithocube.open_volume(output)
    np.testing.assert_allclose(volume.z, (start + step * np.arange(40)) * metres)
    assert volume._volume.grid.domain == choices.get("domain", "time")


def test_an_unclassified_trace_is_not_dead_when_the_cube_is_reopened(tmp_path, output):
    project, values, _ = lmr_field(tmp_path)
    values["mu_rho"][0, 0] = 90
    write_cube(tmp_path / "mu_rho.sgy", values["mu_rho"])
    lithocube.classify_volume(project, output)
    assert not lithocube.open_volume(output).inline(100)[0].any()


def test_companions(tmp_path, output):
    project, _, expected = lmr_field(tmp_path)
    files = lithocube.classify_volume(project, output).files
    names = ["out.sgy", "out.legend.csv", "out.alut", "out.recipe.lithocube"]
    assert [path.name for path in files] == names
    header, *rows = csv.reader(files[1].read_text().splitlines())
    assert header == ["code", "name", "colour", "count"]
    assert rows[2] == ["1", "Gas sand", "#d55e00", str((expected == 1).sum())]
    assert sum(int(row[3]) for row in rows) == expected.size
    table = np.loadtxt(files[2], int, delimiter=",")
    assert table.shape == (256, 4)
    assert table[0, 3] == 0
    assert table[2].tolist() == [0xD5, 0x5E, 0, 255]


def test_the_recipe_makes_the_same_bytes_after_a_move(tmp_path):
    first = tmp_path / "first"
    (first / "results").mkdir(parents=True)
    grid = {"name": "G", "method": "grid"}  # Its limits come from the data.
    project, _, _ = lmr_field(first, schemes=[LMR, grid])
    lithocube.classify_volume(project, first / "results/a.sgy", scheme="G", sample_format="float32")
    results = shutil.move(first, tmp_path / "second") / "results"
    recipe = lithocube.load_project(results / "a.recipe.lithocube")
    assert all(v.fingerprint and v.unit and v.inline_byte == 189 for v in recipe.volumes)
    lithocube.classify_volume(results / "a.recipe.lithocube", results / "b.sgy")
    for ending in (".sgy", ".legend.csv", ".alut", ".recipe.lithocube"):
        assert (results / f"a{ending}").read_bytes() == (results / f"b{ending}").read_bytes()


def test_a_changed_input_is_reported(tmp_path, output):
    project, values, _ = lmr_field(tmp_path)
    recipe = lithocube.classify_volume(project, output).files[3]
    write_cube(tmp_path / "mu_rho.sgy", values["mu_rho"] + 1)
    (warning,) = lithocube.classify_volume(recipe, tmp_path / "again.sgy").warnings[:1]
    assert "mu_rho.sgy: The file has changed" in warning


def test_the_smallest_whole_project(tmp_path, output):
    values = rocks()
    ip, shear = (
        read_traces(write_cube(tmp_path / f"{n}.sgy", values[n] * 1000)).astype(float) / 1000
        for n in ("ip", "is")
    )
    x = ip**2 - 2 * shear**2
    y = shear**2
    zones = {
        "name": "Zones",
        "method": "grid",
        "x": {"attribute": "lambda_rho", "min": 5, "max": 55, "bins": 10},
        "y": {"attribute": "mu_rho", "min": 0, "max": 40, "bins": 10},
    }
    entries = [{"path": f"{n}.sgy", "attribute": n, "unit": "m/s*g/cm3"} for n in ("ip", "is")]
    project = write_project(tmp_path, entries, wells=[{"path": "A-1.las"}], schemes=[LMR, zones])
    lithocube.classify_volume(project, output)
    np.testing.assert_array_equal(read_traces(output), shapely_codes(x, y))
    lithocube.classify_volume(project, output, scheme="Zones", overwrite=True)
    cells = 10 * np.digitize(x, np.arange(10, 55, 5)) + np.digitize(y, np.arange(4, 40, 4))
    np.testing.assert_array_equal(read_traces(output), cells)


@pytest.mark.parametrize(
    "name",
    [
        "f3/f3_sparse.sgy",
        "xtgeo/cube_w_deadtraces.segy",
        "xtgeo/ex1_missing_traces_75x71x26.segy",
        "volve/segysak/volve10-migvel-depth-sub3d.sgy",
    ],
)
def test_a_real_cube_as_a_free_attribute(data, tmp_path, output, name):
    source = data / name
    values = read_traces(data / name).astype(float)
    low, high = np.percentile(values[values != 0], [30, 80])
    square = [[low, low], [high, low], [high, high], [low, high]]
    rules = [{"class": 2, "regions": [{"x": "amp", "y": "amp", "vertices": square}]}]
    entries = [{"path": str(source), "attribute": "amp"}]
    lithocube.classify_volume(
        write_project(tmp_path, entries, schemes=[LMR | {"rules": rules}]), output
    )
    expected = 2 * ((values >= low) & (values <= high))
    expected[(header_values(source, 29) == 2) | ~values.any(axis=1)] = -1
    np.testing.assert_array_equal(read_traces(output), expected)
    for byte in (189, 193, 181, 185, 109):
        np.testing.assert_array_equal(header_values(output, byte), header_values(source, byte))


def test_a_derived_attribute_is_exported_as_floats(tmp_path, output):
    values = rocks()
    values["is"][1, 2, 3] = np.nan
    for name in ("ip", "is"):
        write_cube(tmp_path / f"{name}.sgy", values[name])
    project = lithocube.load_project(write_project(tmp_path, ["ip", "is"]))
    assert export_attribute(project, "lambda_rho", output).files == (output,)
    expected = TO_LMR["ip", "is"](values["ip"].astype(float), values["is"].astype(float))[0]
    expected = np.nan_to_num(expected, nan=1e30).astype(np.float32)
    np.testing.assert_array_equal(segyio.tools.cube(str(output)), expected)


def test_products_go_beside_the_cube(tmp_path, output):
    scheme = {"name": "AVO", "method": "avo-lmr", "reference_ip": 6, "reference_is": 3}
    project, values, _ = lmr_field(tmp_path, schemes=[scheme])
    result = export_classes(lithocube.load_project(project), output, products=["all"])
    assert result.files[-1].name == "out.anomaly_size.sgy"
    found = segyio.tools.cube(str(result.files[-1]))
    np.testing.assert_allclose(found, 1 - values["vp_vs"] / 2, atol=1e-6)


def test_a_missing_attribute_is_named_before_any_work(tmp_path, output):
    with pytest.raises(lithocube.LithocubeError, match=r"supplies 'lambda_rho'.*ip \+ is"):
        lithocube.classify_volume(write_project(tmp_path, ["ip"]), output)
