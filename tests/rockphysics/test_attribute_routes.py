from itertools import combinations

import numpy as np
import pytest
from bruges.rockphysics import moduli
from hypothesis import given
from hypothesis import strategies as st

from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.attributes import stack_name
from lithocube.rockphysics.catalogue import Catalogue

VP, VS, RHO = np.array([[2898.0, 2857, 5200], [1290, 1666, 2900], [2.425, 2.275, 2.68]])


def elastic(c=2.0, k=2**0.5):
    """Every elastic attribute, from bruges' moduli."""
    mu = moduli.mu(vs=VS, rho=RHO * 1000) / 1e9
    lam = moduli.lam(vp=VP, vs=VS, rho=RHO * 1000) / 1e9 + (2 - c) * mu
    ip, shear = VP * RHO / 1000, VS * RHO / 1000
    return {
        **{"vp": VP, "vs": VS, "rho": RHO, "ip": ip, "is": shear, "vp_vs": VP / VS},
        **{"lambda": lam, "mu": mu, "lambda_rho": lam * RHO, "mu_rho": mu * RHO},
        **{"lambda_mu": lam / mu, "poisson": moduli.pr(vp=VP, vs=VS)},
        "poisson_impedance": ip - k * shear,
    }


def test_published_check_values():
    made = Catalogue().derive(["lambda_rho", "mu_rho"], {"vp": VP, "vs": VS, "rho": RHO})
    assert made["lambda_rho"][:2] == pytest.approx([29.816, 13.515], abs=5e-4)
    assert made["mu_rho"][:2] == pytest.approx([9.786, 14.365], abs=5e-4)


@pytest.mark.parametrize(
    ("c", "k", "made_with"), [(2, 2**0.5, 2), (2.333, 1.6, 2), (2, 1.2, 2.5), (2.5, 1.2, 2.5)]
)
def test_every_route_from_up_to_three_inputs_agrees(c, k, made_with):
    catalogue, expected = Catalogue(c, k, supplied_c=made_with), elastic(c, k)
    in_files = elastic(2, k) | {"lambda_rho": elastic(made_with)["lambda_rho"]}
    for size in (1, 2, 3):
        for names in combinations(in_files, size):
            supplied = {name: in_files[name] for name in names}
            for name, values in catalogue.derive(catalogue.reachable(names), supplied).items():
                assert np.allclose(values, expected[name], rtol=1e-10), (name, names)


@pytest.mark.parametrize(
    "names", [("lambda_rho", "mu_rho"), ("ip", "is"), ("ip", "vp_vs"), ("lambda", "mu", "rho")]
)
def test_usual_inputs_give_every_attribute_that_needs_no_density(names):
    wanted = elastic().keys() - {"vp", "vs", "rho", "lambda", "mu"}
    assert wanted <= Catalogue(c=2.2).reachable(names)


@given(st.sets(st.sampled_from(list(elastic())), min_size=2, max_size=6), st.randoms())
def test_a_value_does_not_depend_on_what_else_is_asked_for(names, random):
    # Inverted volumes need not agree with one another, so each route gives its own number.
    supplied = {name: elastic()[name] * random.uniform(0.97, 1.03) for name in sorted(names)}
    catalogue = Catalogue(c=2.2)
    wanted = sorted(catalogue.reachable(supplied))
    random.shuffle(wanted)
    for name, values in catalogue.derive(wanted, supplied).items():
        np.testing.assert_array_equal(values, catalogue.derive([name], supplied)[name])


def test_no_data_spreads_and_lambda_rho_may_be_negative():
    ip = np.array([np.nan, np.inf, 1e30, 0, -5, 6, 4])
    shear = np.array([3, 3, 3, 3, 3, 0, 3])
    made = Catalogue().derive(["lambda_rho"], {"ip": ip, "is": shear})["lambda_rho"]
    np.testing.assert_array_equal(made, [np.nan] * 6 + [-2])


@given(st.lists(st.integers(0, 45), min_size=2, max_size=5, unique=True))
def test_angle_stacks_are_fitted_by_least_squares(angles):
    stacks = np.random.default_rng(0).normal(0, 0.1, (len(angles), 6))
    supplied = dict(zip(map(stack_name, angles), stacks, strict=True))
    made = Catalogue(angles=tuple(angles)).derive(["gradient", "intercept"], supplied)
    expected = np.polyfit(np.sin(np.radians(angles)) ** 2, stacks, 1)
    np.testing.assert_allclose(list(made.values()), expected, rtol=1e-7, atol=1e-9)


def test_a_missing_attribute_is_named_with_what_could_supply_it():
    with pytest.raises(LithocubeError, match=r"'mu_rho'.*ip \+ vp_vs"):
        Catalogue().plan(["mu_rho"], ["ip"])
    with pytest.raises(LithocubeError, match="two or more angle stacks"):
        Catalogue(angles=(10,)).plan(["gradient"], ["stack_10"])
    with pytest.raises(LithocubeError, match=r"made with c = 2 .* needs μρ"):
        Catalogue(c=2.3).plan(["lambda_rho"], ["lambda_rho"])


def test_a_changed_constant_shows_in_the_label():
    assert Catalogue().label("lambda_rho") == "λρ"
    assert Catalogue(c=2.33).label("lambda_rho") == "λρ, c = 2.33"
