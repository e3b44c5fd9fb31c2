"""The window and the report give the command's volumes."""

import json
import shutil
import subprocess

import pytest

from dialog_driver import menu, open_project, push, tick, will_choose
from driver import click_cell, settle
from layered_field import layered_field
from lithocube.base.values import replace
from lithocube.cli.main import main


@pytest.fixture
def project(qtbot, monkeypatch, window, tmp_path):
    """An open field whose gas is mapped, by polygons that miss nearly all of it."""
    path = layered_field(tmp_path)
    open_project(qtbot, monkeypatch, window, path)
    menu(window, "Classify", "Maps and leads")
    tick(window.leads.classes, window.leads.classes.item(0))
    push(window.leads, "Map")
    settle(qtbot, window)
    return path


def test_the_panel_shows_what_the_command_prints(window, project, tmp_path, capsys):
    main(["map", str(project), "--class", "1", "-o", str(tmp_path / "map.csv"), "--json"])
    facts = json.loads(capsys.readouterr().out)
    panel = window.leads
    for line, key in enumerate(("volume", "volume_by_wells", "pore_volume")):
        shown = [float(panel.table.item(line, column).text()) for column in (1, 2, 3)]
        printed = [facts[key][figure] for figure in ("low", "base", "high")]
        assert shown == pytest.approx(printed, rel=1e-3)
    assert panel.listing.cautions.isVisible()
    assert "outside the range" in panel.listing.cautions.text()
    assert "2400 m/s, from 480 labelled samples of W0, W1" in panel.listing.notes.text()
    click_cell(panel.table, 0, 1)
    assert window.feed.map.net is panel.volumes.net


def test_a_range_goes_when_one_of_its_wells_is_made_blind(qtbot, window, project):
    first, second = window.session.project.wells
    wells = (replace(first, blind=True), second)
    window.session.edit("Blind", lambda project: replace(project, wells=wells))
    settle(qtbot, window)
    assert window.leads.volumes is None
    assert window.leads.table.rowCount() == 0


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_the_report_gives_the_range_and_its_warnings(qtbot, monkeypatch, window, project, tmp_path):
    high = window.leads.table.item(0, 3).text()
    will_choose(monkeypatch, tmp_path / "report.pdf")
    menu(window, "File", "Export", "Report")
    settle(qtbot, window)
    text = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], encoding="utf-8")
    for words in ("Rock volume", high, "lies outside the range", "labelled samples of W0, W1"):
        assert words in " ".join(text.split())
