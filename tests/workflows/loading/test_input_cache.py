import os

import pytest

from cubes import SHAPE, rocks, write_cube, write_project
from lithocube import load_project
from lithocube.base.values import replace
from lithocube.project.model import Project
from lithocube.workflows.loading.cache import InputCache
from lithocube.workflows.loading.inputs import load_inputs


@pytest.fixture
def project(tmp_path):
    write_cube(tmp_path / "ip.sgy", rocks()["ip"])
    rows = [f"{2000 + step},{3000 + step},2.3" for step in range(SHAPE[2])]
    (tmp_path / "well.csv").write_text("\n".join(["DEPTH (m),VP (m/s),RHOB (g/cc)", *rows]))
    return load_project(write_project(tmp_path, ["ip"], wells=[{"path": "well.csv"}]))


def test_writing_out_what_was_detected_reads_nothing_again(project):
    cache = InputCache()
    first = load_inputs(project, cache=cache)
    second = load_inputs(first.project, cache=cache)
    assert second.seismic.volumes["ip"] is first.seismic.volumes["ip"]
    assert second.wells[0].logs is first.wells[0].logs


def test_a_gain_does_not_index_the_volume_again(project):
    cache = InputCache()
    first = load_inputs(project, cache=cache)
    scaled = replace(first.project.volumes[0], gain=1.1)
    second = load_inputs(replace(first.project, volumes=(scaled,)), cache=cache)
    assert second.seismic.volumes["ip"] is first.seismic.volumes["ip"]
    assert second.project.volumes[0].gain == 1.1


def test_a_changed_well_is_read_again_and_reported(project, tmp_path):
    cache = InputCache()
    first = load_inputs(project, cache=cache)
    path = tmp_path / "well.csv"
    path.write_text(path.read_text().replace("2.3", "2.4"))
    os.utime(path, (1, 1))  # A coarse clock might otherwise give both versions one time.
    second = load_inputs(first.project, cache=cache)
    assert second.wells[0].logs.values("rho")[0] == 2.4
    assert second.changed == (str(path),)


@pytest.mark.parametrize(("loads_without_it", "is_kept"), [(2, True), (3, False)])
def test_an_unused_file_is_kept_for_a_few_loads(project, loads_without_it, is_kept):
    cache = InputCache()
    first = load_inputs(project, cache=cache)
    for _ in range(loads_without_it):
        load_inputs(Project(), cache=cache)
    again = load_inputs(project, cache=cache)
    assert (again.seismic.volumes["ip"] is first.seismic.volumes["ip"]) == is_kept
