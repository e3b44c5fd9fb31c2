"""Work survives a killed process and an uncaught error."""

import logging
import subprocess
import sys
import threading

import pytest
from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QMessageBox

from cubes import lmr_field
from dialog_driver import change_constant, menu, will_choose
from driver import answer_next, open_dialog, settle
from lithocube.gui.application import ErrorCatcher
from lithocube.gui.state.recovery import abandoned_work
from lithocube.gui.widgets.messages import log_path
from lithocube.project.files import load_project

EDIT_AND_WAIT = """
import sys
from pathlib import Path
from lithocube.gui.application import start_window
from lithocube.project.edits import add_class

application, window = start_window()
window.document.open(Path(sys.argv[1]))
window.session.edit("Add class", lambda project: add_class(project, "Unsaved coal")[0])
application.exec()
"""


def test_a_killed_windows_work_is_offered_back(qtbot, window, tmp_path):
    path, _, _ = lmr_field(tmp_path)
    before = path.read_bytes()
    autosaves = log_path().parent / "recovery"
    with subprocess.Popen([sys.executable, "-c", EDIT_AND_WAIT, path]) as other:
        try:
            qtbot.waitUntil(lambda: any(autosaves.glob("*.lithocube")), timeout=120_000)
            assert not list(abandoned_work()), "A running window's autosave is its own."
        finally:
            other.kill()

    answer_next(window, "Later")
    assert not window.document.offer_recovery()
    asked = answer_next(window, "Recover")
    assert window.document.offer_recovery()
    settle(qtbot, window)
    assert path.name in asked[0]
    assert window.isWindowModified()
    assert path.read_bytes() == before
    assert len(window.session.inputs.seismic.volumes) == 2

    menu(window, "File", "Save")
    settle(qtbot, window)
    assert "Unsaved coal" in load_project(path).class_names().values()
    assert not list(autosaves.glob("*.lithocube"))


def fail(*_):
    raise ZeroDivisionError("<b>planted</b>")


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize("place", ["window", "job", "thread"])
def test_an_uncaught_error_is_logged_and_shown_and_saving_works(
    qtbot, monkeypatch, window, tmp_path, place
):
    logger = logging.getLogger("lithocube")
    for owner, name in ((sys, "excepthook"), (threading, "excepthook"), (logger, "handlers")):
        monkeypatch.setattr(owner, name, getattr(owner, name))  # To be put back afterwards.
    ErrorCatcher(window)
    change_constant(qtbot, window)
    ways_to_fail = {
        "window": lambda: QTimer.singleShot(0, fail),
        "job": lambda: window.session.jobs.run("planted", fail),
        "thread": threading.Thread(target=fail).start,
    }
    ways_to_fail[place]()
    assert "<b>planted</b>" in open_dialog(qtbot, window, QMessageBox).text()
    logger.handlers[0].close()
    assert "in fail" in log_path().read_text(encoding="utf-8")
    will_choose(monkeypatch, tmp_path / "kept.lithocube")
    menu(window, "File", "Save")
    assert load_project(tmp_path / "kept.lithocube").settings.lambda_rho_c == 2.2
