import numpy as np
import pytest
import segyio

import lithocube
from cubes import LMR, POLYGONS, SHAPE, lmr_field, shapely_codes, write_horizon

Z = 1000 + 4 * np.arange(SHAPE[2])
TOP = 1020 + 2.0 * np.add.outer(np.arange(SHAPE[0]), np.arange(SHAPE[1]))
TOP[2, 3] = np.nan
INSIDE = (TOP[..., None] - 8 <= Z) & (Z < 1100)
ZONED = {
    "horizons": [{"path": "top.txt"}],
    "zones": [{"name": "Sand", "top": {"horizon": "top", "z": -8}, "base": {"z": 1100}}],
}


def classify(folder, **fields):
    write_horizon(folder / "top.txt", TOP)
    project, values, expected = lmr_field(folder, **fields)
    result = lithocube.classify_volume(project, folder / "out.sgy")
    return segyio.tools.cube(str(result.files[0])), expected, values, result


def test_outside_the_export_zone_is_no_data(tmp_path):
    found, expected, _, result = classify(tmp_path, **ZONED, limits={"zone": "Sand"})
    np.testing.assert_array_equal(found, np.where(INSIDE, expected, -1))
    assert any("not picked at 1 of 42 traces" in warning for warning in result.warnings)


def test_outside_its_zone_a_rule_gives_way_to_the_next(tmp_path):
    rules = [LMR["rules"][0] | {"zone": "Sand"}, LMR["rules"][1]]
    found, expected, values, _ = classify(tmp_path, **ZONED, schemes=[LMR | {"rules": rules}])
    others = shapely_codes(values["lambda_rho"], values["mu_rho"], {2: POLYGONS[2]})
    picked = np.isfinite(TOP)
    np.testing.assert_array_equal(found[picked], np.where(INSIDE, expected, others)[picked])


def test_in_a_hole_what_a_zoned_rule_would_match_is_no_data(tmp_path):
    """Below the zone's base, which is a constant time, the hole makes no difference."""
    everything = {"x": "lambda_rho", "y": "mu_rho", "vertices": [[-99, 0], [999, 0], [0, 999]]}
    rules = [
        LMR["rules"][1],
        LMR["rules"][0] | {"zone": "Sand"},
        {"class": 2, "regions": [everything]},
    ]
    found, _, values, _ = classify(tmp_path, **ZONED, schemes=[LMR | {"rules": rules}])
    in_priority = {2: POLYGONS[2], 1: POLYGONS[1]}
    first_match = shapely_codes(values["lambda_rho"], values["mu_rho"], in_priority)[2, 3]
    in_doubt = (first_match == 1) & (Z < 1100)
    assert in_doubt.any()
    assert np.any((first_match == 1) & ~in_doubt)
    np.testing.assert_array_equal(found[2, 3], np.where(in_doubt, -1, 2))


def test_ranges_crop_the_cube_with_their_ends(tmp_path):
    limits = {"inlines": [101, 106], "crosslines": [22, 99], "z": [1021, 1120], "zone": "Sand"}
    found, expected, _, result = classify(tmp_path, **ZONED, limits=limits)
    np.testing.assert_array_equal(found, np.where(INSIDE, expected, -1)[1:4, 2:, 6:31])
    with segyio.open(str(result.files[0])) as cube:
        assert (cube.ilines[0], cube.xlines[0], cube.samples[0]) == (102, 22, 1024)


def test_a_z_range_does_not_change_the_low_cut(tmp_path):
    schemes = [{"name": "Mining", "method": "mining"}]
    whole = classify(tmp_path, schemes=schemes)[0]
    (tmp_path / "part").mkdir()
    part = classify(tmp_path / "part", schemes=schemes, limits={"z": [1040, 1080]})[0]
    assert np.unique(part).size > 3
    np.testing.assert_array_equal(part, whole[..., 10:21])


@pytest.mark.parametrize(
    ("zone", "limits", "cause"),
    [
        ({"top": {"marker": "Heimdal"}}, {"zone": "A"}, "well top 'Heimdal' alone"),
        ({"top": {"z": 5}, "domain": "depth"}, {"zone": "A"}, "in depth and the volume in time"),
        ({"top": {"horizon": "gone"}}, {"zone": "A"}, r"gone\.txt"),
        ({}, {"inlines": [1, 5]}, "No trace lies within"),
        ({}, {"z": [0, 900]}, "No sample lies"),
    ],
)
def test_impossible_limits_are_refused(tmp_path, zone, limits, cause):
    fields = {"horizons": [{"path": "gone.txt"}], "zones": [{"name": "A"} | zone], "limits": limits}
    with pytest.raises(lithocube.LithocubeError, match=cause):
        classify(tmp_path, **fields)
    assert not list(tmp_path.glob("*out*"))
