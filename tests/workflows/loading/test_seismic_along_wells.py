import dataclasses
import re

import numpy as np
import pytest

from cubes import map_position, read_traces, write_cube
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.model import Project, Settings, WellEntry
from lithocube.schemes.grid.axis import GridAxis
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.survey.placement import Placement, TimeDepth
from lithocube.workflows.exports.cubes import export_classes
from lithocube.workflows.fits.scaling import fit_scaling
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.loading.posting import extract_seismic, why_not_posted
from lithocube.workflows.loading.wells import prepare_well
from made_wells import CLASSES, made_well

SHAPE = (5, 9, 50)
MD = 1000 + 4.0 * np.arange(50)  # One sample each 4 ms, at 2000 m/s.
TABLE = TimeDepth(((0.0, 0.0), (2000.0, 2000.0)))
HEAD = Placement(*map_position(104, 22), time_depth=TABLE)
TRACE = 2 * 9 + 2
IMPEDANCES = np.random.default_rng(0).uniform([6, 2.5], [9, 4], (*SHAPE, 2)).astype(np.float32)
IP = IMPEDANCES[..., 0]
IS = IMPEDANCES[..., 1]
LOGS = made_well({"ip": IP[2, 2], "is": IS[2, 2]}, md=MD)


def field(folder, settings=None, **cubes):
    units = {
        "ip": "km/s*g/cm3",
        "is": "km/s*g/cm3",
        "lambda_rho": "GPa*g/cm3",
        "mu_rho": "GPa*g/cm3",
    }
    volumes = []
    for name, values in cubes.items():
        path = write_cube(folder / f"{name}.sgy", values)
        volumes.append(VolumeFile(str(path), attribute=name, unit=units.get(name)))
    settings = settings or Settings(upscaling_length=1)
    return Project(volumes=tuple(volumes), classes=CLASSES, settings=settings)


def posted(project, *wells):
    """`wells` are pairs of logs and fields of their entry."""
    inputs = load_inputs(project)
    made = []
    for logs, fields in wells or [(LOGS, {})]:
        entry = replace(WellEntry("a.las", placement=HEAD), **fields)
        well = prepare_well(entry, logs, inputs.seismic, strict=True)
        made.append(dataclasses.replace(well, seismic=extract_seismic(well.fine, inputs.seismic)))
    return dataclasses.replace(inputs, wells=tuple(made))


def test_a_deviated_well_reads_the_traces_that_it_passes(tmp_path):
    east, north = np.subtract(map_position(104, 32), map_position(104, 22))
    track = ((0.0, 0.0, 0.0, 0.0), (1000.0, 0.0, 0.0, 1000.0), (1196.0, east, north, 1196.0))
    entry = {"placement": replace(HEAD, track=track, time_shift=8.0)}
    well = posted(field(tmp_path, ip=IP, **{"is": IS}), (LOGS, entry)).wells[0]
    column = np.round(2 + np.linspace(0, 10, 50)).astype(int)
    sample = np.arange(50) + 2
    lambda_rho = IP[2].astype(float) ** 2 - 2 * IS[2].astype(float) ** 2
    cube = np.pad(lambda_rho, (0, 9), constant_values=np.nan)
    np.testing.assert_allclose(well.source("seismic").values("lambda_rho"), cube[column, sample])


def head_at(inline, crossline):
    x, y = map_position(inline, crossline)
    return {"x": x, "y": y}


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        # The survey ends half a bin beyond crossline 28, and a line number is 12.5 m.
        (head_at(104, 48.5), "outside the survey by 250 m$"),
        (head_at(109 + 240, 28.5 + 320), "outside the survey by 5.0 km$"),
        ({"x": HEAD.y, "y": HEAD.x}, "outside the survey by 7... km .X and Y seem to be swapped"),
        ({"x": HEAD.x / 0.3048, "y": HEAD.y / 0.3048}, "the well's X and Y seem to be in feet"),
        ({"x": HEAD.x * 0.3048, "y": HEAD.y * 0.3048}, "the volume's X and Y seem to be in feet"),
        ({"x": None}, "no well head position"),
        ({"trace": (104, 99)}, "pinned outside.*inlines 100 to 108 in steps of 2, crosslines 20"),
        ({"time_shift": 900.0}, "below the z range by 704 ms"),
        ({"time_shift": -300.0}, "above the z range by 104 ms"),
        ({"time_depth": None}, "no time-depth table.*Well position can take time from the sonic"),
        ({"time_depth": replace(TABLE, depth="tvdsrd")}, "no datum elevation"),
        ({"time_depth": TimeDepth(((0.0, 0.0), (900.0, 900.0)))}, "does not reach its logs"),
    ],
)
def test_a_well_that_is_not_posted_says_why_and_by_how_much(tmp_path, change, reason):
    inputs = posted(field(tmp_path, ip=IP), (LOGS, {"placement": replace(HEAD, **change)}))
    assert re.search(reason, why_not_posted(inputs.wells[0], inputs.seismic.grid))
    assert inputs.wells[0].seismic is None


@pytest.mark.parametrize("xy_bytes", [(181, 185), ()])
@pytest.mark.parametrize("inlines", [slice(None), slice(2, 3)])
@pytest.mark.parametrize("crosslines", [slice(None), slice(2, 3)])
def test_a_pinned_well_reads_its_trace_in_any_volume(tmp_path, xy_bytes, inlines, crosslines):
    lines = {
        "inlines": np.arange(100, 110, 2)[inlines],
        "crosslines": np.arange(20, 29)[crosslines],
    }
    path = write_cube(tmp_path / "ip.sgy", IP[inlines, crosslines], xy_bytes=xy_bytes, **lines)
    volume = VolumeFile(str(path), attribute="ip", unit="km/s*g/cm3")
    pinned = replace(HEAD, x=0.0, y=0.0, trace=(104, 22))
    inputs = posted(Project(volumes=(volume,)), (LOGS, {"placement": pinned}))
    assert why_not_posted(inputs.wells[0], inputs.seismic.grid) == ""
    np.testing.assert_allclose(inputs.wells[0].seismic.values("ip"), IP[2, 2])


def test_a_volume_that_cannot_be_read_along_a_well_is_told_of(tmp_path):
    inputs = posted(field(tmp_path, ip=IP))
    (tmp_path / "ip.sgy").write_bytes(b"")
    along = extract_seismic(inputs.wells[0].fine, inputs.seismic)
    assert "ip could not be read along Made" in along.notes[0]
    assert "ip.sgy" in along.notes[0]


def test_a_tie_needs_a_posted_well_and_a_loaded_volume(tmp_path):
    inputs = posted(field(tmp_path, ip=IP), (LOGS, {"placement": replace(HEAD, x=0.0)}))
    with pytest.raises(LithocubeError, match="No posted well"):
        fit_scaling(inputs, "ip")
    with pytest.raises(LithocubeError, match="No volume holds 'is'"):
        fit_scaling(inputs, "is")


def test_the_tie_undoes_a_wrong_scale_along_wells_and_in_the_cube(tmp_path):
    project = field(tmp_path, ip=0.8 * IP + 2, **{"is": IS})
    blind = (made_well({"ip": 2 * IP[2, 2]}, md=MD, name="Blind"), {"blind": True})
    tie = fit_scaling(posted(project, (LOGS, {}), blind), "ip")
    assert tie[2:6] == pytest.approx((1, np.mean(2 - 0.2 * IP[2, 2]), 1.25, -2.5), rel=1e-5)
    scaled = replace(project.volumes[0], gain=tie.gain, offset=tie.offset)
    scheme = GridScheme("Grid", GridAxis("lambda_rho", 5, 55), GridAxis("mu_rho", 5, 15))
    project = replace(project, volumes=(scaled, project.volumes[1]), schemes=(scheme,))
    inputs = posted(project)
    assert fit_scaling(inputs, "ip")[3:6] == pytest.approx((0, tie.gain, tie.offset), abs=1e-9)
    export_classes(project, tmp_path / "out.sgy")
    for source in ("logs", "seismic"):
        codes = inputs.wells[0].classify(scheme, source)
        np.testing.assert_array_equal(codes, read_traces(tmp_path / "out.sgy")[TRACE])


def test_a_lambda_rho_volume_is_tied_under_its_own_constant(tmp_path):
    settings = Settings(lambda_rho_c=2.4, upscaling_length=1)
    project = field(tmp_path, settings, lambda_rho=IP**2 - 2.1 * IS**2, mu_rho=IS**2)
    volumes = (replace(project.volumes[0], lambda_rho_c=2.1), project.volumes[1])
    inputs = posted(replace(project, volumes=volumes))
    assert fit_scaling(inputs, "lambda_rho")[2:6] == pytest.approx((1, 0, 1, 0), abs=1e-4)
    along = inputs.wells[0].source("seismic").values("lambda_rho")
    np.testing.assert_allclose(along, IP[2, 2] ** 2 - 2.4 * IS[2, 2] ** 2, atol=1e-4)


def test_a_free_curve_is_smoothed_before_it_is_tied(tmp_path):
    md = np.arange(1000, 1196, 0.25)
    trend = np.broadcast_to(np.linspace(0.1, 0.3, 50), SHAPE)
    noisy = np.interp(md, MD, trend[0, 0]) + np.random.default_rng(0).normal(0, 0.08, md.size)
    well = made_well({"porosity": noisy}, md=md)
    tie = fit_scaling(posted(field(tmp_path, Settings(), porosity=trend), (well, {})), "porosity")
    assert tie.gain == pytest.approx(1, abs=0.1)
