"""A project that is saved with feet exports its logs in feet."""

import csv

import lasio
import numpy as np
import pytest

import cubes
from lithocube.base.progress import SILENT
from lithocube.cli.main import main
from lithocube.cli.wells import load_wells_for_scheme
from lithocube.project.files import load_project
from lithocube.workflows.exports.logs import export_samples

FOOT = 0.3048
MD = 2000 + 0.5 * np.arange(40)
VP = 3000 + 5 * np.arange(40)
PLACEMENT = {
    "x": 456_789.1,
    "y": 6_781_234.5,
    "datum": 25.3,
    "stations": [[0, 0, 0], [2100, 40, 60]],
    "time_depth": {"rows": [[0, 0], [2100, 1800]]},
}


def loaded(path):
    return load_wells_for_scheme(load_project(path), None, "logs", SILENT)


@pytest.fixture
def project(tmp_path):
    table = np.column_stack([MD, VP, VP / 2, np.full(MD.size, 2.3), np.zeros(MD.size)])
    header = "DEPTH (m),VP (m/s),VS (m/s),RHOB (g/cc),VSH"
    np.savetxt(tmp_path / "a.csv", table, "%.3f", ",", header=header, comments="")
    fluids = {"porosity_curve": None, "saturation_curve": None}
    well = {"path": "a.csv", "placement": PLACEMENT, "conditioning": {"fluids": fluids}}
    return cubes.write_project(tmp_path, [], wells=[well], view={"feet": True})


def test_class_logs_are_in_feet_and_read_back_to_the_same_well(project, tmp_path):
    assert main(["logs", str(project), "-o", str(tmp_path / "out")]) == 0
    (written,) = (tmp_path / "out").iterdir()
    las = lasio.read(written)
    assert las.index_unit == "FT"
    assert las.depth_m == pytest.approx(MD)
    for item, metres in (("STRT", 2000), ("STEP", 0.5), ("EKB", 25.3), ("YCOORD", 6_781_234.5)):
        assert las.well[item].unit == "FT"
        assert las.well[item].value * FOOT == pytest.approx(metres, rel=1e-7)
    assert las["VP"] * FOOT == pytest.approx(VP)
    assert {las.curves[name].unit for name in ("VP", "VS", "VP_GAS")} == {"ft/s"}
    assert not {curve.unit.lower() for curve in las.curves} & {"m", "m/s"}

    (original,) = loaded(project)[1].wells
    again = cubes.write_project(tmp_path / "out", [], wells=[{"path": written.name}])
    (read_back,) = loaded(again)[1].wells
    for name in ("md", "vp", "vs", "lambda_rho", "tvdss", "twt"):
        assert read_back.logs.values(name) == pytest.approx(original.logs.values(name), abs=0.02)
    assert read_back.logs.position.y == pytest.approx(original.logs.position.y, abs=0.02)


def test_samples_are_in_feet_and_their_header_says_so(project, tmp_path):
    saved, inputs = loaded(project)
    shown = [(inputs.wells[0], np.ones(MD.size, bool))]
    export_samples(saved, shown, saved.scheme(), ("vp", "rho"), tmp_path / "samples.csv")
    rows = list(csv.DictReader((tmp_path / "samples.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["md (ft)"]) * FOOT for row in rows] == pytest.approx(MD)
    assert [float(row["vp (ft/s)"]) * FOOT for row in rows] == pytest.approx(VP)
    assert float(rows[0]["rho"]) == pytest.approx(2.3)
