"""The exact reflection coefficient, against bruges and worked values."""

import numpy as np
import pytest
from bruges.reflection import zoeppritz
from hypothesis import given
from hypothesis import strategies as st

from lithocube.inversion.zoeppritz import Elastic, critical_angle, pp_reflection

SHALE = (2898, 1290, 2.425)
SAND = (2857, 1666, 2.275)


@st.composite
def rocks(draw):
    vp = draw(st.floats(1600, 6500))
    return vp, vp / draw(st.floats(1.45, 4)), draw(st.floats(1.4, 3))


def elastic(*rocks, dtype=np.float64):
    return Elastic(*np.array(rocks, dtype).T)


@pytest.mark.parametrize(("angle", "expected"), [(0, -0.0390), (15, -0.0533), (30, -0.0936)])
def test_shale_over_sand_has_its_worked_values(angle, expected):
    assert pp_reflection(elastic(SHALE), elastic(SAND), angle) == pytest.approx(expected, abs=5e-5)


@given(rocks(), rocks(), st.floats(0, 80))
def test_it_solves_the_four_boundary_conditions_on_both_sides_of_critical(upper, lower, angle):
    (ours,) = pp_reflection(elastic(upper), elastic(lower), angle)
    assert ours == pytest.approx(complex(zoeppritz(*upper, *lower, angle)), abs=1e-6)
    assert abs(ours) <= 1 + 1e-9


def test_it_turns_complex_at_the_critical_angle():
    upper = elastic((2000, 900, 2.2))
    lower = elastic((4000, 2200, 2.5))
    assert critical_angle(upper, lower) == pytest.approx(30)
    assert np.isnan(critical_angle(lower, upper))
    assert pp_reflection(upper, lower, 29.99).imag == 0
    assert pp_reflection(upper, lower, 30.01).imag > 0
    assert np.isfinite(pp_reflection(upper, lower, 30))


def test_single_precision_stays_single_and_a_boundary_does_not_depend_on_its_neighbours():
    upper = elastic(SHALE, (2000, 900, 2.2), dtype=np.float32)
    lower = elastic(SAND, (4500, 2400, 2.6), dtype=np.float32)
    assert pp_reflection(upper, lower, 15).dtype == np.float32
    assert pp_reflection(upper, lower, 30)[0] == pytest.approx(-0.0936, abs=5e-5)
