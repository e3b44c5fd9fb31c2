"""With feet chosen, nothing in the window is in metres, and nothing is changed by rounding."""

import re

import numpy as np
import pytest
from PyQt6.QtWidgets import (
    QDialog,
    QFileDialog,
    QListWidget,
    QMenu,
    QToolButton,
    QWidget,
)

import cubes
import dialog_driver as dialogs
import driver
from lithocube.gui.docks import Dock
from lithocube.gui.views.data.items import groups_of
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.tables import RowsEditor
from stack_field import StackField
from window_words import Reader

# A length or a velocity, after a number or in brackets. Impedances keep their km/s·g/cm³.
METRIC = re.compile(r"(?:\d ?|\(|^|\bmillion |·)(?:m|m/s|km|km²|m³)(?![\w/*·])|\bmetres\b")
AWKWARD = 1 / 3  # No number of feet with a few decimals.
MD = np.arange(990, 1170, 0.5)
# OK adds something in these, where in the rest it keeps what is there.
MAKERS = ("Zone", "Export", "Add")


def write_field(folder):
    """In depth, with a length or a velocity in every setting that takes one."""
    random = np.random.default_rng(0)
    for name, mean in (("vp", 3000), ("vs", 1500), ("rho", 2.3)):
        cubes.write_cube(folder / f"{name}.sgy", mean * random.normal(1, 0.05, cubes.SHAPE))
    cubes.write_horizon(folder / "horizon.txt", np.full(cubes.SHAPE[:2], 1050))
    vp = random.normal(3000, 100, MD.size)
    table = np.column_stack([MD, vp, vp / 2, vp / 1300, 1 + (vp > 3000)])
    header = "DEPTH (ft),VP (ft/s),VS (ft/s),RHOB (g/cc),FACIES"
    table[:, :3] /= 0.3048
    np.savetxt(folder / "well.csv", table, "%.4f", ",", header=header, comments="")
    x, y = cubes.map_position(104, 22)
    cut = {"curve": "vp", "minimum": 2000 + AWKWARD}
    well = {
        "path": "well.csv",
        "placement": {
            "x": x + AWKWARD,
            "y": y + AWKWARD,
            "datum": 20 + AWKWARD,
            "track": [[0, 0, 0, 0], [2000 + AWKWARD, AWKWARD, AWKWARD, 2000]],
            "time_depth": {"rows": [[AWKWARD, 0], [1000 + AWKWARD, 900], [1150, 1000]]},
            "tops": [{"name": "T", "md": 1050 + AWKWARD}, {"name": "U", "tvdss": 1090 + AWKWARD}],
        },
        "conditioning": {
            "good_hole": [cut],
            "median_length": 1 + AWKWARD,
            "backus_length": 3 + AWKWARD,
            "shear": {"method": "trend", "intercept": -900 - AWKWARD},
        },
        "labels": {
            "curve": "FACIES",
            "classes": {"1": 1, "2": 2},
            "rules": [{"class": 1, "cuts": [{"curve": "md", "maximum": 1000 + AWKWARD}]}],
            "intervals": [{"class": 2, "top": 1100 + AWKWARD, "base": 1110 + AWKWARD}],
        },
    }
    in_depth = {"domain": "depth", "length_unit": "m"}
    volumes = [
        {"path": f"{name}.sgy", "attribute": name, **in_depth} for name in ("vp", "vs", "rho")
    ]
    volumes[0] |= {"offset": AWKWARD, "lambda_rho_c": 2}
    vertices = [[2500 + AWKWARD, 1000], [3500, 1000], [3000, 2000 + AWKWARD]]
    rule = {"class": 1, "regions": [{"x": "vp", "y": "vs", "vertices": vertices}]}
    return cubes.write_project(
        folder,
        volumes,
        wells=[well],
        horizons=[
            {"path": "horizon.txt", "name": "H", "layout": {"domain": "depth", "depth_unit": "m"}}
        ],
        zones=[{"name": "Z", "domain": "depth", "top": {"z": 1020 + AWKWARD}}],
        schemes=[{"name": "Speeds", "method": "polygons", "rules": [rule]}],
        settings={
            "velocity": 2500 + AWKWARD,
            "upscaling_length": 9 + AWKWARD,
            "seismic_datum": AWKWARD,
        },
        active_scheme="Speeds",
        limits={"z": [1010 + AWKWARD, 1100 + AWKWARD]},
        view={
            "feet": True,
            "filters": [cut],
            "crossplots": [{"x": "vp", "y": "vs", "color": "curve", "color_curve": "tvdss"}],
            "section": {"attribute": "vp"},
            "logs": {"scales": [{"curves": ["vp", "vs"], "left": AWKWARD}]},
        },
    )


@pytest.fixture
def field(qtbot, window, tmp_path):
    window.document.open(write_field(tmp_path))
    driver.settle(qtbot, window)
    assert not window.session.inputs.problems
    return window


@pytest.fixture
def reader(monkeypatch):
    return Reader(monkeypatch)


def in_metres(texts):
    return {text for text in texts if METRIC.search(text)}


def dialog_actions(menu):
    """The entries of a menu, and of its submenus, that ask for more."""
    menu.aboutToShow.emit()
    for action in menu.actions():
        if action.menu():
            yield from dialog_actions(action.menu())
        elif action.text().endswith("…") and action.isEnabled():
            yield action.trigger


def ways_to_dialogs(window):
    for entry in window.menuBar().actions():
        yield from dialog_actions(entry.menu())
    for plot in window.views().values():
        menu = QMenu(plot)
        plot.fill_menu(menu, plot.area.center())
        yield from dialog_actions(menu)
    crossplot = window.crossplots.panels[0]
    in_polygon = QMenu(crossplot.plot)
    crossplot.plot.fill_menu(in_polygon, driver.pixel(crossplot.plot, (3000, 1500)).toPointF())
    yield from dialog_actions(in_polygon)
    for menu in filter(None, [button.menu() for button in window.findChildren(QToolButton)]):
        yield from dialog_actions(menu)
    for group in groups_of(window.session):
        for item in group.items[:1]:
            commands = item.commands(window)
            yield from (command.run for command in commands if command.title.endswith("…"))


def test_every_dialog_is_in_feet_and_ok_changes_nothing(qtbot, monkeypatch, field, reader):
    dialogs.will_choose(monkeypatch, "")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([], ""))
    session = field.session
    before = (session.project, session.view.filters, session.view.logs)
    words = {}
    confirmed = set()
    for open_it in ways_to_dialogs(field):
        open_it()
        driver.settle(qtbot, field)
        for dialog in filter(QDialog.isVisible, field.findChildren(QDialog)):
            title = dialog.windowTitle()
            is_new = title not in words
            if is_new:
                words[title] = reader.read(dialog)
            has_feet = any(re.search(r"\bft\b", text) for text in words[title])
            if is_new and has_feet and not title.startswith(MAKERS):
                dialogs.confirm(qtbot, field, dialog)
                assert (session.project, session.view.filters, session.view.logs) == before, title
                confirmed.add(title)
            else:
                dialog.reject()
    assert confirmed >= {"Constants", "Log tracks", "Polygon coordinates", "Position of well"}
    # Cubes and formulas are in the program's own units, and their dialogs say which those are.
    del words["Formulas"]
    words["Export attribute cube"] -= {"Vp (m/s)", "Vs (m/s)"}
    left = {title: in_metres(texts) for title, texts in words.items() if in_metres(texts)}
    assert not left, str(left)


def test_what_is_typed_in_feet_is_saved_in_metres(qtbot, field):
    session = field.session
    dialog = dialogs.dialog_from(qtbot, field, "Data", "Constants")
    driver.type_into(dialogs.editor(dialog, "velocity"), "500")
    driver.accept(qtbot, dialog)
    assert "984 to 29528 ft/s" in dialog.problem.text()
    driver.type_into(dialogs.editor(dialog, "velocity"), "10000")
    dialogs.confirm(qtbot, field, dialog)
    assert session.project.settings.velocity == 3048

    dialog = dialogs.dialog_from(qtbot, field, "View", "Filter well samples")
    table = dialog.findChild(RowsEditor).table
    assert table.cell(0, 1).text() == "6562.77"
    driver.choose(table.cellWidget(0, 0), "Density (g/cm³)")
    table.cell(0, 1).setText("2")
    dialogs.confirm(qtbot, field, dialog)
    assert session.view.filters[0].minimum == 2

    for domain, z in (("two-way time (ms)", 3500), ("depth below sea level (ft)", 1066.8)):
        dialog = dialogs.dialog_from(qtbot, field, "Data", "New zone")
        driver.choose(dialogs.editor(dialog, "domain"), domain)
        driver.type_into(dialogs.editor(dialog, "z"), "3500")
        dialogs.confirm(qtbot, field, dialog)
        assert session.project.zones[-1].top.z == z

    dialogs.from_data_panel(field, "Z", "Edit")
    dialogs.confirm(qtbot, field, driver.open_dialog(qtbot, field, Dialog))
    assert session.project.zones[0].top.z == 1020 + AWKWARD

    dialogs.menu(field, "Classify", "New", "Grid")
    driver.settle(qtbot, field)
    driver.type_into(dialogs.editor(field.settings, "min"), "5000")
    assert (session.scheme.x.attribute, session.scheme.x.min) == ("vp", 1524)


def test_the_import_of_files_in_metres_is_described_in_feet(qtbot, field, reader, tmp_path):
    tables = {
        "checkshots.txt": "MD (m),TWT (ms)\n0,0\n1000,900\n1200,1050",
        "deviation.txt": "# KB: 31 m\nMD (m),INC,AZI\n0,0,0\n1000,10,45\n1200,20,45",
        "tops.txt": "Top,MD (m)\nA,1010\nB,1090",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text)
    dialog = dialogs.offer(qtbot, field, *(tmp_path / name for name in tables))
    files = dialog.findChild(QListWidget)
    words = set()
    for line in range(files.count()):
        files.setCurrentRow(line)
        words |= reader.read(dialog)
    assert any("3937 ft" in text for text in words)
    # The file's own headings are shown as they are.
    assert not {text for text in in_metres(words) if "MD (m)" not in text}


def panels_in_metres(qtbot, window, reader, docks):
    found = set()
    for dock in docks:
        window.show_dock(dock)
        driver.settle(qtbot, window)
        for plot in filter(QWidget.isVisible, window.views().values()):
            driver.move(plot, np.mean(plot.limits, axis=1))
            found.update(METRIC.findall(window.status.readout.text()))
        found |= in_metres(reader.read(window))
    return found


def test_the_panels_are_in_feet(qtbot, field, reader):
    field.session.set_part("leads", codes=(1,))
    field.show_dock(Dock.LEADS)
    for title in ("Map", "Bodies"):
        dialogs.push(field.leads, title)
        driver.settle(qtbot, field)
        words = reader.read(field)
        assert any("acre" in text for text in words)
        assert not in_metres(words)
    docks = (Dock.WELL_LOGS, Dock.CROSSPLOT, Dock.SCORE)
    assert panels_in_metres(qtbot, field, reader, docks) == set()


def test_the_panels_of_stacks_are_in_feet(qtbot, window, reader, tmp_path):
    stacks = StackField(shape=(3, 3), samples=100)
    wells = [stacks.write_well(tmp_path, "A")]
    window.document.open(stacks.write(tmp_path, angles=(8, 28), wells=wells, view={"feet": True}))
    driver.settle(qtbot, window)
    docks = (Dock.TIE, Dock.MODELLING, Dock.INVERSION)
    assert panels_in_metres(qtbot, window, reader, docks) == set()
