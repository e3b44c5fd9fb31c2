"""The modelling view, driven by mouse and keys, and judged by its pixels."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from dialog_driver import menu
from driver import LEFT, accept, choose, click, drag, from_menu, open_dialog, settle
from lithocube.base.values import replace
from lithocube.gui.dialogs.conditioning import ConditioningDialog
from lithocube.gui.dialogs.placement import PlacementDialog
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.views.modelling.gather_plot import CRITICAL_COLOR
from lithocube.gui.views.modelling.shown import STACKS, case_color
from lithocube.project.files import load_project, save_project
from lithocube.project.model import Project, WellEntry
from lithocube.survey.sonic_time import SonicTime
from lithocube.workflows.modelling.advice import Step
from pixels import Picture, blend

TOP_OF_GAS = 1946.0  # In Synth-1.
TOP_CARBONATE = 2150.0
SONIC_TIME = SonicTime(replacement_velocity=2000)


def opened(qtbot, window):
    menu(window, "Data", "Model gathers")
    settle(qtbot, window)
    return window.modelling


def offered(panel):
    return {step for step, button in panel.steps.items() if button.isVisible()}


def test_a_picked_time_shows_each_fluid_beside_the_stacks(qtbot, demo_window, tmp_path):
    window = demo_window
    panel = opened(qtbot, window)
    assert panel.wavelet.currentText() == "from the tie"
    assert offered(panel) == {Step.FLUIDS}
    QTest.mouseClick(panel.steps[Step.FLUIDS], LEFT)
    dialog = open_dialog(qtbot, window, ConditioningDialog)
    assert dialog.fluids.isVisible()
    dialog.fluids.setChecked(True)
    accept(qtbot, dialog)
    qtbot.waitUntil(lambda: len(panel.gathers.tracks()) == 5, timeout=60_000)

    drag(panel.gathers, (0.5, 2100), (0.5, TOP_OF_GAS))
    time = window.session.view.modelling.time
    assert time == pytest.approx(TOP_OF_GAS, abs=1)
    assert Picture(panel.gathers).shows(ACCENT, (4.95, time), reach=1)
    picture = Picture(panel.amplitudes)
    curves = {case: gather.amplitudes_at(time) for case, gather in panel.shown.gathers.items()}
    for fluid in ("brine", "gas"):
        assert picture.shows(case_color(panel.amplitudes, fluid), (25, curves[fluid][25]), 2, 40)
    assert curves["gas"][30] < curves["gas"][0] < 0 < curves["brine"][0]
    stacks = panel.shown.stacks.amplitudes_at(time)
    assert stacks == pytest.approx(curves["logs"][[8, 19, 30]], abs=0.04)
    assert picture.shows(case_color(panel.amplitudes, STACKS), (30, stacks[2]))

    QTest.keyClick(panel.gathers, Qt.Key.Key_Down)
    from_menu(panel.options.menu(), "With oil")
    assert panel.gathers.tracks() == ["logs", "brine", "gas", STACKS]
    save_project(window.session.snapshot(), tmp_path / "saved.lithocube")
    saved = load_project(tmp_path / "saved.lithocube").view.modelling
    assert (saved.time, saved.hidden_fluids) == (pytest.approx(time + 1), ("oil",))


def test_the_critical_angle_is_marked_and_a_ricker_wavelet_is_named(qtbot, demo_window):
    panel = opened(qtbot, demo_window)
    from_menu(panel.options.menu(), "Widest angle", "60")
    click(panel.gathers, (0.5, TOP_CARBONATE))
    critical = panel.amplitudes.critical_angle()
    assert critical == pytest.approx(np.degrees(np.arcsin(2900 / 4200)), abs=4)
    assert Picture(panel.amplitudes).count(CRITICAL_COLOR, 40) > 100
    purple = blend(CRITICAL_COLOR, 0.35, panel.gathers.paper)
    picture = Picture(panel.gathers)
    x = panel.gathers.spread().x
    assert picture.shows(purple, (x(0, 55), TOP_CARBONATE + 10), reach=4)
    assert not picture.shows(purple, (x(0, 30), TOP_CARBONATE + 10), reach=4, tolerance=4)

    choose(panel.wavelet, "Ricker 40 Hz")
    settle(qtbot, demo_window)
    assert panel.gathers.tracks() == ["logs"]
    assert "only with the tied wavelet" in panel.notes.text()


def test_each_lack_is_named_with_a_button_that_mends_it(qtbot, window, tmp_path):
    rows = [f"{1000 + row},{2500 if row < 150 else 3000},2.3" for row in range(300)]
    path = tmp_path / "bare.csv"
    path.write_text("\n".join(["Depth (m),Vp (m/s),RHOB (g/cm3)", *rows]))
    panel = opened(qtbot, window)
    assert panel.notes.text().startswith("Add a well")
    window.session.open(Project(wells=(WellEntry(str(path)),)))
    opened(qtbot, window)
    assert offered(panel) == {Step.TIME, Step.SHEAR}
    assert "no shear log" in panel.notes.text()

    QTest.mouseClick(panel.steps[Step.SHEAR], LEFT)
    dialog = open_dialog(qtbot, window, ConditioningDialog)
    assert dialog.shear.isVisible()
    dialog.shear.setChecked(True)
    accept(qtbot, dialog)
    qtbot.waitUntil(lambda: offered(panel) == {Step.TIME}, timeout=60_000)

    QTest.mouseClick(panel.steps[Step.TIME], LEFT)
    dialog = open_dialog(qtbot, window, PlacementDialog)
    assert dialog.tabs.tabText(dialog.tabs.currentIndex()) == "Time from sonic"
    dialog.reject()
    (well,) = window.session.project.wells
    timed = replace(well, placement=replace(well.placement, datum=0, sonic_time=SONIC_TIME))
    window.session.edit("Time", lambda project: replace(project, wells=(timed,)))
    settle(qtbot, window)
    assert panel.gathers.tracks() == ["logs"]
    assert panel.wavelet.currentText() == "no tie: Ricker 25 Hz"
    assert panel.shown.time == pytest.approx(1000 + 2000 * 149.5 / 2500, abs=1)
    assert "Predicted shear" in panel.warnings.text()

    window.session.undo_stack.undo()
    settle(qtbot, window)
    assert offered(panel) == {Step.TIME}
