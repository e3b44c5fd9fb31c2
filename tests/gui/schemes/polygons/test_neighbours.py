"""Snapping, shared corners and edges, the cut and the lasso, with the mouse."""

import numpy as np
import pytest
import shapely
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

import driver
from cloud_wells import cloud, open_wells, write_well
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.tables import RowsEditor

ALT = Qt.KeyboardModifier.AltModifier
CONTROL = Qt.KeyboardModifier.ControlModifier
GAS_AT = (12, 22)  # Where the samples labelled 1 plot.
SHALE_AT = (42, 22)
LEFT_SHAPE = [(5.1, 10.3), (27.7, 9.1), (24.3, 33.7), (6.1, 31.3)]


@pytest.fixture
def opened(qtbot, window, tmp_path):
    """Opens the two clouds with these polygons, of classes 1, 2 and 1, and returns the plot."""
    points = np.vstack([cloud(GAS_AT, 200), cloud(SHALE_AT, 200)])
    well = write_well(tmp_path / "a.csv", points, np.repeat([1, 2], 200))

    def open_with(*polygons, log=False):
        axes = {"x": "lambda_rho", "y": "mu_rho", "log_x": log, "log_y": log}
        rules = [
            {"class": number % 2 + 1, "regions": [{**axes, "vertices": vertices}]}
            for number, vertices in enumerate(polygons)
        ]
        schemes = [{"name": "Drawn", "method": "polygons", "rules": rules}] if rules else []
        limits = ((0.5, 1.85), (0.7, 1.7)) if log else ((0, 60), (0, 40))
        view = {**axes, "window": limits}
        return open_wells(qtbot, window, tmp_path, [well], crossplot=view, schemes=schemes).plot

    return open_with


def regions(window):
    return [rule.regions[0] for rule in window.session.committed.scheme().rules]


def shapes(window):
    return [shapely.Polygon(region.drawn()) for region in regions(window)]


def shared(window, first=0, second=1):
    return set(regions(window)[first].vertices) & set(regions(window)[second].vertices)


def class_names(window):
    names = window.session.project.class_names()
    return [names[rule.code] for rule in window.session.scheme.rules]


def assert_no_sliver(window):
    whole = shapely.union_all(shapes(window))
    assert shapely.coverage_is_valid(shapes(window), gap_width=1e-6)
    assert whole.geom_type == "Polygon"
    assert not whole.interiors


def beside(plot, point, pixels=3):
    return point + np.array([pixels / plot.frame.x_scale, 0])


def between(start, end, share):
    return np.add(start, np.subtract(end, start) * share)


@pytest.mark.parametrize("log", [False, True])
def test_a_neighbour_snaps_exactly_and_then_shares_every_move(window, opened, log):
    plot = opened(LEFT_SHAPE, log=log)
    stack = window.session.undo_stack
    _, low, high, _ = regions(window)[0].drawn()
    far = plot.plane.drawn_points([(55, 30), (55, 12)])
    on_edge = between(low, high, 0.8)
    driver.draw_polygon(window, [beside(plot, low), beside(plot, on_edge), *far])
    assert LEFT_SHAPE[1] in shared(window)
    assert len(shared(window)) == 2
    assert stack.count() == 1
    assert_no_sliver(window)

    def moves_both(start, shared_count):
        before = regions(window)
        steps = stack.count()
        driver.drag(plot, start, beside(plot, start, 25))
        assert all(old != new for old, new in zip(before, regions(window), strict=True))
        assert (len(shared(window)), stack.count()) == (shared_count, steps + 1)
        assert_no_sliver(window)

    moves_both(low, shared_count=2)
    moves_both(between(*regions(window)[1].drawn()[:2], 0.25), shared_count=2)  # The edge.
    moves_both(between(*regions(window)[1].drawn()[:2], 0.5), shared_count=3)  # Its grip.
    moves_both(plot.plane.drawn_points([(45, 20)])[0], shared_count=3)  # The whole.
    assert {LEFT_SHAPE[0], LEFT_SHAPE[3]} <= set(regions(window)[0].vertices)

    driver.click(plot, regions(window)[1].drawn()[1])
    QTest.keyClick(plot, Qt.Key.Key_Delete)
    assert len(shared(window)) == 2
    assert_no_sliver(window)

    joined = regions(window)
    driver.click(plot, plot.plane.drawn_points([(50, 20)])[0])  # Alt moves the selected one.
    corner = joined[1].drawn()[0]
    away = beside(plot, corner, 30)
    driver.drag(plot, corner, away, ALT)
    assert regions(window)[0] == joined[0]
    assert len(shared(window)) == 1
    driver.drag(plot, away, beside(plot, corner), CONTROL)
    assert len(shared(window)) == 1
    stack.undo()
    driver.drag(plot, away, beside(plot, corner))
    assert regions(window) == joined


def test_saved_polygons_that_touch_move_together_unless_one_would_cross(qtbot, window, opened):
    tall = [(5, 5), (25, 5), (25, 35), (5, 35)]
    upper = [(25, 20), (35, 20), (35, 35), (25, 35)]
    lower = [(25, 5), (50, 5), (50, 20), (25, 20)]
    plot = opened(tall, upper, lower)
    driver.drag(plot, (25, 20), (28, 15))  # No vertex of the tall one, but on its side.
    assert len(shared(window, 0, 1)) == len(shared(window, 0, 2)) == 2
    assert_no_sliver(window)

    window.session.undo_stack.undo()
    driver.drag(plot, (25, 35), (42, 28))  # The tall one could go there, but not its neighbour.
    assert "cross itself" in window.status.currentMessage()
    assert regions(window)[1].vertices[-1] == pytest.approx((33.5, 31.5), abs=0.2)
    assert_no_sliver(window)

    window.session.undo_stack.undo()
    driver.click(plot, (40, 10), Qt.MouseButton.RightButton)
    driver.from_menu(QApplication.activePopupWidget(), "Type coordinates")
    dialog = driver.open_dialog(qtbot, window, Dialog)
    dialog.findChild(RowsEditor).set_rows([(22.5, 4), *lower[1:]])
    driver.accept(qtbot, dialog)
    assert (22.5, 4) in shared(window, 0, 2)
    assert_no_sliver(window)


def test_a_shared_corner_cannot_jump_across_a_thin_neighbour(window, opened):
    plot = opened([(5, 10), (25, 10), (30, 20), (25, 30)], [(25, 10), (33, 20), (30, 20)])
    driver.drag(plot, (30, 20), (50, 20))
    assert "inside out" in window.status.currentMessage()
    assert window.session.undo_stack.count() == 0


def test_a_side_drawn_along_a_bent_boundary_follows_it(window, opened):
    bent = [(5, 10), (25, 10), (24.5, 18), (25.3, 24), (25, 32), (5, 32)]
    opened(bent)
    driver.draw_polygon(window, [(25, 32), (25, 10), (50, 10), (50, 32)])
    assert shared(window) == set(bent[1:5])
    assert_no_sliver(window)


@pytest.mark.parametrize("log", [False, True])
def test_a_cut_gives_two_halves_with_the_classes_of_their_labels(window, opened, log):
    whole = [(5, 12), (56, 13), (55, 32), (6, 31)]
    below = [(56, 13), (5, 12), (20, 7)]
    plot = opened(whole, below, log=log)
    before = shapely.union_all(shapes(window))
    QTest.keyClick(window, Qt.Key.Key_C)
    driver.drag(plot, *plot.plane.drawn_points([(22, 37), (22, 25)]))
    assert "through no polygon" in window.status.currentMessage()

    driver.drag(plot, *plot.plane.drawn_points([(22, 37), (19, 9.5)]))
    assert window.session.undo_stack.count() == 1
    assert class_names(window) == ["Gas sand", "Shale", "Shale"]
    assert (window.session.codes() == window.session.samples.labels).all()
    assert (shapely.union_all(shapes(window)) ^ before).area < 1e-13 * before.area
    assert_no_sliver(window)

    driver.pick_tool(window, "cut")
    bent = plot.plane.drawn_points([(50, 37), (48, 28), (59.5, 28)])
    driver.click(plot, bent[0])
    driver.click(plot, bent[1])
    driver.double_click(plot, bent[2])
    assert class_names(window) == ["Gas sand", "Shale", "Class 3", "Shale"]
    assert len(shared(window, 1, 2)) == 3
    assert_no_sliver(window)


def lasso(window, plot, centre, radii):
    angles = np.linspace(0, 2.1 * np.pi, 40)
    stroke = centre + np.column_stack([np.cos(angles), np.sin(angles)]) * radii
    QTest.keyClick(window, Qt.Key.Key_L)
    driver.press(plot, stroke[0])
    for point in stroke:
        driver.move(plot, point, driver.LEFT)
    driver.release(plot, stroke[-1])


def test_a_lasso_becomes_a_few_vertices_of_the_class_that_it_rings(window, opened):
    plot = opened()
    lasso(window, plot, SHALE_AT, (7, 7))
    assert class_names(window) == ["Shale"]
    assert 6 <= len(regions(window)[0].vertices) <= 12
    assert shapes(window)[0].area == pytest.approx(np.pi * 49, rel=0.12)
    assert window.crossplots.panels[0].color.currentText() == "Label"  # For the next polygon.

    lasso(window, plot, (27, 22), (26, 15))  # As much of one label as of the other.
    assert class_names(window) == ["Shale", "Class 3"]

    driver.click(plot, SHALE_AT, Qt.MouseButton.RightButton)
    driver.from_menu(QApplication.activePopupWidget(), "Class", "A new class")
    assert class_names(window) == ["Class 4", "Class 3"]

    driver.choose(window.tools.target, "Shale")
    lasso(window, plot, GAS_AT, (6, 6))
    assert class_names(window)[-1] == "Shale"
