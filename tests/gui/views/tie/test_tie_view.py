import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from dialog_driver import add_files, confirm, editor, menu, message, offer, push, will_choose
from driver import LEFT, choose, click, drag, from_menu, move, press, release, settle, type_into
from lithocube.gui.plotting.colors import map_table, table_color
from lithocube.gui.views.tie.tracks import SYNTHETIC_COLOR
from lithocube.project.files import load_project
from pixels import Picture, matches
from tie_line import seismic, wavelet, write_project, write_stack, write_well

TRACES = seismic(phase=40)
ON_SYNTHETIC = 0.48
ON_SEISMIC = 0.7


def show_tie(qtbot, window):
    menu(window, "Data", "Tie wells")
    settle(qtbot, window)
    return window.tie


def open_line(qtbot, window, path):
    window.document.open(path)
    settle(qtbot, window)
    return show_tie(qtbot, window)


@pytest.fixture
def panel(qtbot, window, tmp_path):
    """At a phase of 40°, A needs 8 ms and B needs −5 ms."""
    wells = [write_well(tmp_path, "A", 4, late=-8), write_well(tmp_path, "B", 6, late=5)]
    return open_line(qtbot, window, write_project(tmp_path, wells, [write_stack(tmp_path, TRACES)]))


def shifts(window):
    return [well.placement.time_shift for well in window.session.committed.wells]


def test_one_button_ties_the_wells_in_one_step_that_is_saved(qtbot, window, panel):
    assert "not reliable" in panel.verdict.text()
    push(panel, "Find shift and phase")
    settle(qtbot, window)
    assert shifts(window) == pytest.approx([8, -5], abs=1) and "is reliable" in panel.verdict.text()
    assert float(panel.controls.phase.control.text()) == pytest.approx(40, abs=12)

    menu(window, "File", "Save")
    settle(qtbot, window)
    assert load_project(window.document.path).tie.wavelets == window.session.committed.tie.wavelets
    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert shifts(window) == [0, 0] and not window.session.committed.tie.wavelets
    assert "not reliable" in panel.verdict.text()

    # A view that is out of sight must not keep an old tie for a report.
    menu(window, "View", "Classify")
    assert "Well tie" in window.views()
    menu(window, "Edit", "Redo")
    settle(qtbot, window)
    assert "Well tie" not in window.views()


def test_a_drag_is_live_and_ends_as_one_step(qtbot, window, panel):
    type_into(panel.controls.phase.control, "40")
    settle(qtbot, window)
    steps = window.session.undo_stack.count()
    press(panel.plot, (ON_SYNTHETIC, 1400))
    move(panel.plot, (ON_SYNTHETIC, 1430), LEFT)
    assert "not reliable" in panel.verdict.text()
    move(panel.plot, (ON_SYNTHETIC, 1408), LEFT)
    assert "is reliable" in panel.verdict.text() and shifts(window) == [0, 0]
    release(panel.plot, (ON_SYNTHETIC, 1408))
    assert shifts(window) == pytest.approx([8, 0], abs=1)
    assert window.session.undo_stack.count() == steps + 1

    before = shifts(window)
    press(panel.plot, (ON_SYNTHETIC, 1400))
    move(panel.plot, (ON_SYNTHETIC, 1450), LEFT)
    QTest.keyClick(panel.plot, Qt.Key.Key_Escape)
    release(panel.plot, (ON_SYNTHETIC, 1450))
    drag(panel.plot, (ON_SEISMIC, 1400), (ON_SEISMIC, 1450))
    assert shifts(window) == before
    QTest.keyClick(panel.plot, Qt.Key.Key_Up)
    assert shifts(window) == [before[0] - 1, 0]


def test_the_map_is_brightest_at_the_truth_and_a_click_takes_it(qtbot, window, panel):
    picture = Picture(panel.scan)
    assert picture.shows(table_color(map_table("viridis"), 250), (40, 8), reach=3, tolerance=30)
    assert picture.shows(table_color(map_table("viridis"), 0), (-140, 8))
    click(panel.scan, (40, 8))
    settle(qtbot, window)
    assert shifts(window) == [8, 0] and window.session.undo_stack.count() == 1
    assert window.session.committed.tie.phase == pytest.approx(40, abs=2)

    # The synthetic's peaks are now filled at the times of the seismic's.
    picture = Picture(panel.plot)
    middle = panel.plot.track_layout(panel.feed.shown).synthetic.middle
    logged = TRACES[4, 30:170]
    for sample, is_filled in ((logged.argmax(), True), (logged.argmin(), False)):
        color = picture.color_at((middle + 0.04, 1120 + 4 * sample))
        assert matches(color, SYNTHETIC_COLOR, tolerance=110) == is_filled


def test_one_wells_shift_is_found_without_moving_the_others(qtbot, window, panel):
    choose(panel.controls.well, panel.controls.well.itemText(1))
    settle(qtbot, window)
    # What was typed counts at once, before the view has caught up with it.
    type_into(panel.controls.shift.control, "3")
    type_into(panel.controls.phase.control, "400")
    push(panel, "Find this shift")
    assert shifts(window) == [0, -5] and window.session.committed.tie.phase == 40


def test_wavelets_are_chosen_loaded_and_saved(qtbot, window, panel, tmp_path, monkeypatch):
    choose(panel.controls.wavelet, "Ricker")
    type_into(panel.controls.peak.control, "2000")
    assert "Ricker" in message(qtbot, window) and panel.controls.peak.control.text() == "25"

    times = np.arange(-100, 101, 2.0)
    np.savetxt(tmp_path / "mine.txt", np.column_stack([times, wavelet(times, 40)]))
    will_choose(monkeypatch, tmp_path / "mine.txt")
    from_menu(panel.controls.files.menu(), "Load")
    settle(qtbot, window)
    push(panel, "hold")
    push(panel, "Find all shifts")
    settle(qtbot, window)
    assert shifts(window) == [8, -5] and panel.controls.wavelet.currentText() == "mine.txt"

    will_choose(monkeypatch, tmp_path / "out.txt")
    from_menu(panel.controls.files.menu(), "Save")
    settle(qtbot, window)
    saved_times, saved = np.loadtxt(tmp_path / "out.txt", skiprows=2).T
    assert saved == pytest.approx(np.interp(saved_times, times, wavelet(times, 40)), abs=0.02)


def test_a_window_that_misses_the_logs_offers_the_way_back(qtbot, window, panel):
    top, base = panel.controls.times.control
    type_into(top, "100")
    type_into(base, "200")
    settle(qtbot, window)
    assert panel.obstacle.isVisible() and "Widen" in panel.obstacle.reason.text()
    push(panel, "Use the whole of the logs")
    settle(qtbot, window)
    assert panel.plot.isVisible() and top.text() == ""


def test_loose_files_are_led_to_a_tie_step_by_step(qtbot, window, tmp_path):
    well = write_well(tmp_path, "A", 4)
    write_stack(tmp_path, TRACES[4:5])
    (tmp_path / "A_checkshots.txt").write_text("MD (m)  TWT (ms)\n1000 992\n1400 1392\n1800 1792\n")
    add_files(qtbot, window, tmp_path / well["path"], tmp_path / "line_0.sgy")
    panel = show_tie(qtbot, window)
    for step in ("Use line_0 as a full stack", "Pin the well to the only trace"):
        push(panel, step)
        settle(qtbot, window)
    assert "no time-depth table" in panel.obstacle.reason.text()
    add_files(qtbot, window, tmp_path / "A_checkshots.txt")
    push(panel, "Find shift and phase")
    settle(qtbot, window)
    assert shifts(window) == pytest.approx([8], abs=1)


def test_a_volume_can_be_added_as_a_full_stack(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, tmp_path / write_stack(tmp_path, TRACES)["path"])
    choose(editor(dialog, "holds"), "A full stack")
    confirm(qtbot, window, dialog)
    assert window.session.committed.volumes[0].angle == 0
