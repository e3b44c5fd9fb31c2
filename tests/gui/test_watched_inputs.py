"""Files that change while the window is open."""

import threading

import numpy as np
import pytest
from PyQt6.QtWidgets import QMessageBox

from cubes import SHAPE, lmr_field, write_cube, write_horizon
from dialog_driver import (
    change_constant,
    data_row,
    dialog_from,
    from_data_panel,
    menu,
    message,
    open_project,
    push,
    tick,
    will_choose,
    write_las,
)
from driver import PATIENCE_MS, accept, answer_next, choose, open_dialog, settle
from lithocube import load_project
from lithocube.gui.state import input_watch
from lithocube.gui.views.leads import results
from lithocube.workflows.exports import cubes

AS_IT_SAYS = "Read it as it now says"
KEEP = "Keep the saved choices"
QUICKLY_MS = 10
NEVER_MS = 10**8


@pytest.fixture
def poll_ms():
    return QUICKLY_MS


@pytest.fixture
def field(qtbot, monkeypatch, window, tmp_path, poll_ms):
    """The path of an open project, with the first class ticked for maps."""
    monkeypatch.setattr(input_watch, "POLL_MS", poll_ms)
    write_las(tmp_path / "a.las", "A-1")
    top = np.full(SHAPE[:2], 1020.0)
    top[:2] = np.nan
    write_horizon(tmp_path / "top.txt", top)
    path, _, _ = lmr_field(
        tmp_path,
        wells=[{"path": "a.las"}],
        horizons=[{"path": "top.txt"}],
        zones=[{"name": "Below", "top": {"horizon": "top"}}],
    )
    open_project(qtbot, monkeypatch, window, path)
    menu(window, "Classify", "Maps and leads")
    tick(window.leads.classes, window.leads.classes.item(0))
    return path


def compute(qtbot, window, title="Map"):
    push(window.leads, title)
    settle(qtbot, window)


def boxes(window):
    return [box for box in window.findChildren(QMessageBox) if box.isVisible()]


def declare_feet(path):
    path.write_text(path.read_text().replace("DEPT.m", "DEPT.ft"))


def answer(qtbot, window, text):
    """The words of the question that comes by itself."""
    asked = answer_next(window, text)
    qtbot.waitUntil(lambda: bool(asked), timeout=PATIENCE_MS)
    settle(qtbot, window)
    return asked[0]


def test_a_rewritten_volume_is_indexed_again_and_told_of_once(qtbot, window, field, tmp_path):
    change_constant(qtbot, window, "2.0001")
    compute(qtbot, window)
    assert window.feed.map
    for name, value in (("lambda_rho", 10), ("mu_rho", 20)):
        write_cube(tmp_path / f"{name}.sgy", np.full((7, 6, 40), value))
    assert "mu_rho.sgy has changed and was read again" in message(qtbot, window)
    settle(qtbot, window)
    assert window.feed.map is None
    assert window.leads.table.rowCount() == 0
    assert window.feed.slice.grid.shape == (7, 6)
    compute(qtbot, window)
    assert (window.feed.map.net.net == 40).all()

    menu(window, "Edit", "Undo")  # Which brings back the old fingerprints.
    settle(qtbot, window)
    assert not boxes(window)


def test_a_file_that_is_being_written_is_neither_read_nor_used(qtbot, window, field, tmp_path):
    compute(qtbot, window)
    session = window.session
    inputs = session.inputs
    written = []

    def write_more():
        with (tmp_path / "mu_rho.sgy").open("ab") as stream:
            written.append(stream.write(b"\0"))

    session.watch._timer.timeout.connect(write_more)  # Between any two looks.
    qtbot.waitUntil(lambda: len(written) > 10 and bool(session.watch.outdated))
    settle(qtbot, window)
    assert session.inputs is inputs
    assert window.feed.map is None
    assert "mu_rho" not in window.feed.slice.samples.values
    compute(qtbot, window)
    assert "yet to be read again" in message(qtbot, window)


@pytest.mark.parametrize(("choice", "top"), [(AS_IT_SAYS, 609.6), (KEEP, 2000)])
def test_a_contradiction_is_asked_about_and_can_be_undone(qtbot, window, field, choice, top):
    session = window.session
    declare_feet(field.with_name("a.las"))
    assert "depth unit now ft, saved as m" in answer(qtbot, window, choice)
    assert session.well.logs.md[0] == pytest.approx(top)
    assert session.undo_stack.count() == 1

    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert session.well is None
    assert not boxes(window)


def test_saving_does_not_hide_a_question_that_was_put_off(qtbot, monkeypatch, window, field):
    before = window.session.project.wells
    declare_feet(field.with_name("a.las"))
    answer(qtbot, window, "Later")
    assert window.session.samples.count == 0
    assert data_row(window, "A-1").text(1) == "has changed"
    menu(window, "File", "Save")
    assert load_project(field).wells == before

    asked = answer_next(window, "Later")
    open_project(qtbot, monkeypatch, window, field)
    qtbot.waitUntil(lambda: bool(asked))
    answer_next(window, AS_IT_SAYS)
    from_data_panel(window, "A-1", "Choose how to read it")
    settle(qtbot, window)
    assert window.session.well.logs.md[0] == pytest.approx(609.6)


@pytest.mark.parametrize("poll_ms", [NEVER_MS])
def test_an_export_does_not_wait_for_the_watch(qtbot, monkeypatch, window, field, tmp_path):
    write_las(tmp_path / "a.las", "A-1", header="COMP. Another :")
    will_choose(monkeypatch, tmp_path / "samples.csv")
    menu(window, "File", "Export", "Crossplot samples")
    assert "a.las\n\nThe file changed" in message(qtbot, window)
    assert not (tmp_path / "samples.csv").exists()


@pytest.mark.parametrize("poll_ms", [NEVER_MS])
def test_a_result_is_dropped_if_a_file_changed_meanwhile(qtbot, monkeypatch, window, field):
    rock_volumes = results.rock_volumes

    def map_and_change(*arguments):
        maps = rock_volumes(*arguments)
        write_cube(field.with_name("mu_rho.sgy"), np.ones((2, 2, 2)))
        return maps

    monkeypatch.setattr(results, "rock_volumes", map_and_change)
    compute(qtbot, window)
    assert "mu_rho.sgy" in message(qtbot, window)
    assert window.feed.map is None


def test_a_job_that_runs_out_of_memory_says_so(qtbot, monkeypatch, window, field):
    monkeypatch.setattr(results, "rock_volumes", lambda *_: np.empty(1 << 60, np.uint8))
    compute(qtbot, window)
    assert message(qtbot, window).startswith("There is not enough memory")


@pytest.mark.parametrize("title", ["Map", "Sensitivity", "Bodies"])
def test_the_area_of_an_unknown_zone_stands_beside_the_total(qtbot, window, field, title):
    panel = window.leads
    compute(qtbot, window, title)
    assert panel.warning.isHidden()
    choose(panel.form.chooser("zone"), "Below")
    compute(qtbot, window, title)
    assert panel.warning.isVisible()
    assert "0.004375 km² (14 traces)" in panel.warning.text()


def test_a_cube_is_not_offered_to_another_project(qtbot, monkeypatch, window, field, tmp_path):
    may_finish = threading.Event()
    export_classes = cubes.export_classes

    def export_slowly(*arguments, **options):
        may_finish.wait()
        return export_classes(*arguments, **options)

    monkeypatch.setattr(cubes, "export_classes", export_slowly)
    dialog = dialog_from(qtbot, window, "File", "Export", "Lithology cube")
    dialog.path.setText(str(tmp_path / "out.sgy"))
    try:
        accept(qtbot, dialog)
        menu(window, "File", "New")
    finally:
        may_finish.set()
    box = open_dialog(qtbot, window, QMessageBox)
    assert box.text().startswith("Wrote")
    assert [button.text().replace("&", "") for button in box.buttons()] == ["OK"]
