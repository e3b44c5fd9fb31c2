"""Adding files of logs: several wells, other kinds of depth, and files that disagree."""

import numpy as np
import pytest
from PyQt6.QtTest import QTest

from dialog_driver import (
    add_files,
    confirm,
    data_row,
    editor,
    menu,
    offer,
    push,
    reveal,
    select_input,
    tick,
    write_las,
)
from driver import LEFT, accept, choose, open_dialog, settle, type_into
from lithocube.gui.dialogs.importing.importer import ImportDialog
from lithocube.project.model import Project
from made_logs import write_logs
from workbooks import write_workbook

DEPTHS = 1800 + np.arange(20.0)


def wells(window):
    return {well.name: well for well in window.session.inputs.wells}


@pytest.fixture
def three_wells(tmp_path):
    rows = [
        f"{name},{md},{speed},{'Sand' if md % 2 else 'Shale'}"
        for name, speed in (("A-1", 2500), ("A-2", 3000), ("A-3", 3500))
        for md in DEPTHS
    ]
    path = tmp_path / "field.csv"
    path.write_text("\n".join(["Well No.,MD (m),Vp (m/s),Facies", *rows]))
    return path


def test_the_wells_of_a_table_arrive_with_one_click_and_one_undo(qtbot, window, three_wells):
    add_files(qtbot, window, three_wells)
    assert [well.well for well in window.session.project.wells] == ["A-1", "A-2", "A-3"]
    assert [well.logs.values("vp")[0] for well in wells(window).values()] == [2500, 3000, 3500]
    assert all(well.labels.all() for well in wells(window).values())
    assert len(window.session.project.classes) == 2
    menu(window, "Edit", "Undo")
    assert window.session.project == Project()


def test_a_well_is_renamed_or_left_for_later(qtbot, window, three_wells):
    dialog = offer(qtbot, window, three_wells)
    choose(editor(dialog, "shown"), "A-2")
    type_into(editor(dialog, "name"), "Second")
    view = dialog.pages[0].wells.view
    reveal(dialog, view)
    tick(view, view.item(0))
    confirm(qtbot, window, dialog)
    assert list(wells(window)) == ["Second", "A-3"]
    assert wells(window)["Second"].logs.values("vp")[0] == 3000
    add_files(qtbot, window, three_wells)
    assert list(wells(window)) == ["Second", "A-3", "A-1"]


@pytest.mark.parametrize(("answer", "datum"), [("keep 25 m", 25), ("take this file's 31 m", 31)])
def test_a_further_file_with_another_datum_shows_both(qtbot, window, tmp_path, answer, datum):
    first = write_las(tmp_path / "a.las", "A-1", "EKB.m 25 :")
    second = write_las(tmp_path / "b.las", "A-1", "EKB.m 31 :", GR=("API", 80))
    dialog = offer(qtbot, window, first, second)
    accept(qtbot, dialog)
    assert "is 25 m, and this file gives 31 m" in dialog.problem.text()
    choose(editor(dialog, "A-1 datum"), answer)
    confirm(qtbot, window, dialog)
    assert wells(window)["A-1"].placement.datum == datum


def test_a_workbook_with_logs_on_two_sheets_asks_which(qtbot, window, tmp_path):
    sheets = {
        name: [["MD (m)", "Vp (m/s)"], *([md, speed] for md in DEPTHS.tolist())]
        for name, speed in (("Raw", 2500), ("Edited", 3000))
    }
    dialog = offer(qtbot, window, write_workbook(tmp_path / "A.xlsx", sheets))
    assert "sheets" in dialog.pages[0].problem
    choose(editor(dialog, "sheet"), "Edited")
    confirm(qtbot, window, dialog)
    assert wells(window)["A"].logs.values("vp")[0] == 3000


def review(qtbot, window, name):
    select_input(window, name)
    tree = window.data.tree
    row = tree.visualItemRect(data_row(window, name))
    QTest.mouseDClick(tree.viewport(), LEFT, pos=row.center())
    dialog = open_dialog(qtbot, window, ImportDialog)
    settle(qtbot, window)
    return dialog


def test_the_kind_of_depth_and_of_time_are_overridden(qtbot, window, tmp_path):
    curves = {"DEPT.M": DEPTHS, "TWT.MS": DEPTHS / 2, "VP.M/S": 3000}
    dialog = offer(qtbot, window, write_logs(tmp_path / "A.las", curves, ["EKB.M 65 :"]))
    choose(editor(dialog, "depth_kind"), "TVDSS")
    confirm(qtbot, window, dialog)
    position = wells(window)["A"].logs.position
    assert (position.md[0], position.tvdss[0], position.twt[0]) == (1865, 1800, 900)

    dialog = review(qtbot, window, "A")
    choose(editor(dialog, "time_kind"), "one-way")
    confirm(qtbot, window, dialog)
    assert wells(window)["A"].logs.position.twt[0] == 1800


def test_a_well_takes_its_position_from_its_file_again_only_when_asked(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A-1", "EKB.m 25 :"))
    dialog = offer(qtbot, window, write_las(tmp_path / "b.las", "A-1", "EKB.m 31 :"))
    choose(editor(dialog, "A-1 datum"), "take this file's 31 m")
    confirm(qtbot, window, dialog)
    confirm(qtbot, window, review(qtbot, window, "A-1"))
    assert wells(window)["A-1"].placement.datum == 31
    dialog = review(qtbot, window, "A-1")
    push(dialog, "Replace the well's")
    confirm(qtbot, window, dialog)
    assert wells(window)["A-1"].placement.datum == 25
