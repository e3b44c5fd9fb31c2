"""A tiny field whose classes encode their position, so that a flip or a transposition shows."""

import numpy as np

import cubes
import driver

INLINES = cubes.INLINES
CROSSLINES = cubes.CROSSLINES
TIMES = 1000 + 4 * np.arange(8)
COLORS = {1: "#ff0000", 2: "#00b000", 3: "#0000ff", 4: "#ffd000", 5: "#a000a0"}
MU_RHO = 10.0  # Everywhere. A rock's λρ is ten times its code.

_inline, _crossline, _time = np.indices((INLINES.size, CROSSLINES.size, TIMES.size))
CODES = (_inline + 2 * _crossline + 3 * _time) % 5 + 1  # [inline, crossline, time]
HORIZON_SAMPLES = (_inline + _crossline // 3)[:, :, 0]  # [inline, crossline]

# The well is vertical, and its depths in metres are its times in milliseconds.
WELL_INLINE = 108
WELL_CROSSLINE = 22
DEPTHS = np.arange(1000, 1028.01, 0.05)
BEDS = {1: (1000, 1003), 2: (1003, 1010), 3: (1010, 1014), 4: (1014, 1028.1)}  # By class.
LABEL_OF_CLASS = {1: 5, 2: 3, 3: 1, 4: 2}
GR_STEP = 1010  # The gamma ray is 30 above this depth, and 120 below.


def open_field(qtbot, window, folder, well=False, horizon=False, codes=CODES):
    cubes.write_cube(folder / "lambda_rho.sgy", 10.0 * codes)
    cubes.write_cube(folder / "mu_rho.sgy", np.full(codes.shape, MU_RHO))
    path = cubes.write_project(
        folder,
        ["lambda_rho", "mu_rho"],
        classes=[{"code": code, "name": f"Rock {code}", "color": COLORS[code]} for code in COLORS],
        schemes=[
            {"name": "Bands", "method": "polygons", "rules": [_band(code) for code in COLORS]}
        ],
        wells=[_write_well(folder)] if well else [],
        horizons=[_write_horizon(folder)] if horizon else [],
        view={"section": {"attribute": "lambda_rho", "opacity": 1.0, "clip": 0.0}},
    )
    window.document.open(path)
    driver.settle(qtbot, window)
    return window


def _band(code):
    low = 10 * code - 5
    high = 10 * code + 5
    vertices = [[low, 0], [high, 0], [high, 2 * MU_RHO], [low, 2 * MU_RHO]]
    return {"class": code, "regions": [{"x": "lambda_rho", "y": "mu_rho", "vertices": vertices}]}


def _write_well(folder):
    codes = np.zeros(DEPTHS.size, int)
    for code, (top, base) in BEDS.items():
        codes[(top <= DEPTHS) & (base > DEPTHS)] = code
    density = np.full(DEPTHS.size, 2.0)
    vp = 1000 * np.sqrt(10 * codes + 2 * MU_RHO) / density
    vs = 1000 * np.sqrt(MU_RHO) / density
    gamma_ray = np.where(DEPTHS < GR_STEP, 30, 120)
    facies = [LABEL_OF_CLASS[code] for code in codes]
    table = np.column_stack([DEPTHS, vp, vs, density, gamma_ray, facies])
    header = "DEPTH (m),VP (m/s),VS (m/s),RHOB (g/cc),GR,FACIES"
    np.savetxt(folder / "well.csv", table, "%.3f", ",", header=header, comments="")
    x, y = cubes.map_position(WELL_INLINE, WELL_CROSSLINE)
    return {
        "path": "well.csv",
        "name": "W",
        "placement": {"x": x, "y": y, "time_depth": {"rows": [[0, 0], [2000, 2000]]}},
        "labels": {"curve": "FACIES", "classes": {str(code): code for code in COLORS}},
    }


def _write_horizon(folder):
    cubes.write_horizon(folder / "horizon.txt", TIMES[HORIZON_SAMPLES])
    return {"path": "horizon.txt", "name": "H"}
