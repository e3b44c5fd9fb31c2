"""The project as a file: nothing is lost, and nothing is overwritten unasked."""

import errno
import json
import os
import shutil

import pytest

from cubes import lmr_field, rocks, write_cube
from dialog_driver import change_constant, menu, message, open_project, will_choose, write_las
from driver import answer_next, settle
from lithocube.project.files import load_project


@pytest.fixture
def field(tmp_path):
    (tmp_path / "field" / "wells").mkdir(parents=True)
    write_las(tmp_path / "field" / "wells" / "a.las", "A-1")
    path, _, _ = lmr_field(tmp_path / "field", wells=[{"path": "wells/a.las"}])
    return path


@pytest.fixture
def saved(qtbot, monkeypatch, window, field):
    """The field, open in the window and saved with its fingerprints."""
    open_project(qtbot, monkeypatch, window, field)
    menu(window, "File", "Save")
    return field


def test_the_modified_mark_and_the_prompt_on_closing(qtbot, window, saved):
    assert not window.isWindowModified()
    change_constant(qtbot, window)
    assert window.isWindowModified()
    menu(window, "Edit", "Undo")
    assert not window.isWindowModified()
    menu(window, "Edit", "Redo")

    asked = answer_next(window, "Cancel")
    menu(window, "File", "Quit")
    assert asked
    assert window.isVisible()
    answer_next(window, "Save")
    menu(window, "File", "Quit")
    assert not window.isVisible()
    assert load_project(saved).settings.lambda_rho_c == 2.2


def test_cancelling_save_as_keeps_the_window_open(qtbot, monkeypatch, window):
    change_constant(qtbot, window)
    will_choose(monkeypatch, "")
    answer_next(window, "Save")
    menu(window, "File", "Quit")
    assert window.isVisible()
    assert window.isWindowModified()


def test_a_recent_project_with_an_odd_name_reopens(qtbot, monkeypatch, window, tmp_path):
    change_constant(qtbot, window)
    will_choose(monkeypatch, tmp_path / "R&D, Åsgard v1.2")
    menu(window, "File", "Save")
    menu(window, "File", "New")
    menu(window, "File", "Open Recent", str(tmp_path))
    assert window.document.path == tmp_path / "R&D, Åsgard v1.2.lithocube"
    assert window.session.project.settings.lambda_rho_c == 2.2


def test_a_moved_folder_opens_whole(qtbot, monkeypatch, window, saved, tmp_path):
    menu(window, "File", "New")
    moved = saved.parent.rename(tmp_path / "elsewhere")
    open_project(qtbot, monkeypatch, window, moved / saved.name)
    inputs = window.session.inputs
    assert len(inputs.wells) == 1
    assert len(inputs.seismic.volumes) == 2
    assert not inputs.problems
    assert not inputs.changed


def test_missing_inputs_survive_a_save_and_are_found_together(
    qtbot, monkeypatch, window, saved, tmp_path
):
    before = json.loads(saved.read_bytes())
    menu(window, "File", "New")
    moved = saved.parent.rename(tmp_path / "elsewhere")
    saved.parent.mkdir()
    shutil.move(moved / saved.name, saved)
    asked = answer_next(window, "Later")
    open_project(qtbot, monkeypatch, window, saved)
    qtbot.waitUntil(lambda: bool(asked))
    assert "a.las" in asked[0]
    assert "mu_rho.sgy" in asked[0]
    menu(window, "File", "Save")
    assert json.loads(saved.read_bytes()) == before

    will_choose(monkeypatch, moved / "wells" / "a.las")
    menu(window, "Data", "Locate missing")
    settle(qtbot, window)
    inputs = window.session.inputs
    assert len(inputs.wells) == 1
    assert len(inputs.seismic.volumes) == 2
    assert window.isWindowModified()
    assert len(window.session.scheme.rules) == 2


def test_a_changed_input_is_reported(qtbot, monkeypatch, window, saved):
    menu(window, "File", "New")
    write_cube(saved.parent / "mu_rho.sgy", rocks(seed=1)["mu_rho"])
    open_project(qtbot, monkeypatch, window, saved)
    text = message(qtbot, window)
    assert "mu_rho.sgy has changed" in text
    assert "lambda_rho" not in text


def test_an_input_that_goes_while_open_is_reported(qtbot, window, saved):
    (saved.parent / "wells" / "a.las").unlink()
    menu(window, "Data", "Reload")
    assert "a.las" in message(qtbot, window)
    assert len(window.session.project.wells) == 1


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b'{"format": "lithocube-project", "wel', "damaged"),
        (b'{"format": "lithocube-project", "version": 99}', "newer"),
    ],
)
def test_a_bad_project_is_refused_untouched(qtbot, monkeypatch, window, tmp_path, content, reason):
    change_constant(qtbot, window)
    bad = tmp_path / "bad.lithocube"
    bad.write_bytes(content)
    open_project(qtbot, monkeypatch, window, bad)
    assert reason in message(qtbot, window)
    assert bad.read_bytes() == content
    assert window.document.path is None
    assert window.session.project.settings.lambda_rho_c == 2.2


def test_a_colleagues_change_is_not_overwritten_unasked(qtbot, monkeypatch, window, saved):
    theirs = saved.read_bytes().replace(b"Gas sand", b"Their sand")
    saved.write_bytes(theirs)
    change_constant(qtbot, window)
    asked = answer_next(window, "Cancel")
    menu(window, "File", "Save")
    assert "changed on disk" in asked[0]
    assert window.isWindowModified()
    will_choose(monkeypatch, saved.with_name("mine.lithocube"))
    answer_next(window, "Save as…")
    menu(window, "File", "Save")
    assert saved.read_bytes() == theirs
    assert load_project(saved.with_name("mine.lithocube")).settings.lambda_rho_c == 2.2


def test_a_full_disk_keeps_the_old_file_and_the_window(qtbot, monkeypatch, window, saved):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = saved.read_bytes()
    files = set(saved.parent.iterdir())
    change_constant(qtbot, window)
    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", full)
        answer_next(window, "Save")
        menu(window, "File", "Quit")
    assert saved.name in message(qtbot, window)
    assert window.isVisible()
    assert window.isWindowModified()
    assert saved.read_bytes() == before
    assert set(saved.parent.iterdir()) == files
    menu(window, "File", "Save")
    assert load_project(saved).settings.lambda_rho_c == 2.2
