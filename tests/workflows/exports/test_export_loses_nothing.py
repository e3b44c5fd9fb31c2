import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lithocube
from cubes import SHAPE, lmr_field, patch
from lithocube import LithocubeError
from lithocube.engine import runner
from lithocube.engine import sampler as volumes

STALLED_EXPORT = """
import sys, time, lithocube
def stall(done):
    if done > 0.5:
        print("writing", flush=True)
        time.sleep(60)
lithocube.classify_volume(sys.argv[1], sys.argv[2], overwrite=True, progress=stall)
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def export(tmp_path, monkeypatch):
    """Exports over an earlier result, which must be all that is there afterwards."""
    monkeypatch.setattr(volumes, "BLOCK_SAMPLES", SHAPE[2])
    monkeypatch.setattr(runner, "thread_count", lambda: 2)
    project = lmr_field(tmp_path)[0]
    results = tmp_path / "results"
    results.mkdir()
    lithocube.classify_volume(project, results / "out.sgy", sample_format="float32")
    before = contents(results)
    yield lambda **options: lithocube.classify_volume(
        project, results / "out.sgy", **{"overwrite": True} | options
    )
    monkeypatch.undo()
    assert contents(results) == before


def once_under_way(action):
    done = []

    def progress(fraction):
        if fraction > 0.2 and not done:
            done.append(action())

    return progress


def test_an_earlier_cube_needs_overwrite(export):
    with pytest.raises(LithocubeError, match="already exists"):
        export(overwrite=False)


@pytest.mark.parametrize("when", [0, 0.5, 1])
def test_cancel(export, when):
    seen = [-1]
    with pytest.raises(LithocubeError, match="cancelled"):
        export(progress=seen.append, cancelled=lambda: seen[-1] >= when)
    assert seen == sorted(seen)
    assert seen[-1] < when + 0.1


def test_too_little_room_is_found_before_the_work(export, monkeypatch, tmp_path):
    usage = shutil.disk_usage(tmp_path)._replace(free=5000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: usage)
    with pytest.raises(LithocubeError, match="MB free"):
        export()


@pytest.mark.parametrize("ending", [".sgy", ".legend.csv", ".recipe.lithocube"])
@pytest.mark.parametrize(
    ("number", "remedy"), [(errno.ENOSPC, "Free some space"), (errno.EROFS, "can write to")]
)
def test_a_full_or_read_only_drive(export, monkeypatch, ending, number, remedy):
    real = Path.open

    def refuse(self, mode="r", *more, **options):
        if "w" in mode and self.name.startswith(f".out{ending}."):
            raise OSError(number, os.strerror(number))
        return real(self, mode, *more, **options)

    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(LithocubeError, match=rf"out{ending}: Cannot write.*{remedy}"):
        export()


def test_a_drive_that_fills_during_the_work(export, tmp_path):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    limit = once_under_way(lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, limits[1])))
    try:
        with pytest.raises(LithocubeError, match=r"out\.sgy: Cannot write"):
            export(progress=limit)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def rewrite(path):
    patch(path, 3841, b"\x41")
    os.utime(path, (1e9, 1e9))  # Clocks are too coarse to rely on.


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        (lambda path: os.truncate(path, 4000), "(became shorter|changed while)"),
        pytest.param(
            Path.unlink,
            "Cannot read",
            marks=pytest.mark.skipif(os.name == "nt", reason="open files cannot be deleted"),
        ),
        (rewrite, "changed while"),
    ],
)
def test_an_input_that_changes_mid_read(export, tmp_path, harm, cause):
    with pytest.raises(LithocubeError, match=rf"mu_rho\.sgy: .*{cause}"):
        export(progress=once_under_way(lambda: harm(tmp_path / "mu_rho.sgy")))


def test_a_kill_leaves_only_a_temporary_file_which_is_cleared_later(export, tmp_path):
    results = tmp_path / "results"
    before = contents(results)
    words = [
        sys.executable,
        "-c",
        STALLED_EXPORT,
        tmp_path / "field.lithocube",
        results / "out.sgy",
    ]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "writing\n"
        child.kill()
    (left,) = contents(results).keys() - before.keys()
    assert left.startswith(".")
    assert before.items() <= contents(results).items()
    os.utime(results / left, (1e9, 1e9))
    export(sample_format="float32")


@pytest.mark.parametrize(
    ("name", "project_name"),
    [
        ("mu_rho.sgy", "field.lithocube"),
        ("results/../lambda_rho.sgy", "field.lithocube"),
        ("field.lithocube", "field.lithocube"),
        ("cube.sgy", "cube.recipe.lithocube"),
    ],
)
def test_inputs_and_the_project_are_never_replaced(tmp_path, name, project_name):
    project = lmr_field(tmp_path)[0].rename(tmp_path / project_name)
    before = contents(tmp_path)
    with pytest.raises(LithocubeError, match="never replaces"):
        lithocube.classify_volume(project, tmp_path / name, overwrite=True)
    assert contents(tmp_path) == before
