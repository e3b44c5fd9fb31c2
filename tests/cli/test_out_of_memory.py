"""Running out of memory gives a message."""

import threading

import pytest

import lithocube
from cubes import lmr_field
from lithocube.cli import printing
from lithocube.cli.main import main
from lithocube.engine.cube_job import CubeJob
from lithocube.formats.segy import index


def run_out(*_):
    raise MemoryError


def no_more_threads(_):
    raise RuntimeError("can't start new thread")


@pytest.mark.parametrize(
    ("owner", "name", "failure", "file"),
    [
        (index, "scan_headers", run_out, "lambda_rho.sgy: "),
        (CubeJob, "__call__", run_out, "out.sgy: "),
        (threading.Thread, "start", no_more_threads, "out.sgy: "),
        (printing, "print_facts", run_out, "lithocube: "),
    ],
)
def test_a_command_says_so(tmp_path, monkeypatch, capsys, owner, name, failure, file):
    project, _, _ = lmr_field(tmp_path)
    monkeypatch.setattr(owner, name, failure)
    assert main(["classify", str(project), "-o", str(tmp_path / "out.sgy")]) == 1
    assert f"{file}There is not enough memory" in capsys.readouterr().err


def test_opening_a_volume_says_so(tmp_path, monkeypatch):
    lmr_field(tmp_path)
    monkeypatch.setattr(index, "scan_headers", run_out)
    with pytest.raises(lithocube.LithocubeError, match=r"mu_rho\.sgy: There is not enough memory"):
        lithocube.open_volume(tmp_path / "mu_rho.sgy")
