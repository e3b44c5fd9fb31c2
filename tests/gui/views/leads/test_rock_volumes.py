"""The window and the report give the command's volumes."""

import json
import shutil
import subprocess

import numpy as np
import pytest

from dialog_driver import menu, open_project, push, tick, will_choose
from driver import click_cell, settle
from layered_field import layered_field
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.formats.grids.signature import surface_format
from lithocube.rockphysics.formulas.formula import Formula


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
def test_the_report_leads_with_the_range_though_no_map_is_on_show(
    qtbot, monkeypatch, window, project, tmp_path
):
    high = window.leads.table.item(0, 3).text()
    window.session.edit("Add", lambda old: replace(old, formulas=(Formula("f", "2 * ip"),)))
    window.session.set_part("leads", codes=())
    settle(qtbot, window)
    assert window.leads.volumes is None
    will_choose(monkeypatch, tmp_path / "report.pdf")
    menu(window, "File", "Export", "Report")
    settle(qtbot, window)
    text = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], encoding="utf-8")
    first_page, *others = (" ".join(page.split()) for page in text.split("\f"))
    for words in ("Rock volume", high, "named as pay", "Blind wells", "lies outside the range"):
        assert words in first_page
    assert "labelled samples of W0, W1" in " ".join([first_page, *others])
    assert "2 * ip" in " ".join(others)


def test_feet_convert_every_figure_and_the_exported_grid(
    qtbot, monkeypatch, window, project, tmp_path
):
    def counts():
        table = window.leads.table
        return np.array([float(table.item(line, 2).text().replace(",", "")) for line in range(3)])

    metric = counts()
    window.session.set_view(feet=True)
    assert counts() / metric == pytest.approx([247.105, 810.713, 810.713], rel=2e-3)
    assert "acres·ms lies outside the range" in window.leads.listing.cautions.text()
    assert "7874 ft/s" in window.leads.listing.notes.text()

    will_choose(monkeypatch, tmp_path / "pay.zmap")
    push(window.leads, "Export map")
    settle(qtbot, window)
    assert surface_format(tmp_path / "pay.zmap") == "ZMAP+"
