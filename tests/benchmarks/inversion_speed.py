"""Inversion beside PyLops: python tests/benchmarks/inversion_speed.py [--cells 8]

Lithocube is timed from its project file to synced cubes, with its ties and its validation.
PyLops is given its data, wavelet and model in memory, and writes nothing.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import NamedTuple

import engine_cubes
import numpy as np
from scipy.ndimage import gaussian_filter1d
from segyio import TraceField

from engine import REPORT_PEAK, Timing, print_table, processor_name

sys.path.insert(0, str(Path(__file__).parents[1]))

from cubes import map_position, write_horizon
from lithocube import load_project
from lithocube.engine.runner import thread_count
from lithocube.workflows.inverting.whole import invert_project
from stack_field import GAINS, LINES_APART, START, STEP, StackField, band_correlation

ANGLES = (8, 18, 28)
LEAST_FACTOR = 10
FEW_TRACES = 64
MANY_TRACES = 8256  # Enough to tell the cost of a trace from that of factorising the matrix.
SMOOTHING_SAMPLES = 6  # A Gaussian that keeps half the amplitude at 8 Hz.
SCORED = slice(12, -12)


class Method(NamedTuple):
    title: str
    options: dict


# Without lateral smoothing, and in single precision: each is the quickest of its kind.
BY_QR = {"explicit": True, "lapack_driver": "gelsy", "check_finite": False}
PYLOPS_METHODS = (
    Method("PyLops, dense and damped, by SVD", {"explicit": True, "epsI": 0.05}),
    Method("PyLops, dense and damped, by QR", {**BY_QR, "epsI": 0.05}),
    Method("PyLops, dense and truncated, by QR", {**BY_QR, "cond": 0.05}),
    Method("PyLops, 10 iterations of LSQR", {"damp": 0.2, "iter_lim": 10}),
)


def timed(action):
    wall, processor = time.perf_counter(), time.process_time()
    result = action()
    return Timing(time.perf_counter() - wall, time.process_time() - processor), result


def write_dense_field(field, folder):
    """The field with a trace at every line number: each is a copy of the nearest modelled one."""
    project = field.write(folder, ANGLES)
    inlines, crosslines = (
        np.arange(each[0], each[-1] + 1) for each in (field.inlines, field.crosslines)
    )
    rows, columns = (
        np.round((each - each[0]) / LINES_APART).astype(int) for each in (inlines, crosslines)
    )
    for name in ("top", "base"):
        times = field.horizon(name)[np.ix_(rows, columns)].round(1)
        write_horizon(folder / f"{name}.txt", times, inlines, crosslines)
    for angle in ANGLES:
        values = field.stack(angle).astype(">f4")
        with (folder / f"stack_{angle}.sgy").open("wb") as stream:
            stream.write(engine_cubes.file_header(engine_cubes.IEEE))
            for inline, row in zip(inlines, rows, strict=True):
                stream.write(inline_bytes(inline, crosslines, values[row][columns]))
            os.fsync(stream.fileno())
    return project, inlines.size * crosslines.size


def inline_bytes(inline, crosslines, values):
    headers = np.zeros((crosslines.size, engine_cubes.TRACE_HEADER), np.uint8)
    x, y = map_position(inline, crosslines)
    for field, number, kind in (
        (TraceField.INLINE_3D, inline, ">i4"),
        (TraceField.CROSSLINE_3D, crosslines, ">i4"),
        (TraceField.CDP_X, 10 * x, ">i4"),
        (TraceField.CDP_Y, 10 * y, ">i4"),
        (TraceField.SourceGroupScalar, -10, ">i2"),
        (TraceField.DelayRecordingTime, START, ">i2"),
        (TraceField.TRACE_SAMPLE_COUNT, values.shape[1], ">u2"),
        (TraceField.TRACE_SAMPLE_INTERVAL, 1000 * STEP, ">u2"),
    ):
        engine_cubes.set_field(headers, field, number, kind)
    return np.hstack([headers, values.view(np.uint8)]).tobytes()


def time_lithocube(field, project, repeats):
    """The best timing, and the correlations of Ip and Vp/Vs at the modelled traces."""
    import segyio

    folder = project.with_name("out")

    def invert():
        return invert_project(load_project(project), folder)

    timings = []
    for _ in range(repeats + 1):
        shutil.rmtree(folder, ignore_errors=True)  # Deleting the last run's cubes is no inversion.
        timings.append(timed(invert)[0])
    del timings[0]  # The first compiles.
    impedances = []
    for name in ("ip", "is"):
        with segyio.open(folder / f"{name}.sgy") as cube:
            lines = [cube.iline[inline][::LINES_APART].copy() for inline in field.inlines]
        impedances.append(np.array(lines))
    return Timing(*np.min(timings, axis=0)), correlations(field, *impedances)


def correlations(field, ip, shear):
    """Of as many of the field's traces as are given."""
    scores = []
    for name, values in (("ip", ip), ("vp_vs", ip / shear)):
        found = values.reshape(-1, field.samples)
        truth = field.truth(name).reshape(-1, field.samples)
        count = min(len(found), len(truth))
        scores.append(f"{band_correlation(found[:count, SCORED], truth[:count, SCORED]):.2f}")
    return scores


def time_pylops(field, method, traces):
    """Its timing for so many traces, in a straight line through those for two smaller numbers."""
    from pylops.avo.prestack import PrestackInversion

    data = np.array([field.stack(angle) / GAINS[angle] for angle in ANGLES], np.float32)
    logs = np.log([field.truth("ip"), field.truth("is"), field.rock[2, ..., ::STEP]])
    model = gaussian_filter1d(logs, SMOOTHING_SAMPLES).astype(np.float32)
    wavelet = field.wavelet(ANGLES[1])[STEP * 17 : -STEP * 17 : STEP].astype(np.float32)
    angles = np.array(ANGLES, np.float32)

    def invert(count):
        """PyLops takes [sample, angle or parameter, trace]."""
        chosen = np.arange(count) % np.prod(field.shape)
        stacks, start = (
            np.ascontiguousarray(each.reshape(3, -1, field.samples)[:, chosen].transpose(2, 0, 1))
            for each in (data, model)
        )
        options = {"linearization": "fatti", **method.options}
        return timed(lambda: PrestackInversion(stacks, angles, wavelet, start, **options))

    few, _ = invert(FEW_TRACES)
    many, result = invert(MANY_TRACES)
    per_trace = np.subtract(many, few) / (MANY_TRACES - FEW_TRACES)
    ip, shear, _ = np.exp(result.transpose(1, 2, 0))
    return Timing(*(many + per_trace * (traces - MANY_TRACES))), correlations(field, ip, shear)


def peak_memory(project):
    output = project.with_name("out")
    words = [sys.executable, "-c", REPORT_PEAK, "invert", project, "-o", output, "--overwrite"]
    printed = subprocess.run(words, check=True, capture_output=True, text=True).stdout
    return int(printed.split()[-1]) / 1e6


def row(title, timing, scores, traces):
    each = f"{1000 * timing.wall / traces:.3f} ms"
    return [title, f"{timing.wall:.1f} s", f"{timing.processor:.1f} s", each, *scores]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=21, help="21 gives 401 × 401 traces")
    parser.add_argument("--repeats", type=int, default=2, help="our time is the best of these")
    parser.add_argument("--folder", help="where the temporary cubes go (5 GB by default)")
    options = parser.parse_args()
    sys.stdout.reconfigure(encoding="utf-8")
    warnings.simplefilter("ignore", FutureWarning)  # PyLops announces a change of its defaults.

    field = StackField(1, (options.cells, options.cells), engine_cubes.SAMPLES)
    with tempfile.TemporaryDirectory(prefix="lithocube-bench-", dir=options.folder) as folder:
        os.environ["LITHOCUBE_HOME"] = folder
        project, traces = write_dense_field(field, Path(folder))
        ours, scores = time_lithocube(field, project, options.repeats)
        memory = peak_memory(project)
    print(
        f"{processor_name()}, {thread_count()} threads, {platform.system()}; BLAS threads: "
        f"{os.environ.get('OPENBLAS_NUM_THREADS', 'all')}. {traces:,} traces of {field.samples} "
        f"samples at {len(ANGLES)} angles. The command's peak memory is {memory:.0f} MB.\n"
    )

    rows = [row("Lithocube, files included", ours, scores, traces)]
    theirs = []
    for method in PYLOPS_METHODS:
        timing, scores = time_pylops(field, method, traces)
        theirs.append(timing)
        rows.append(row(method.title, timing, scores, traces))
    print_table(["Inversion", "Time", "Processor time", "A trace", "Ip", "Vp/Vs"], rows)
    factor, processor_factor = np.min(theirs, axis=0) / ours
    print(
        f"{factor:.1f} times as fast as PyLops' fastest; {processor_factor:.1f} by processor time."
    )
    return 0 if factor >= LEAST_FACTOR else 1


if __name__ == "__main__":
    sys.exit(main())
