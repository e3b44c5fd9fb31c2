import numpy as np
import pytest
from bruges.reflection import zoeppritz_rpp
from bruges.rockphysics import fluidsub, rockphysicsmodels
from hypothesis import given
from hypothesis import strategies as st
from rockphypy import EM, GM, Empirical, Fluid
from scipy.stats import linregress
from sklearn.decomposition import PCA

from lithocube.base.errors import LithocubeError
from lithocube.base.sampling import robust_range
from lithocube.rockphysics import empirical
from lithocube.rockphysics.avo import intercept_and_gradient, reflectivity
from lithocube.rockphysics.lines import fit_line
from lithocube.rockphysics.rocks import Material, RockModel, gassmann, substitute_fluid

POROSITY = np.linspace(0.02, 0.38, 10)
VP = np.linspace(2000, 5000, 7)


@pytest.mark.parametrize(
    ("frame", "oracle"),
    [("stiff", GM.stiffsand), ("soft", GM.softsand)],
)
def test_granular_frames_equal_rockphypy(frame, oracle):
    model = RockModel(frame=frame, critical_porosity=0.42, coordination=7, pressure_mpa=35)
    expected = oracle(37, 44, POROSITY, 0.42, 7, 35, 1)
    np.testing.assert_allclose(model.dry_frame(37, 44, POROSITY), expected, rtol=1e-10)


def test_critical_porosity_frame_equals_bruges():
    expected = rockphysicsmodels.critical_porosity(37, 44, POROSITY)
    np.testing.assert_allclose(RockModel(frame="critical").dry_frame(37, 44, POROSITY), expected)


def test_saturated_shaly_rock_equals_rockphypy():
    bulk, shear = (EM.VRH(np.array([0.8, 0.2]), np.array(m))[2] for m in ([76.8, 15], [32, 5]))
    dry = GM.stiffsand(bulk, shear, POROSITY, 0.4, 8.6, 20, 1)
    fluid = 1 / (0.3 / 2.8 + 0.7 / 0.94), 0.3 * 1.09 + 0.7 * 0.78
    expected = Fluid.vels(*dry, bulk, 0.8 * 2.71 + 0.2 * 2.81, *fluid, POROSITY)
    rock = RockModel().porous_rock("limestone", POROSITY, 0.2, "oil", 0.3)
    np.testing.assert_allclose(list(rock.values()), expected, rtol=1e-10)


@pytest.mark.parametrize("frame", ["stiff", "soft", "critical"])
def test_rock_without_pores_is_its_mineral(frame):
    rock = RockModel(frame=frame).porous_rock("sandstone", 0.0, 0.0, "gas")
    assert list(rock.values()) == pytest.approx([6008.4, 4074.8, 2.65], abs=0.05)


def test_gassmann_without_a_frame_is_a_suspension():
    assert gassmann(0, 37, 2.8, 0.4) == pytest.approx(1 / (0.4 / 2.8 + 0.6 / 37))


@given(st.floats(0.05, 0.35), st.floats(0, 0.4), st.sampled_from(["oil", "gas"]))
def test_substitution_equals_bruges_and_can_be_undone(porosity, clay, fluid):
    model = RockModel()
    wet = model.porous_rock("sandstone", porosity, clay, "brine")
    mineral, brine, other = (
        model.solid("sandstone", clay)[0],
        (2.8, 1.09),
        model.pore_fluid(fluid, 0),
    )
    ours = substitute_fluid(wet, porosity, mineral, brine, other)
    in_si = (1090, other[1] * 1e3, mineral * 1e9, 2.8e9, other[0] * 1e9)
    vp, vs, rho = fluidsub.avseth_fluidsub(wet["vp"], wet["vs"], wet["rho"] * 1e3, porosity, *in_si)
    np.testing.assert_allclose(list(ours.values()), [vp, vs, rho / 1e3], rtol=1e-9)
    back = substitute_fluid(ours, porosity, mineral, other, brine)
    np.testing.assert_allclose(list(back.values()), list(wet.values()), rtol=1e-9)


@pytest.mark.parametrize(("vp", "porosity"), [(1500, 0.1), (7500, 0.2), (3000, 0.0)])
def test_substitution_gives_nothing_for_an_impossible_frame(vp, porosity):
    logs = {"vp": np.array([vp]), "vs": np.array([900.0]), "rho": np.array([2.3])}
    assert np.isnan(substitute_fluid(logs, porosity, 37, (2.8, 1.09), (0.06, 0.25))["vp"]).all()


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: Material(-1, 1), "above zero"),
        (lambda: RockModel(brine=Material(50, 1)), "stiffer than a mineral"),
        (lambda: RockModel(clay=Material(15, 2.8)), "shear modulus"),
        (lambda: RockModel(clay_content=1.2), "Clay content"),
        (lambda: RockModel(critical_porosity=40), "Critical porosity"),
        (lambda: RockModel(pressure_mpa=0), "pressure"),
    ],
)
def test_impossible_materials_are_refused(make, reason):
    with pytest.raises(LithocubeError, match=reason):
        make()


@pytest.mark.parametrize("shale", [0, 0.35, 1])
def test_greenberg_castagna_equals_rockphypy(shale):
    ours = empirical.greenberg_castagna(VP, {"sandstone": 1 - shale, "shale": shale})
    np.testing.assert_allclose(ours, Empirical.esti_VS(VP, shale), rtol=1e-3)


def test_empirical_relations_give_their_published_values():
    at_four = np.array([4000.0])
    assert empirical.greenberg_castagna(at_four, {"limestone": 1}) == pytest.approx(2155.31)
    assert empirical.greenberg_castagna(at_four, {"dolomite": 1}) == pytest.approx(2255.09)
    assert empirical.shear_from_line(at_four, *empirical.MUDROCK_LINE) == pytest.approx(2276.0)
    assert empirical.gardner_density(at_four, 1) == pytest.approx(1.75 * 4**0.265)
    assert empirical.gardner_density(at_four, 0) == pytest.approx(1.66 * 4**0.261)
    assert np.isnan(empirical.greenberg_castagna(np.array([1000.0]), {"shale": 1})).all()


def test_velocity_and_density_trends_give_the_published_shale_line():
    vp = np.linspace(1500, 5000, 200)
    rho = empirical.gardner_density(vp, 1) / 1000
    line = fit_line(vp * rho, empirical.greenberg_castagna(vp, {"shale": 1}) * rho)
    assert line[:2] == pytest.approx((0.7100, -1.592), abs=0.004)


@pytest.mark.parametrize(
    ("method", "halfway"), [("linear", 0.5), ("larionov_tertiary", 0.216), ("larionov_older", 0.33)]
)
def test_shale_volume_runs_from_clean_to_shale(method, halfway):
    found = empirical.shale_volume(np.array([0, 20, 70, 120, 300, np.nan]), 20, 120, method)
    np.testing.assert_allclose(found, [0, 0, halfway, 1, 1, np.nan], atol=0.011)


def test_two_terms_follow_zoeppritz_at_a_weak_contrast():
    upper, lower, angles = (3000, 1500, 2.3), (2940, 1560, 2.27), np.arange(0, 26, 5)
    terms = intercept_and_gradient(*(v * rock[2] for rock in (upper, lower) for v in rock[:2]))
    exact = zoeppritz_rpp(*upper, *lower, angles).real
    np.testing.assert_allclose(reflectivity(*terms, angles), exact, atol=6e-4)


def test_lines_equal_scipy_and_the_first_principal_axis():
    x, y = np.random.default_rng(0).multivariate_normal([5, 2], [[1, -1.5], [-1.5, 4]], 300).T
    line, expected = fit_line(np.append(x, np.nan), np.append(y, 1)), linregress(x, y)
    assert line == pytest.approx((expected.slope, expected.intercept, expected.rvalue, 300))
    run, rise = PCA(1).fit(np.column_stack([x, y])).components_[0]
    assert fit_line(x, y, orthogonal=True).slope == pytest.approx(rise / run)
    with pytest.raises(LithocubeError, match="too few"):
        fit_line(np.ones(9), np.arange(9.0))


@given(st.lists(st.floats(-1e9, 1e9, width=32) | st.just(np.nan), max_size=20))
def test_a_robust_range_is_never_empty(values):
    low, high = robust_range(np.array(values, float))
    assert low < high
