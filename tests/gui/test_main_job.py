"""From loose files to a lithology cube, through the window."""

import threading

import numpy as np
import pytest
import segyio
import shapely
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QFileDialog, QMessageBox

import cubes
import driver
from lithocube.cli.main import main
from lithocube.engine.cube_job import CubeJob
from lithocube.gui.widgets.forms import Dialog

CONTROL = Qt.KeyboardModifier.ControlModifier


def add_files(qtbot, window, monkeypatch, paths):
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(p) for p in paths], ""))
    driver.from_menu(window.menuBar(), "Data", "Add files")
    dialog = driver.open_dialog(qtbot, window, Dialog)
    driver.accept(qtbot, dialog)
    driver.settle(qtbot, window)
    window.activateWindow()
    QApplication.processEvents()


def start_export(qtbot, window, path):
    driver.from_menu(window.menuBar(), "File", "Export", "Lithology cube")
    dialog = driver.open_dialog(qtbot, window, Dialog)
    dialog.path.setText(str(path))
    driver.accept(qtbot, dialog)


def by_shapely(project, x, y):
    codes = np.zeros(x.shape, np.int8)
    for rule in reversed(project.scheme().rules):
        codes[shapely.intersects_xy(shapely.Polygon(rule.regions[0].vertices), x, y)] = rule.code
    return codes


def test_draw_save_reopen_and_export(qtbot, window, data, tmp_path, monkeypatch):
    random = np.random.default_rng(1)
    x, y = random.uniform(1, 60, cubes.SHAPE), random.uniform(1, 35, cubes.SHAPE)
    paths = [tmp_path / "lambda_rho.sgy", tmp_path / "mu_rho.sgy"]
    for path, values in zip(paths, (x, y), strict=True):
        cubes.write_cube(path, values, sample_format=6)
    add_files(qtbot, window, monkeypatch, [data / "qsi/las/well_2.las", *paths])
    session, plot = window.session, window.crossplots.panels[0].plot
    assert session.samples.count == 4117

    driver.draw_polygon(window, [(14, 9), (24, 9), (26, 20), (15, 21)])
    driver.pick_tool(window, "rectangle")
    driver.drag(plot, (22, 4), (38, 12))
    drawn = session.project
    driver.drag(plot, (19, 15), (21, 17))
    moved = session.project
    shift = np.subtract(*(p.scheme().rules[0].regions[0].vertices for p in (moved, drawn)))
    assert shift == pytest.approx(np.full((4, 2), 2), abs=0.3)
    QTest.keyClick(window, Qt.Key.Key_Z, CONTROL)
    assert session.project == drawn
    QTest.keyClick(window, Qt.Key.Key_Y, CONTROL)
    assert session.project == moved

    QTest.keyClick(window.section.plot, Qt.Key.Key_Right)
    plot.box.scaleBy((0.8, 0.8))
    plot.box.sigRangeChangedManually.emit([True, True])
    driver.settle(qtbot, window)
    zoom, inline = plot.limits, window.feed.slice.request.position
    saved = tmp_path / "work.lithocube"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(saved), ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(saved), ""))
    driver.from_menu(window.menuBar(), "File", "Save")
    driver.from_menu(window.menuBar(), "File", "New")
    assert session.project.schemes == ()

    # Put samples on every vertex, and on and one step of rounding either side of every edge.
    rings = [np.array(rule.regions[0].vertices) for rule in moved.scheme().rules]
    edges = np.vstack([np.linspace(r, np.roll(r, 1, 0), 17).reshape(-1, 2) for r in rings])
    edges = np.vstack([edges, np.nextafter(edges, 0), np.nextafter(edges, 99)])
    for path, values, column in zip(paths, (x, y), edges.T, strict=True):
        values.flat[: len(edges)] = column
        cubes.write_cube(path, values, sample_format=6)
    driver.from_menu(window.menuBar(), "File", "Open…")
    driver.settle(qtbot, window)
    changed = driver.open_dialog(qtbot, window, QMessageBox)
    assert "lambda_rho.sgy has changed" in changed.text()
    driver.press_button(changed, "OK")
    assert session.project.schemes == moved.schemes
    assert (plot.limits, window.feed.slice.request.position) == (zoom, inline)

    start_export(qtbot, window, tmp_path / "window.sgy")
    finished = driver.open_dialog(qtbot, window, QMessageBox)
    expected = by_shapely(moved, x, y)
    assert set(np.unique(expected.flat[: len(edges)])) == {0, 1, 2}
    assert (segyio.tools.cube(tmp_path / "window.sgy") == expected).all()
    assert main(["classify", str(saved), "-o", str(tmp_path / "command.sgy")]) == 0
    assert (tmp_path / "command.sgy").read_bytes() == (tmp_path / "window.sgy").read_bytes()

    driver.press_button(finished, "Show as a volume")
    driver.settle(qtbot, window)
    line = list(cubes.INLINES).index(inline)
    assert (window.feed.slice.samples.values["lithology"] == expected[line].ravel()).all()


def test_a_real_cube_as_a_free_attribute_keeps_its_geometry(
    qtbot, window, data, tmp_path, monkeypatch
):
    source = data / "formats/segyio/f3.sgy"
    with segyio.open(source) as real:
        x = segyio.tools.cube(real).astype(float)
        y = np.abs(np.roll(x, 1, axis=2))
        cubes.write_cube(
            tmp_path / "envelope.sgy",
            y,
            inlines=real.ilines,
            crosslines=real.xlines,
            start=4,
            xy_bytes=(81, 85),
        )
    add_files(qtbot, window, monkeypatch, [source, tmp_path / "envelope.sgy"])
    panel = window.crossplots.panels[0]
    driver.choose(panel.x_axis, "f3")
    driver.choose(panel.y_axis, "envelope")
    driver.settle(qtbot, window)
    driver.draw_polygon(window, [(-3000, 300), (3000, 300), (0, 5000)])
    start_export(qtbot, window, tmp_path / "out.sgy")
    driver.settle(qtbot, window)
    with segyio.open(tmp_path / "out.sgy") as out, segyio.open(source) as real:
        expected = by_shapely(window.session.project, x, y)
        assert 0.1 < expected.mean() < 0.9
        assert (segyio.tools.cube(out) == expected).all()
        assert (out.samples == real.samples).all()
        for byte in (189, 193, 181, 185, 71, 109):
            assert (out.attributes(byte)[:] == real.attributes(byte)[:]).all()


@pytest.fixture
def held_export(qtbot, demo_window, tmp_path, monkeypatch):
    """An export of the demo whose blocks wait until it is cancelled or let go."""
    started, go, real = threading.Event(), threading.Event(), CubeJob.__call__
    jobs = demo_window.session.jobs

    def slow(job, task):
        started.set()
        while not (go.wait(0.005) or jobs.shown().stop.is_set()):
            pass
        return real(job, task)

    monkeypatch.setattr(CubeJob, "__call__", slow)
    start_export(qtbot, demo_window, tmp_path / "out.sgy")
    qtbot.waitUntil(started.is_set, timeout=60_000)
    assert [path.name for path in tmp_path.iterdir() if not path.name.startswith(".")] == []
    return go


def test_cancel_leaves_nothing(qtbot, demo_window, held_export, tmp_path):
    assert demo_window.status.job_text.text().startswith("Classifying")
    QTest.mouseClick(demo_window.status.cancel, driver.LEFT)
    driver.settle(qtbot, demo_window)
    assert list(tmp_path.iterdir()) == []


def test_closing_mid_export_leaves_nothing(demo_window, held_export, tmp_path):
    worker = demo_window.session.jobs.shown().thread
    driver.answer_next(demo_window, "Cancel it and close")
    assert demo_window.close()
    assert list(tmp_path.iterdir()) == []
    assert not worker.is_alive()


def test_editing_during_an_export_does_not_change_it(
    qtbot, demo_window, held_export, demo, tmp_path
):
    driver.drag(demo_window.crossplots.panels[0].plot, (50, 32), (45, 28))
    assert demo_window.document.modified
    held_export.set()
    driver.settle(qtbot, demo_window)
    assert main(["classify", str(demo), "-o", str(tmp_path / "command.sgy")]) == 0
    assert (tmp_path / "command.sgy").read_bytes() == (tmp_path / "out.sgy").read_bytes()


def test_a_scheme_that_lacks_an_attribute_says_so_before_any_export(qtbot, demo_window):
    from lithocube.base.values import replace

    demo_window.session.edit("Remove", lambda p: replace(p, volumes=p.volumes[:1]))
    driver.settle(qtbot, demo_window)
    driver.from_menu(demo_window.menuBar(), "File", "Export", "Lithology cube")
    text = driver.open_dialog(qtbot, demo_window, QMessageBox).text()
    assert "'lambda_rho'" in text
    assert "ip + is" in text
