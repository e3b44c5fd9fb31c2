"""A small synthetic field of flat beds with tied wells, whose true volumes are known."""

import numpy as np
from scipy import ndimage

from cubes import CLASSES, LMR, write_cube, write_project
from made_logs import write_logs

GAS, SHALE, OIL = 1, 2, 3
SHAPE = (12, 12, 150)
SAMPLE_MS = 4
BIN_KM2 = 25 * 12.5 / 1e6
# Vp, Vs, density and porosity, by code.
ROCKS = np.array(
    [[0, 0, 0, 0], [2400, 1900, 2.1, 0.3], [3000, 1200, 2.4, 0.05], [4000, 2200, 2.2, 0.2]]
)
BEDS = np.tile(np.repeat([SHALE, GAS, SHALE, OIL], [9, 5, 7, 4]), 6)  # By sample.
TRUE_GAS = np.count_nonzero(BEDS == GAS) * SHAPE[0] * SHAPE[1] * SAMPLE_MS * BIN_KM2
_STEPS_PER_SAMPLE = 8  # Of a log.


def layered_field(folder, wells=({}, {}), **fields):
    """`wells` are options of `layered_well`. The project's path."""
    random = np.random.default_rng(0)
    vp, vs, rho, _ = ROCKS[BEDS].T
    for name, log in (("ip", vp * rho / 1000), ("is", vs * rho / 1000)):
        blurred = ndimage.gaussian_filter1d(log, 0.5)
        write_cube(folder / f"{name}.sgy", blurred * random.lognormal(0, 0.02, SHAPE))
    entries = [layered_well(folder, number, **options) for number, options in enumerate(wells)]
    classes = [*CLASSES, {"code": OIL, "name": "Oil sand", "color": "#009e73"}]
    settings = {"volumes": ["ip", "is"], "wells": entries, "classes": classes, "schemes": [LMR]}
    return write_project(folder, **{**settings, **fields})


def layered_well(folder, number, porosity=1.0, speed=1.0, **entry):
    """`porosity` multiplies that log, or is None for none. `speed` multiplies Vp."""
    codes = np.repeat(BEDS, _STEPS_PER_SAMPLE)
    vp, vs, rho, pores = ROCKS[codes].T
    step_ms = SAMPLE_MS / _STEPS_PER_SAMPLE
    twt = 1000 - SAMPLE_MS / 2 + step_ms * (np.arange(codes.size) + 0.5)
    depth = 1500 + np.cumsum(vp * step_ms / 2000)
    curves = {
        "DEPT.m": depth,
        "VP.m/s": vp * speed,
        "VS.m/s": vs,
        "RHOB.g/cm3": rho / speed,
        "FACIES.": codes,
    }
    if porosity is not None:
        curves["PHIE."] = pores * porosity
    write_logs(folder / f"W{number}.las", curves)
    table = {"rows": np.column_stack([depth, twt]).tolist()}
    return {
        "path": f"W{number}.las",
        "name": f"W{number}",
        "labels": {"curve": "FACIES", "classes": {"1": GAS, "2": SHALE, "3": OIL}},
        "placement": {"trace": [104 + 4 * number, 25], "datum": 0, "time_depth": table},
        **entry,
    }
