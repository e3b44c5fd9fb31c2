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
from lithocube.gui.widgets.tables import RowsEditor


def roughness(window):
    return np.nanstd(np.diff(window.session.well.logs.values("vp")))


def test_the_backus_slider_is_live_and_one_undo_step(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A-1"))
    raw, steps = roughness(window), window.session.undo_stack.count()
    for keep in (False, True):
        dialog = dialog_from(qtbot, window, "Data", "Condition logs")
        for _ in range(5):
            QTest.keyClick(dialog.backus, Qt.Key.Key_Right)
        settle(qtbot, window)
        assert roughness(window) < raw / 2 and window.session.undo_stack.count() == steps
        push(dialog, "OK" if keep else "Cancel")
        settle(qtbot, window)
        assert (roughness(window) == raw) is not keep
    assert window.session.committed.wells[0].conditioning.backus_length == 5
    menu(window, "Edit", "Undo")
    settle(qtbot, window)
    assert roughness(window) == raw


def test_impossible_conditioning_is_refused_and_shear_is_predicted(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A", VP=("m/s", 3e3), RHOB=("", 2.3)))
    before = window.session.committed
    dialog = dialog_from(qtbot, window, "Data", "Condition logs")
    push(dialog, "Correct the sonic")
    accept(qtbot, dialog)
    settle(qtbot, window)
    assert dialog.problem.text() and window.session.committed == before
    push(dialog, "Correct the sonic")
    reveal(dialog, dialog.shear)
    QTest.keyClick(dialog.shear, Qt.Key.Key_Space)
    choose(dialog.shear.form.editors["method"], "The mudrock line")
    confirm(qtbot, window, dialog)
    assert window.session.well.logs.values("vs") == pytest.approx((3000 - 1360) / 1.16, rel=1e-3)


def test_a_position_is_typed_and_pasted(qtbot, window, tmp_path):
    add_files(qtbot, window, write_las(tmp_path / "a.las", "A-1"))
    dialog = dialog_from(qtbot, window, "Data", "Well position")
    type_into(editor(dialog, "datum"), "25")
    tables = {e.table.horizontalHeaderItem(0).text(): e for e in dialog.findChildren(RowsEditor)}
    QApplication.clipboard().setText("2000\t1990\t1800\n")
    push(tables["Depth (m)"], "Paste")
    assert "3 columns" in message(qtbot, window)
    QApplication.clipboard().setText("0\t0\n2100\t1800\n")
    push(tables["Depth (m)"], "Paste")
    QApplication.clipboard().setText("Top Brent 2010\n")
    push(tables["Top"], "Paste")
    reveal(dialog, tables["Top"])
    click_cell(tables["Top"].table, 0, 1)
    QTest.keyClicks(tables["Top"].table, "2")
    QTest.keyClicks(tables["Top"].table.focusWidget(), "015")  # OK must take the open cell too.
    confirm(qtbot, window, dialog)
    placement = window.session.well.placement
    assert placement.datum == 25 and placement.time_depth.rows == ((0, 0), (2100, 1800))
    assert placement.top_depth("Top Brent") == 2015


def test_zones_scaling_and_the_rock_model(qtbot, demo_window):
    window, session = demo_window, demo_window.session
    before = session.committed
    for title in ("Well position", "Condition logs", "Scale volumes", "Constants", "Minerals"):
        confirm(qtbot, window, dialog_from(qtbot, window, "Data", title))
        assert session.committed == before, f"OK alone changed something in {title}."

    dialog = dialog_from(qtbot, window, "Data", "New zone")
    type_into(editor(dialog, "name"), "Reservoir")
    choose(editor(dialog, "horizon"), "Top carbonate")
    accept(qtbot, dialog)
    assert "Two zones" in dialog.problem.text()
    type_into(editor(dialog, "name"), "Deep")
    confirm(qtbot, window, dialog)
    assert 0 < session.well.zones["Deep"].mean() < 1

    dialog = dialog_from(qtbot, window, "Data", "Scale volumes")
    push(dialog, "Use gain")
    confirm(qtbot, window, dialog)
    assert [volume.gain != 1 for volume in session.project.volumes[:2]] == [True, False]
