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
from PyQt6.QtGui import QImage, QPixmap
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QDialog

from lithocube.base.values import replace
from lithocube.gui.application import start_window
from lithocube.gui.docks import Dock
from lithocube.gui.exports.cubes import export_cube
from lithocube.gui.exports.figures import figure_of
from lithocube.gui.window import MainWindow
from lithocube.project.conditioning import Conditioning, FluidSubstitution
from lithocube.project.edits import change_wells
from lithocube.project.model import Project
from lithocube.project.schema import project_schema
from lithocube.workflows.browsing.well_lines import line_through
from lithocube.workflows.demo.field import make_demo

DOCS = Path(__file__).parent
IMAGES = DOCS / "images"
SCHEMA = DOCS.parent / "resources" / "project.schema.json"

WINDOW_SIZE = (1600, 900)
FIGURE_WIDTH = 1100
PAINT_MS = 300  # Long enough for the window manager to act, and the views to repaint.
POLL_MS = 100


def schema() -> None:
    text = json.dumps(project_schema(), indent=1, ensure_ascii=False)
    SCHEMA.write_text(text + "\n", encoding="utf-8")


def screenshots() -> None:
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LITHOCUBE_HOME"] = folder  # The user's own layout and theme stay out of it.
        demo, _is_new = make_demo(Path(folder, "demo"))
        _application, window = start_window()
        window.showNormal()
        QTest.qWait(PAINT_MS)
        window.resize(*WINDOW_SIZE)
        QTest.qWait(PAINT_MS)
        window.reset_layout()

        # Each scene starts from where the one before left the window.
        import_scene(window, demo.parent)
        window_scene(window, demo)
        export_scene(window, demo)
        crossplot_scene(window)
        guides_scene(window)
        score_scene(window)
        logs_scene(window)
        section_scene(window)
        leads_scene(window)
        tie_scene(window)
        modelling_scene(window)
        inversion_scene(window)
        window.session.undo_stack.setClean()
        window.close()


def import_scene(window: MainWindow, folder: Path) -> None:
    window.open_paths([folder / "wells" / "Synth-1.las", folder / "ip.sgy", folder / "is.sgy"])
    dialog = open_dialog(window)
    dialog.files.setCurrentRow(1)
    settle(window)
    save("import", dialog.grab())
    dialog.reject()


def window_scene(window: MainWindow, demo: Path) -> None:
    window.document.open(demo)
    settle(window)
    window.session.select(region=(0, 0), code=1)
    settle(window)
    save("window", window.grab())


def export_scene(window: MainWindow, demo: Path) -> None:
    export_cube(window, window.session, demo)
    dialog = open_dialog(window)
    dialog.path.setText("lithology.sgy")  # In place of the temporary folder's long name.
    settle(window)
    save("export", dialog.grab())
    dialog.reject()


def crossplot_scene(window: MainWindow) -> None:
    panel = window.crossplots.panels[0]
    views = window.session.view.crossplots
    sands = ("Gas sand", "Oil sand", "Brine sand")
    panel.plot.set_settings(
        x="ip", y="vp_vs", color="label", isolated=sands, contours=True, density="none"
    )
    settle(window)
    save("crossplot", panel.grab().toImage())
    window.session.set_view(crossplots=views)


def guides_scene(window: MainWindow) -> None:
    plot = window.crossplots.panels[0].plot
    plot.set_settings(guides=("vp_vs", "porosity"), density="none")
    with figure_of(plot) as figure:
        image = figure.image()
    save("guides", image.scaledToWidth(FIGURE_WIDTH, Qt.TransformationMode.SmoothTransformation))
    plot.set_settings(guides=(), density="slice")


def score_scene(window: MainWindow) -> None:
    session = window.session
    window.show_dock(Dock.SCORE)
    session.set_view(score_source="seismic")
    session.select(region=None, confusion=(3, 3))
    session.set_part("section", orientation="horizon", horizon="Top reservoir", offset=20.0)
    settle(window)
    save("score", window.grab())
    session.select(confusion=None)


def logs_scene(window: MainWindow) -> None:
    session = window.session
    before = session.view
    tracks = (("gr",), ("RT",), ("vp", "vs"), ("rho",))
    session.set_view(workspace="wells")
    session.set_part("logs", tracks=tracks, domain="twt", flatten_on="Top reservoir", seismic=False)
    settle(window)
    save("logs", window.logs.grab())
    session.set_view(logs=before.logs, workspace=before.workspace)


def section_scene(window: MainWindow) -> None:
    session = window.session
    before = session.view.section
    grid = window.feed.grid
    assert grid is not None
    wells = session.samples.wells[:3]
    window.feed.lines.add(line_through(f"{wells[0].name} to {wells[-1].name}", wells, grid))
    near_stack = next(volume for volume in session.project.volumes if volume.angle is not None)
    session.set_part("section", attribute=near_stack.name, log="gr")
    window.desk.maximise(Dock.SEISMIC)
    settle(window)
    save("section", window.section.grab())
    window.desk.restore()
    session.undo_stack.undo()
    session.set_view(section=before)


def leads_scene(window: MainWindow) -> None:
    window.show_dock(Dock.LEADS)
    window.session.set_part("leads", codes=(1, 2), zone="Reservoir")
    window.leads.buttons["Map"].click()
    window.session.set_part("section", orientation="z", z=2180.0)
    settle(window)
    save("leads", window.grab())


def tie_scene(window: MainWindow) -> None:
    window.show_dock(Dock.TIE)
    settle(window)
    window.tie.controls.search.click()
    settle(window)
    save("tie", window.tie.grab())


def inversion_scene(window: MainWindow) -> None:
    window.session.set_part("section", orientation="inline")
    window.show_dock(Dock.INVERSION)
    settle(window)
    save("inversion", window.grab())


def modelling_scene(window: MainWindow) -> None:
    session = window.session
    steps = Conditioning(fluids=FluidSubstitution(in_place="gas"))

    def substituted(project: Project) -> Project:
        return change_wells(project, ["Synth-1"], lambda well: replace(well, conditioning=steps))

    session.edit("Condition logs", substituted)
    session.set_part("logs", well="Synth-1")
    session.set_part("modelling", time=1946.0, times=(1780.0, 2240.0), widest_angle=50)
    window.show_dock(Dock.MODELLING)
    settle(window)
    save("modelling", window.modelling.grab())
    session.undo_stack.undo()
    settle(window)


def settle(window: MainWindow) -> None:
    """Wait until no job runs and all is painted."""
    QTest.qWait(PAINT_MS)
    while window.session.jobs.busy():
        QTest.qWait(POLL_MS)
    QTest.qWait(PAINT_MS)


def open_dialog(window: MainWindow) -> QDialog:
    settle(window)
    return next(dialog for dialog in window.findChildren(QDialog) if dialog.isVisible())


def save(name: str, picture: QImage | QPixmap) -> None:
    picture.save(str(IMAGES / f"{name}.png"))


if __name__ == "__main__":
    commands = {"schema": schema, "screenshots": screenshots}
    commands[sys.argv[1]]()
