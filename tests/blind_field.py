"""Synthetic wells in LAS files, and the commands that fit and score them."""

import json

import numpy as np

from cubes import write_project
from lithocube.base.values import replace
from lithocube.cli.main import main
from lithocube.project.edits import change_scheme
from made_logs import write_logs
from made_wells import layered_well

NAMES = ("A", "B", "C", "D")
BY_FACIES = {"curve": "FACIES", "classes": {"1": 1, "2": 2, "3": 3}}
UPPER = {"name": "Upper", "top": {"z": 1000}, "base": {"z": 1149.9}, "domain": "depth"}
IN_UPPER = 300  # Of a well's 600 samples.
_CLASSES = [{"code": 1, "name": "Gas"}, {"code": 2, "name": "Brine"}, {"code": 3, "name": "Shale"}]
_UNITS = {"VP": "m/s", "VS": "m/s", "RHOB": "g/cm3", "GR": "gAPI", "VSH": "v/v", "FACIES": ""}


def layered_curves(seed, facies=None):
    """Beds of three classes, which overlap, and differ a little from well to well."""
    well = layered_well(seed, size=600, facies=facies)
    random = np.random.default_rng(seed + 100)
    return {
        "VP": well.logs["vp"] * random.normal(1 + 0.01 * seed, 0.04, well.md.size),
        "VS": well.logs["vs"] * random.normal(1, 0.05, well.md.size),
        "RHOB": well.logs["rho"],
        "GR": well.logs["gr"],
        "FACIES": well.curves["FACIES"].values,
    }


def write_field(folder, curves_by_well, entries=None, common=None, **fields):
    """`common` is fields of every well's entry, and `entries` those of some, by name."""
    wells = []
    for name, curves in curves_by_well.items():
        depths = 1000 + 0.5 * np.arange(len(curves["VP"]))
        columns = {f"{curve}.{_UNITS[curve]}": values for curve, values in curves.items()}
        write_logs(folder / f"{name}.las", {"DEPT.m": depths, **columns})
        entry = {"path": f"{name}.las", "name": name, "placement": {"datum": 0}}
        entry |= {"labels": BY_FACIES, **(common or {}), **(entries or {}).get(name, {})}
        wells.append(entry)
    return write_project(folder, [], wells=wells, classes=_CLASSES, **fields)


def four_wells():
    return {name: layered_curves(seed) for seed, name in enumerate(NAMES)}


def run_json(capsys, *words):
    capsys.readouterr()
    assert main([*map(str, words), "--json"]) == 0, capsys.readouterr().err
    return json.loads(capsys.readouterr().out)


def suggested(capsys, project, *words):
    output = project.with_name("suggested.lithocube")
    run_json(capsys, "suggest", project, "-o", output, "--overwrite", *words)
    return output


def warned(facts, words):
    return [line for line in facts["warnings"] if words in line]


def shrunk(project):
    """The project after an edit by hand: its first polygon at half the size."""
    scheme = project.scheme()
    rule, *other_rules = scheme.rules
    (region,) = rule.regions
    corners = np.array(region.vertices)
    smaller = region.plane.region((corners + corners.mean(axis=0)) / 2)
    rules = (replace(rule, regions=(smaller,)), *other_rules)
    return change_scheme(project, replace(scheme, rules=rules))
