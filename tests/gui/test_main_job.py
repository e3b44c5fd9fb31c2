"""From loose files to a lithology cube, through the window."""

import threading
from pathlib import Path
from typing import NamedTuple

import lasio
import numpy as np
import pytest
import segyio
import shapely
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QMessageBox
from segyio import TraceField

import cubes
import driver
from dialog_driver import confirm, dialog_from, menu, message, will_choose
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.engine.cube_job import CubeJob
from lithocube.gui.widgets.forms import Dialog

CONTROL = Qt.KeyboardModifier.ControlModifier
IEEE_DOUBLE = 6  # The SEG-Y sample format.

# The rocks of the generated field. The first two are numbered as their polygons will be.
SAND, SHALE, LIMESTONE = 1, 2, 0
VP = {SAND: 3200, SHALE: 2900, LIMESTONE: 3700}  # m/s
VS = {SAND: 2000, SHALE: 1300, LIMESTONE: 1900}
DENSITY = {SAND: 2.15, SHALE: 2.4, LIMESTONE: 2.4}  # g/cm³
# In λρ and μρ, the sand lies at (10.4, 18.5), the shale at (29, 9.7), the limestone at (37, 21).
AROUND_SAND = [(7, 16.5), (14, 16), (15, 20.5), (8, 21)]
AROUND_SHALE = [(24, 9), (29, 8.7), (34, 9), (33, 12), (25, 12)]
WELL_SAMPLES = 900


def measured(values_by_rock, rocks, error, seed):
    """Each sample's value for its rock, wrong by up to the fraction `error`."""
    exact = np.vectorize(values_by_rock.get)(rocks)
    return exact * np.random.default_rng(seed).uniform(1 - error, 1 + error, rocks.shape)


def write_well(path):
    """Shale over sand over limestone, in a logging company's curves and units."""
    rocks = np.repeat([SHALE, SAND, LIMESTONE], WELL_SAMPLES // 3)
    microseconds_per_foot_at_1_m_per_s = 304_800
    sonic = microseconds_per_foot_at_1_m_per_s / measured(VP, rocks, 0.06, seed=1)
    shear_sonic = microseconds_per_foot_at_1_m_per_s / measured(VS, rocks, 0.1, seed=2)
    density = 1000 * measured(DENSITY, rocks, 0.02, seed=3)

    las = lasio.LASFile()
    las.well.WELL.value = "Generated-1"
    las.append_curve("DEPT", 1500 + 0.25 * np.arange(WELL_SAMPLES), unit="m")
    las.append_curve("DT", sonic, unit="us/ft")
    las.append_curve("DTS", shear_sonic, unit="us/ft")
    las.append_curve("RHOB", density, unit="kg/m3")
    las.write(str(path), version=2)
    return path


def true_rocks():
    """A sand that dips along the inlines and thickens along the crosslines, above limestone."""
    inline, crossline, sample = np.indices(cubes.SHAPE)
    sand_top = 5 + 2 * inline
    sand_base = sand_top + 3 + crossline
    rocks = np.full(cubes.SHAPE, SHALE)
    rocks[(sample >= sand_top) & (sample < sand_base)] = SAND
    rocks[sample >= 33] = LIMESTONE
    return rocks


def add_files(qtbot, window, monkeypatch, paths):
    will_choose(monkeypatch, *paths)
    confirm(qtbot, window, dialog_from(qtbot, window, "Data", "Add files"))
    window.activateWindow()  # So that it gets the keys again.
    QApplication.processEvents()


def save_as(window, monkeypatch, path):
    will_choose(monkeypatch, path)
    menu(window, "File", "Save")
    return path


def start_export(qtbot, window, path):
    menu(window, "File", "Export", "Lithology cube")
    dialog = driver.open_dialog(qtbot, window, Dialog)
    dialog.path.setText(str(path))
    driver.accept(qtbot, dialog)


def by_shapely(project, x, y):
    codes = np.zeros(x.shape, np.int8)
    for rule in reversed(project.scheme().rules):  # The first rule wins, so it goes on last.
        polygon = shapely.Polygon(rule.regions[0].vertices)
        codes[shapely.intersects_xy(polygon, x, y)] = rule.code
    return codes


def assert_the_command_makes_the_same_cube(project_path, cube):
    again = cube.with_name("command.sgy")
    assert main(["classify", str(project_path), "-o", str(again)]) == 0
    assert again.read_bytes() == cube.read_bytes()


def test_loose_files_become_a_cube_of_the_true_rocks(qtbot, window, tmp_path, monkeypatch):
    truth = true_rocks()
    density = measured(DENSITY, truth, 0.005, seed=4)
    ip = density * measured(VP, truth, 0.005, seed=5)  # m/s·g/cm³, which nothing states.
    shear_impedance = density * measured(VS, truth, 0.005, seed=6)
    files = [
        write_well(tmp_path / "well.las"),
        cubes.write_cube(tmp_path / "ip.sgy", ip),
        cubes.write_cube(tmp_path / "is.sgy", shear_impedance),
    ]

    add_files(qtbot, window, monkeypatch, files)
    driver.draw_polygon(window, AROUND_SAND)
    driver.draw_polygon(window, AROUND_SHALE)
    saved = save_as(window, monkeypatch, tmp_path / "work.lithocube")
    start_export(qtbot, window, tmp_path / "lithology.sgy")
    driver.settle(qtbot, window)

    logs = window.session.well.logs
    sand_in_well = slice(WELL_SAMPLES // 3, 2 * WELL_SAMPLES // 3)
    assert np.median(logs.values("mu_rho")[sand_in_well]) == pytest.approx(18.5, rel=0.03)

    with segyio.open(tmp_path / "lithology.sgy") as exported:
        assert exported.ilines.tolist() == cubes.INLINES.tolist()
        assert exported.xlines.tolist() == cubes.CROSSLINES.tolist()
        codes = segyio.tools.cube(exported)
    mu_rho = (shear_impedance / 1000) ** 2
    lambda_rho = (ip / 1000) ** 2 - 2 * mu_rho
    assert (codes == by_shapely(window.session.project, lambda_rho, mu_rho)).all()
    assert (codes == truth).all()
    assert_the_command_makes_the_same_cube(saved, tmp_path / "lithology.sgy")


class LooseWell(NamedTuple):
    path: Path
    samples: int


@pytest.fixture(params=["generated", "real"])
def well(request, tmp_path):
    if request.param == "generated":
        return LooseWell(write_well(tmp_path / "well.las"), WELL_SAMPLES)
    return LooseWell(request.getfixturevalue("data") / "qsi/las/well_2.las", 4117)


def write_lmr_cubes(folder, lambda_rho, mu_rho):
    """In double precision, so that a sample can lie exactly on an edge."""
    return [
        cubes.write_cube(folder / "lambda_rho.sgy", lambda_rho, sample_format=IEEE_DOUBLE),
        cubes.write_cube(folder / "mu_rho.sgy", mu_rho, sample_format=IEEE_DOUBLE),
    ]


def draw_two_shapes_and_move_one(window):
    session = window.session
    plot = window.crossplots.panels[0].plot
    driver.draw_polygon(window, [(14, 9), (24, 9), (26, 20), (15, 21)])
    driver.pick_tool(window, "rectangle")
    driver.drag(plot, (22, 8), (38, 12))
    drawn = session.project

    driver.drag(plot, (19, 15), (21, 17))
    moved = session.project
    shift = first_polygon(moved) - first_polygon(drawn)
    assert shift == pytest.approx(np.full((4, 2), 2), abs=0.3)

    QTest.keyClick(window, Qt.Key.Key_Z, CONTROL)
    assert session.project == drawn
    QTest.keyClick(window, Qt.Key.Key_Y, CONTROL)
    assert session.project == moved


def first_polygon(project):
    return np.array(project.scheme().rules[0].regions[0].vertices)


def zoom_and_step_to_the_next_inline(qtbot, window):
    QTest.keyClick(window.section.plot, Qt.Key.Key_Right)
    box = window.crossplots.panels[0].plot.box
    box.scaleBy((0.8, 0.8))
    box.sigRangeChangedManually.emit([True, True])
    driver.settle(qtbot, window)


def points_on_the_edges(project):
    """Every vertex, and points on and one step of rounding either side of every edge."""
    points = []
    for rule in project.scheme().rules:
        ring = np.array(rule.regions[0].vertices)
        along_edges = np.linspace(ring, np.roll(ring, 1, axis=0), 17)
        points.append(along_edges.reshape(-1, 2))
    on_edges = np.vstack(points)
    return np.vstack([on_edges, np.nextafter(on_edges, 0), np.nextafter(on_edges, 99)])


def test_draw_save_reopen_and_export(qtbot, window, well, tmp_path, monkeypatch):
    session = window.session
    plot = window.crossplots.panels[0].plot
    random = np.random.default_rng(1)
    lambda_rho = random.uniform(1, 60, cubes.SHAPE)
    mu_rho = random.uniform(1, 35, cubes.SHAPE)
    volumes = write_lmr_cubes(tmp_path, lambda_rho, mu_rho)
    add_files(qtbot, window, monkeypatch, [well.path, *volumes])
    assert session.samples.count == well.samples

    draw_two_shapes_and_move_one(window)
    work = session.project
    zoom_and_step_to_the_next_inline(qtbot, window)
    zoom = plot.limits
    inline = window.feed.slice.request.position
    saved = save_as(window, monkeypatch, tmp_path / "work.lithocube")
    menu(window, "File", "New")
    assert session.project.schemes == ()

    edges = points_on_the_edges(work)
    lambda_rho.flat[: len(edges)] = edges[:, 0]
    mu_rho.flat[: len(edges)] = edges[:, 1]
    write_lmr_cubes(tmp_path, lambda_rho, mu_rho)
    menu(window, "File", "Open…")
    driver.settle(qtbot, window)
    assert "lambda_rho.sgy has changed" in message(qtbot, window)
    assert session.project.schemes == work.schemes
    assert plot.limits == zoom
    assert window.feed.slice.request.position == inline

    start_export(qtbot, window, tmp_path / "window.sgy")
    finished = driver.open_dialog(qtbot, window, QMessageBox)
    expected = by_shapely(work, lambda_rho, mu_rho)
    assert set(np.unique(expected.flat[: len(edges)])) == {0, 1, 2}
    assert (segyio.tools.cube(tmp_path / "window.sgy") == expected).all()
    assert_the_command_makes_the_same_cube(saved, tmp_path / "window.sgy")

    driver.press_button(finished, "Show as a volume")
    driver.settle(qtbot, window)
    line = list(cubes.INLINES).index(inline)
    assert (window.feed.slice.samples.values["lithology"] == expected[line].ravel()).all()


def test_a_real_cube_as_a_free_attribute_keeps_its_geometry(
    qtbot, window, data, tmp_path, monkeypatch
):
    source = data / "formats/segyio/f3.sgy"
    with segyio.open(source) as real:
        amplitude = segyio.tools.cube(real).astype(float)
        envelope = np.abs(np.roll(amplitude, 1, axis=2))
        cubes.write_cube(
            tmp_path / "envelope.sgy",
            envelope,
            inlines=real.ilines,
            crosslines=real.xlines,
            start=4,
            xy_bytes=(TraceField.GroupX, TraceField.GroupY),
        )
    add_files(qtbot, window, monkeypatch, [source, tmp_path / "envelope.sgy"])
    panel = window.crossplots.panels[0]
    driver.choose(panel.x_axis, "f3")
    driver.choose(panel.y_axis, "envelope")
    driver.settle(qtbot, window)
    driver.draw_polygon(window, [(-3000, 300), (3000, 300), (0, 5000)])
    start_export(qtbot, window, tmp_path / "out.sgy")
    driver.settle(qtbot, window)

    expected = by_shapely(window.session.project, amplitude, envelope)
    assert 0.1 < expected.mean() < 0.9
    with segyio.open(tmp_path / "out.sgy") as out, segyio.open(source) as real:
        assert (segyio.tools.cube(out) == expected).all()
        assert (out.samples == real.samples).all()
        for field in (
            TraceField.INLINE_3D,
            TraceField.CROSSLINE_3D,
            TraceField.CDP_X,
            TraceField.CDP_Y,
            TraceField.SourceGroupScalar,
            TraceField.DelayRecordingTime,
        ):
            assert (out.attributes(field)[:] == real.attributes(field)[:]).all()


@pytest.fixture
def held_export(qtbot, demo_window, tmp_path, monkeypatch):
    """An export of the demo whose blocks wait until it is cancelled, or this event is set."""
    started = threading.Event()
    let_go = threading.Event()
    run_block = CubeJob.__call__
    jobs = demo_window.session.jobs

    def run_block_later(job, task):
        started.set()
        while not (let_go.wait(0.005) or jobs.shown().stop.is_set()):
            pass
        return run_block(job, task)

    monkeypatch.setattr(CubeJob, "__call__", run_block_later)
    start_export(qtbot, demo_window, tmp_path / "out.sgy")
    qtbot.waitUntil(started.is_set, timeout=60_000)
    assert [path.name for path in tmp_path.iterdir() if not path.name.startswith(".")] == []
    return let_go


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
    assert_the_command_makes_the_same_cube(demo, tmp_path / "out.sgy")


def test_a_scheme_that_lacks_an_attribute_says_so_before_any_export(qtbot, demo_window):
    def with_one_volume(project):
        return replace(project, volumes=project.volumes[:1])

    demo_window.session.edit("Remove", with_one_volume)
    driver.settle(qtbot, demo_window)
    menu(demo_window, "File", "Export", "Lithology cube")
    text = driver.open_dialog(qtbot, demo_window, QMessageBox).text()
    assert "'lambda_rho'" in text
    assert "ip + is" in text
