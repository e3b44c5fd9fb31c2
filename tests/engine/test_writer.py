import errno
import os

import numpy as np
import pytest

from cubes import SHAPE, lmr_field
from lithocube import LithocubeError, load_project
from lithocube.base.progress import SILENT
from lithocube.engine import sampler as sampler_module
from lithocube.engine import writer
from lithocube.engine.cube_job import CubeJob, Output
from lithocube.engine.geometry import carried_fields
from lithocube.formats.atomic import StagedFiles
from lithocube.formats.segy.layout import IEEE, TRACE_HEADER
from lithocube.formats.segy.writer import CubeFormat
from lithocube.workflows.loading.inputs import load_inputs

CELLS = np.array([9, 3, 4, 5, 40, 0, 17])


@pytest.fixture
def field(tmp_path, monkeypatch):
    """A function that writes μρ at `CELLS`, in blocks of three traces; and μρ as [cell, sample]."""
    monkeypatch.setattr(sampler_module, "BLOCK_SAMPLES", 3 * SHAPE[2])
    monkeypatch.setattr(writer, "_SYNC_BYTES", 1)
    project_path, values, _ = lmr_field(tmp_path)
    inputs = load_inputs(load_project(project_path))
    sampler = sampler_module.Sampler(inputs.seismic, ["mu_rho"])
    floats = CubeFormat(sampler.grid.z, "time", False, IEEE)
    carried = carried_fields(sampler.primary)
    job = CubeJob(sampler.derivation, None, None, carried, (Output("mu_rho", floats),))

    def write(path):
        with StagedFiles() as files:
            headers = {path: b"head"}
            writer.write_cubes(job, writer.cube_task, sampler, CELLS, headers, files, None, SILENT)

    return write, values["mu_rho"].reshape(-1, SHAPE[2])


def test_traces_follow_the_header_in_order_and_are_numbered_across_blocks(field, tmp_path):
    write, mu_rho = field
    write(tmp_path / "out.sgy")
    written = (tmp_path / "out.sgy").read_bytes()
    assert written.startswith(b"head")
    traces = np.frombuffer(written, np.uint8, offset=4).reshape(CELLS.size, -1)
    assert traces[:, :4].view(">i4").ravel().tolist() == [1, 2, 3, 4, 5, 6, 7]
    np.testing.assert_array_equal(traces[:, TRACE_HEADER:].view(">f4"), mu_rho[CELLS])


@pytest.mark.parametrize("failing", [1, 3])
def test_a_sync_that_fails_in_the_background_leaves_no_cube(field, tmp_path, monkeypatch, failing):
    write, _ = field
    synced = []

    def sync(descriptor):
        synced.append(descriptor)
        if len(synced) == failing:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", sync)
    with pytest.raises(LithocubeError, match=r"out\.sgy"):
        write(tmp_path / "out.sgy")
    assert not list(tmp_path.glob("*out*"))
