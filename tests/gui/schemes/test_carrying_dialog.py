"""The window asks before a constant changes what a scheme means."""

import json

import numpy as np
import pytest
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QDialogButtonBox, QLabel

from cubes import LMR, lmr_field
from dialog_driver import (
    confirm,
    dialog_from,
    editor,
    menu,
    message,
    open_project,
    push,
    will_choose,
)
from driver import LEFT, accept, choose, open_dialog, settle
from lithocube.gui.widgets.controls import Chooser
from lithocube.gui.widgets.forms import Dialog
from lithocube.project.files import load_project, save_project

GRID = {
    "name": "Cells",
    "method": "grid",
    "x": {"attribute": "lambda_rho", "min": 5, "max": 55},
    "y": {"attribute": "mu_rho", "min": 0, "max": 40},
}


@pytest.fixture
def saved(tmp_path):
    path, _, _ = lmr_field(tmp_path, schemes=[LMR, GRID])
    save_project(load_project(path), path)
    return path


@pytest.fixture
def edited(saved):
    """The same project after c was changed in a text editor."""
    tree = json.loads(saved.read_bytes())
    tree["settings"]["lambda_rho_c"] = 2.3
    path = saved.with_name("edited.lithocube")
    path.write_text(json.dumps(tree))
    return path


@pytest.fixture
def codes(qtbot, monkeypatch, window, saved):
    """Those of the section, once the saved project is open."""
    open_project(qtbot, monkeypatch, window, saved)
    shown = window.feed.codes().copy()
    assert {0, 1, 2} <= set(shown.ravel())
    return shown


def type_constant(qtbot, window, name, text):
    dialog = dialog_from(qtbot, window, "Data", "Constants")
    line = editor(dialog, name)
    line.selectAll()
    QTest.keyClicks(line, text)
    accept(qtbot, dialog)
    return dialog


def question(qtbot, window):
    dialog = open_dialog(qtbot, window, Dialog)
    assert dialog.windowTitle() == "Schemes and constants"
    return dialog


def words(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel))


def cancel(dialog):
    QTest.mouseClick(dialog.buttons.button(QDialogButtonBox.StandardButton.Cancel), LEFT)


def test_changing_c_carries_polygons_over_in_one_step(qtbot, window, codes):
    session = window.session
    before = session.committed
    type_constant(qtbot, window, "lambda_rho_c", "2.3")
    dialog = question(qtbot, window)
    assert "carried over exactly" in words(dialog)
    assert "cannot be carried over" in words(dialog)
    confirm(qtbot, window, dialog)

    assert session.project.settings.lambda_rho_c == 2.3
    assert session.scheme.rules[0].regions[0].vertices[0] == pytest.approx((5 - 0.3 * 12, 12))
    np.testing.assert_array_equal(window.feed.codes(), codes)
    assert not session.project.scheme("Cells").is_complete
    menu(window, "Edit", "Undo")
    assert session.committed == before


def test_coordinates_are_kept_only_if_that_is_chosen(qtbot, window, codes):
    rules = window.session.scheme.rules
    type_constant(qtbot, window, "lambda_rho_c", "2.3")
    dialog = question(qtbot, window)
    for chooser in dialog.findChildren(Chooser):
        choose(chooser, "Keep its coordinates")
    confirm(qtbot, window, dialog)
    assert window.session.scheme.rules == rules
    assert window.session.project.scheme("Cells").is_complete
    assert np.any(window.feed.codes() != codes)


def test_cancelling_changes_nothing(qtbot, window, codes):
    constants = type_constant(qtbot, window, "lambda_rho_c", "2.3")
    cancel(question(qtbot, window))
    assert constants.isVisible()
    cancel(constants)
    assert window.session.project.settings.lambda_rho_c == 2
    assert not window.isWindowModified()


@pytest.mark.parametrize(("name", "value"), [("low_cut_hz", 5), ("seismic_datum", 350)])
def test_a_constant_that_no_scheme_uses_asks_nothing(qtbot, window, codes, name, value):
    type_constant(qtbot, window, name, str(value))
    settle(qtbot, window)
    assert getattr(window.session.project.settings, name) == value
    assert not [dialog for dialog in window.findChildren(Dialog) if dialog.isVisible()]


def test_an_edited_file_shows_no_classes_until_it_is_settled(
    qtbot, monkeypatch, window, codes, edited
):
    open_project(qtbot, monkeypatch, window, edited)
    cancel(question(qtbot, window))
    assert np.all(window.feed.codes() == -1)
    assert "made with c = 2, but the project has c = 2.3" in words(window.settings.page)
    menu(window, "File", "Export", "Class logs")
    assert "made with c = 2," in message(qtbot, window)

    push(window.settings.page, "Carry over or keep…")
    confirm(qtbot, window, question(qtbot, window))
    np.testing.assert_array_equal(window.feed.codes(), codes)
    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert np.all(window.feed.codes() == -1)


def test_a_suspended_scheme_is_copied_and_deleted_as_itself(qtbot, monkeypatch, window, edited):
    open_project(qtbot, monkeypatch, window, edited)
    cancel(question(qtbot, window))
    menu(window, "Classify", "Copy this scheme")
    original, _, copy = window.session.project.schemes
    assert (copy.rules, copy.made_with) == (original.rules, original.made_with)
    menu(window, "Classify", "Delete this scheme")
    assert len(window.session.project.schemes) == 2


def test_polygons_from_another_project_are_carried_over(qtbot, monkeypatch, window, saved, codes):
    type_constant(qtbot, window, "lambda_rho_c", "2.3")
    confirm(qtbot, window, question(qtbot, window))
    will_choose(monkeypatch, saved)
    menu(window, "Classify", "Take polygons from another project")
    dialog = question(qtbot, window)
    assert len(dialog.findChildren(Chooser)) == 1
    confirm(qtbot, window, dialog)
    assert window.session.scheme.name == "LMR 2"
    np.testing.assert_array_equal(window.feed.codes(), codes)
    assert window.session.undo_stack.count() == 2
