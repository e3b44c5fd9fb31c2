"""Dragging, typing and fitting the settings of each kind of scheme, on the demo field."""

import numpy as np
import pytest
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QPushButton

import driver
import lithocube
from lithocube.base.values import replace
from lithocube.gui.schemes.handles import place_handles
from lithocube.gui.schemes.registry import gui_for
from lithocube.project.edits import change_wells
from lithocube.project.model import Project
from lithocube.schemes.registry import SCHEME_TYPES
from lithocube.schemes.scheme import method_of


def switch(qtbot, window, name):
    driver.choose(window.classes.scheme, name)
    driver.settle(qtbot, window)
    return window.crossplots.panels[0].plot


@pytest.mark.parametrize(
    "name", ["Grid", "AVO class from LMR", "AVO class from stacks", "Data mining", "Bayesian"]
)
def test_every_handle_is_one_undo_step_that_the_section_follows(qtbot, demo_window, name):
    plot = switch(qtbot, demo_window, name)
    session = demo_window.session
    handles = place_handles(plot, gui_for(session.scheme).handles(plot))
    assert len(handles) >= 2
    for handle, x, y in handles:
        scheme = session.scheme
        codes = demo_window.feed.codes()
        steps = session.undo_stack.index()
        way = -1 if handle.label == "High porosity" else 1
        start = plot.to_values(QPointF(x, y))
        end = plot.to_values(QPointF(x + 14 * way, y - 12 * way))
        driver.drag(plot, start, end)
        assert session.undo_stack.index() == steps + 1, handle.label
        assert (demo_window.feed.codes() != codes).any(), handle.label
        session.undo_stack.undo()
        assert session.scheme == scheme


def test_the_reference_lands_on_the_rock_under_the_mouse(qtbot, demo_window):
    plot = switch(qtbot, demo_window, "AVO class from LMR")
    reference = (6.6**2 - 2 * 3.07**2, 3.07**2)  # λρ = Ip² − 2 Is², and μρ = Is².
    driver.drag(plot, reference, (32, 16))
    scheme = demo_window.session.scheme
    assert (scheme.reference_ip, scheme.reference_is) == pytest.approx((8, 4), abs=0.03)


def test_grid_cells_are_painted_into_a_class(qtbot, demo_window):
    plot = switch(qtbot, demo_window, "Grid")
    session = demo_window.session
    driver.choose(demo_window.tools.target, "Gas sand")
    driver.drag(plot, (3, 14), (9, 18))
    painted = [cell for cell, _ in session.scheme.painted]
    assert {3, 14} <= set(painted)
    x = session.samples.values("lambda_rho")
    y = session.samples.values("mu_rho")
    cells = 10 * np.clip(x // 6, 0, 9) + np.clip(y // 4, 0, 9)
    assert ((session.codes() == 1) == np.isin(cells, painted)).all()


def test_a_mining_cut_off_is_dragged_on_its_histogram(qtbot, demo_window):
    switch(qtbot, demo_window, "Data mining")
    page = demo_window.settings.page
    session = demo_window.session
    driver.drag(page.histograms[0], (session.scheme.reservoir_cut, 1), (0.3, 1))
    assert session.scheme.reservoir_cut == pytest.approx(0.3, abs=0.01)
    assert page.survivors[0].text().startswith(f"{(demo_window.feed.codes() > 0).sum():,} of")
    driver.from_menu(page.fits.menu(), "Calibrate")
    driver.accept(qtbot, driver.open_dialog(qtbot, demo_window))
    driver.settle(qtbot, demo_window)
    assert session.scheme.porosity_line[0] < 0


def test_dragging_the_avo_guide_changes_the_view_and_not_the_project(demo_window):
    plot = demo_window.crossplots.panels[0].plot
    plot.set_settings(guides=("avo",), reference=(6.0, 3.0))
    driver.drag(plot, (18, 9), (32, 16))
    assert plot.settings.reference == pytest.approx((8, 4), abs=0.03)
    assert demo_window.session.undo_stack.count() == 0


def test_each_page_refits_its_scheme(qtbot, demo_window):
    session = demo_window.session
    for name, text, spoilt in (
        ("Grid", "Full range", {}),
        ("AVO class from stacks", "Fit the background", {"slope": 3.0}),  # The demo's is fitted.
        ("Bayesian", "Refit at seismic scale", {}),
    ):
        switch(qtbot, demo_window, name)
        before = replace(session.scheme, **spoilt)
        session.edit_scheme("Spoil", before)
        buttons = demo_window.settings.page.findChildren(QPushButton)
        (button,) = (each for each in buttons if each.text() == text)
        button.click()
        driver.settle(qtbot, demo_window)
        assert session.undo_stack.undoText() == text
        assert session.scheme.name == before.name
        assert session.scheme != before


def test_an_impossible_setting_is_refused_and_the_form_restored(qtbot, demo_window):
    switch(qtbot, demo_window, "AVO class from LMR")
    line = demo_window.settings.page.findChildren(QLineEdit)[1]
    line.selectAll()
    QTest.keyClicks(line, "9")
    QTest.keyClick(line, Qt.Key.Key_Return)
    assert "possible rock" in driver.open_dialog(qtbot, demo_window, QMessageBox).text()
    assert (line.text(), demo_window.session.scheme.reference_is) == ("3.07", 3.07)


def test_each_kind_of_scheme_is_added_from_the_menu_ready_to_use(qtbot, demo_window):
    for kind in SCHEME_TYPES:
        method = method_of(kind)
        driver.from_menu(demo_window.menuBar(), "View", "Reset layout")
        driver.from_menu(demo_window.crossplots.panels[0].options.menu(), "μρ on λρ")
        driver.from_menu(demo_window.menuBar(), "Classify", "New scheme", kind.title)
        driver.settle(qtbot, demo_window)
        assert demo_window.session.scheme.method == method
        assert (demo_window.feed.codes() > 0).any() == (method != "polygons")
    assert len(demo_window.session.project.schemes) == 7 + len(SCHEME_TYPES)


def test_polygons_are_taken_from_another_project_with_their_classes(
    qtbot, demo_window, demo, monkeypatch
):
    source = demo_window.session.project
    demo_window.session.open(replace(Project(), classes=(replace(source.classes[3], code=1),)))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(demo), ""))
    driver.from_menu(demo_window.menuBar(), "Classify", "Take polygons")
    driver.accept(qtbot, driver.open_dialog(qtbot, demo_window))
    QApplication.processEvents()

    def named(project):
        return [(project.class_names()[rule.code], rule.regions) for rule in project.scheme().rules]

    assert named(demo_window.session.project) == named(source)
    assert len(demo_window.session.project.classes) == 6


def test_the_starting_layout_puts_a_textbook_gas_sand_in_its_polygon(window):
    driver.from_menu(window.menuBar(), "Classify", "Start from the Gray")
    project = window.session.project
    codes = lithocube.classify_arrays(project, {"lambda_rho": [12, 30, 100], "mu_rho": [28, 9, 70]})
    assert [project.class_names()[code] for code in codes] == ["Gas sand", "Shale", "Carbonate"]


def test_a_well_marked_blind_after_a_fit_still_counts_as_training(qtbot, demo_window):
    session = demo_window.session
    demo_window.show_dock("Score")
    driver.from_menu(demo_window.menuBar(), "Classify", "Suggest polygons")
    driver.settle(qtbot, demo_window)
    assert session.scheme.fitted_to == ("Synth-1", "Synth-2", "Synth-3")
    honest = demo_window.score.feed.scores().blind.confusion
    session.edit(
        "Edit", lambda p: change_wells(p, ["Synth-1"], lambda w: replace(w, blind=True, name="A"))
    )
    driver.settle(qtbot, demo_window)
    assert (demo_window.score.feed.scores().blind.confusion == honest).all()
    warning = demo_window.score.warnings.text()
    assert warning.startswith("A is marked blind, but this scheme and the inversion were fitted")
