"""The dialogs of the Data menu."""

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from dialog_driver import (
    add_files,
    confirm,
    dialog_from,
    editor,
    menu,
    message,
    push,
    reveal,
    write_las,
)
from driver import accept, choose, click_cell, settle, type_into
from lithocube.base.values import replace
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.survey.placement import Top


def roughness(window):
    return np.nanstd(np.diff(window.session.well.logs.values("vp")))


def slide_backus_to_5_m(qtbot, window):
    dialog = dialog_from(qtbot, window, "Data", "Condition logs")
    for _ in range(5):
        QTest.keyClick(dialog.backus, Qt.Key.Key_Right)
    settle(qtbot, window)
    return dialog


def paste(table, text):
    QApplication.clipboard().setText(text)
    push(table, "Paste")


def toggle(dialog, box):
    reveal(dialog, box)
    QTest.keyClick(box, Qt.Key.Key_Space)


def table_with(dialog, title):
    """The table that has a column of this title."""
    for rows in dialog.findChildren(RowsEditor):
        table = rows.table
        if title in [table.horizontalHeaderItem(n).text() for n in range(table.columnCount())]:
            return rows
    raise AssertionError(title)


def test_the_backus_slider_is_live_and_one_undo_step(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A-1"))
    undo_stack = window.session.undo_stack
    raw = roughness(window)
    steps = undo_stack.count()
    for answer in ("Cancel", "OK"):
        dialog = slide_backus_to_5_m(qtbot, window)
        assert roughness(window) < raw / 2
        assert undo_stack.count() == steps
        push(dialog, answer)
        settle(qtbot, window)
        assert (roughness(window) == raw) == (answer == "Cancel")
    assert window.session.committed.wells[0].conditioning.backus_length == 5
    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert roughness(window) == raw


def test_one_wells_conditioning_can_be_given_to_all(qtbot, window, tmp_path):
    add_files(qtbot, window, *(write_las(tmp_path / f"{name}.las", name) for name in "AB"))

    def median_lengths():
        return [well.conditioning.median_length for well in window.session.committed.wells]

    dialog = dialog_from(qtbot, window, "Data", "Condition logs")
    type_into(editor(dialog, "median_length"), "2")
    confirm(qtbot, window, dialog)
    assert median_lengths() == [2, None]
    dialog = dialog_from(qtbot, window, "Data", "Condition logs")
    push(dialog, "Use these settings for every well")
    confirm(qtbot, window, dialog)
    assert median_lengths() == [2, 2]


def test_impossible_conditioning_is_refused_and_shear_is_predicted(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A", VP=("m/s", 3e3), RHOB=("", 2.3)))
    before = window.session.committed
    dialog = dialog_from(qtbot, window, "Data", "Condition logs")
    toggle(dialog, dialog.drift)
    accept(qtbot, dialog)
    settle(qtbot, window)
    assert dialog.problem.text()
    assert window.session.committed == before
    toggle(dialog, dialog.drift)
    toggle(dialog, dialog.shear)
    choose(dialog.shear.form.editors["method"], "The mudrock line")
    confirm(qtbot, window, dialog)
    assert window.session.well.logs.values("vs") == pytest.approx((3000 - 1360) / 1.16, rel=1e-3)


def test_a_position_is_typed_and_pasted(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A-1"))
    dialog = dialog_from(qtbot, window, "Data", "Well position")
    type_into(editor(dialog, "datum"), "25")
    times = table_with(dialog, "Two-way time (ms)")
    paste(times, "2000\t1990\t1800\n")
    assert "3 columns" in message(qtbot, window)
    paste(times, "0\t0\n2100\t1800\n")
    paste(table_with(dialog, "Azimuth (°)"), "0 0 0\n2100 10 45\n")
    tops = table_with(dialog, "Top")
    paste(tops, "Top Brent 2010\n")
    click_cell(tops.table, 0, 1)
    QTest.keyClicks(tops.table, "2")
    QTest.keyClicks(tops.table.focusWidget(), "015")  # OK must take the open cell too.
    confirm(qtbot, window, dialog)

    placement = window.session.well.placement
    assert placement.datum == 25
    assert placement.time_depth.rows == ((0, 0), (2100, 1800))
    assert placement.stations == ((0, 0, 0), (2100, 10, 45))
    assert placement.tops == (Top("Top Brent", 2015),)


def test_ok_alone_changes_nothing(qtbot, demo_window):
    before = demo_window.session.committed
    for title in ("Well position", "Condition logs", "Scale volumes", "Constants", "Minerals"):
        confirm(qtbot, demo_window, dialog_from(qtbot, demo_window, "Data", title))
        assert demo_window.session.committed == before, title


def test_a_new_zone_needs_a_name_of_its_own(qtbot, demo_window):
    dialog = dialog_from(qtbot, demo_window, "Data", "New zone")
    type_into(editor(dialog, "name"), "Reservoir")
    choose(editor(dialog, "horizon"), "Top carbonate")
    accept(qtbot, dialog)
    assert "Two zones" in dialog.problem.text()
    type_into(editor(dialog, "name"), "Deep")
    confirm(qtbot, demo_window, dialog)
    assert demo_window.session.project.zone("Deep").top.horizon == "Top carbonate"
    assert 0 < demo_window.session.well.zones["Deep"].inside.mean() < 1


def test_only_the_volume_on_show_is_scaled(qtbot, demo_window):
    dialog = dialog_from(qtbot, demo_window, "Data", "Scale volumes")
    push(dialog, "Use gain")
    confirm(qtbot, demo_window, dialog)
    first, second = demo_window.session.project.volumes[:2]
    assert first.gain != 1
    assert second.gain == 1


def test_a_typed_modulus_reaches_its_own_material(qtbot, window):
    before = window.session.project.rock_model
    dialog = dialog_from(qtbot, window, "Data", "Minerals")
    table = table_with(dialog, "Shear (GPa)").table
    clay_row, shear_column = 3, 2
    assert table.verticalHeaderItem(clay_row).text() == "Clay"
    table.cell(clay_row, shear_column).setText("9.5")
    confirm(qtbot, window, dialog)
    expected = replace(before, clay=replace(before.clay, shear=9.5))
    assert window.session.project.rock_model == expected
