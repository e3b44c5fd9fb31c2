"""Synthetic wells on a short 2D line, for ties. It shares no code with Lithocube.

Every trace is of other rock, so a well ties only at its own. Velocity varies, but the checkshots
make a metre of hole a millisecond, which keeps the truth plain.
"""

import json

import numpy as np
from scipy.signal import fftconvolve, hilbert

from cubes import map_position, write_cube
from made_logs import write_logs

START = 1000  # ms
FINE = 0.25  # ms
FINE_TIMES = np.arange(START, START + 800, FINE)
TRACES = 9
INLINE = 100
CROSSLINES = 20 + 20 * np.arange(TRACES)  # 250 m apart.


def rock(trace):
    """Vp, Vs and density at the fine times."""
    random = np.random.default_rng(trace)
    bed = np.searchsorted(START + np.cumsum(2 + random.exponential(6, 200)), FINE_TIMES)
    changes = random.normal(0, [[0.05], [0.08], [0.02]], (3, 201))[:, bed]
    return np.array([[3000], [1500], [2.3]]) * np.exp(changes)


def wavelet(times, phase=0.0, hertz=25.0):
    """A rotated Ricker wavelet, at evenly stepped times."""
    squared = (np.pi * hertz * times / 1000) ** 2
    analytic = hilbert((1 - 2 * squared) * np.exp(-squared), 8 * times.size)[: times.size]
    return np.real(analytic * np.exp(1j * np.radians(phase)))


def seismic(*, angle=0, phase=0.0, late=0.0, step=4, noise=0.0):
    """[trace, sample], by Aki and Richards' equation."""
    pulse = wavelet(np.arange(-150, 150 + FINE, FINE), phase)
    sine = np.sin(np.radians(angle)) ** 2
    tangent = np.tan(np.radians(angle)) ** 2
    times = np.arange(START, START + 800, step)
    traces = []
    for trace in range(TRACES):
        vp, vs, rho = np.gradient(np.log(rock(trace)), axis=1)
        reflectivity = (1 + tangent) * vp / 2 - sine * vs + (1 - sine) * rho / 2
        traces.append(np.interp(times - late, FINE_TIMES, fftconvolve(reflectivity, pulse, "same")))
    traces = np.array(traces)
    return traces + noise * traces.std() * np.random.default_rng(angle).normal(size=traces.shape)


def write_stack(folder, traces, angle=0, step=4, **options):
    """A SEG-Y file, and the volume's entry."""
    name = f"line_{angle}.sgy"
    layout = {"inlines": [INLINE], "crosslines": CROSSLINES, "start": START, **options}
    write_cube(folder / name, traces[None], interval=round(1000 * step), **layout)
    return {"path": name, "angle": angle}


def write_well(
    folder, name, trace, *, late=0.0, without=(), gap=None, below=None, logs_of=None, **placement
):
    """A LAS file, and the well's entry. Its checkshots are `late` by so many ms.

    `below` is a time and another trace, to which the hole steps over there.
    """
    logs = rock(trace if logs_of is None else logs_of)
    x, y = map_position(INLINE, float(CROSSLINES[trace]))
    checkshots = {"rows": [[START, START + late], [START + 800, START + 800 + late]]}
    placement = {"x": x, "y": y, "datum": 0, "time_depth": checkshots, **placement}
    md = FINE_TIMES.copy()
    if below:
        time, other = below
        deep = time < FINE_TIMES
        logs = np.where(deep, rock(other), logs)
        east, north = np.subtract(map_position(INLINE, CROSSLINES[other]), (x, y)).tolist()
        sideways = float(np.hypot(east, north))
        md[deep] += sideways
        placement["track"] = [
            [0, 0, 0, 0],
            [time, 0, 0, time],
            [time + sideways, east, north, time],
            [3000 + sideways, east, north, 3000],
        ]
        checkshots["depth"] = "tvd"
    if gap:
        logs = np.where((gap[0] < FINE_TIMES) & (gap[1] > FINE_TIMES), -999.25, logs)

    logged = slice(400, -400, 2)  # From 1100 to 1700 ms.
    curves = {"DEPT.m": md, "VP.m/s": logs[0], "VS.m/s": logs[1], "RHOB.g/cm3": logs[2]}
    kept = {key: log[logged] for key, log in curves.items() if key.split(".")[0] not in without}
    write_logs(folder / f"{name}.las", kept)
    return {"path": f"{name}.las", "name": name, "placement": placement}


def write_project(folder, wells, volumes, **fields):
    tree = {"format": "lithocube-project", "version": 1, "wells": wells, "volumes": volumes}
    path = folder / "line.lithocube"
    path.write_text(json.dumps(tree | fields), encoding="utf-8")
    return path
