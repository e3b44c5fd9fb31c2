import numpy as np
import pytest

from cubes import CROSSLINES, INLINES, SHAPE, rocks, write_cube, write_horizon, write_project
from lithocube import load_project
from lithocube.base.errors import CancelledError
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.sampler import Sampler
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.browsing import reader as reader_module
from lithocube.workflows.browsing.cloud import accumulate_cloud
from lithocube.workflows.browsing.reader import SliceReader
from lithocube.workflows.browsing.slices import SliceRequest
from lithocube.workflows.loading.inputs import load_inputs

Z = 1000 + 4 * np.arange(SHAPE[2])
TOP = 1030 + 3.0 * np.add.outer(np.arange(SHAPE[0]), 7 * np.arange(SHAPE[1]))
TOP[4, 1] = np.nan
BELOW = TOP[..., None] <= Z
IP, SHEAR = (rocks()[name].astype(float) for name in ("ip", "is"))
IP[1, 2] = np.nan  # This trace is left out of its file.
EXPECTED = {"lambda_rho": IP**2 - 2 * SHEAR**2, "mu_rho": SHEAR**2}


@pytest.fixture(scope="module")
def seismic(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slices")
    cells = np.arange(42).reshape(SHAPE[:2]).T.ravel()
    write_cube(folder / "ip.sgy", IP, order=cells[cells != 9])
    write_cube(folder / "is.sgy", SHEAR)
    write_horizon(folder / "top.txt", TOP)
    zones = [{"name": "Below", "top": {"horizon": "top"}}, {"name": "None", "top": {"z": 9000}}]
    path = write_project(folder, ["ip", "is"], horizons=[{"path": "top.txt"}], zones=zones)
    return load_inputs(load_project(path)).seismic


def request(orientation, position):
    return SliceRequest(orientation, position, tuple(EXPECTED), ("Below",), "ip", "top")


def assert_shows(shown, part):
    for name, values in EXPECTED.items():
        np.testing.assert_array_equal(shown.samples.values[name].reshape(shown.shape), values[part])
    np.testing.assert_array_equal(
        shown.samples.zones["Below"].inside.reshape(shown.shape), BELOW[part]
    )


def test_every_slice_equals_the_cube(seismic, monkeypatch):
    monkeypatch.setattr(reader_module, "_MOST_SLAB_LEVELS", 7)
    reader = SliceReader(seismic)
    axes = {"inline": INLINES, "crossline": CROSSLINES, "z": np.r_[Z, Z[::-3]]}
    for axis, (orientation, positions) in enumerate(axes.items()):
        for position in positions:
            shown = reader.read(request(orientation, position), SILENT)
            reader.read_ahead(shown, SILENT)
            part = [slice(None), slice(None), slice(None)]
            part[axis] = list(positions).index(position)
            assert_shows(shown, tuple(part))


@pytest.mark.parametrize(
    ("orientation", "position"), [("inline", 104), ("crossline", 23), ("z", 1020)]
)
def test_a_point_and_its_sample_find_each_other(seismic, orientation, position):
    shown = SliceReader(seismic).read(request(orientation, position), SILENT)
    across, down, distance = shown.project(*np.array([104.0, 23, 1020]))
    index = int(shown.index_at(across, down))
    assert distance == 0
    assert shown.position_of(index) == (104, 23, 1020)
    assert shown.samples.values["mu_rho"][index] == EXPECTED["mu_rho"][2, 3, 5]


def test_a_horizon_slice_takes_the_nearest_sample(seismic):
    shown = SliceReader(seismic).read(request("horizon", 12.5), SILENT)
    distance = np.abs(Z - np.nan_to_num(TOP + 12.5)[..., None])
    nearest = np.take_along_axis(EXPECTED["lambda_rho"], distance.argmin(axis=2)[..., None], 2)
    expected = np.where(distance.min(axis=2) <= 2, nearest[..., 0], np.nan)
    assert 2 < np.isnan(expected).sum() < 20
    np.testing.assert_array_equal(shown.samples.values["lambda_rho"], expected.ravel())


def test_a_huge_survey_is_mapped_on_every_other_line(seismic, monkeypatch):
    monkeypatch.setattr(reader_module, "MOST_MAP_CELLS", 20)
    assert_shows(SliceReader(seismic).read(request("z", 1100), SILENT), np.s_[::2, ::2, 25])


def test_a_cancelled_slice_leaves_nothing_half_read(seismic):
    reader = SliceReader(seismic)
    with pytest.raises(CancelledError):
        reader.read(request("z", 1100), Monitor(cancelled=lambda: True))
    assert_shows(reader.read(request("z", 1100), SILENT), np.s_[:, :, 25])


@pytest.mark.parametrize(("zone", "mask"), [(None, True), ("Below", BELOW), ("None", False)])
def test_the_finished_cloud_is_the_histogram_of_every_sample(seismic, zone, mask):
    sampler = Sampler(seismic, EXPECTED, [zone])
    clouds = list(accumulate_cloud(sampler, Plane(*EXPECTED), zone, SILENT))
    assert (clouds[0].done, clouds[-1].done) == (0, 1)
    points = np.column_stack([values[mask & ~np.isnan(IP)] for values in EXPECTED.values()])
    raster = clouds[-1].raster
    column, row = np.clip(raster.to_cells(points), 0, raster.size - 1).T
    expected = np.histogram2d(row, column, raster.size, [[0, raster.size]] * 2)[0]
    np.testing.assert_array_equal(clouds[-1].counts, expected)
    assert sorted(clouds[-1].samples.values["mu_rho"]) == sorted(points[:, 1])
