from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lithocube.rockphysics import guides
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.rocks import RockModel

LMR = ("lambda_rho", "mu_rho")
NAMES = (*LMR, "ip", "is", "vp_vs", "poisson", "vp", "vs", "rho", "lambda", "mu", "lambda_mu")
AXES = list(permutations((*NAMES, "poisson_impedance"), 2))


def plain(vp, vs, rho, c, k):
    ip, shear, ratio = vp * rho / 1000, vs * rho / 1000, vp / vs
    lr, mr = ip**2 - c * shear**2, shear**2
    poisson = (ratio**2 / 2 - 1) / (ratio**2 - 1)
    values = (lr, mr, ip, shear, ratio, poisson, vp, vs, rho, lr / rho, mr / rho, lr / mr)
    return dict(zip(NAMES, values, strict=True)) | {"poisson_impedance": ip - k * shear}


@pytest.mark.parametrize(("c", "k"), [(2, 2**0.5), (2.3, 1.6), (2.2, 1.35)])
def test_a_guide_is_drawn_exactly_where_the_two_axes_determine_it(c, k):
    rock = np.array([3000.0, 1450, 2.3])
    # The first entry is the rock, and the others are steps that give each attribute's gradient.
    values = plain(*(rock * np.vstack([np.ones(3), 1 + 1e-7 * np.eye(3)])).T, c, k)
    slopes = {name: (v[1:] / v[0] - 1) / 1e-7 for name, v in values.items()}

    def rank(*names):
        return np.linalg.matrix_rank([slopes[name] for name in names], tol=1e-4)

    for x, y in AXES:
        for name in guides.CONSTANT_GUIDES:
            found = guides.values_on_axes(Catalogue(c, k), (x, y), values[x], values[y], name)
            assert (found is not None) == (rank(x, y, name) == rank(x, y)), (x, y, name)
            assert found is None or np.allclose(found, values[name]), (x, y, name)


def test_porosity_trends_lie_on_every_pair_of_axes():
    model, catalogue = RockModel(hydrocarbon="oil", clay_content=0.2), Catalogue(2.2, 1.5)
    for x, y in AXES[::3]:
        trends = list(guides.porosity_trends(catalogue, (x, y), model))
        assert len({(trend.rock, trend.fluid) for trend in trends}) == 6
        for trend in trends:
            rock = plain(
                *model.porous_rock(trend.rock, trend.porosity, 0.2, trend.fluid).values(), 2.2, 1.5
            )
            assert np.allclose([trend.x, trend.y], [rock[x], rock[y]])


def test_other_axes_get_no_guides():
    assert not list(guides.porosity_trends(Catalogue(), ("gr", "ip"), RockModel()))
    assert guides.values_on_axes(Catalogue(), ("gr", "ip"), np.ones(1), np.ones(1), "is") is None


def test_gas_moves_left_and_porosity_towards_the_origin():
    moves = guides.change_directions((7.0, 4.0), RockModel())
    (gas_x, gas_y), (x, y) = (guides.project_onto(Catalogue(), LMR, m) for m in moves.values())
    assert 17 - gas_x > 1.5 * abs(16 - gas_y)
    assert x < 17 and y < 16


def test_a_point_left_of_wet_limestone_is_ambiguous():
    model = RockModel()
    point = guides.project_onto(Catalogue(), LMR, model.porous_rock("limestone", 0.1, 0.0, "oil"))
    found = guides.rocks_plotting_at(Catalogue(), LMR, model, point, (2, 2))
    assert guides.Candidate("limestone", "oil", pytest.approx(0.1), 0.0) in found
    assert any(c.rock == "dolomite" and c.fluid == "brine" and c.clay > 0.05 for c in found)
    assert not guides.rocks_plotting_at(Catalogue(), LMR, model, (500, 1), (2, 2))


@given(st.floats(-1e3, 1e3), st.floats(1e-3, 1e3))
def test_levels_are_few_and_in_view_at_any_zoom(low, span):
    levels = guides.round_levels((low, low + span), 7)
    assert 3 <= levels.size <= 8
    assert low - 1e-9 <= levels[0] and levels[-1] <= low + span + 1e-9
