"""Totals say over what area their zone is unknown."""

import numpy as np
import pytest

from cubes import LMR, SHAPE, lmr_field, write_horizon
from lithocube import load_project
from lithocube.workflows.loading.inputs import load_inputs
from lithocube.workflows.maps.bodies import find_bodies
from lithocube.workflows.maps.thickness import net_maps, sensitivity, uncovered_warning

BIN_KM2 = 25 * 12.5 / 1e6
ZONED_RULES = {**LMR, "rules": [{**LMR["rules"][0], "zone": "Below"}, LMR["rules"][1]]}


@pytest.mark.parametrize(
    ("scheme", "zone", "holes"), [(LMR, "Below", 14), (ZONED_RULES, None, 14), (LMR, None, 0)]
)
def test_traces_in_a_hole_are_counted(tmp_path, scheme, zone, holes):
    top = np.full(SHAPE[:2], 1020.0)
    top[:2] = np.nan
    write_horizon(tmp_path / "top.txt", top)
    zones = [{"name": "Below", "top": {"horizon": "top"}}]
    path, _, _ = lmr_field(tmp_path, horizons=[{"path": "top.txt"}], zones=zones, schemes=[scheme])
    seismic = load_inputs(load_project(path)).seismic
    drawn = seismic.project.scheme()

    results = [
        *net_maps(seismic, [drawn], [1], zone, ""),
        *sensitivity(seismic, drawn, [1], zone, 0.1, "").values(),
        find_bodies(seismic, drawn, [1], zone),
    ]
    assert {result.uncovered_traces for result in results} == {holes}
    warning = uncovered_warning(holes, results[0].measure)
    assert f"{holes * BIN_KM2:.4g} km² (14 traces)" in warning if holes else not warning
