"""Several wells in the log view. Each has one marker bed, whose level is known in every domain."""

import json

import numpy as np
import pytest
from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QGroupBox, QPushButton

import cubes
import dialog_driver as dialogs
import driver
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.views.logs.choices import WellList
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.tables import RowsEditor
from pixels import Picture, blend, matches

RED = "#ff0000"
CURVE_COLOR = "#1b4f8a"
THIN_LINE = 130
MD = np.arange(1000, 1200, 0.25)
BED = (1100, 1110)  # Measured depths, in every well. Its top is "Sand".
# Slanted is at 60° from its head, so that it goes down half a metre in each.
PLACEMENTS = {
    "Upright": {"datum": 500, "time_depth": {"rows": [[0, 0], [2000, 1000]]}},
    "Slanted": {"datum": 20, "track": [[0, 0, 0, 0], [2000, 2000 * 0.75**0.5, 0, 1000]]},
    "Bare": {},
}
TOPS = {"Upright": {"Sand": 1100, "Base": 1150}, "Slanted": {"SAND": 1100, "Base": 1180}}


def write_well(folder, name):
    in_bed = (BED[0] <= MD) & (BED[1] > MD)
    curves = {"DEPTH (m)": MD, "GR": np.where(in_bed, 30, 120), "FACIES": np.where(in_bed, 1, 2)}
    curves |= {"RT (ohm.m)": np.select([in_bed, MD < 1050], [900, 10], 1.1)}
    curves |= {"VP (m/s)": np.full(MD.size, 3048), "RHOB (g/cc)": np.full(MD.size, 2.3)}
    if name != "Slanted":
        curves["VS (m/s)"] = np.full(MD.size, 1500)
    table = np.column_stack(list(curves.values()))
    np.savetxt(folder / f"{name}.csv", table, "%.3f", ",", header=",".join(curves), comments="")
    tops = [{"name": top, "md": md} for top, md in TOPS.get(name, {}).items()]
    return {
        "path": f"{name}.csv",
        "name": name,
        "placement": {**PLACEMENTS[name], "tops": tops},
        "labels": {"curve": "FACIES", "classes": {"1": 1}},
    }


@pytest.fixture
def panel(qtbot, window, tmp_path):
    path = cubes.write_project(
        tmp_path,
        [],
        wells=[write_well(tmp_path, name) for name in PLACEMENTS],
        classes=[{"code": 1, "name": "Sand", "color": RED}, {"code": 2, "name": "Shale"}],
        view={"workspace": "wells", "logs": {"tracks": [["gr"], ["RT"], ["vp"]]}},
    )
    window.document.open(path)
    driver.settle(qtbot, window)
    window.logs.plot.settle()
    return window.logs


def strip_of(plot, name):
    return next(strip for strip in plot.strips if strip.name == name)


def x_of(plot, part, share=0.5):
    """On the plot's axis, a share of the way across a well, a track or a column."""
    return (part.left + share * (part.right - part.left) - plot.area.left()) / plot.area.width()


def red_levels(plot, name):
    """The first and last level at which a well's labels are red; None if they never are."""
    picture = Picture(plot)
    strip = strip_of(plot, name)
    rows = np.flatnonzero(matches(picture.pixels[:, strip.right - 8], RED))
    frame = plot.frame
    return tuple((rows[[0, -1]] + (0, 1) - frame.y_offset) / frame.y_scale) if rows.size else None


def buttons(plot):
    shown = [button for button in plot.findChildren(QPushButton) if button.isVisible()]
    return {(button.accessibleDescription(), button.text()): button for button in shown}


def test_each_well_is_at_its_own_level_or_is_not_drawn(qtbot, window, panel):
    plot = panel.plot
    assert [strip.name for strip in plot.strips] == list(PLACEMENTS)
    for name in PLACEMENTS:
        assert red_levels(plot, name) == pytest.approx(BED, abs=1)
    assert set(buttons(plot)) == {("Slanted", "Predict shear…")}

    driver.choose(panel.domain, "TVDSS")
    assert red_levels(plot, "Upright") == pytest.approx((600, 610), abs=1)
    assert red_levels(plot, "Slanted") == pytest.approx((530, 535), abs=1)
    assert red_levels(plot, "Bare") is None
    assert ("Bare", "Well position…") in buttons(plot)

    driver.choose(panel.flatten, "Sand")
    assert red_levels(plot, "Upright") == pytest.approx((0, 10), abs=1)
    assert red_levels(plot, "Slanted") == pytest.approx((0, 5), abs=1)
    # Base is at 50 in one well and at 40 in the next, so it is joined through 45.
    gap = (x_of(plot, plot.strips[0], 1) + x_of(plot, plot.strips[1], 0)) / 2
    picture = Picture(plot)
    assert not matches(picture.around((gap, 45), 1), plot.paper).all()
    assert matches(picture.around((gap, 50), 2), plot.paper).all()

    driver.choose(panel.domain, "MD")
    assert red_levels(plot, "Bare") is None
    assert ("Bare", "Tops…") in buttons(plot)

    driver.choose(panel.flatten, "nothing")
    driver.choose(panel.domain, "TWT")
    assert red_levels(plot, "Upright") == pytest.approx((550, 555), abs=1)
    assert red_levels(plot, "Slanted") is None

    QTest.mouseClick(buttons(plot)["Slanted", "Time from sonic…"], driver.LEFT)
    dialog = driver.open_dialog(qtbot, window, Dialog)
    dialog.tabs.currentWidget().findChild(QGroupBox).setChecked(True)
    driver.type_into(dialogs.editor(dialog, "replacement_velocity"), "2000")
    dialogs.confirm(qtbot, window, dialog)
    top = 480 + 2000 * 50 / 3048  # Through 480 m at 2000 m/s, and then 50 m of the sonic.
    assert red_levels(plot, "Slanted")[0] == pytest.approx(top, abs=1)


def test_hover_and_labels_go_to_the_well_and_sample_under_the_mouse(qtbot, window, panel):
    plot = panel.plot
    session = window.session
    driver.choose(panel.domain, "TVDSS")
    driver.choose(panel.flatten, "Sand")
    x = x_of(plot, strip_of(plot, "Slanted").tracks[0])
    driver.move(plot, (x, 20))
    well, row = session.samples.locate(session.hover.sample)
    assert (well.name, MD[row]) == ("Slanted", pytest.approx(1140, abs=1))
    assert Picture(plot).shows(ACCENT, (x, 20), reach=2)
    driver.move(plot, (x_of(plot, strip_of(plot, "Bare")), 20))
    assert session.hover is None

    driver.drag(plot, (x, 10), (x, 30))
    picture = Picture(plot)
    assert picture.shows(blend(ACCENT, 0.12, plot.paper), (x, 25), tolerance=3)
    assert picture.shows(plot.paper, (x_of(plot, plot.strips[0].tracks[0]), 25), tolerance=0)
    driver.click(plot, (x, 20), Qt.MouseButton.RightButton)
    driver.from_menu(QApplication.activePopupWidget(), "Label the interval as", "Sand")
    driver.settle(qtbot, window)
    upright, slanted, _ = session.project.wells
    (label,) = slanted.labels.intervals
    assert (label.top, label.base) == pytest.approx((1120, 1160), abs=1)
    assert not upright.labels.intervals
    QTest.keyClick(plot, Qt.Key.Key_Escape)
    assert red_levels(plot, "Slanted") == pytest.approx((0, 30), abs=1)

    session.set_part("logs", tracks=(("gr",),))
    dialogs.menu(window, "View", "Depths in feet")
    assert plot.axis("left").labelText == "TVDSS below Sand (ft)"
    driver.move(plot, (x, 20))
    name, depth, unit = window.status.readout.text().split()[:3]
    assert (name, float(depth), unit) == ("Slanted", pytest.approx(1140 / 0.3048, abs=4), "ft")
    session.undo_stack.setClean()
    dialogs.menu(window, "File", "New")
    assert window.status.readout.text() == ""


def test_wells_and_scales_are_chosen_and_saved(qtbot, window, panel):
    plot = panel.plot

    def passes(name, track, share, depth):
        point = (x_of(plot, strip_of(plot, name).tracks[track], share), depth)
        return Picture(plot).shows(CURVE_COLOR, point, reach=1, tolerance=THIN_LINE)

    assert plot.strips[0].tracks[1].scale == (1, 1000, True)
    assert passes("Bare", 1, 1 / 3, 1030)

    dialogs.push(panel, "Wells…")
    dialog = driver.open_dialog(qtbot, window, Dialog)
    wells = dialog.findChild(WellList)
    dialogs.push(dialog, "Move down")
    dialogs.tick(wells, wells.item(2))
    dialogs.confirm(qtbot, window, dialog)
    assert [strip.name for strip in plot.strips] == ["Slanted", "Upright"]

    dialogs.menu(window, "View", "Depths in feet")
    above_a_track = QPoint(round(plot.strips[0].tracks[0].left) + 9, round(plot.area.top()) - 20)
    QTest.mouseDClick(plot.viewport(), driver.LEFT, pos=above_a_track)
    dialog = driver.open_dialog(qtbot, window, Dialog)
    table = dialog.findChild(RowsEditor).table
    for line, ends in ((0, ("150", "0")), (2, ("5000", "5000"))):
        for position, text in zip((3, 4), ends, strict=True):
            table.cell(line, position).setText(text)
    driver.accept(qtbot, dialog)
    assert "must differ" in dialog.problem.text()
    table.cell(2, 4).setText("25000")
    dialogs.confirm(qtbot, window, dialog)
    for name in ("Slanted", "Upright"):
        assert passes(name, 0, 0.2, 1130)
        assert not passes(name, 0, 0.8, 1130)
        assert passes(name, 2, 0.25, 1130)  # 10,000 ft/s.

    window.document.save()
    driver.settle(qtbot, window)
    saved = json.loads(window.document.path.read_text("utf-8"))["view"]["logs"]
    assert saved["wells"] == ["Slanted", "Upright"]
    assert [(scale["left"], scale["right"]) for scale in saved["scales"]] == [
        (150, 0),
        (1524, 7620),
    ]


def test_a_narrow_view_shows_the_current_well_and_those_that_fit_after_it(window, panel):
    plot = panel.plot

    def shown():
        QApplication.processEvents()
        return [strip.name for strip in plot.strips]

    panel.setFixedWidth(560)
    assert shown() == ["Upright", "Slanted"]
    driver.click(plot, (x_of(plot, plot.strips[1]), 1150))
    assert window.session.well.name == "Slanted"
    assert shown() == ["Upright", "Slanted"]  # Nothing moves under the mouse.
    panel.setFixedWidth(380)
    assert shown() == ["Slanted"]
    window.session.set_part("logs", depths=(1090, 1120))
    QTest.keyClick(plot, Qt.Key.Key_Right)
    assert (shown(), plot.limits[1]) == (["Bare"], (1090, 1120))
    window.session.set_part("logs", depths=(90, 120))
    QTest.keyClick(plot, Qt.Key.Key_Left)
    assert plot.limits[1] == pytest.approx((1000, 1200), abs=3)


def test_a_hole_that_climbs_and_logs_in_time_get_no_false_level(qtbot, window, tmp_path):
    # Down to 1060 m at an MD of 1060, and up again. It passes 1020 m at 1020, and in the bed.
    climbing = write_well(tmp_path, "Bare")
    track = [[0, 0, 0, 0], [1060, 0, 0, 1060], [1200, 60, 0, 935.556]]
    climbing["placement"] = {"datum": 0, "track": track}
    (tmp_path / "t.csv").write_text("TWT (ms),GR\n" + "".join(f"{900 + t},50\n" for t in range(50)))
    wells = [climbing, {"path": "t.csv", "name": "Timed"}]
    view = {"workspace": "wells", "logs": {"tracks": [["gr"]]}}
    window.document.open(cubes.write_project(tmp_path, [], wells=wells, view=view))
    driver.settle(qtbot, window)
    session = window.session
    plot = window.logs.plot
    plot.settle()
    assert [strip.is_drawn for strip in plot.strips] == [True, False]
    QTest.mouseClick(buttons(plot)["Timed", "Show in time"], driver.LEFT)
    assert [strip.is_drawn for strip in plot.strips] == [False, True]

    driver.choose(window.logs.domain, "TVDSS")
    gamma_ray = plot.strips[0].tracks[0]
    for value, md in ((120, 1020), (30, 1105)):
        point = (x_of(plot, gamma_ray, gamma_ray.scale.shares(np.array(value))), 1020)
        assert Picture(plot).shows(CURVE_COLOR, point, reach=1, tolerance=THIN_LINE)
        driver.move(plot, point)
        assert MD[session.hover.sample] == pytest.approx(md, abs=1)
    driver.drag(plot, (0.2, 1010), (0.2, 1030))
    assert session.view.logs.interval == pytest.approx((1010, 1030), abs=0.5)
    assert "first of 2 passes" in window.status.currentMessage()
