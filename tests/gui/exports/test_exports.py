"""Everything under File > Export, with names that must stay text."""

import csv
import shutil
import subprocess
from xml.etree import ElementTree

import lasio
import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QImage
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QLabel

from cubes import lmr_field, read_traces
from dialog_driver import (
    confirm,
    dialog_from,
    editor,
    menu,
    message,
    open_project,
    push,
    tick,
    will_choose,
    write_las,
)
from driver import accept, answer_next, choose, settle, type_into
from lithocube.gui.widgets.controls import Chooser

ODD = '=<b>"A&B"</b>/\nПесок'


@pytest.fixture
def field(qtbot, monkeypatch, window, tmp_path):
    """The rocks and codes of an open project whose well and first class have an odd name."""
    write_las(tmp_path / "a.las", "A-1")
    path, values, codes = lmr_field(
        tmp_path,
        wells=[{"path": "a.las", "name": ODD, "labels": {"curve": "FACIES", "classes": {"1": 1}}}],
        classes=[
            {"code": 1, "name": ODD, "color": "#d55e00"},
            {"code": 2, "name": "Shale", "color": "#7f7f7f"},
        ],
    )
    open_project(qtbot, monkeypatch, window, path)
    return values, codes


@pytest.fixture
def export(qtbot, monkeypatch, window, field):
    """Export to a path from the menu entry with these titles, and wait for it."""

    def run(path, *titles):
        will_choose(monkeypatch, path)
        menu(window, "File", "Export", *titles)
        settle(qtbot, window)
        return path

    return run


def test_part_of_a_cube_and_what_it_may_replace(qtbot, window, field, tmp_path):
    _, codes = field
    dialog = dialog_from(qtbot, window, "File", "Export", "Lithology cube")
    type_into(dialog.path, str(tmp_path / "mu_rho.sgy"))
    accept(qtbot, dialog)
    assert "input" in dialog.problem.text()

    earlier = tmp_path / "v1.2.sgy"
    earlier.write_bytes(b"earlier")
    type_into(dialog.path, str(tmp_path / "v1.2"))
    answer_next(window, "Cancel")
    accept(qtbot, dialog)
    assert dialog.isVisible()
    assert earlier.read_bytes() == b"earlier"

    QTest.keyClick(dialog.limits, Qt.Key.Key_Space)
    for line, text in zip(editor(dialog, "inlines"), ("102", "104"), strict=True):
        type_into(line, text)
    answer_next(window, "Replace")
    confirm(qtbot, window, dialog)
    assert ODD in message(qtbot, window)
    assert np.array_equal(read_traces(earlier).ravel(), codes[1:3].ravel())


def test_a_derived_attribute_cube(qtbot, window, field, tmp_path):
    values, _ = field
    dialog = dialog_from(qtbot, window, "File", "Export", "Attribute cube")
    choose(editor(dialog, "attribute"), window.session.label("is", unit=True))
    confirm(qtbot, window, dialog)
    assert "Wrote" in message(qtbot, window)
    expected = np.sqrt(values["mu_rho"]).ravel()
    assert read_traces(tmp_path / "is.sgy").ravel() == pytest.approx(expected, rel=1e-5)


def test_logs_and_samples(qtbot, window, export, tmp_path):
    (tmp_path / "logs").mkdir()
    (written,) = export(tmp_path / "logs", "Class logs").iterdir()
    assert "Wrote 1 LAS" in message(qtbot, window)
    assert np.array_equal(lasio.read(written)["LITHO"], window.session.codes())

    table = export(tmp_path / "s.csv", "Crossplot")
    with table.open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [int(row["code"]) for row in rows] == window.session.codes().tolist()
    assert "Песок" in rows[0]["class"]
    assert not rows[0]["class"].startswith("=")


def test_pictures_of_every_view(window, export, tmp_path):
    for title, view in window.views().items():
        size = view.size()
        png = export(tmp_path / f"{title}.png", "Picture of", title)
        image = QImage(str(png))
        assert image.width() >= 1400
        assert image.pixelColor(0, 0).name() == "#ffffff"
        svg = export(tmp_path / f"{title}.svg", "Picture of", title)
        words = "".join(ElementTree.parse(svg).getroot().itertext())
        if title != "Base map":  # It has no legend, and this well has no position.
            assert '=<b>"A&B"</b>/' in words
        assert view.size() == size


def test_the_report(export, tmp_path):
    path = export(tmp_path / "report.pdf", "Report")
    assert path.read_bytes().startswith(b"%PDF")
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    text = subprocess.check_output(["pdftotext", path, "-"], encoding="utf-8")
    for words in ('=<b>"A&B"</b>/', "Песок", "Crossplot", "Rock volume", "Scores", "mu_rho.sgy"):
        assert words in " ".join(text.split())


def test_odd_names_stay_text_in_the_window(qtbot, window, field):
    for dock in ("Score", "Maps and leads"):
        menu(window, "Classify", dock)
    tick(window.leads.classes, window.leads.classes.item(0))
    push(window.leads, "Map")
    dialog = dialog_from(qtbot, window, "Classify", "Labels")
    labels = [label for label in window.findChildren(QLabel) if "<b>" in label.text()]
    assert labels
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)
    one_line = " ".join(ODD.split())
    assert one_line in [chooser.currentText() for chooser in dialog.findChildren(Chooser)]
    confirm(qtbot, window, dialog)
    well = window.data.tree.topLevelItem(0).child(0)
    assert well.text(0) == one_line
    assert "&lt;b&gt;" in well.toolTip(0)
    assert window.session.project.wells[0].name == ODD
