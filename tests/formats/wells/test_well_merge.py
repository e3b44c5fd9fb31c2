import numpy as np

from lithocube.formats.wells.merge import merge_wells
from lithocube.survey.well import Curve, Well


def well(md, curves=None, **logs):
    """Each log is an array, or one value for every depth."""
    md = np.array(md, float)
    filled = {name: np.full(md.size, values, float) for name, values in logs.items()}
    return Well("A", md, curves or {}, filled)


def test_runs_join_and_the_gap_between_them_stays():
    merged = merge_wells([well([10, 11, 12], vp=3000), well([0, 1, 2], vp=2000)])
    np.testing.assert_array_equal(merged.md, [0, 1, 2, 6, 10, 11, 12])
    np.testing.assert_array_equal(merged.logs["vp"], [2000] * 3 + [np.nan] + [3000] * 3)


def test_the_earlier_file_wins_and_the_later_fills_its_holes():
    first = well([0, 1, 2], vp=np.array([3000, np.nan, 3000]))
    merged = merge_wells([first, well([1, 2, 3], vp=2000)])
    np.testing.assert_array_equal(merged.logs["vp"], [3000, 2000, 3000, 2000])


def test_logs_are_interpolated_onto_the_finer_axis_but_not_across_gaps_nor_labels():
    labels = {"LFC": Curve(np.array([1.0, 4, 4, 1]))}
    coarse = well([0, 2, 4, 10], labels, rho=np.array([2.0, 2.2, 2.4, 3]))
    merged = merge_wells([coarse, well(range(11), vp=3000)])
    np.testing.assert_allclose(merged.logs["rho"], [2, 2.1, 2.2, 2.3, 2.4, *[np.nan] * 5, 3])
    np.testing.assert_array_equal(merged.values("LFC"), [1, 1, 4, 4, 4, *[np.nan] * 5, 1])


def test_text_curves_share_their_categories_and_other_units_stay_apart():
    codes = np.array([0.0, 1])
    first = well([0, 1], {"LITH": Curve(codes, "", ("sand", "shale")), "DT": Curve(codes, "us/ft")})
    second = well([2, 3], {"lith": Curve(codes, "", ("coal", "sand")), "DT": Curve(codes, "us/m")})
    curves = merge_wells([first, second]).curves
    words = [curves["LITH"].categories[int(code)] for code in curves["LITH"].values]
    assert words == ["sand", "shale", "coal", "sand"]
    assert list(curves) == ["LITH", "DT", "DT (us/m)"]


def test_impedances_in_one_file_do_not_hide_velocities_in_another():
    merged = merge_wells([well([0, 1], ip=6, vp_vs=2), well([2, 3], vp=4000, vs=2000, rho=2)])
    np.testing.assert_allclose(merged.values("lambda_rho"), [18, 18, 32, 32])
