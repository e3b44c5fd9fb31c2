"""Wells made from arrays, prepared as a project's would be."""

import numpy as np

from lithocube.engine.seismic import Seismic
from lithocube.project.conditioning import Labels
from lithocube.project.model import Project, WellEntry
from lithocube.schemes.legend import LithoClass
from lithocube.survey.well import Curve, Well
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import prepare_well

CLASSES = (LithoClass(1, "Gas sand"), LithoClass(2, "Brine sand"), LithoClass(3, "Shale"))
BY_FACIES = Labels("FACIES", {"1": 1, "2": 2, "3": 3})
# Vp, Vs and density of each class.
_ROCKS = np.array([[2650, 1700, 2.05], [3150, 1700, 2.25], [2800, 1250, 2.4]])


def made_well(logs, curves=None, md=None, name="Made"):
    """By default it is sampled every half metre from 1000 m."""
    if md is None:
        size = len(next(iter(logs.values())))
        md = 1000 + 0.5 * np.arange(size)
    curves = {mnemonic: _as_curve(curve) for mnemonic, curve in (curves or {}).items()}
    logs = {attribute: np.array(values, float) for attribute, values in logs.items()}
    return Well(name, md, curves, logs)


def _as_curve(values):
    return values if isinstance(values, Curve) else Curve(np.array(values, float))


def layered_well(seed=0, name="Made", size=900, facies=None):
    """Beds 25 m thick of the three CLASSES, with 2% noise."""
    random = np.random.default_rng(seed)
    if facies is None:
        facies = np.arange(size) // 50 % 3 + 1
    rock = _ROCKS[facies - 1] * random.normal(1, 0.02, (facies.size, 3))
    shale = np.where(facies == 3, 0.8, 0.1)
    vp, vs, rho = rock.T
    logs = {
        "vp": vp,
        "vs": vs,
        "rho": rho,
        "vsh": shale,
        "gr": 20 + 100 * shale,
        "porosity": np.where(facies == 3, 0.05, 0.25),
        "sw": np.where(facies == 1, 0.2, 1),
    }
    return made_well(logs, {"FACIES": facies}, name=name)


def prepared(well, project=None, strict=True, **entry):
    """`entry` is fields of its WellEntry."""
    seismic = Seismic(project or Project(classes=CLASSES))
    return prepare_well(WellEntry(f"{well.name}.las", **entry), well, seismic, strict)


def inputs_of(wells, project=None, blind=(), **entry):
    """Inputs with no seismic. `blind` names wells; by default all are labelled by facies."""
    project = project or Project(classes=CLASSES)
    entry.setdefault("labels", BY_FACIES)
    made = (prepared(well, project, blind=well.name in blind, **entry) for well in wells)
    return Inputs(Seismic(project), tuple(made))
