"""A zone is the same interval in a well as in the cube, and says where it is unknown."""

import json

import lasio
import numpy as np
import pytest
import segyio

from cubes import CLASSES, SHAPE, map_position, write_cube, write_horizon
from lithocube.cli.main import main

MD = np.arange(1800.0, 2001.0)  # A vertical well at 2000 m/s, so that its times equal its depths.
TIMES = 1800 + 5 * np.arange(SHAPE[2])
HEAD = dict(zip("xy", map_position(104, 23), strict=True))
ROW, COLUMN = 2, 3
ANY_ROCK = {"x": "lambda_rho", "y": "mu_rho", "vertices": [[0, 0], [99, 0], [99, 99], [0, 99]]}
IN_ZONE, ELSEWHERE, NO_DATA = 1, 2, -1


def write_field(folder, zone, *, last_checkshot=2100, tops=(), hole=False, volumes=True):
    las = lasio.LASFile()
    las.well["WELL"].value = "A"
    las.append_curve("DEPT", MD, unit="m")
    for name, value, unit in (("VP", 2800, "m/s"), ("VS", 1400, "m/s"), ("RHOB", 2.3, "g/cm3")):
        las.append_curve(name, np.full(MD.size, float(value)), unit=unit)
    las.write(str(folder / "a.las"))
    write_cube(folder / "ip.sgy", np.full(SHAPE, 6.44), start=1800, interval=5000)
    write_cube(folder / "is.sgy", np.full(SHAPE, 3.22), start=1800, interval=5000)
    horizon = np.full(SHAPE[:2], 1880.0)
    if hole:
        horizon[ROW, COLUMN] = np.nan
    write_horizon(folder / "top.txt", horizon)

    checkshots = {"depth": "md", "rows": [[0, 0], [last_checkshot, last_checkshot]]}
    rules = [
        {"class": IN_ZONE, "zone": "Z", "regions": [ANY_ROCK]},
        {"class": ELSEWHERE, "regions": [ANY_ROCK]},
    ]
    cubes = [{"path": f"{name}.sgy", "attribute": name} for name in ("ip", "is")]
    project = {
        "format": "lithocube-project",
        "version": 1,
        "wells": [{"path": "a.las", "placement": {**HEAD, "time_depth": checkshots, "tops": tops}}],
        "volumes": cubes if volumes else [],
        "horizons": [{"path": "top.txt"}],
        "zones": [{"name": "Z", **zone}],
        "classes": CLASSES,
        "schemes": [{"name": "Zoned", "method": "polygons", "rules": rules}],
    }
    (folder / "field.lithocube").write_text(json.dumps(project))


def export_logs(folder):
    return main(["logs", str(folder / "field.lithocube"), "-o", str(folder / "logs")])


def class_log(folder, zone, **field):
    write_field(folder, zone, **field)
    assert export_logs(folder) == 0
    return lasio.read(str(folder / "logs/A.las"))["LITHO"]


def class_trace(folder):
    assert main(["classify", str(folder / "field.lithocube"), "-o", str(folder / "out.sgy")]) == 0
    return segyio.tools.cube(str(folder / "out.sgy"))[ROW, COLUMN]


PICKED = [{"name": "Top", "md": 1880}]


@pytest.mark.parametrize("tops", [PICKED, [{"name": "Top", "time": 1880}], []])
@pytest.mark.parametrize("offset", [-15, 0, 20])
def test_an_offset_moves_a_top_as_it_moves_its_horizon(tmp_path, offset, tops):
    zone = {"top": {"marker": "Top", "horizon": "top", "z": offset}}
    log = class_log(tmp_path, zone, tops=tops)
    np.testing.assert_array_equal(log, np.where(1880 + offset <= MD, IN_ZONE, ELSEWHERE))
    np.testing.assert_array_equal(log[np.isin(MD, TIMES)], class_trace(tmp_path))


def test_without_a_horizon_z_is_a_level_and_the_top_stands(tmp_path):
    log = class_log(tmp_path, {"top": {"marker": "Top", "z": 1900}}, tops=PICKED)
    assert MD[log == IN_ZONE][0] == 1880


def test_below_the_last_checkshot_a_zoned_rule_gives_no_data(tmp_path, capsys):
    log = class_log(tmp_path, {"base": {"z": 1990}}, last_checkshot=1950)
    np.testing.assert_array_equal(log, np.where(MD <= 1950, IN_ZONE, NO_DATA))
    assert "At 50 samples of A it is not known" in capsys.readouterr().err


def test_a_zone_that_ends_above_the_last_checkshot_is_known_to_have_ended(tmp_path):
    log = class_log(tmp_path, {"base": {"z": 1900}}, last_checkshot=1950)
    np.testing.assert_array_equal(log, np.where(MD < 1900, IN_ZONE, ELSEWHERE))


def test_a_hole_in_the_horizon_is_the_same_in_the_well_and_the_cube(tmp_path):
    log = class_log(tmp_path, {"top": {"horizon": "top"}, "base": {"z": 1950}}, hole=True)
    np.testing.assert_array_equal(log, np.where(MD < 1950, NO_DATA, ELSEWHERE))
    np.testing.assert_array_equal(log[np.isin(MD, TIMES)], class_trace(tmp_path))


def test_a_well_that_lacks_the_top_is_not_taken_to_miss_the_zone(tmp_path):
    assert np.all(class_log(tmp_path, {"top": {"marker": "Top"}}) == NO_DATA)


def test_an_offset_from_a_top_without_time_is_unknown_only_on_its_own_side(tmp_path):
    zone = {"top": {"marker": "Top", "horizon": "top", "z": -15}}
    log = class_log(tmp_path, zone, tops=PICKED, last_checkshot=1700)
    np.testing.assert_array_equal(log, np.where(MD < 1880, NO_DATA, IN_ZONE))


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("lost horizon", "top.txt"), ("no volume", "no volume in time")],
)
def test_a_zone_that_cannot_be_built_stops_the_job(tmp_path, capsys, fault, cause):
    write_field(tmp_path, {"top": {"horizon": "top"}}, volumes=fault != "no volume")
    if fault == "lost horizon":
        (tmp_path / "top.txt").unlink()
    assert export_logs(tmp_path) == 1
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.glob("logs/*"))
