import os
from pathlib import Path

import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats import atomic
from lithocube.formats.atomic import StagedFiles, check_targets, write_atomically


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(PermissionError(13, "In use"), LithocubeError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_companions_are_put_back_if_the_main_file_is_not_replaced(
    tmp_path, monkeypatch, fault, raised
):
    for name in ("main", "legend"):
        (tmp_path / name).write_bytes(b"old")
    replace = Path.replace

    def refuse_main(self, target):
        if target.name == "main":
            raise fault
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", refuse_main)
    monkeypatch.setattr(atomic.time, "sleep", lambda seconds: None)
    with pytest.raises(raised), StagedFiles() as files:
        for name in ("main", "legend", "table"):
            files.write(tmp_path / name, b"new")
    assert contents(tmp_path) == {"main": b"old", "legend": b"old"}


def test_only_old_temporary_files_are_cleared(tmp_path):
    old = StagedFiles().stage(tmp_path / "cube.sgy")
    live = StagedFiles().stage(tmp_path / "cube.sgy")
    for path in (old, live, tmp_path / ".hidden"):
        path.write_bytes(b"")
    for path in (old, tmp_path / ".hidden"):
        os.utime(path, (1e9, 1e9))
    write_atomically(tmp_path / "next", b"")
    assert set(contents(tmp_path)) == {live.name, ".hidden", "next"}


def test_an_input_is_protected_under_another_name(tmp_path):
    (tmp_path / "input").write_bytes(b"")
    os.link(tmp_path / "input", tmp_path / "alias")
    with pytest.raises(LithocubeError, match="never replaces"):
        check_targets([tmp_path / "alias"], [tmp_path / "input"], overwrite=True)


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    (tmp_path / "kept").write_bytes(b"")
    monkeypatch.setattr(os, "access", lambda *_: False)  # An administrator may write anything.
    with pytest.raises(LithocubeError, match="read-only"):
        check_targets([tmp_path / "kept"], [], overwrite=True)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(LithocubeError, match="device or a pipe"):
        check_targets([tmp_path / "pipe"], [], overwrite=True)
