"""No character in a name can break a drawing or the report."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest

from cubes import CLASSES, SHAPE, lmr_field, map_position, write_horizon
from dialog_driver import menu, open_project, will_choose, write_las
from driver import settle
from lithocube.base.values import replace

CONTROLS = "\x00\x01\x0b\x1b\x7f\x85\uffff"


def odd(kind):
    return f"{kind}{CONTROLS}end"


@pytest.fixture
def export(qtbot, monkeypatch, window, tmp_path):
    write_las(tmp_path / "a.las", "A-1")
    write_horizon(tmp_path / "top.txt", np.full(SHAPE[:2], 1040.0))
    x, y = map_position(104, 23)
    placement = {
        "x": x,
        "y": y,
        "datum": 0,
        "time_depth": {"depth": "md", "rows": [[1900, 1000], [2200, 1150]]},
        "tops": [{"name": odd("Top"), "md": 2010}],
    }
    path, _, _ = lmr_field(
        tmp_path,
        wells=[{"path": "a.las", "name": odd("Well"), "placement": placement}],
        classes=[CLASSES[0] | {"name": odd("Class")}, CLASSES[1]],
        horizons=[{"path": "top.txt", "name": odd("Horizon")}],
        zones=[{"name": odd("Zone"), "top": {"horizon": odd("Horizon")}}],
        settings={"seismic_datum": 120},
    )
    open_project(qtbot, monkeypatch, window, path.rename(path.with_name("a\x01b.lithocube")))
    session = window.session
    crossplot = replace(session.view.crossplots[0], color="curve", color_curve=odd("Curve"))
    session.set_view(crossplots=(crossplot,), zone=odd("Zone"))
    session.set_part("section", inline=104)
    settle(qtbot, window)

    def run(name, *titles):
        will_choose(monkeypatch, tmp_path / name)
        menu(window, "File", "Export", *titles)
        settle(qtbot, window)
        return tmp_path / name

    return run


def test_every_drawing_is_well_formed(window, export):
    words = ""
    for title in window.views():
        drawing = export(f"{title}.svg", "Picture of", title)
        words += "".join(ElementTree.parse(drawing).getroot().itertext())
    for kind in ("Class", "Well", "Horizon", "Curve", "Top"):
        assert re.search(f"{kind} +end", words), kind


def test_the_report_is_well_formed_and_states_the_datum(export):
    path = export("report.pdf", "Report")
    for metadata in re.findall(rb"<x:xmpmeta.*?</x:xmpmeta>", path.read_bytes(), re.DOTALL):
        ElementTree.fromstring(metadata)
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    text = " ".join(subprocess.check_output(["pdftotext", path, "-"], encoding="utf-8").split())
    for words in ("Class end", "Well end", "Zone end", "120 m above sea level"):
        assert words in text
