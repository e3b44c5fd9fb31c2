"""Arbitrary lines and flattening, by mouse and keys, and judged by the pixels."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QLineEdit
from segyio import TraceField

import cubes
import driver
import lithocube
import marked_field as field
from lithocube.base.values import replace
from lithocube.gui.dialogs.section_lines import WellLineDialog
from lithocube.gui.docks import Dock
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.views.basemap.section_lines import SLICE_COLOR
from lithocube.project.files import save_project
from marked_field import CODES, COLORS, CROSSLINES, TIMES
from pixels import Picture

CORNERS = [(100, 20), (100, 25), (106, 25)]
# The traces along it, which are 12.5 m apart on an inline and 25 m on a crossline.
TRACES_BY_DISTANCE = {0: (100, 20), 25: (100, 22), 50: (100, 24), 87.5: (102, 25), 112.5: (104, 25)}
ROOMY = ((-10, 150), (985, 1035))  # Leaves the corner for the notes.


def menu(window, title, *entries):
    driver.from_menu(window.section.menus[title].menu(), *entries)


def exported_codes(window, path):
    lithocube.classify_volume(window.session.snapshot(), path)
    inlines = cubes.header_values(path, TraceField.INLINE_3D)
    crosslines = cubes.header_values(path, TraceField.CROSSLINE_3D)
    return dict(zip(zip(inlines, crosslines, strict=True), cubes.read_traces(path), strict=True))


def draw_line(qtbot, window):
    window.show_dock(Dock.LEADS)
    menu(window, "Lines", "Draw a line")
    base_map = window.base_map
    base_map.settle()
    for lines in (*CORNERS[:2], (110, 20)):
        driver.click(base_map, cubes.map_position(*lines))
    QTest.keyClick(base_map, Qt.Key.Key_Backspace)
    driver.double_click(base_map, cubes.map_position(*CORNERS[-1]))
    driver.settle(qtbot, window)


def test_a_line_is_drawn_shown_reshaped_renamed_saved_and_undone(qtbot, window, tmp_path):
    field.open_field(qtbot, window, tmp_path)
    session = window.session
    base_map = window.base_map
    panel = window.section
    draw_line(qtbot, window)
    (line,) = session.project.section_lines
    wanted = [cubes.map_position(*lines) for lines in CORNERS]
    np.testing.assert_allclose(line.points, wanted, atol=0.5)
    assert panel.orientation.currentText() == "Line 1"
    assert Picture(base_map).shows(SLICE_COLOR, cubes.map_position(100, 22), reach=2, tolerance=40)

    session.set_part("section", window=ROOMY)
    picture = Picture(panel.plot)
    exported = exported_codes(window, tmp_path / "out.sgy")
    for distance, lines in TRACES_BY_DISTANCE.items():
        for time, code in zip(TIMES, exported[lines], strict=True):
            assert picture.shows(COLORS[code], (distance, time))
    driver.move(panel.plot, (112.5, 1008))
    assert session.hover.position == (104, 25, 1008)

    session.set_view(feet=True)
    assert panel.plot.axis("bottom").labelText.startswith("Distance (ft)")
    assert panel.plot.axis("bottom").scale == pytest.approx(1 / 0.3048)

    driver.drag(base_map, wanted[-1], cubes.map_position(110, 25))
    driver.settle(qtbot, window)
    assert window.feed.slice.across.stop == pytest.approx(187.5, abs=13)
    driver.double_click(base_map, cubes.map_position(100, 22))
    assert len(session.project.section_lines[0].points) == 4
    driver.click(base_map, cubes.map_position(100, 22), Qt.MouseButton.RightButton)
    driver.from_menu(QApplication.activePopupWidget(), "Remove this point")
    assert len(session.project.section_lines[0].points) == 3

    menu(window, "Lines", "Rename")
    dialog = driver.open_dialog(qtbot, window)
    driver.type_into(dialog.findChild(QLineEdit), "Dip & <strike>, far to the east")
    driver.accept(qtbot, dialog)
    assert panel.orientation.currentText() == "Dip & <strike>, far to the east"
    save_project(session.snapshot(), tmp_path / "saved.lithocube")
    saved = lithocube.load_project(tmp_path / "saved.lithocube")
    assert saved.section_line(saved.view.section.line) == session.project.section_lines[0]

    menu(window, "Lines", "Delete")
    assert panel.orientation.currentText() == "Inline"
    session.undo_stack.undo()
    driver.click(base_map, cubes.map_position(100, 23))
    session.undo_stack.undo()
    assert panel.orientation.currentText() == "Line 1"
    session.undo_stack.setIndex(1)
    assert session.project.section_lines == (line,)
    session.undo_stack.undo()
    driver.settle(qtbot, window)
    assert window.feed.slice.request.orientation == "inline"


def test_a_line_through_wells_posts_each_at_its_distance(qtbot, window, tmp_path):
    field.open_field(qtbot, window, tmp_path, well=True)
    session = window.session
    (well,) = session.project.wells
    x, y = cubes.map_position(102, field.WELL_CROSSLINE)
    second = replace(well, name="V", placement=replace(well.placement, x=x, y=y))
    session.edit("Add", lambda project: replace(project, wells=(well, second)))
    driver.settle(qtbot, window)

    menu(window, "Lines", "Line through wells")
    dialog = driver.open_dialog(qtbot, window, WellLineDialog)
    for row in (1, 0):
        driver.accept(qtbot, dialog)
        assert dialog.problem.isVisible()
        dialog.wells.setCurrentRow(row)
        QTest.keyClick(dialog.wells, Qt.Key.Key_Space)
    driver.accept(qtbot, dialog)
    driver.settle(qtbot, window)
    assert window.section.orientation.currentText() == "V to W"

    session.set_part("section", opacity=0.0, window=ROOMY)
    picture = Picture(window.section.plot)
    start = np.array(session.project.section_lines[0].points[0])
    first = np.hypot(*(start - (x, y)))
    for distance in (first, first + 75):
        for code, bed in field.BEDS.items():
            assert picture.shows(COLORS[code], (distance, np.mean(bed)))


def test_flattening_levels_the_horizon_and_keeps_its_holes(qtbot, window, tmp_path):
    field.open_field(qtbot, window, tmp_path, well=True, horizon=True)
    session = window.session
    plot = window.section.plot
    picks = TIMES[field.HORIZON_SAMPLES].astype(float)
    picks[4, 5] = np.nan
    cubes.write_horizon(tmp_path / "holed.txt", picks)
    holed = replace(session.project.horizons[0], path=str(tmp_path / "holed.txt"), fingerprint=None)
    session.edit("Change", lambda project: replace(project, horizons=(holed,)))
    driver.settle(qtbot, window)
    session.set_part("section", inline=field.WELL_INLINE)
    menu(window, "Options", "Flatten on", "H")
    driver.settle(qtbot, window)
    assert plot.limits[1] == (-26, 14)
    assert plot.axis("left").labelText == "Below H (ms)"

    picture = Picture(plot)
    for crossline, pick, codes in zip(CROSSLINES, picks[4], CODES[4], strict=True):
        for time, code in zip(TIMES[1:], codes[1:], strict=True):
            if np.isnan(pick):
                assert picture.shows(plot.paper, (crossline, time - 1020))
            else:
                assert picture.shows(COLORS[code], (crossline + 0.35, time - pick + 1.3), reach=0)
    pick_at_well = picks[4, 2]
    for code, bed in field.BEDS.items():
        assert picture.shows(COLORS[code], (field.WELL_CROSSLINE, np.mean(bed) - pick_at_well))

    driver.move(plot, (26, -8))
    assert session.hover.position == (108, 26, 1016)
    assert session.hover.code == CODES[4, 6, 4]
    assert Picture(plot).shows(ACCENT, (26, -8), reach=7)
    driver.move(plot, (25, -8))
    assert session.hover is None

    driver.drag(plot, (22.6, -2), (26.4, 2))
    boxed = window.feed.codes()[window.feed.boxed()]
    assert boxed.tolist() == [CODES[4, 3, 5], CODES[4, 4, 5], CODES[4, 6, 6]]

    session.edit("Remove", lambda project: replace(project, horizons=()))
    driver.settle(qtbot, window)
    assert "no horizon 'H'" in window.feed.problem
    assert plot.limits[1] == (998, 1030)
