"""Drawing and reshaping polygons with the mouse and keys."""

import numpy as np
import pytest
import shapely
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QColorDialog, QMessageBox

import driver
from lithocube.base.values import replace
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project.conditioning import Labels

SQUARE = [(10, 10), (30, 10), (30, 30), (10, 30)]
CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def blank(qtbot, demo_window):
    """The demo's data, with no classes or schemes."""
    session = demo_window.session
    wells = tuple(replace(well, labels=Labels()) for well in session.project.wells)
    session.open(
        replace(session.snapshot(), wells=wells, classes=(), schemes=(), active_scheme=None)
    )
    driver.settle(qtbot, demo_window)
    return demo_window


def plot_of(window):
    return window.crossplots.panels[0].plot


def vertices(window, rule=0):
    return np.array(window.session.committed.scheme().rules[rule].regions[0].vertices)


def near(points):
    return pytest.approx(np.array(points, float), abs=0.25)


def test_a_double_click_closes_a_polygon_as_one_undo_step(blank):
    driver.draw_polygon(blank, SQUARE)
    assert vertices(blank) == near(SQUARE)
    assert blank.session.undo_stack.count() == 1
    assert blank.session.selection.tool == "select"
    QTest.keyClick(blank, Qt.Key.Key_Z, CONTROL)
    assert (blank.session.project.schemes, blank.session.project.classes) == ((), ())


def test_backspace_takes_a_vertex_back_and_enter_closes(blank):
    plot = plot_of(blank)
    QTest.keyClick(blank, Qt.Key.Key_P)
    for point in [*SQUARE[:3], (50, 35)]:
        driver.click(plot, point)
    QTest.keyClick(plot, Qt.Key.Key_Backspace)
    QTest.keyClick(plot, Qt.Key.Key_Return)
    assert vertices(blank) == near(SQUARE[:3])


def test_escape_cancels_a_drawing_and_a_drag(blank):
    plot = plot_of(blank)
    driver.pick_tool(blank, "polygon")
    for point in SQUARE:
        driver.click(plot, point)
    QTest.keyClick(plot, Qt.Key.Key_Escape)
    QTest.keyClick(plot, Qt.Key.Key_Return)
    assert blank.session.project.schemes == ()
    driver.draw_polygon(blank, SQUARE)
    driver.press(plot, SQUARE[2])
    driver.move(plot, (40, 35), driver.LEFT)
    QTest.keyClick(plot, Qt.Key.Key_Escape)
    driver.release(plot, (40, 35))
    assert blank.session.project is blank.session.committed
    assert vertices(blank) == near(SQUARE)


def test_a_self_crossing_shape_is_never_stored(blank):
    plot = plot_of(blank)
    driver.draw_polygon(blank, [SQUARE[0], SQUARE[2], SQUARE[1], SQUARE[3]])
    assert blank.session.project.schemes == ()
    assert "cross itself" in blank.status.currentMessage()
    QTest.keyClick(plot, Qt.Key.Key_Escape)
    driver.draw_polygon(blank, SQUARE)
    driver.drag(plot, SQUARE[0], (40, 20))
    assert shapely.Polygon(vertices(blank)).is_valid
    assert vertices(blank)[0] == near((25, 15))  # Where it last was valid.


def test_vertices_are_moved_added_and_deleted(blank):
    plot = plot_of(blank)
    driver.draw_polygon(blank, SQUARE)
    before = vertices(blank)
    driver.drag(plot, SQUARE[2], (36, 33))
    assert vertices(blank)[2] == near((36, 33))
    assert (np.delete(vertices(blank), 2, 0) == np.delete(before, 2, 0)).all()
    driver.double_click(plot, (15, 10))
    driver.drag(plot, (10, 20), (5, 20))
    assert vertices(blank) == near([(10, 10), (15, 10), (30, 10), (36, 33), (10, 30), (5, 20)])
    driver.click(plot, (30, 10))
    QTest.keyClick(plot, Qt.Key.Key_Delete)
    assert len(vertices(blank)) == 5
    assert blank.session.undo_stack.count() == 5
    driver.click(plot, (18, 22))
    QTest.keyClick(plot, Qt.Key.Key_Delete)
    assert blank.session.scheme.rules == ()


def test_rectangles_and_ellipses_fill_the_dragged_box(blank):
    driver.pick_tool(blank, "rectangle")
    driver.drag(plot_of(blank), SQUARE[0], SQUARE[2])
    assert vertices(blank, 0) == near(SQUARE)
    driver.pick_tool(blank, "ellipse")
    driver.drag(plot_of(blank), SQUARE[0], SQUARE[2])
    assert shapely.Polygon(vertices(blank, 1)).area == pytest.approx(np.pi * 100, rel=0.04)


def test_coordinates_can_be_typed_and_a_crossing_is_refused(qtbot, blank):
    driver.draw_polygon(blank, SQUARE[:3])
    driver.click(plot_of(blank), (27, 15), Qt.MouseButton.RightButton)
    driver.from_menu(QApplication.activePopupWidget(), "Type coordinates")
    dialog = driver.open_dialog(qtbot, blank, Dialog)
    table = dialog.findChild(RowsEditor)
    table.set_rows([(0, 0), (9, 9), (9, 0), (0, 9)])
    driver.accept(qtbot, dialog)
    assert "cross itself" in dialog.problem.text()
    table.set_rows([(1.25, 2), (9, 2), (9, 7.5)])
    driver.accept(qtbot, dialog)
    assert vertices(blank).tolist() == [[1.25, 2], [9, 2], [9, 7.5]]


def counts(window):
    """The number of well samples that the Classes panel gives for each name."""
    table = window.classes.table
    return {
        table.item(n, 0).text(): int(table.item(n, 2).text().replace(",", ""))
        for n in range(table.rowCount())
    }


def inside(window, rule):
    """The well samples that shapely finds in a rule's polygon."""
    x = window.session.samples.values("lambda_rho")
    y = window.session.samples.values("mu_rho")
    return shapely.intersects_xy(shapely.Polygon(vertices(window, rule)), x, y)


def test_the_first_class_wins_an_overlap_until_priority_changes(blank):
    driver.draw_polygon(blank, SQUARE)
    driver.draw_polygon(blank, [(20, 5), (45, 5), (45, 25), (20, 25)])
    first = inside(blank, 0)
    second = inside(blank, 1)
    assert (first & second).any()
    assert counts(blank)["Class 1"] == first.sum()
    assert counts(blank)["Class 2"] == (second & ~first).sum()
    driver.click_cell(blank.classes.table, 1, 2)
    QTest.mouseClick(blank.classes.buttons["↑"], driver.LEFT)
    assert list(counts(blank).items())[:2] == [
        ("Class 2", second.sum()),
        ("Class 1", (first & ~second).sum()),
    ]


def edit_cell(table, row, column, text):
    driver.click_cell(table, row, column)
    QTest.keyClick(table, Qt.Key.Key_F2)
    editor = table.indexWidget(table.model().index(row, column))
    editor.selectAll()
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QApplication.processEvents()


def test_a_class_is_renamed_recoded_recoloured_and_hidden(qtbot, blank, monkeypatch):
    driver.draw_polygon(blank, SQUARE)
    table = blank.classes.table
    session = blank.session
    edit_cell(table, 0, 0, "<b>Pay")
    edit_cell(table, 0, 1, "42")
    assert session.scheme.rules[0].code == 42
    monkeypatch.setattr(QColorDialog, "getColor", lambda *_: QColor("#123456"))
    QTest.mouseClick(blank.classes.buttons["Colour"], driver.LEFT)
    edit_cell(table, 0, 1, "200")
    assert "1 to 127" in driver.open_dialog(qtbot, blank, QMessageBox).text()
    assert table.item(0, 1).text() == "42"
    before = session.codes().copy()
    table.item(0, 0).setCheckState(Qt.CheckState.Unchecked)
    (row,) = session.project.classes
    assert (row.name, row.code, row.color, row.visible) == ("<b>Pay", 42, "#123456", False)
    assert (session.codes() == before).all()


def test_edges_drawn_on_logarithmic_reversed_axes_are_straight_there(blank):
    options = blank.crossplots.panels[0].options.menu()
    driver.from_menu(options, "Logarithmic y")
    driver.from_menu(options, "Reverse x")
    QApplication.processEvents()
    drawn = [(10, 0.7), (40, 0.8), (35, 1.5)]
    driver.draw_polygon(blank, drawn)
    x, y = vertices(blank).T
    assert np.column_stack([x, np.log10(y)]) == near(drawn)
    samples = blank.session.samples
    shape = shapely.Polygon(np.column_stack([x, np.log10(y)]))
    expected = shapely.intersects_xy(
        shape, samples.values("lambda_rho"), np.log10(samples.values("mu_rho"))
    )
    assert expected.any()
    assert ((blank.session.codes() == 1) == expected).all()


def test_a_region_on_other_axes_narrows_a_rule_and_hover_says_which_rejects(blank):
    driver.draw_polygon(blank, SQUARE)
    first = inside(blank, 0)
    blank.show_dock("Scheme")
    QTest.mouseClick(blank.settings.page.add_region, driver.LEFT)
    driver.choose(blank.crossplots.panels[0].x_axis, "Density")
    QApplication.processEvents()
    driver.draw_polygon(blank, [(1.7, 4), (2.15, 4), (2.15, 35), (1.7, 35)])
    (rule,) = blank.session.scheme.rules
    samples = blank.session.samples
    light = shapely.intersects_xy(
        shapely.Polygon(rule.regions[1].vertices), samples.values("rho"), samples.values("mu_rho")
    )
    assert ((blank.session.codes() == 1) == (first & light)).all()
    blank.session.hover_sample(int(np.flatnonzero(first & ~light)[0]))
    assert [blank.settings.page.table.item(n, 2).text() for n in (0, 1)] == ["in", "out"]
