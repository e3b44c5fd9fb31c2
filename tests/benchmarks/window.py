"""How live the window is: python tests/benchmarks/window.py. Needs a 1920×1080 display."""

import json
import os
import struct
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import engine_cubes as cubes
import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QEventLoop, Qt, QTimer
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication
from segyio import BinField, TraceField

from engine import print_table, processor_name
from lithocube.formats.segy.volume import VolumeFile, open_volume_file
from lithocube.gui.application import start_window
from lithocube.gui.exports.lane import start_export
from lithocube.workflows.exports.cubes import export_classes

sys.path.insert(0, str(Path(__file__).parents[1]))
import driver

WELLS = 5
WELL_SAMPLES = 100_000
POLYGONS = 6
DRAGGED_POLYGON = 3
DRAG_FRAMES = 150
SLICE_STEPS = 20
STEP_MILLISECONDS = 200
# Inlines, crosslines and samples, so that each orientation's slice has a million samples.
SURVEYS = {"inline": (60, 1000, 1000), "crossline": (1000, 60, 1000), "z": (1000, 1000, 60)}
SLICE_NAMES = {"inline": "inline", "crossline": "crossline", "z": "time slice"}
UNTIL_USABLE = """
from lithocube.cli import commands, main
from lithocube.gui.application import start_window
application, window = start_window()
while not window.windowHandle().isExposed():
    application.processEvents()
window.repaint()
print("usable", flush=True)
"""


def file_header(samples_per_trace):
    header = bytearray(cubes.EBCDIC_SPACE * cubes.TEXT_HEADER).ljust(cubes.FILE_HEADER, b"\0")
    fields = {
        BinField.Interval: cubes.INTERVAL_MICROSECONDS,
        BinField.Samples: samples_per_trace,
        BinField.Format: cubes.IEEE,
    }
    for byte, value in fields.items():
        struct.pack_into(">H", header, byte - 1, value)
    return header


def write_cube(path, values, shape):
    """The values are cut into traces, and each inline takes a different run of those."""
    inlines, crosslines, samples_per_trace = shape
    trace_count = values.size // samples_per_trace
    traces = values.reshape(-1)[: trace_count * samples_per_trace].reshape(trace_count, -1)
    line = np.zeros((crosslines, cubes.TRACE_HEADER + 4 * samples_per_trace), np.uint8)
    positions = np.arange(crosslines)

    def set_field(byte, numbers):
        line.view(">i4")[:, (byte - 1) // 4] = numbers

    set_field(TraceField.CDP_X, cubes.BIN_METRES * positions + 1)
    set_field(TraceField.CROSSLINE_3D, positions + 1)
    with path.open("wb") as stream:
        stream.write(file_header(samples_per_trace))
        for inline in range(inlines):
            picked = (inline * 37 + positions) % trace_count
            line[:, cubes.TRACE_HEADER :].view(">f4")[:] = traces[picked]
            set_field(TraceField.CDP_Y, cubes.BIN_METRES * inline + 1)
            set_field(TraceField.INLINE_3D, inline + 1)
            stream.write(line.data)
        os.fsync(stream.fileno())


def write_well(folder, values, number):
    """Returns its entry for a project."""
    part = slice(number * WELL_SAMPLES, (number + 1) * WELL_SAMPLES)
    ip = values["ip"].ravel()[part]
    shear = values["is"].ravel()[part]
    rho = values["rho"].ravel()[part]
    curves = {
        "DEPTH (m)": 500 + 0.03 * np.arange(WELL_SAMPLES),
        "VP (m/s)": ip / rho,
        "VS (m/s)": shear / rho,
        "RHOB (g/cc)": rho,
        "GR": 150 - shear / 50,
        "FACIES": np.where(ip > 7000, 2, 1),
    }
    table = np.column_stack(list(curves.values()))
    np.savetxt(folder / f"{number}.csv", table, "%.3f", ",", header=",".join(curves), comments="")
    times = {"rows": [[0, 0], [4000, 4000]]}
    return {
        "path": f"{number}.csv",
        "placement": {"x": 4000 * number + 700, "y": 750, "time_depth": times},
        "labels": {"curve": "FACIES", "classes": {"1": 1, "2": 2}},
    }


def write_project(folder, values, wells, orientation):
    volumes = []
    for name in ("ip", "is"):
        write_cube(folder / f"{name}.sgy", values[name], SURVEYS[orientation])
        volumes.append({"path": f"{name}.sgy", "attribute": name, "unit": "m/s*g/cm3"})
    classes = []
    rules = []
    for code, vertices in enumerate(cubes.polygons(POLYGONS), 1):
        classes.append({"code": code, "name": f"Rock {code}", "color": f"#{code * 0x2A51C3:06x}"})
        region = {"x": "lambda_rho", "y": "mu_rho", "vertices": vertices}
        rules.append({"class": code, "regions": [region]})
    project = {
        "format": "lithocube-project",
        "wells": wells,
        "volumes": volumes,
        "classes": classes,
        "schemes": [{"name": "Polygons", "method": "polygons", "rules": rules}],
        "view": {"section": {"orientation": orientation, orientation: 1}},
    }
    path = folder / "bench.lithocube"
    path.write_text(json.dumps(project))
    return path


def run_until(condition):
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    paint()


def paint():
    for _ in range(2):  # A scene asks for its paint on one pass and gets it on the next.
        QApplication.processEvents()


def milliseconds(action):
    began = time.perf_counter()
    action()
    return (time.perf_counter() - began) * 1000


def drag_frame(window):
    """The 95th percentile of the milliseconds a frame, as a vertex is dragged in a spiral."""
    plot = window.crossplots.panels[0].plot
    vertex = np.array(window.session.scheme.rules[DRAGGED_POLYGON].regions[0].vertices[0])

    def move_and_paint(point):
        driver.move(plot, point, driver.LEFT)
        paint()

    driver.press(plot, vertex)
    paint()
    frames = []
    counts_seen = set()
    for turn in np.linspace(0, 6 * np.pi, DRAG_FRAMES):
        point = vertex + np.array([3 + 2 * np.cos(turn), np.sin(turn)]) * (1 + turn / 40)
        frames.append(milliseconds(partial(move_and_paint, point)))
        counts_seen.add(window.classes.table.item(DRAGGED_POLYGON, 2).text())
    assert len(counts_seen) > 50, "The counts did not follow the drag."
    driver.release(plot, point)
    window.session.undo_stack.undo()
    return np.percentile(frames, 95)


def scatter_recolour(window):
    """The milliseconds that pyqtgraph's ScatterPlotItem takes to recolour the same samples."""
    samples = window.session.samples
    x = samples.values("lambda_rho")
    y = samples.values("mu_rho")
    scatter = pg.ScatterPlotItem(x, y, size=3, pen=None)
    view = pg.PlotWidget()
    view.addItem(scatter)
    view.resize(window.crossplots.size())
    view.show()
    paint()
    brush_of_code = np.array([pg.mkBrush(pg.intColor(code)) for code in range(POLYGONS + 1)])
    brushes = brush_of_code[window.session.codes()]

    def recolour():
        scatter.setBrush(brushes)
        view.grab()

    fastest = min(milliseconds(recolour) for _ in range(2))
    view.close()
    return fastest


def slice_steps(window):
    """Presses of the arrow key, five a second, each until its slice is painted."""

    def step():
        before = window.feed.slice
        QTest.keyClick(window.section.plot, Qt.Key.Key_Right)
        run_until(lambda: window.feed.slice is not before)

    steps = []
    for _ in range(SLICE_STEPS):
        steps.append(milliseconds(step))
        QTest.qWait(max(0, round(STEP_MILLISECONDS - steps[-1])))
    assert window.feed.slice.shape == (1000, 1000)
    return f"{np.median(steps):.0f} ms; slowest {max(steps):.0f} ms"


def longest_stall(window, start_job):
    """The longest that a 1 ms timer on the GUI thread waits while a job runs."""
    QTest.qWait(500)  # Earlier repaints are not this job's.
    ticks = []
    timer = QTimer()
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(1)
    ticks.append(time.perf_counter())
    start_job()
    run_until(lambda: not window.session.jobs.busy())
    return f"{np.diff(ticks).max() * 1000:.0f} ms"


def stall_rows(window, folder):
    session = window.session
    # With its line bytes swapped the volume has no saved index, so every header is read.
    swapped = VolumeFile(
        str(folder / "ip.sgy"),
        inline_byte=TraceField.CROSSLINE_3D,
        crossline_byte=TraceField.INLINE_3D,
    )

    def export(monitor):
        return export_classes(session.snapshot(), folder / "out.sgy", monitor, overwrite=True)

    def begin_export():
        start_export(session, "Classifying", export, lambda _result: None)

    def begin_scan():
        session.jobs.run("scan", partial(open_volume_file, swapped), label="Scanning")

    return [
        ("Longest stall during an export", longest_stall(window, begin_export)),
        ("Longest stall during a scan", longest_stall(window, begin_scan)),
    ]


def drag_rows(window):
    frame = drag_frame(window)
    scatter = scatter_recolour(window)
    window.show_dock("Score")
    with_score = drag_frame(window)
    window.desk.toggle("Score")
    return [
        ("Dragging a vertex, 95th percentile", f"{frame:.0f} ms"),
        (f"Against recolouring a scatter ({scatter:.0f} ms)", f"{scatter / frame:.0f}×"),
        ("The same drag with the score following", f"{with_score:.0f} ms"),
    ]


def seconds_to_usable():
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", UNTIL_USABLE], stdout=subprocess.PIPE) as child:
        assert child.stdout.readline().strip() == b"usable"
        return time.perf_counter() - began


def open_project(window, path):
    window.session.undo_stack.setClean()
    window.document.open(path)
    run_until(lambda: not window.session.jobs.busy())
    assert window.session.samples.count == WELLS * WELL_SAMPLES


def main():
    sys.stdout.reconfigure(encoding="utf-8")
    with tempfile.TemporaryDirectory(prefix="lithocube-bench-") as name:
        os.environ["LITHOCUBE_HOME"] = name
        folder = Path(name)
        start = min(seconds_to_usable() for _ in range(2))
        rows = [("Start to a usable window", f"{start:.1f} s")]

        values = cubes.geology()
        wells = [write_well(folder, values, number) for number in range(WELLS)]
        _application, window = start_window()
        for orientation, slice_name in SLICE_NAMES.items():
            open_project(window, write_project(folder, values, wells, orientation))
            rows.append((f"Next {slice_name}, median", slice_steps(window)))
            if orientation == "inline":
                rows += drag_rows(window)
                rows += stall_rows(window, folder)

        print(f"{processor_name()}; a window of {window.width()}×{window.height()}.\n")
        print_table(("Measure", "Result"), rows)
        window.session.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
