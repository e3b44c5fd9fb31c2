"""Labels, the live score, blind wells and suggestions."""

import json

import numpy as np

from cubes import write_project
from dialog_driver import (
    confirm,
    dialog_from,
    editor,
    menu,
    message,
    offer,
    open_project,
    push,
    reveal,
    tick,
    will_choose,
    write_las,
)
from driver import choose, click_cell, settle
from lithocube.cli.main import main

ACCURACY_COLUMN = 2
BLIND_COLUMN = 3


def test_the_panel_agrees_with_the_command(qtbot, monkeypatch, capsys, demo_window, tmp_path):
    window = demo_window
    panel = window.score
    session = window.session
    menu(window, "Classify", "Score")
    tick(panel.wells, panel.wells.item(0, BLIND_COLUMN))
    settle(qtbot, window)
    assert [well.blind for well in session.project.wells] == [True, False, False, True]
    will_choose(monkeypatch, tmp_path / "blind.lithocube")
    menu(window, "File", "Save As")
    assert main(["score", str(tmp_path / "blind.lithocube"), "--json"]) == 0
    scores = json.loads(capsys.readouterr().out)
    training = scores["balanced_accuracy"]
    blind = scores["blind"]["balanced_accuracy"]
    assert panel.headline.text() == f"Blind wells: {blind:.3f} on {scores['blind']['beds']} beds"
    assert f"Training wells: {training:.3f}" in panel.details.text()
    in_cube = [panel.matrix.item(panel.matrix.rowCount() - 2, line).text() for line in range(3)]
    assert "1" not in scores["in_cube"]["classes"]  # Only the two blind wells have gas.
    assert in_cube[0] == "–"
    assert in_cube[2] == f"{scores['in_cube']['classes']['3']['precision']:.2f}"
    for line, well in enumerate(scores["wells"].values()):
        assert panel.wells.item(line, ACCURACY_COLUMN).text() == f"{well['balanced_accuracy']:.3f}"

    first_shown = panel.matrix.across.logicalIndex(0)
    assert panel.matrix.horizontalHeaderItem(first_shown).text() == "recall"

    choose(panel.group, "all wells")
    click_cell(panel.matrix, 1, 0)
    picked = session.highlighted()
    assert picked.sum() == int(panel.matrix.item(1, 0).text())
    assert set(session.samples.labels[picked]) == {2}
    assert set(session.codes()[picked]) == {1}
    click_cell(panel.matrix, 1, 0)
    assert session.highlighted() is None


def test_from_no_labels_to_suggested_polygons(qtbot, window, tmp_path):
    dialog = offer(qtbot, window, write_las(tmp_path / "a.las", "A-1"))
    choose(editor(dialog, "labels"), "none")
    confirm(qtbot, window, dialog)
    menu(window, "Classify", "Score")
    push(window.score, "Suggest polygons")
    assert "label" in message(qtbot, window)
    assert not window.session.project.schemes
    dialog = dialog_from(qtbot, window, "Classify", "Labels")
    choose(dialog.curve, "FACIES")
    confirm(qtbot, window, dialog)
    assert list(window.session.project.class_names().values()) == ["FACIES 1", "FACIES 2"]
    push(window.score, "Suggest polygons")
    settle(qtbot, window)
    assert np.mean(window.session.codes() == window.session.samples.labels) > 0.9


def test_cut_offs_outrank_the_curve_whose_mapping_is_kept(qtbot, monkeypatch, window, tmp_path):
    write_las(tmp_path / "a.las", "A-1")
    labels = {"curve": "facies", "classes": {"1.0": 1, "2.0": 2}}
    path = write_project(tmp_path, [], wells=[{"path": "a.las", "labels": labels}])
    open_project(qtbot, monkeypatch, window, path)
    dialog = dialog_from(qtbot, window, "Classify", "Labels")
    reveal(dialog, dialog.rules)
    choose(dialog.rules.table.cellWidget(0, 1), window.session.label("md", unit=True))
    click_cell(dialog.rules.table, 0, 2)
    qtbot.keyClicks(dialog.rules.table, "2")
    qtbot.keyClicks(dialog.rules.table.focusWidget(), "045")
    confirm(qtbot, window, dialog)
    assert window.session.well.labels.tolist() == [1] * 50 + [2] * 40 + [1] * 10
