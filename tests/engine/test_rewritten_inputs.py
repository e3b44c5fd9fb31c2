"""No result is read from a file that has changed since it was opened."""

import os
import time

import numpy as np
import pytest

from cubes import SHAPE, lmr_field, write_cube, write_horizon
from lithocube import LithocubeError, load_project
from lithocube.base.progress import SILENT
from lithocube.engine import sampler as sampling
from lithocube.engine.sampler import Sampler
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.browsing.cloud import accumulate_cloud
from lithocube.workflows.browsing.reader import SliceReader
from lithocube.workflows.browsing.slices import SliceRequest
from lithocube.workflows.fits.training import typical_values
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.maps.bodies import find_bodies
from lithocube.workflows.maps.thickness import net_maps, sensitivity

NAMES = ("lambda_rho", "mu_rho")
ZONE = "Below"
CLOCK_TICK_SECONDS = 0.012  # File times advance in steps.


def a_slice(orientation, position, horizon=None):
    return SliceRequest(orientation, position, NAMES, (ZONE,), "lambda_rho", horizon)


def read_slice(request):
    return lambda seismic, _: SliceReader(seismic).read(request, SILENT)


def read_cloud(seismic, _):
    return list(accumulate_cloud(Sampler(seismic, NAMES, [ZONE]), Plane(*NAMES), ZONE, SILENT))


RESULTS = {
    "map": lambda seismic, scheme: net_maps(seismic, [scheme], [1], ZONE, ""),
    "sensitivity": lambda seismic, scheme: sensitivity(seismic, scheme, [1], ZONE, 0.1, ""),
    "bodies": lambda seismic, scheme: find_bodies(seismic, scheme, [1], ZONE),
    "cloud": read_cloud,
    "inline": read_slice(a_slice("inline", 102)),
    "z slice": read_slice(a_slice("z", 1040)),
    "horizon slice": read_slice(a_slice("horizon", 0, "top")._replace(zones=())),
}


@pytest.fixture
def inputs(tmp_path):
    write_horizon(tmp_path / "top.txt", np.full(SHAPE[:2], 1020.0))
    zones = [{"name": ZONE, "top": {"horizon": "top"}}]
    path, _, _ = lmr_field(tmp_path, horizons=[{"path": "top.txt"}], zones=zones)
    loaded = load_inputs(load_project(path))
    time.sleep(CLOCK_TICK_SECONDS)
    return loaded


def rewrite(path):
    write_cube(path, np.full(SHAPE, 15.0))


def rewrite_keeping_the_time(path):
    status = path.stat()
    rewrite(path)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def rename_an_older_file_over(path):
    other = path.with_suffix(".old")
    rewrite(other)
    os.utime(other, (1e9, 1e9))
    other.replace(path)


@pytest.mark.parametrize("result", RESULTS)
@pytest.mark.parametrize("harm", [rewrite, rewrite_keeping_the_time, rename_an_older_file_over])
def test_a_volume_of_the_same_size_is_not_read_by_the_old_index(inputs, tmp_path, result, harm):
    if harm is rewrite_keeping_the_time and os.name == "nt":
        pytest.skip("Windows has no time of the last change of status")
    harm(tmp_path / "mu_rho.sgy")
    with pytest.raises(LithocubeError, match=r"mu_rho\.sgy: The file changed"):
        RESULTS[result](inputs.seismic, inputs.project.scheme())


@pytest.mark.parametrize("result", RESULTS)
def test_a_zone_is_not_placed_by_an_old_horizon(inputs, tmp_path, result):
    write_horizon(tmp_path / "top.txt", np.full(SHAPE[:2], 1060.0))
    with pytest.raises(LithocubeError, match=r"top\.txt: The file changed"):
        RESULTS[result](inputs.seismic, inputs.project.scheme())


def test_a_change_during_the_last_read_is_noticed(inputs, tmp_path, monkeypatch):
    pieces = sampling.pieces

    def rewrite_and_read(*arguments):
        rewrite(tmp_path / "mu_rho.sgy")
        return pieces(*arguments)

    monkeypatch.setattr(sampling, "pieces", rewrite_and_read)
    with pytest.raises(LithocubeError, match="changed"):
        typical_values(inputs, NAMES)


@pytest.mark.parametrize(("orientation", "first", "step"), [("inline", 102, 2), ("z", 1040, 4)])
def test_what_was_read_ahead_is_not_shown(inputs, tmp_path, orientation, first, step):
    reader = SliceReader(inputs.seismic)
    reader.read_ahead(reader.read(a_slice(orientation, first), SILENT), SILENT)
    rewrite(tmp_path / "mu_rho.sgy")
    with pytest.raises(LithocubeError, match="changed"):
        reader.read(a_slice(orientation, first + step), SILENT)
