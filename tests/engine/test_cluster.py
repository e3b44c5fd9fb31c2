import json
import logging

import numpy as np
import pytest

from cubes import LMR, SHAPE, lmr_field, write_horizon
from lithocube import LithocubeError, load_project
from lithocube.base.progress import Monitor
from lithocube.cli.main import main
from lithocube.engine import sampler
from lithocube.workflows.exports.cubes import export_classes
from lithocube.workflows.inverting.cubes import write_inversion
from lithocube.workflows.inverting.preparing import load_for_inversion, prepare_inversion
from stack_field import SMALL_FIELD

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")

_REGION = {"x": "lambda_rho", "y": "f", "vertices": [[5, 12], [20, 12], [20, 35], [5, 35]]}
ON_FORMULA = {**LMR, "name": "Formula", "rules": [{"class": 1, "regions": [_REGION]}]}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
        silence_logs=logging.CRITICAL,
    ) as started:
        yield started


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setattr(sampler, "BLOCK_SAMPLES", SHAPE[2])
    write_horizon(tmp_path / "top.txt", np.full(SHAPE[:2], 1050.0))
    return lmr_field(
        tmp_path,
        horizons=[{"path": "top.txt"}],
        zones=[{"name": "Deep", "top": {"horizon": "top"}}],
        limits={"zone": "Deep"},
        schemes=[LMR, {"name": "Mining", "method": "mining"}, ON_FORMULA],
        formulas=[{"name": "f", "expression": "mu_rho**1.1 * log(twt / 400) + relative_ip"}],
    )[0]


@pytest.mark.parametrize("scheme", ["LMR", "Mining", "Formula"])
def test_the_command_gives_the_same_bytes_on_a_cluster(cluster, project, capsys, scheme):
    def cube_and_counts(name, *options):
        output = project.with_name(name)
        words = ["classify", str(project), "-o", str(output), "--scheme", scheme, "--json"]
        assert main([*words, *options]) == 0
        counts = json.loads(capsys.readouterr().out)["counts"]
        return output.read_bytes(), counts

    here = cube_and_counts("here.sgy")
    there = cube_and_counts("there.sgy", "--scheduler", cluster.scheduler_address)
    assert there == here


def test_an_inversion_gives_the_same_bytes_on_a_cluster(cluster, tmp_path, monkeypatch):
    wells = [SMALL_FIELD.write_well(tmp_path, name) for name in "AB"]
    path = SMALL_FIELD.write(tmp_path, angles=(8, 28), wells=wells)
    inversion = prepare_inversion(load_for_inversion(load_project(path)))
    here = write_inversion(inversion, tmp_path / "here")
    monkeypatch.setattr(sampler, "BLOCK_SAMPLES", 11 * SMALL_FIELD.samples)
    there = write_inversion(inversion, tmp_path / "there", scheduler=cluster.scheduler_address)
    for ours, theirs in zip(here.files, there.files, strict=True):
        assert theirs.read_bytes() == ours.read_bytes()


def test_a_workers_error_names_its_file(cluster, project, monkeypatch):
    # Otherwise this machine would notice the change before a worker does.
    monkeypatch.setattr("lithocube.engine.sampler.Sampler.check_unchanged", lambda _: None)

    def harm(done):
        if done > 0.2:
            project.with_name("mu_rho.sgy").write_bytes(b"")

    output = project.with_name("out.sgy")
    with pytest.raises(LithocubeError, match=r"mu_rho\.sgy: The file became shorter"):
        export_classes(
            load_project(project), output, Monitor(harm), scheduler=cluster.scheduler_address
        )
    assert not list(project.parent.glob("*out*"))


def test_a_killed_workers_blocks_are_redone(cluster, project):
    victim = psutil.Process(cluster.workers[0].pid)
    killed = []

    def kill(done):
        if done > 0.3 and not killed:
            victim.kill()
            killed.append(victim)

    here = project.with_name("here.sgy")
    there = project.with_name("there.sgy")
    export_classes(load_project(project), here)
    export_classes(load_project(project), there, Monitor(kill), scheduler=cluster.scheduler_address)
    assert killed
    assert there.read_bytes() == here.read_bytes()


def test_an_unusable_address_is_refused(project):
    with pytest.raises(LithocubeError, match="Cannot reach the Dask scheduler"):
        export_classes(load_project(project), project.with_name("out.sgy"), scheduler="none://")
