"""The Data panel describes each input, and acts on the one that is selected."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest

from cubes import SHAPE, rocks, write_cube, write_horizon
from dialog_driver import (
    add_files,
    confirm,
    data_row,
    editor,
    from_data_panel,
    menu,
    message,
    select_input,
    selected_menu,
    tick,
    will_choose,
    write_las,
)
from driver import LEFT, answer_next, open_dialog, settle, type_into
from lithocube.base.values import replace
from lithocube.gui.widgets.forms import Dialog
from lithocube.survey.zone import Boundary, Zone

NAME, DETAIL = 0, 1
REMOVE = "Remove from the project"


@pytest.fixture
def field(qtbot, window, tmp_path):
    """The window with two wells, two volumes, a horizon and a zone that no well reaches."""
    folder = tmp_path / "field"
    folder.mkdir()
    write_las(folder / "a.las", "A-1")
    write_las(folder / "b.las", "B-2", VP=("m/s", 3000), RHOB=("g/cm3", 2.3))
    for name in ("lambda_rho", "mu_rho"):
        write_cube(folder / f"{name}.sgy", rocks()[name])
    write_horizon(folder / "Top.txt", np.full(SHAPE[:2], 1040.0))
    add_files(qtbot, window, folder)
    zone = Zone("Deep", top=Boundary(horizon="Top"))
    window.session.edit("Add zone", lambda project: replace(project, zones=(zone,)))
    settle(qtbot, window)
    return window


def listed(window):
    """The names under each heading."""
    tree = window.data.tree
    names = {}
    for number in range(tree.topLevelItemCount()):
        heading = tree.topLevelItem(number)
        rows = [heading.child(n) for n in range(heading.childCount())]
        names[heading.text(NAME)] = [row.text(NAME) for row in rows]
    return names


def commands_of(window, name):
    select_input(window, name)
    commands = selected_menu(window)
    commands.aboutToShow.emit()
    return [action.text() for action in commands.actions()]


def test_an_empty_project_lists_what_it_needs(window):
    assert listed(window) == {"Wells": [], "Volumes": []}
    assert data_row(window, "Wells").text(DETAIL) == "none yet"


def test_each_kind_of_input_is_described(field):
    assert listed(field) == {
        "Wells": ["A-1", "B-2"],
        "Volumes": ["λρ", "μρ"],
        "Horizons": ["Top"],
        "Zones": ["Deep"],
    }
    assert data_row(field, "A-1").text(DETAIL) == ""
    assert data_row(field, "B-2").text(DETAIL) == "no shear"
    assert data_row(field, "μρ").text(DETAIL) == "mu_rho.sgy"
    assert "No sample of A-1 lies in it." in data_row(field, "Deep").toolTip(NAME)


def test_each_kind_of_input_has_its_commands(field):
    assert commands_of(field, "A-1") == [
        "Curves and units of a.las…",
        "Position, tops and checkshots…",
        "Condition logs…",
        "Keep blind",
        REMOVE,
    ]
    assert commands_of(field, "λρ") == ["Attribute, unit and headers…", REMOVE]
    assert commands_of(field, "Top") == ["Name, columns and units…", "Slice along it", REMOVE]
    assert commands_of(field, "Deep") == ["Edit…", REMOVE]


def test_a_click_shows_the_input_in_its_view(field):
    select_input(field, "B-2")
    assert field.session.well.name == "B-2"
    select_input(field, "μρ")
    assert field.session.view.section.attribute == "mu_rho"


def test_one_well_is_hidden_and_kept_blind(qtbot, field):
    tick(field.data.tree, data_row(field, "B-2"))
    settle(qtbot, field)
    from_data_panel(field, "B-2", "Keep blind")
    settle(qtbot, field)
    wells = field.session.project.wells
    assert [well.visible for well in wells] == [True, False]
    assert [well.blind for well in wells] == [False, True]
    assert data_row(field, "B-2").checkState(NAME) == Qt.CheckState.Unchecked
    assert data_row(field, "B-2").text(DETAIL) == "blind, no shear"


def test_only_the_selected_input_is_removed(qtbot, field):
    for name in ("B-2", "μρ", "Deep", "Top"):
        from_data_panel(field, name, "Remove")
        settle(qtbot, field)
    assert listed(field) == {"Wells": ["A-1"], "Volumes": ["λρ"]}


def test_a_double_click_edits_a_horizon_and_zones_follow_its_name(qtbot, field):
    tree = field.data.tree
    select_input(field, "Top")
    centre = tree.visualItemRect(tree.currentItem()).center()
    QTest.mouseDClick(tree.viewport(), LEFT, pos=centre)
    dialog = open_dialog(qtbot, field, Dialog)
    settle(qtbot, field)
    type_into(editor(dialog, "name"), "Base")
    confirm(qtbot, field, dialog)
    assert listed(field)["Horizons"] == ["Base"]
    assert field.session.project.zones[0].top.horizon == "Base"


def test_moved_files_are_marked_and_found_together(qtbot, field, tmp_path, monkeypatch):
    menu(field, "Data", "Locate missing")
    assert "No file of the project is missing" in message(qtbot, field)

    project = field.session.snapshot()
    moved = (tmp_path / "field").rename(tmp_path / "moved")
    asked = answer_next(field, "Later")
    field.session.open(project)
    qtbot.waitUntil(lambda: bool(asked), timeout=120_000)
    assert "a.las" in asked[0]
    assert data_row(field, "A-1").text(DETAIL) == "cannot be read"
    assert commands_of(field, "λρ")[0] == "Locate…"

    will_choose(monkeypatch, moved / "lambda_rho.sgy")
    from_data_panel(field, "λρ", "Locate")
    settle(qtbot, field)
    assert field.session.inputs.problems == {}
    assert data_row(field, "A-1").text(DETAIL) == ""
