"""How live the window is: python tests/benchmarks/window.py. Needs a 1920×1080 display."""

import json
import os
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import engine_cubes as cubes
import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QEventLoop, Qt, QTimer
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

from engine import print_table, processor_name
from lithocube.formats.segy.volume import VolumeFile, open_volume_file
from lithocube.gui.application import start_window
from lithocube.gui.exports.lane import start_export
from lithocube.workflows.exports.cubes import export_classes

sys.path.insert(0, str(Path(__file__).parents[1]))
import driver

WELLS, WELL_SAMPLES = 5, 100_000
SURVEYS = {"inline": (60, 1000, 1000), "crossline": (1000, 60, 1000), "z": (1000, 1000, 60)}
UNTIL_USABLE = """
from lithocube.cli import commands, main
from lithocube.gui.application import start_window
application, window = start_window()
while not window.windowHandle().isExposed():
    application.processEvents()
window.repaint()
print("usable", flush=True)
"""


def write_cube(path, values, shape):
    inlines, crosslines, samples = shape
    traces = values.reshape(-1)[: values.size // samples * samples].reshape(-1, samples)
    rows = np.zeros((crosslines, 240 + 4 * samples), np.uint8)
    words, head = rows.view(">i4"), bytearray(b"\x40" * 3200 + bytes(400))
    struct.pack_into(">5H", head, 3216, 4000, 0, samples, 0, cubes.IEEE)
    words[:, 45], words[:, 48] = 25 * np.arange(crosslines) + 1, np.arange(crosslines) + 1
    with path.open("wb") as stream:
        stream.write(head)
        for inline in range(inlines):
            picked = (inline * 37 + np.arange(crosslines)) % len(traces)
            rows[:, 240:].view(">f4")[:] = traces[picked]
            words[:, 46], words[:, 47] = 25 * inline + 1, inline + 1
            stream.write(rows.data)
        os.fsync(stream.fileno())


def write_wells(folder, values):
    wells = []
    for number in range(WELLS):
        part = slice(number * WELL_SAMPLES, (number + 1) * WELL_SAMPLES)
        ip, shear, rho = (values[name].ravel()[part] for name in ("ip", "is", "rho"))
        depth = 500 + 0.03 * np.arange(WELL_SAMPLES)
        table = np.column_stack(
            [depth, ip / rho, shear / rho, rho, 150 - shear / 50, 1 + (ip > 7000)]
        )
        header = "DEPTH (m),VP (m/s),VS (m/s),RHOB (g/cc),GR,FACIES"
        np.savetxt(folder / f"{number}.csv", table, "%.3f", ",", header=header, comments="")
        placement = {
            "x": 4000 * number + 700,
            "y": 750,
            "time_depth": {"rows": [[0, 0], [4000, 4000]]},
        }
        labels = {"curve": "FACIES", "classes": {"1": 1, "2": 2}}
        wells.append({"path": f"{number}.csv", "placement": placement, "labels": labels})
    return wells


def write_project(folder, values, wells, orientation):
    for name in ("ip", "is"):
        write_cube(folder / f"{name}.sgy", values[name], SURVEYS[orientation])
    rules = [
        {"class": code, "regions": [{"x": "lambda_rho", "y": "mu_rho", "vertices": vertices}]}
        for code, vertices in enumerate(cubes.polygons(6), 1)
    ]
    project = {
        "format": "lithocube-project",
        "wells": wells,
        "volumes": [
            {"path": f"{n}.sgy", "attribute": n, "unit": "m/s*g/cm3"} for n in ("ip", "is")
        ],
        "classes": [
            {"code": code, "name": f"Rock {code}", "color": f"#{code * 0x2A51C3:06x}"}
            for code in range(1, 7)
        ],
        "schemes": [{"name": "Polygons", "method": "polygons", "rules": rules}],
        "view": {"section": {"orientation": orientation, orientation: 1}},
    }
    (folder / "bench.lithocube").write_text(json.dumps(project))
    return folder / "bench.lithocube"


def run_until(condition):
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    paint()


def paint():
    for _ in range(2):  # A scene asks for its paint on one pass and gets it on the next.
        QApplication.processEvents()


def timed(action):
    began = time.perf_counter()
    action()
    return (time.perf_counter() - began) * 1000


def drag_frames(window):
    plot = window.crossplots.panels[0].plot
    vertex = np.array(window.session.scheme.rules[3].regions[0].vertices[0])
    driver.press(plot, vertex)
    paint()
    frames, seen = [], set()
    for turn in np.linspace(0, 6 * np.pi, 150):
        target = vertex + np.array([3 + 2 * np.cos(turn), np.sin(turn)]) * (1 + turn / 40)
        frames.append(timed(lambda at=target: (driver.move(plot, at, driver.LEFT), paint())))
        seen.add(window.classes.table.item(3, 2).text())
    assert len(seen) > 50, "The counts did not follow the drag."
    driver.release(plot, target)
    window.session.undo_stack.undo()
    return np.percentile(frames, 95)


def scatter_recolour(window):
    x, y = (window.session.samples.values(name) for name in ("lambda_rho", "mu_rho"))
    view, scatter = pg.PlotWidget(), pg.ScatterPlotItem(x, y, size=3, pen=None)
    view.addItem(scatter)
    view.resize(window.crossplots.size())
    view.show()
    paint()
    brushes = np.array([pg.mkBrush(pg.intColor(n)) for n in range(7)])[window.session.codes()]
    times = [timed(lambda: (scatter.setBrush(brushes), view.grab())) for _ in range(2)]
    view.close()
    return min(times)


def slice_steps(window):
    """Twenty presses of the arrow key, five a second."""
    steps = []
    for _ in range(20):
        before = window.feed.slice

        def step(before=before):
            QTest.keyClick(window.section.plot, Qt.Key.Key_Right)
            run_until(lambda: window.feed.slice is not before)

        steps.append(timed(step))
        QTest.qWait(max(0, round(200 - steps[-1])))
    assert window.feed.slice.shape == (1000, 1000)
    return f"{np.median(steps):.0f} ms; slowest {max(steps):.0f} ms"


def longest_stall(window, start):
    QTest.qWait(500)  # Earlier repaints are not this job's.
    ticks, timer = [], QTimer()
    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(1)
    ticks.append(time.perf_counter())
    start()
    run_until(lambda: not window.session.jobs.busy())
    return f"{np.diff(ticks).max() * 1000:.0f} ms"


def stalls(window, folder):
    session, path = window.session, folder / "ip.sgy"

    def export(monitor):
        return export_classes(session.snapshot(), folder / "out.sgy", monitor, overwrite=True)

    def scan(monitor):
        return open_volume_file(VolumeFile(str(path), inline_byte=193, crossline_byte=189), monitor)

    return [
        (
            "Longest stall during an export",
            longest_stall(window, lambda: start_export(session, "Classifying", export, id)),
            "50 ms",
        ),
        (
            "Longest stall during a scan",
            longest_stall(window, lambda: session.jobs.run("scan", scan, label="Scanning")),
            "50 ms",
        ),
    ]


def seconds_to_usable():
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", UNTIL_USABLE], stdout=subprocess.PIPE) as child:
        assert child.stdout.readline().strip() == b"usable"
        return time.perf_counter() - began


def main():
    sys.stdout.reconfigure(encoding="utf-8")
    with tempfile.TemporaryDirectory(prefix="lithocube-bench-") as name:
        os.environ["LITHOCUBE_HOME"], folder = name, Path(name)
        rows = [
            (
                "Start to a usable window",
                f"{min(seconds_to_usable() for _ in range(2)):.1f} s",
                "2 s",
            )
        ]
        values = cubes.geology()
        wells = write_wells(folder, values)
        _application, window = start_window()
        for orientation, title, limit in (
            ("inline", "inline", 50),
            ("crossline", "crossline", 50),
            ("z", "time slice", 100),
        ):
            window.session.undo_stack.setClean()
            window.document.open(write_project(folder, values, wells, orientation))
            run_until(lambda: not window.session.jobs.busy())
            assert window.session.samples.count == WELLS * WELL_SAMPLES
            rows.append((f"Next {title}, median", slice_steps(window), f"{limit} ms"))
            if orientation == "inline":
                frame, baseline = drag_frames(window), scatter_recolour(window)
                rows.append(("Dragging a vertex, 95th percentile", f"{frame:.0f} ms", "33 ms"))
                rows.append(
                    (
                        f"Against recolouring a scatter ({baseline:.0f} ms)",
                        f"{baseline / frame:.0f}×",
                        "10×",
                    )
                )
                window.show_dock("Score")
                rows.append(
                    (
                        "The same drag with the score following",
                        f"{drag_frames(window):.0f} ms",
                        "33 ms",
                    )
                )
                window.show_dock("Well logs")
                rows += stalls(window, folder)
        print(f"{processor_name()}; a window of {window.width()}×{window.height()}.\n")
        print_table(("Measure", "Result", "Limit"), rows)
        window.session.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
