"""One synthetic field, written in any units, datums and signs, gives the same results.

It is laid out in whole feet below the seismic datum, so that metres can say it exactly too.
"""

import json
import tempfile
from pathlib import Path
from typing import NamedTuple

import lasio
import msgspec
import numpy as np
import pytest
import segyio
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from segyio import BinField, TraceField

import lithocube
from cubes import CLASSES, write_cube
from lithocube.cli.main import main
from lithocube.formats.tables.placements import read_placements
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.maps.thickness import net_maps

FOOT = 0.3048
METRES_IN = {"m": 1.0, "ft": FOOT}
INLINES = np.arange(1, 7)
CROSSLINES = np.arange(1, 9)
BIN = 100 * FOOT
ORIGIN = np.array([1_500_000, 9_000_000]) * FOOT
Z_STEP = 10 * FOOT
Z = Z_STEP * np.arange(150)  # Below the seismic datum.
TOP = 151.0 + 7 * np.add.outer(INLINES, CROSSLINES)  # It dips to the north-east.
THICKNESS = 90.0
VELOCITY = 2500.0

HEAD = ORIGIN + BIN * np.array([1.2, 3.0])
WELL_ABOVE_SEISMIC_DATUM = 40.0
INCLINATION = 20.0  # Due east, all the way.
MD = 100.25 + 0.5 * np.arange(700)
TVD = MD * np.cos(np.radians(INCLINATION))
EAST = HEAD[0] + MD * np.sin(np.radians(INCLINATION))
ANY_ROCK = {"x": "lambda_rho", "y": "mu_rho", "vertices": [[0, 0], [99, 0], [99, 99], [0, 99]]}
IN_ZONE, ELSEWHERE = 1, 2


class Conventions(NamedTuple):
    seismic_datum: float
    volume_unit: str
    map_unit: str
    log_unit: str
    log_index: str
    horizon_unit: str
    horizon_depth: str
    checkshot_unit: str
    checkshot_depth: str

    @property
    def well_datum(self):
        return self.seismic_datum + WELL_ABOVE_SEISMIC_DATUM


units = st.sampled_from(["m", "ft"])
conventions = st.builds(
    Conventions,
    seismic_datum=st.sampled_from([0.0, -30.0, 120.0, 210.0, 500.0, 1830.0]),
    volume_unit=units,
    map_unit=units,
    log_unit=units,
    log_index=st.sampled_from(["DEPT", "TVDSS"]),
    horizon_unit=units,
    horizon_depth=st.sampled_from(["Depth", "TVDSS", "Elevation"]),
    checkshot_unit=units,
    checkshot_depth=st.sampled_from(["MD", "TVD", "TVDSS", "TVDSRD", "Elevation"]),
)


def map_position(inline, crossline):
    return ORIGIN[0] + BIN * crossline, ORIGIN[1] + BIN * inline


def write_volume(path, value, how):
    def coordinates(trace):
        row, column = divmod(trace, CROSSLINES.size)
        x, y = np.array(map_position(INLINES[row], CROSSLINES[column])) / METRES_IN[how.map_unit]
        return {TraceField.CDP_X: round(100 * x), TraceField.CDP_Y: round(100 * y)}

    write_cube(
        path,
        np.full((INLINES.size, CROSSLINES.size, Z.size), value),
        inlines=INLINES,
        crosslines=CROSSLINES,
        start=0,
        interval=round(1000 * Z_STEP / METRES_IN[how.volume_unit]),
        header=coordinates,
        binary={BinField.MeasurementSystem: 1 if how.volume_unit == "m" else 2},
    )


def write_logs(path, how):
    index = MD if how.log_index == "DEPT" else TVD - how.well_datum
    las = lasio.LASFile()
    las.well["WELL"].value = "A"
    las.well["EKB"] = lasio.HeaderItem(
        "EKB", how.log_unit, how.well_datum / METRES_IN[how.log_unit]
    )
    las.append_curve(how.log_index, index / METRES_IN[how.log_unit], unit=how.log_unit)
    for name, value, unit in (("VP", 2800, "m/s"), ("VS", 1400, "m/s"), ("RHOB", 2.3, "g/cm3")):
        las.append_curve(name, np.full(MD.size, float(value)), unit=unit)
    las.write(str(path), fmt="%.6f")


def write_horizon(path, how):
    depths = {"Depth": TOP, "TVDSS": TOP - how.seismic_datum, "Elevation": how.seismic_datum - TOP}
    z = depths[how.horizon_depth] / METRES_IN[how.horizon_unit]
    lines = [f"X ({how.map_unit}),Y ({how.map_unit}),{how.horizon_depth} ({how.horizon_unit})"]
    for row, inline in enumerate(INLINES):
        for column, crossline in enumerate(CROSSLINES):
            x, y = np.array(map_position(inline, crossline)) / METRES_IN[how.map_unit]
            lines.append(f"{x:.3f},{y:.3f},{z[row, column]:.5f}")
    path.write_text("\n".join(lines))


def checkshots_as_read(path, how):
    below_seismic_datum = np.array([20.0, 150.0, 300.0, 450.0, 600.0])
    tvd = below_seismic_datum + WELL_ABOVE_SEISMIC_DATUM
    depths = {
        "MD": tvd / np.cos(np.radians(INCLINATION)),
        "TVD": tvd,
        "TVDSS": tvd - how.well_datum,
        "TVDSRD": below_seismic_datum,
        "Elevation": how.well_datum - tvd,
    }
    depth = depths[how.checkshot_depth] / METRES_IN[how.checkshot_unit]
    time = 2000 * below_seismic_datum / VELOCITY
    rows = [f"{d:.5f},{t:.5f}" for d, t in zip(depth, time, strict=True)]
    path.write_text("\n".join([f"{how.checkshot_depth} ({how.checkshot_unit}),TWT (ms)", *rows]))
    (placement,) = read_placements(path, "time-depth").wells.values()
    return msgspec.to_builtins(placement.time_depth)


def write_field(folder, how):
    write_volume(folder / "ip.sgy", 6.44, how)
    write_volume(folder / "is.sgy", 3.22, how)
    write_logs(folder / "a.las", how)
    write_horizon(folder / "top.csv", how)
    placement = {
        "x": HEAD[0],
        "y": HEAD[1],
        "datum": how.well_datum,
        "stations": [[0, INCLINATION, 90], [2000, INCLINATION, 90]],
        "time_depth": checkshots_as_read(folder / "checkshots.csv", how),
    }
    volume = {"domain": "depth", "xy_unit": how.map_unit}
    zone = {"top": {"horizon": "top"}, "base": {"horizon": "top", "z": THICKNESS}}
    rules = [
        {"class": IN_ZONE, "zone": "Z", "regions": [ANY_ROCK]},
        {"class": ELSEWHERE, "regions": [ANY_ROCK]},
    ]
    project = {
        "format": "lithocube-project",
        "version": 1,
        "settings": {"seismic_datum": how.seismic_datum},
        "wells": [{"path": "a.las", "placement": placement}],
        "volumes": [{"path": f"{name}.sgy", "attribute": name, **volume} for name in ("ip", "is")],
        "horizons": [{"path": "top.csv"}],
        "zones": [{"name": "Z", "domain": "depth", **zone}],
        "classes": CLASSES,
        "schemes": [{"name": "Zoned", "method": "polygons", "rules": rules}],
    }
    path = folder / "field.lithocube"
    path.write_text(json.dumps(project))
    return path


def true_classes(z, top):
    return np.where((top <= z) & (z < top + THICKNESS), IN_ZONE, ELSEWHERE)


def check_cube(project, folder):
    lithocube.classify_volume(project, folder / "out.sgy")
    cube = segyio.tools.cube(str(folder / "out.sgy"))
    np.testing.assert_array_equal(cube, true_classes(Z, TOP[..., None]))


def check_logs(project, folder, how):
    assert main(["logs", str(project), "-o", str(folder / "logs")]) == 0
    logs = lasio.read(str(folder / "logs/A.las"))
    below_seismic_datum = TVD - WELL_ABOVE_SEISMIC_DATUM
    np.testing.assert_allclose(logs["DEPT"], MD, atol=1e-3)
    np.testing.assert_allclose(logs["TVDSS"], TVD - how.well_datum, atol=1e-3)
    np.testing.assert_allclose(logs["TWT"], 2000 * below_seismic_datum / VELOCITY, atol=1e-2)
    np.testing.assert_allclose(logs["X"], EAST, atol=1e-2)
    columns = np.round((EAST - ORIGIN[0]) / BIN).astype(int) - CROSSLINES[0]
    np.testing.assert_array_equal(logs["LITHO"], true_classes(below_seismic_datum, TOP[2, columns]))


def check_rock_volume(project):
    inputs = load_inputs(lithocube.load_project(project))
    (net_map,) = net_maps(inputs.seismic, [inputs.project.scheme()], [IN_ZONE], None, "")
    samples = np.count_nonzero(true_classes(Z, TOP[..., None]) == IN_ZONE)
    assert net_map.measure.volume_unit == "million m³"
    assert net_map.volume == pytest.approx(samples * BIN**2 * Z_STEP / 1e6, rel=1e-4)


# Each example is a whole export, and names its conventions plainly, so none is shrunk.
@settings(max_examples=15, phases=[Phase.explicit, Phase.generate])
@given(conventions)
@example(Conventions(0.0, "m", "m", "m", "DEPT", "m", "Depth", "m", "MD"))
@example(Conventions(500.0, "ft", "m", "ft", "TVDSS", "ft", "TVDSS", "ft", "TVDSRD"))
@example(Conventions(210.0, "m", "ft", "m", "TVDSS", "m", "Elevation", "m", "Elevation"))
def test_the_same_field_gives_the_same_cube_logs_and_rock_volume(how):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        project = write_field(folder, how)
        check_cube(project, folder)
        check_logs(project, folder, how)
        check_rock_volume(project)
