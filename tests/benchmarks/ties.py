"""How well the public wells tie, how often a wrong trace passes, and how exact a known tie is.

python tests/benchmarks/ties.py DATA
"""

import argparse
import dataclasses
from pathlib import Path

import numpy as np
import segyio
from scipy.signal import fftconvolve, hilbert, lfilter

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.tables.placements import read_placements
from lithocube.inversion.logs import logs_in_time
from lithocube.inversion.ties.record import PathTraces, WellRecord
from lithocube.project.model import Project, WellEntry
from lithocube.project.tie import Tie
from lithocube.rockphysics.log_filters import sonic_time
from lithocube.survey.grid import Axis
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.ties.records import read_records
from lithocube.workflows.ties.stacks import load_for_tie
from lithocube.workflows.ties.tying import tie_wells
from lithocube.workflows.ties.whole import tie_project

BOREAS_WINDOW = (2740.0, 3300.0)
VOLVE_LINE = "volve/segysak/volve10r12-full-twt-arb.sgy"
VOLVE_HEAD = {"x": 437506.0, "y": 6477887.5, "datum": 25.0}  # From its picks.
VOLVE_NEAREST_TRACE = (1, 149)
VOLVE_OTHER_TRACE = (1, 140)
LOGS_ALONE = (
    "force2020/16_2-16.las",
    "force2020/16_5-3.las",
    "force2020/25_11-24.las",
    "force2020/31_3-4.las",
    "qsi/las/well_1.las",
    "qsi/las/well_2.las",
)
STEP = 4.0  # ms
TRIALS = 10
NOISE = 0.5  # RMS, as a share of the signal's.


def project_of(data, folder, logs, deviation, checkshots, stack, **place):
    (path,) = read_placements(data / folder / deviation, "deviation").wells.values()
    (shots,) = read_placements(data / folder / checkshots, "time-depth").wells.values()
    placement = replace(path, time_depth=shots.time_depth, **place)
    well = WellEntry(str(data / folder / logs), placement=placement)
    return Project(wells=(well,), volumes=(VolumeFile(str(data / stack), angle=0),))


def boreas(data):
    folder = "poseidon/boreas1"
    files = ("Boreas1Decim.las", "Boreas1_dev.txt", "Boreas1_vel.txt")
    stack = f"{folder}/Boreas1_seismic_alongwell_0_0.sgy"
    return project_of(data, folder, *files, stack, trace=(1, 1), datum=21.1)


def volve(data, **place):
    files = ("15_9-19.csv", "volve_path_15_9-19_A.txt", "volve_checkshot_15_9_19A.txt")
    return project_of(data, "volve/15_9-19A", *files, VOLVE_LINE, **VOLVE_HEAD, **place)


def f3(data):
    files = ("Lasfiles/F02-1_logs.las", "Track/F02-1.track", "Checkshot/F02-1_TD.txt")
    return project_of(data, "f3/All_wells_RawData", *files, "f3/f3_sparse.sgy")


def report(title, survey):
    (well,) = survey.wells.values()
    length = np.count_nonzero(well.comparison.window) * well.record.z.step
    print(
        f"{title}: {well.correlation:.2f} over {length:.0f} ms, chance {well.chance:.2f}, "
        f"{well.shift:+g} ms, {survey.phase:g}°, {'' if well.reliable else 'not '}reliable"
    )


def with_trace(record, trace, z=None):
    path = PathTraces(np.zeros(1), np.zeros(1, int), np.asarray(trace, float)[None, None])
    return dataclasses.replace(record, path=path, z=z or record.z)


def synthetic(logs, z, phase, late, hertz=25.0):
    """By scipy, with a rotated Ricker wavelet."""
    squared = (np.pi * hertz * np.arange(-400, 401) * logs.z.step / 1000) ** 2
    wavelet = np.real(
        hilbert((1 - 2 * squared) * np.exp(-squared)) * np.exp(1j * np.radians(phase))
    )
    fine = fftconvolve(np.gradient(logs.values[0]) / 2, wavelet, "same")
    return np.interp(z.values - late, logs.z.values, fine)


def real_ties(data):
    projects = {
        "Boreas 1": boreas(data),
        "Volve 15/9-19 A": volve(data),
        "Volve 15/9-19 A, pinned to the nearest trace": volve(data, trace=VOLVE_NEAREST_TRACE),
        "Volve 15/9-19 A, pinned nine traces along": volve(data, trace=VOLVE_OTHER_TRACE),
        "F3 F02-1": f3(data),
    }
    for title, project in projects.items():
        try:
            report(title, tie_project(project).survey)
        except LithocubeError as error:
            print(f"{title}: {error}")


def altered_boreas(record):
    (trace,) = record.traces(0)
    traces = {
        "as it is": trace,
        "negated": -trace,
        "360 ms late": np.roll(trace, round(360 / STEP)),
        "synthetic at 40° and 8 ms": synthetic(record.logs, record.z, 40, 8),
    }
    for title, altered in traces.items():
        survey = tie_wells([with_trace(record, altered)], Tie(window=BOREAS_WINDOW))
        report(f"Boreas 1 from 2740 ms, {title}", survey)


def wrong_traces(data, record):
    """The logs of Boreas 1, off Australia, against the North Sea, at many depths."""
    with segyio.open(data / VOLVE_LINE, ignore_geometry=True) as line:
        traces = line.trace.raw[:][::5]
    for window in (None, (3000.0, 3200.0)):
        verdicts = []
        for delay in (0, 500, 1000, 1500):
            z = Axis(STEP + delay, STEP, traces.shape[1])
            for trace in traces:
                (well,) = tie_wells(
                    [with_trace(record, trace, z)], Tie(window=window)
                ).wells.values()
                verdicts.append(well.reliable)
        print(f"Wrong traces, window {window}: {sum(verdicts)} of {len(verdicts)} pass as reliable")


def known_ties(data):
    """Real logs, and synthetic traces with a random phase, shift and frequency, and noise."""
    random = np.random.default_rng(0)
    results = []
    for file in LOGS_ALONE:
        well = load_inputs(Project(wells=(WellEntry(str(data / file)),))).wells[0].logs
        times = 1000 + sonic_time(well.position.tvd, well.values("vp"))
        logs = logs_in_time(times, well.values("ip"), None, well.values("rho"))
        z = Axis(0, STEP, round(logs.z.stop / STEP) + 20)
        for _ in range(TRIALS):
            phase, late, hertz = random.uniform([-180, -15, 20], [180, 15, 40])
            trace = synthetic(logs, z, phase, late, hertz)
            noise = lfilter([1, 1, -1, -1], [1, -0.5], random.normal(size=z.count))
            trace += noise * NOISE * trace[logs.covers(z.values)].std() / noise.std()
            survey = tie_wells([with_trace(WellRecord("", logs, (0.0,), z, None), trace)], Tie())
            (tie,) = survey.wells.values()
            turn = (survey.phase - phase + 180) % 360 - 180
            results.append((tie.shift - late, turn, tie.reliable))

    shifts, turns, reliable = np.array(results).T
    print(f"Known ties: {reliable.sum():.0f} of {reliable.size} reliable")
    for name, errors in (("shift (ms)", shifts), ("phase (°)", turns)):
        median, most = np.percentile(np.abs(errors), [50, 90])
        print(f"  {name}: mean error {errors.mean():+.1f}, median {median:.1f}, 90% {most:.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    folder = parser.parse_args().data
    real_ties(folder)
    (boreas_record,) = read_records(load_for_tie(boreas(folder))).wells
    altered_boreas(boreas_record)
    wrong_traces(folder, boreas_record)
    known_ties(folder)
