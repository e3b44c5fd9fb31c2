"""Each workspace gives its main picture most of the window, and stays as it was left."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QCursor
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from dialog_driver import add_files, menu, open_project, will_choose
from driver import pick_tool, settle
from lithocube.gui.docks import Dock
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.layout.workspaces import WORKSPACES, home_of
from lithocube.gui.widgets.theme import warning_color
from made_logs import write_logs
from pixels import pixels_of


def open_panels(window):
    return {title for title in Dock if window.desk.is_open(title)}


def click_workspace(window, name):
    QTest.mouseClick(window.workspaces.buttons[name], Qt.MouseButton.LeftButton)
    QApplication.processEvents()


def share_of_window(window, panel):
    """Of the room between the tool bar and the status bar."""
    height = window.status.geometry().top() - window.tools.geometry().bottom()
    return panel.width() * panel.height() / (window.width() * height)


def test_every_panel_has_a_home():
    for title in Dock:
        home = WORKSPACES[home_of(title)]
        assert title in (*home.main, *home.beside)
    assert home_of(Dock.CLASSES) == "classify"
    assert home_of(Dock.WELL_LOGS) == "wells"


def test_each_main_picture_has_most_of_the_window(qtbot, monkeypatch, demo_window, tmp_path):
    window = demo_window
    size = window.size()
    mains = {
        "wells": window.logs,
        "invert": window.tie,
        "classify": window.crossplots,
        "maps": window.base_map,
    }
    for name, panel in mains.items():
        click_workspace(window, name)
        assert panel.isVisible()
        assert share_of_window(window, panel) > 0.5, name
    assert window.size() == size
    QTest.keyClick(window, Qt.Key.Key_1, Qt.KeyboardModifier.ControlModifier)
    assert window.workspaces.buttons["wells"].isChecked() and not window.leads.isVisible()
    QTest.keyClick(window, Qt.Key.Key_4, Qt.KeyboardModifier.ControlModifier)

    will_choose(monkeypatch, tmp_path / "maps.lithocube")
    menu(window, "File", "Save As")
    settle(qtbot, window)
    menu(window, "Classify", "Score")
    assert all(panel.isVisible() for panel in (window.score, window.logs, window.section))
    open_project(qtbot, monkeypatch, window, tmp_path / "maps.lithocube")
    assert window.leads.isVisible()
    assert window.workspaces.buttons["maps"].isChecked()


def test_a_key_maximises_the_panel_under_the_mouse_and_restores_it(demo_window):
    window = demo_window
    before = (open_panels(window), window.classes.geometry(), window.crossplots.size())
    QCursor.setPos(window.classes.mapToGlobal(window.classes.rect().center()))
    QTest.keyClick(window, Qt.Key.Key_F11)
    QApplication.processEvents()
    assert open_panels(window) == {Dock.CLASSES}
    assert share_of_window(window, window.classes) > 0.95
    QTest.keyClick(window, Qt.Key.Key_F11)
    QApplication.processEvents()
    assert (open_panels(window), window.classes.geometry(), window.crossplots.size()) == before

    menu(window, "View", "Maximise", "Well logs")
    menu(window, "Classify", "Score")
    assert open_panels(window) == before[0] | {Dock.SCORE}


def test_empty_panels_step_aside_but_shut_ones_stay_shut(qtbot, window, tmp_path):
    lists = {Dock.CROSSPLOT, Dock.DATA, Dock.SCHEME, Dock.CLASSES}
    assert open_panels(window) == lists
    depths = np.arange(1000.0, 1020.0)
    write_logs(tmp_path / "a.las", {"DEPT.M": depths, "GR.GAPI": depths / 10})
    add_files(qtbot, window, tmp_path / "a.las")
    assert open_panels(window) == lists | {Dock.WELL_LOGS}
    assert window.logs.width() > 0.25 * window.width()
    menu(window, "Edit", "Undo")
    assert open_panels(window) == lists
    menu(window, "Edit", "Redo")
    menu(window, "View", "Panels", "Well logs")
    menu(window, "Edit", "Undo")
    menu(window, "Edit", "Redo")
    assert open_panels(window) == lists


def test_each_workspace_keeps_its_own_layout_until_it_is_reset(window):
    menu(window, "View", "Panels", "Classes")
    menu(window, "View", "Wells")
    pick_tool(window, "polygon")
    assert open_panels(window) == {Dock.WELL_LOGS, Dock.DATA, Dock.CROSSPLOT}
    window.desk.remember_layout()
    menu(window, "View", "Reset layout")
    assert open_panels(window) == {Dock.WELL_LOGS, Dock.DATA}

    window.desk.restore_layout()
    assert open_panels(window) == {Dock.WELL_LOGS, Dock.DATA, Dock.CROSSPLOT}
    menu(window, "View", "Classify")
    assert open_panels(window) == {Dock.CROSSPLOT, Dock.DATA, Dock.SCHEME}


def test_panels_that_come_back_have_the_heights_that_they_had(qtbot, demo_window, demo):
    window = demo_window
    logs = window.logs.parentWidget()
    window.resizeDocks([logs], [logs.height() + 60], Qt.Orientation.Vertical)
    QApplication.processEvents()
    panels = (window.logs, window.section, window.base_map)
    before = [panel.height() for panel in panels]
    menu(window, "File", "New")
    click_workspace(window, "maps")
    window.desk.remember_layout()
    window.desk.reset_layout()
    window.desk.restore_layout()
    window.document.open(demo)
    settle(qtbot, window)
    assert [panel.height() for panel in panels] == pytest.approx(before, abs=8)


def test_a_view_that_is_out_of_sight_gives_the_same_picture(demo_window):
    plot = demo_window.section.plot

    def picture():
        with figure_of(plot) as figure:
            return figure.image()

    in_sight = picture()
    click_workspace(demo_window, "wells")
    assert not plot.isVisible()
    assert picture() == in_sight


def test_styled_text_follows_a_change_of_theme(window):
    def lightest(widget):
        return pixels_of(widget.grab().toImage()).mean(axis=-1).max()

    try:
        menu(window, "View", "Theme", "Dark")
        QApplication.processEvents()
        assert lightest(window.workspaces.buttons["maps"]) > 200
        assert warning_color() in window.score.warnings.styleSheet()
    finally:
        menu(window, "View", "Theme", "System")
