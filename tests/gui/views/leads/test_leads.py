"""The Maps and leads panel."""

import numpy as np
import pytest
from scipy import ndimage

from cubes import lmr_field
from dialog_driver import change_constant, menu, message, open_project, push, tick, will_choose
from driver import click_cell, settle

SAMPLE_MS = 4


def test_maps_sensitivity_and_bodies(qtbot, monkeypatch, window, tmp_path):
    path, _, codes = lmr_field(tmp_path)
    open_project(qtbot, monkeypatch, window, path)
    menu(window, "Classify", "Maps and leads")
    panel = window.leads

    def compute(title):
        push(panel, title)
        settle(qtbot, window)

    compute("Map")
    assert "No class is chosen" in message(qtbot, window)
    tick(panel.classes, panel.classes.item(0))
    compute("Map")
    will_choose(monkeypatch, tmp_path / "net.xyz")
    compute("Export map")
    thickness = np.loadtxt(tmp_path / "net.xyz")[:, 2]
    assert thickness == pytest.approx(SAMPLE_MS * (codes == 1).sum(axis=2).ravel())

    compute("Sensitivity")
    low, base, high = (float(panel.table.item(line, 1).text()) for line in range(3))
    assert low < base < high
    click_cell(panel.table, 2, 0)
    assert "what if: edges out" in window.feed.map.net.title

    compute("Bodies")
    assert panel.summary.text().startswith(f"{ndimage.label(codes == 1)[1]} bodies")
    click_cell(panel.table, 1, 0)
    section = window.session.view.section
    row = int(section.inline - 100) // 2
    column = int(section.crossline - 20)
    sample = int(section.z - 1000) // SAMPLE_MS
    assert codes[row, column, sample] == 1

    change_constant(qtbot, window)
    assert window.feed.map is None
    assert panel.table.rowCount() == 0
