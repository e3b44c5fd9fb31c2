from contextlib import suppress

import numpy as np
import pytest
from bruges.rockphysics import fluids as bruges
from hypothesis import assume, given
from hypothesis import strategies as st
from rockphypy import BW

from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.guides import published_trends
from lithocube.rockphysics.pore_fluids import FluidConditions
from lithocube.rockphysics.rocks import Material, RockModel


@st.composite
def conditions(draw, gas_oil_ratio):
    ranges = ((1, 100), (10, 150), (0, 3e5), (10, 60), gas_oil_ratio, (0.55, 1.2))
    numbers = [draw(st.floats(*limits)) for limits in ranges]
    with suppress(LithocubeError):
        return FluidConditions(*numbers)
    return assume(False)


@given(conditions(gas_oil_ratio=(0, 0)))
def test_brine_dead_oil_and_gas_equal_the_oracles(at):
    p, t, salt = at.pressure_mpa, at.temperature_c, at.salinity_ppm / 1e6
    assert at.brine()[::-1] == pytest.approx(BW.rho_K_brine(t, p, salt))
    assert at.oil()[::-1] == pytest.approx(BW.rho_K_oil(p, t, 141.5 / (at.oil_api + 131.5)))
    assert at.gas()[::-1] == pytest.approx(BW.rho_K_gas(p, t, at.gas_gravity), rel=1e-5)
    density = bruges.rho_brine(t, p * 1e6, salt)
    bulk = density * bruges.v_brine(t, p * 1e6, salt) ** 2 / 1e6
    assert at.brine() == pytest.approx((bulk, density))
    assert 0 < at.gas().bulk < at.brine().bulk and at.gas().density > 0


@given(conditions(gas_oil_ratio=(1, 150)))
def test_live_oil_has_rockphypys_velocity_and_is_also_compressed(at):
    """rockphypy leaves live oil at its density on saturation, with no term for pressure."""
    surface = 141.5 / (at.oil_api + 131.5)
    p = at.pressure_mpa
    density, bulk = BW.rho_K_go(p, at.temperature_c, surface, at.gas_gravity, at.gas_oil_ratio)
    assert at.oil().bulk / at.oil().density == pytest.approx(bulk / density)
    unheated = (0.028 / 3.81e-4) ** (1 / 1.175) - 17.78  # Where its dead oil does not expand.
    assert at.oil().density == pytest.approx(BW.rho_K_oil(p, unheated, density)[0])


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"pressure_mpa": 3600}, "Pore pressure"),
        ({"temperature_c": 353}, "Temperature"),
        ({"temperature_c": float("nan")}, "Temperature"),
        ({"salinity_ppm": -1}, "Salinity"),
        ({"oil_api": 0.85}, "Oil gravity"),
        ({"gas_oil_ratio": 600}, "can hold 0 to 1"),
        ({"gas_gravity": 1.2, "temperature_c": 30}, "condensing"),
    ],
)
def test_conditions_beyond_the_equations_are_refused(wrong, cause):
    with pytest.raises(LithocubeError, match=cause):
        FluidConditions(**wrong)


def test_conditions_take_the_place_of_the_typed_fluids():
    at = FluidConditions(pressure_mpa=45)
    typed = RockModel(brine=Material(*at.brine()), gas=Material(*at.gas()))
    rock = ("sandstone", 0.2, 0.1, "gas", 0.3)
    assert RockModel(conditions=at).porous_rock(*rock) == typed.porous_rock(*rock)
    assert typed.porous_rock(*rock) != RockModel().porous_rock(*rock)


def test_published_trends_are_the_papers_lines_on_any_elastic_axes():
    lambda_rho, mu_rho = published_trends(Catalogue(c=2.2), ("lambda_rho", "mu_rho"))["shale"]
    ip = np.sqrt(lambda_rho + 2.2 * mu_rho)
    np.testing.assert_allclose(np.sqrt(mu_rho), 0.71 * ip - 1.592)
    ip, shear = published_trends(Catalogue(), ("ip", "is"))["sandstone"]
    np.testing.assert_allclose(shear, 0.7579 * ip - 1.582)
    vp, vs = published_trends(Catalogue(), ("vp", "vs"))["sandstone"]
    np.testing.assert_allclose(vs, 0.80416 * vp - 855.88)
    vp, rho = published_trends(Catalogue(), ("vp", "rho"))["shale"]
    np.testing.assert_allclose(rho, 1.75 * (vp / 1000) ** 0.265)
    assert not published_trends(Catalogue(), ("gr", "ip"))
