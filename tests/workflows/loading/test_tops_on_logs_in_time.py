"""A log against time has no measured depths but estimates, so only its times can place a zone."""

import json

import lasio
import numpy as np

from cubes import CLASSES
from lithocube.cli.main import main

TIMES = np.arange(1800.0, 1900.0)
ANY_ROCK = {"x": "lambda_rho", "y": "mu_rho", "vertices": [[0, 0], [99, 0], [99, 99], [0, 99]]}


def exported_log(folder, placement):
    rows = [f"{time},2800,1400,2.3" for time in TIMES]
    (folder / "a.csv").write_text("\n".join(["TWT (ms),Vp (m/s),Vs (m/s),RHOB (g/cm3)", *rows]))
    rule = {"class": 1, "zone": "Z", "regions": [ANY_ROCK]}
    project = {
        "format": "lithocube-project",
        "wells": [{"path": "a.csv", "name": "A", "placement": placement}],
        "zones": [{"name": "Z", "top": {"marker": "Top"}}],
        "classes": CLASSES,
        "schemes": [{"name": "Zoned", "method": "polygons", "rules": [rule]}],
    }
    (folder / "p.lithocube").write_text(json.dumps(project))
    assert main(["logs", str(folder / "p.lithocube"), "-o", str(folder / "logs")]) == 0
    return lasio.read(str(folder / "logs/A.las"))


def test_a_top_in_time_starts_the_zone_and_the_sonic_leaves_the_times_alone(tmp_path):
    tops = [{"name": "Top", "time": 1849.5}]
    placement = {"datum": 25, "tops": tops, "sonic_time": {"replacement_velocity": 1500}}
    log = exported_log(tmp_path, placement)
    np.testing.assert_allclose(log["TWT"], TIMES)
    np.testing.assert_array_equal(log["LITHO"], TIMES >= 1850)


def test_a_top_in_measured_depth_leaves_the_zone_unknown(tmp_path):
    log = exported_log(tmp_path, {"tops": [{"name": "Top", "md": 2560}]})
    assert np.all(log["LITHO"] == -1)
