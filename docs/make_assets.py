"""Remake the manual's screenshots, or the project's JSON Schema.

python docs/make_assets.py screenshots   (needs a display of 1600×900 or more)
python docs/make_assets.py schema
"""

import json
import os
import sys
import tempfile
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QDialog

from lithocube.base.values import replace
from lithocube.gui.application import start_window
from lithocube.gui.exports.cubes import export_cube
from lithocube.gui.exports.figures import figure_of
from lithocube.project.schema import project_schema
from lithocube.workflows.demo.field import make_demo

DOCS = Path(__file__).parent


def schema():
    text = json.dumps(project_schema(), indent=1, ensure_ascii=False) + "\n"
    (DOCS.parent / "resources" / "project.schema.json").write_text(text, encoding="utf-8")


def screenshots():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LITHOCUBE_HOME"] = folder
        demo, _ = make_demo(Path(folder, "demo"))
        _application, window = start_window()
        window.showNormal()
        QTest.qWait(300)
        window.resize(1600, 900)
        QTest.qWait(300)
        window.reset_layout()
        _photograph(window, demo)
        window.session.undo_stack.setClean()
        window.close()


def _photograph(window, demo):
    session, plot = window.session, window.crossplots.panels[0].plot

    def settle():
        QTest.qWait(300)
        while session.jobs.busy():
            QTest.qWait(100)
        QTest.qWait(300)

    def save(name, picture=None):
        settle()
        (DOCS / "images").mkdir(exist_ok=True)
        (picture or window.grab()).save(str(DOCS / "images" / f"{name}.png"))

    def save_dialog(name):
        settle()
        dialog = next(d for d in window.findChildren(QDialog) if d.isVisible())
        if hasattr(dialog, "files"):
            dialog.files.setCurrentRow(1)
        else:
            dialog.path.setText("lithology.sgy")
        settle()
        save(name, dialog.grab())
        dialog.reject()

    window.open_paths([demo.parent / name for name in ("wells/Synth-1.las", "ip.sgy", "is.sgy")])
    save_dialog("import")
    window.document.open(demo)
    settle()
    session.select(region=(0, 0), code=1)
    save("window")
    export_cube(window, session, demo)
    save_dialog("export")
    plot.set_settings(guides=("vp_vs", "porosity"), density="none")
    with figure_of(plot) as figure:
        guides = figure.image()
    save("guides", guides.scaledToWidth(1100, Qt.TransformationMode.SmoothTransformation))
    plot.set_settings(guides=(), density="slice")
    window.show_dock("Score")
    session.set_view(score_source="seismic")
    session.select(region=None, confusion=(3, 3))
    session.set_part("section", orientation="horizon", horizon="Top reservoir", offset=20.0)
    save("score")
    session.select(confusion=None)
    window.show_dock("Maps and leads")
    session.set_view(leads=replace(session.view.leads, codes=(1, 2), zone="Reservoir"))
    window.leads.buttons["Sensitivity"].click()
    session.set_part("section", orientation="z", z=2180.0)
    save("leads")


if __name__ == "__main__":
    {"schema": schema, "screenshots": screenshots}[sys.argv[1]]()
