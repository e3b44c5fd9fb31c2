"""Adding tops, surveys and checkshots that disagree with the project, or come in a workbook."""

import pytest

from dialog_driver import add_files, confirm, editor, menu, offer, write_las
from driver import accept, choose, settle, type_into
from lithocube.survey.placement import Top
from workbooks import write_workbook

SURVEY = "KB: 40 m\nMD (m),Inc,Azi\n0,0,0\n3000,10,90\n"
CHECKSHOTS = "TVDSRD (m),TWT (ms)\n500,400\n3000,2400\n"


def write(path, text):
    path.write_text(text)
    return path


def placement(window):
    return window.session.project.wells[0].placement


@pytest.fixture
def logs(tmp_path):
    return write_las(tmp_path / "a.las", "A-1", "EKB.m 25 :")


@pytest.mark.parametrize(("answer", "datum"), [("keep 25 m", 25), ("take this file's 40 m", 40)])
def test_a_second_datum_is_asked_about(qtbot, window, tmp_path, logs, answer, datum):
    dialog = offer(qtbot, window, logs, write(tmp_path / "survey.csv", SURVEY))
    assert "choose the datum" in dialog.pages[1].remarks.text()
    accept(qtbot, dialog)
    assert "is 25 m, and this file gives 40 m" in dialog.problem.text()
    choose(editor(dialog, "A-1 datum"), answer)
    confirm(qtbot, window, dialog)
    assert placement(window).datum == datum
    assert placement(window).stations


def test_a_stated_seismic_datum_is_taken_and_undone(qtbot, window, tmp_path, logs):
    add_files(qtbot, window, logs)
    dialog = offer(qtbot, window, write(tmp_path / "shots.csv", "SRD: 500 m\n" + CHECKSHOTS))
    choose(editor(dialog, "seismic datum"), "take this file's 500 m")
    confirm(qtbot, window, dialog)
    assert window.session.project.settings.seismic_datum == 500
    assert placement(window).time_depth.rows[0] == (500, 400)
    menu(window, "Edit", "Undo")
    assert window.session.project.settings.seismic_datum == 0


def test_a_table_is_moved_to_the_datum_that_is_kept(qtbot, window, tmp_path, logs):
    add_files(qtbot, window, logs)
    dialog = offer(qtbot, window, write(tmp_path / "shots.csv", CHECKSHOTS))
    page = dialog.pages[0]
    assert "this project has at sea level" in page.remarks.text()
    type_into(editor(dialog, "seismic_datum"), "500")
    choose(editor(dialog, "seismic datum"), "keep 0 m")
    assert "replacement velocity" in page.remarks.text()
    type_into(editor(dialog, "velocity"), "2500")
    confirm(qtbot, window, dialog)
    table = placement(window).time_depth
    assert table.depth == "tvdss"
    assert table.rows == ((0, 0), (2500, 2000))


def test_a_table_given_by_hand_says_what_it_replaces(qtbot, window, tmp_path, logs):
    add_files(qtbot, window, logs, write(tmp_path / "first.csv", CHECKSHOTS))
    dialog = offer(qtbot, window, write(tmp_path / "other.csv", "Well: Z-9\n" + CHECKSHOTS))
    choose(editor(dialog, "Z-9"), "A-1")
    assert "It replaces the time-depth table of A-1" in dialog.pages[0].remarks.text()
    dialog.reject()


def test_tops_reach_every_well_of_a_table_of_logs(qtbot, window, tmp_path):
    rows = "".join(f"{well},{2000 + step},3000\n" for well in ("A-1", "B-2") for step in range(9))
    logs = write(tmp_path / "logs.csv", "Well,Depth (m),Vp (m/s)\n" + rows)
    tops = write(tmp_path / "tops.csv", "Well,Top,TVDSS (m)\nA-1,X,1980\nB-2,X,1983\n")
    add_files(qtbot, window, logs, tops)
    assert window.session.project.wells[1].placement.tops == (Top("X", tvdss=1983),)


def test_the_sheet_is_chosen_on_the_page(qtbot, window, tmp_path, logs):
    add_files(qtbot, window, logs)
    sheets = {
        "Cover": [["Synthetic tops"]],
        "Old": [["Top", "MD (m)"], ["A", 2010], ["B", 2020]],
        "New": [["MD (m)", "Top"], [2015, "A"], [2025, "B"]],
    }
    dialog = offer(qtbot, window, write_workbook(tmp_path / "tops.xlsx", sheets))
    assert "each hold a table" in dialog.pages[0].problem
    for sheet in ("Cover", "New"):
        choose(editor(dialog, "sheet"), sheet)
        settle(qtbot, window)
    confirm(qtbot, window, dialog)
    assert placement(window).tops == (Top("A", 2015), Top("B", 2025))
