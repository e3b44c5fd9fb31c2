"""From synthetic stacks to a lithology cube in the window, with the preview held to the files."""

import json
import threading

import numpy as np
import pytest
import segyio
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QMessageBox

from dialog_driver import menu, message, open_project, push, will_choose
from driver import (
    choose,
    click_cell,
    drag,
    from_menu,
    move,
    open_dialog,
    pick_tool,
    press_button,
    settle,
    type_into,
)
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.gui.plotting.colors import levels, map_table, table_color
from lithocube.gui.views.inversion import feed
from lithocube.gui.views.inversion.well_plot import RESULT_COLOR
from pixels import Picture
from stack_field import SMALL_FIELD

SAND = [[1, 10], [40, 10], [40, 40], [1, 40]]
POLYGONS = {
    "classes": [{"code": 1, "name": "Sand", "color": "#ff0000"}],
    "zones": [{"name": "Inner", "top": {"horizon": "top"}, "base": {"horizon": "base"}}],
    "schemes": [
        {
            "name": "LMR",
            "method": "polygons",
            "rules": [
                {
                    "class": 1,
                    "zone": "Inner",
                    "regions": [{"x": "lambda_rho", "y": "mu_rho", "vertices": SAND}],
                }
            ],
        }
    ],
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return SMALL_FIELD.write(tmp_path_factory.mktemp("stacks"), **POLYGONS)


@pytest.fixture
def panel(qtbot, monkeypatch, window, project):
    open_project(qtbot, monkeypatch, window, project)
    menu(window, "Data", "Invert stacks")
    settle(qtbot, window)
    return window.inversion


def inline_of(path, number):
    with segyio.open(path) as cube:
        return cube.iline[number].copy()


def test_the_preview_and_scores_are_those_of_the_files(
    qtbot, monkeypatch, capsys, window, panel, tmp_path
):
    session = window.session
    from_menu(panel.settings.blind.menu(), "D")
    type_into(panel.settings.times.control[0], "1100")
    type_into(panel.settings.times.control[1], "1500")
    settle(qtbot, window)
    QTest.keyClick(panel.preview_bar.number, Qt.Key.Key_Up)
    settle(qtbot, window)
    inline = round(panel.preview_bar.number.value())
    shown = panel.feed.section
    codes = panel.preview.codes(shown)
    table = [[panel.scores.item(line, place).text() for place in range(3)] for line in range(4)]
    volumes_before = session.project.volumes

    will_choose(monkeypatch, tmp_path)
    push(panel, "Write cubes")
    assert "They are now the project's impedances" in message(qtbot, window)
    settle(qtbot, window)
    assert [volume.name for volume in session.project.volumes[:2]] == ["ip", "is"]
    assert session.project.tie.wavelets
    for name in ("ip", "is"):
        written = inline_of(tmp_path / f"{name}.sgy", inline)
        np.testing.assert_array_equal(shown.traces.values(name), written.ravel())
    recipe = str(tmp_path / "inverted.lithocube")
    assert main(["classify", recipe, "-o", str(tmp_path / "classes.sgy")]) == 0
    np.testing.assert_array_equal(codes, inline_of(tmp_path / "classes.sgy", inline).ravel())
    assert set(codes) == {0, 1}

    capsys.readouterr()
    assert main(["invert", recipe, "-o", str(tmp_path / "again"), "--json"]) == 0
    wells = json.loads(capsys.readouterr().out)["wells"]
    assert [cells[1] for cells in table] == ["left out"] * 3 + ["blind"]
    assert table[3][2].startswith(f"{wells['D']['ip']['correlation']:.2f} (")
    assert table[0][2].startswith(f"{wells['A']['left_out']['ip']['correlation']:.2f} (")
    assert (tmp_path / "again" / "ip.sgy").read_bytes() == (tmp_path / "ip.sgy").read_bytes()

    menu(window, "Edit", "Undo")
    assert session.project.volumes == volumes_before


def test_the_pictures_show_the_values_where_they_lie(qtbot, window, panel):
    shown = panel.feed.section
    across, z = shown.section.across, shown.inversion.grid.z
    trace = 2  # No well is drawn on it.
    points = [(across.values[trace], time) for time in z.values[20::5]]

    is_sand = panel.preview.codes(shown).reshape(across.count, -1)[trace, 20::5] == 1
    picture = Picture(panel.preview)
    colors = np.array([picture.color_at(point) for point in points], int)
    assert is_sand.any()
    np.testing.assert_array_equal(colors[:, 0] - colors[:, 1] > 50, is_sand)

    QTest.mouseClick(panel.preview_bar.classes, Qt.MouseButton.LeftButton)
    choose(panel.preview_bar.picture, "Is")
    shear = shown.traces.values("is")
    limits = tuple(np.percentile(shear, (1, 99)))
    rows = levels(shear, limits).reshape(across.count, -1)[trace, 20::5]
    picture = Picture(panel.preview)
    for point, row in zip(points, rows, strict=True):
        assert picture.shows(table_color(map_table("viridis"), row), point, tolerance=8)
    move(panel.preview, points[3])
    assert window.session.hover.value("is") == shear.reshape(across.count, -1)[trace, 35]

    click_cell(panel.scores, 2, 0)
    well = panel.well.shown
    assert well.title.startswith("C (left out), 12 to ")
    curves = well.matches["ip"].in_band
    peak = np.nanargmax(curves.result)
    swing = 0.45 * curves.result[peak] / np.nanmax(np.abs(curves))
    picture = Picture(panel.well)
    assert picture.shows(RESULT_COLOR, (0.5 + swing, z.values[peak]), reach=2, tolerance=40)
    assert not picture.shows(RESULT_COLOR, (0.5 - swing, z.values[peak]), reach=2, tolerance=40)
    choose(panel.well_bar.standing, "as in the cube")
    assert panel.scores.item(2, 1).text() == "a fit, no test"


def test_it_says_why_it_cannot_go_on_and_shows_nothing_stale(qtbot, monkeypatch, window, panel):
    type_into(panel.settings.times.control[0], "5000")
    type_into(panel.settings.times.control[1], "6000")
    assert panel.feed.section is None and not panel.write.isEnabled()
    settle(qtbot, window)
    assert "holds too little of the stacks" in panel.obstacle.reason.text()
    push(panel.obstacle, "Go to the well tie")
    assert window.tie.isVisible()

    go_on = threading.Event()
    real = feed.validate
    monkeypatch.setattr(feed, "validate", lambda *given: go_on.wait(30) and real(*given))
    menu(window, "Edit", "Undo")
    menu(window, "Data", "Invert stacks")
    jobs = window.session.jobs
    qtbot.waitUntil(lambda: panel.feed.inversion is not None, timeout=60_000)
    qtbot.waitUntil(lambda: jobs.shown().label == "Leaving each well out")
    jobs.cancel(jobs.shown().lane)
    go_on.set()
    settle(qtbot, window)
    push(panel.obstacle, "Resume")
    settle(qtbot, window)
    assert panel.scores.isVisible() and panel.scores.rowCount() == 4

    from_menu(panel.settings.stacks.menu(), "Stack 28")
    from_menu(panel.settings.stacks.menu(), "Stack 18")
    settle(qtbot, window)
    assert list(panel.well.shown.matches) == ["ip"]
    assert panel.preview.legend_rows() == ()  # Ip alone gives no λρ to classify.


def test_one_stack_is_classified_on_ip_against_time(qtbot, monkeypatch, window, tmp_path):
    open_project(qtbot, monkeypatch, window, SMALL_FIELD.write(tmp_path, angles=(0,), **POLYGONS))
    steps = window.section.steps
    assert not steps.invert.isVisible()  # It could not give the polygons' λρ.
    menu(window, "Data", "Invert stacks")
    settle(qtbot, window)
    will_choose(monkeypatch, tmp_path)
    push(window.inversion, "Write cubes")
    press_button(open_dialog(qtbot, window, QMessageBox), "Classify")
    settle(qtbot, window)
    window.session.edit("Start afresh", lambda project: replace(project, schemes=()))
    push(steps, "Plot Ip against time")
    settle(qtbot, window)

    plot = window.crossplots.panels[0].plot
    pick_tool(window, "rectangle")
    drag(plot, (6.5, 1200), (7.5, 1400))
    settle(qtbot, window)
    ((region,),) = (rule.regions for rule in window.session.scheme.rules)
    (left, top), (right, base) = np.min(region.vertices, 0), np.max(region.vertices, 0)
    ip = inline_of(tmp_path / "ip.sgy", round(window.feed.slice.request.position))
    times = SMALL_FIELD.times
    inside = (ip >= left) & (ip <= right) & (times >= top) & (times <= base)
    assert inside.any()
    np.testing.assert_array_equal(window.feed.codes() > 0, inside.ravel())
    assert not steps.by_time.isVisible()
