"""Wells whose samples plot where a test wants them, on λρ and μρ."""

import numpy as np

import driver
from cubes import write_project

DENSITY = 2.3
WINDOW = ((0.0, 60.0), (0.0, 40.0))


def cloud(centre, count, spread=1.5, seed=0):
    return np.random.default_rng(seed).normal(centre, spread, (count, 2))


def write_well(path, points, facies=None, **curves):
    """Its entry for a project. Facies 1 and 2 are those classes, and 0 is no label."""
    lambda_rho, mu_rho = np.transpose(points)
    columns = {
        "DEPTH (m)": 1000 + 0.1 * np.arange(len(points)),
        "VP (m/s)": np.sqrt(lambda_rho + 2 * mu_rho) / DENSITY * 1000,
        "VS (m/s)": np.sqrt(mu_rho) / DENSITY * 1000,
        "RHOB (g/cc)": np.full(len(points), DENSITY),
        "FACIES": facies,
        **curves,
    }
    columns = {name: values for name, values in columns.items() if values is not None}
    table = np.column_stack(list(columns.values()))
    np.savetxt(path, table, "%.3f", ",", header=",".join(columns), comments="")
    if facies is None:
        return {"path": path.name}
    return {"path": path.name, "labels": {"curve": "FACIES", "classes": {"1": 1, "2": 2}}}


def open_wells(qtbot, window, folder, wells, volumes=(), crossplot=None, **fields):
    """Returns the crossplot's panel. There is no scheme unless one is given."""
    view = {"crossplots": [{"window": WINDOW} if crossplot is None else crossplot]}
    fields = {"schemes": [], **fields}
    window.session.undo_stack.setClean()
    window.document.open(write_project(folder, volumes, wells=wells, view=view, **fields))
    driver.settle(qtbot, window)
    panel = window.crossplots.panels[0]
    panel.plot.settle()
    return panel
