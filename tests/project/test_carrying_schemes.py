"""A scheme that is carried over to other constants classifies the same rocks the same."""

import itertools

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube import LithocubeError, classify_arrays
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.carrying import cut_offs_affected, offers, with_schemes
from lithocube.project.conditioning import Conditioning, Cut, LabelRule, Labels
from lithocube.project.edits import take_polygons
from lithocube.project.model import Project, Settings, WellEntry
from lithocube.rockphysics.attributes import ATTRIBUTES
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.constants import CONSTANT_OF
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.density import fit_density
from lithocube.schemes.grid.axis import GridAxis
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Region, Rule

CLASSES = (LithoClass(1, "Sand", "#d55e00"), LithoClass(2, "Shale", "#7f7f7f"))
_RANDOM = np.random.default_rng(0)
_SHEAR = _RANDOM.uniform(2, 5, 4000)
ROCKS = {
    "ip": _SHEAR * _RANDOM.uniform(1.7, 2.6, _SHEAR.size),
    "is": _SHEAR,
    "rho": _RANDOM.uniform(2, 2.6, _SHEAR.size),
}
STRAIGHT = [
    ("lambda_rho", "mu_rho"),
    ("lambda", "mu"),
    ("lambda_mu", "rho"),
    ("lambda_mu", "ip"),
    ("poisson_impedance", "ip"),
    ("poisson_impedance", "is"),
]
CURVED = [
    ("lambda_rho", "ip"),
    ("lambda_rho", "is"),
    ("poisson_impedance", "mu_rho"),
    *itertools.product(
        ("lambda_rho", "lambda", "poisson_impedance"), ("vp_vs", "poisson", "lambda_mu")
    ),
]
CONSTANTS = st.builds(Settings, st.floats(1.6, 2.6), st.floats(1.1, 1.55))
OTHER = Settings(2.3, 1.5)


def by_hand(name, constants):
    ip, shear, rho = ROCKS.values()
    lambda_rho = ip**2 - constants.lambda_rho_c * shear**2
    return {
        **ROCKS,
        "lambda_rho": lambda_rho,
        "mu_rho": shear**2,
        "lambda": lambda_rho / rho,
        "mu": shear**2 / rho,
        "lambda_mu": lambda_rho / shear**2,
        "poisson_impedance": ip - constants.poisson_impedance_k * shear,
        "vp_vs": ip / shear,
        "poisson": (ip**2 - 2 * shear**2) / (2 * (ip**2 - shear**2)),
    }[name]


def points_on(axes, constants):
    return np.column_stack([by_hand(name, constants) for name in axes])


def star(axes, constants, seed=0, log=False):
    """A polygon with dents, in the thick of the rocks."""
    low, high = np.percentile(points_on(axes, constants), [10, 90], axis=0)
    angles = np.linspace(0, 2 * np.pi, 7, endpoint=False)
    radii = np.random.default_rng(seed).uniform(0.25, 0.5, (7, 1))
    unit = 0.5 + radii * np.column_stack([np.cos(angles), np.sin(angles)])
    return Region(*axes, tuple(map(tuple, (low + unit * (high - low)).tolist())), log, log)


def polygons(*regions):
    return PolygonScheme("Drawn", tuple(Rule(1, (region,)) for region in regions))


def made(scheme, constants=None, **fields):
    return Project(classes=CLASSES, schemes=(scheme,), settings=constants or Settings(), **fields)


def carried(project, constants):
    changed = replace(project, settings=constants)
    return with_schemes(changed, [offer.carried for offer in offers(changed)])


def offer_for(scheme, constants=OTHER, **fields):
    (offer,) = offers(replace(made(scheme, **fields), settings=constants))
    return offer


@pytest.mark.parametrize("axes", STRAIGHT, ids="-".join)
@settings(max_examples=8)
@given(CONSTANTS, CONSTANTS, st.integers(0, 99), st.booleans())
def test_straight_edges_are_carried_exactly(axes, old, new, seed, swapped):
    before = made(polygons(star(axes[::-1] if swapped else axes, old, seed)), old)
    after = carried(before, new)
    codes = classify_arrays(before, ROCKS)
    assert 0.05 < codes.mean() < 0.95
    np.testing.assert_array_equal(classify_arrays(after, ROCKS), codes)
    assert len(after.scheme().rules[0].regions[0].vertices) == 7
    assert all("exactly" in offer.words for offer in offers(replace(before, settings=new)))


@pytest.mark.parametrize("axes", CURVED + STRAIGHT[:2], ids="-".join)
@settings(max_examples=8)
@given(CONSTANTS, CONSTANTS, st.integers(0, 99), st.booleans(), st.booleans())
def test_curved_edges_stay_within_the_stated_error(axes, old, new, seed, swapped, log):
    axes = axes[::-1] if swapped else axes
    before = made(polygons(star(axes, old, seed, log)), old)
    after = carried(before, new)
    differing = classify_arrays(after, ROCKS) != classify_arrays(before, ROCKS)
    region = after.scheme().rules[0].regions[0]
    size = np.ptp(region.drawn(), axis=0)
    rocks = np.column_stack(region.plane.drawn(*points_on(axes, new).T))[differing]
    outline = shapely.LinearRing(region.drawn() / size)
    assert np.all(shapely.distance(outline, shapely.points(rocks / size)) <= 1e-4)


def test_the_error_is_stated_and_holds_along_the_true_curve():
    region = Region("lambda_rho", "is", ((5, 1), (20, 1), (20, 6), (5, 6)))
    offer = offer_for(polygons(region))
    assert "within 0.01%" in offer.words
    vertices = np.array(offer.carried.rules[0].regions[0].vertices)
    size = np.ptp(vertices, axis=0)
    shear = np.linspace(1, 6, 999)
    true_edge = np.column_stack([20 - 0.3 * shear**2, shear])
    distances = shapely.distance(
        shapely.LinearRing(vertices / size), shapely.points(true_edge / size)
    )
    assert 1e-5 < distances.max() <= 1e-4


def test_an_outline_that_passes_zero_leaves_its_logarithmic_axis():
    region = Region("lambda_rho", "mu_rho", ((1, 5), (30, 5), (30, 25), (1, 25)), log_x=True)
    before = made(polygons(region))
    after = carried(before, OTHER)
    assert not after.scheme().rules[0].regions[0].log_x
    np.testing.assert_array_equal(classify_arrays(after, ROCKS), classify_arrays(before, ROCKS))


def bayesian(axes, constants):
    points = points_on(axes, constants)[:300]
    is_sand = by_hand("vp_vs", constants)[:300] < 2.1
    densities = (fit_density(1, points[is_sand]), fit_density(2, points[~is_sand]))
    return BayesScheme("Bayes", *axes, densities=densities)


@pytest.mark.parametrize("axes", [STRAIGHT[0], STRAIGHT[4], CURVED[0], CURVED[-1]], ids="-".join)
def test_densities_are_carried_exactly_however_often(axes):
    before = made(bayesian(axes, Settings()))
    codes = classify_arrays(before, ROCKS)
    assert {1, 2} <= set(codes)
    project = before
    for constants in (OTHER, Settings(1.8, 1.5), Settings(2, 1.2), Settings()):
        project = carried(project, constants)
        np.testing.assert_array_equal(classify_arrays(project, ROCKS), codes)
    assert project == before


def test_a_grid_follows_lambda_over_mu():
    before = made(GridScheme("Grid", GridAxis("lambda_mu", 1, 4), GridAxis("ip", 4, 12)))
    after = carried(before, OTHER)
    np.testing.assert_array_equal(classify_arrays(after, ROCKS), classify_arrays(before, ROCKS))


@pytest.mark.parametrize(
    ("scheme", "constants", "reason"),
    [
        (polygons(star(("lambda_rho", "rho"), Settings())), OTHER, "its own μρ"),
        (bayesian(("lambda", "rho"), Settings()), OTHER, "its own μ"),
        (polygons(Region("lambda_rho", "vp_vs", ((5, 1.3), (9, 1.3), (9, 2)))), OTHER, "spans"),
        (polygons(Region("lambda_rho", "vp_vs", ((5, 1.5), (9, 1.5), (9, 2)))), OTHER, "spans"),
        (GridScheme("G", GridAxis("lambda_rho", 5, 55), GridAxis("mu_rho", 0, 40)), OTHER, "μρ"),
        (MiningScheme("Mining", fluid="lambda_rho"), OTHER, "its own μρ"),
        (MiningScheme("Mining"), Settings(low_cut_hz=5), "above and below"),
    ],
)
def test_what_cannot_be_carried_says_why_and_can_be_kept(scheme, constants, reason):
    offer = offer_for(scheme, constants)
    assert offer.carried is None
    assert "cannot" in offer.words
    assert reason in offer.words
    assert offer.kept == made(scheme, constants).scheme()


def test_polygons_do_not_leave_a_supplied_poisson_impedance_behind():
    scheme = polygons(star(("poisson_impedance", "ip"), Settings()))
    volume = VolumeFile("pi.sgy", attribute="poisson_impedance")
    assert offer_for(scheme, volumes=(volume,)).carried is None


def test_the_mining_schemes_shear_weight_is_its_own():
    project = replace(made(MiningScheme("Mining")), settings=OTHER)
    assert not offers(project)


@pytest.mark.parametrize(
    "supplied",
    [("ip", "is", "rho"), ("lambda_rho", "mu_rho", "rho"), ("lambda", "mu", "rho"), ("lambda_mu",)],
)
def test_just_the_listed_attributes_move_with_a_constant(supplied):
    arrays = {name: by_hand(name, Settings()) for name in supplied}

    def derived(name, c=2.0, k=1.4):
        catalogue = Catalogue(c, k)
        return catalogue.derive([name], arrays)[name]

    for name in Catalogue().reachable(supplied) & ATTRIBUTES.keys():
        follows_c = not np.allclose(derived(name), derived(name, c=2.4))
        follows_k = not np.allclose(derived(name), derived(name, k=1.2))
        assert follows_c == (CONSTANT_OF.get(name) == "lambda_rho_c"), name
        assert follows_k == (CONSTANT_OF.get(name) == "poisson_impedance_k"), name


@pytest.mark.parametrize("axes", [STRAIGHT[0], STRAIGHT[4]], ids="-".join)
def test_polygons_from_another_project_keep_their_constants(axes):
    theirs = made(polygons(star(axes, OTHER)), OTHER)
    ours = take_polygons(Project(), theirs, theirs.scheme())
    with pytest.raises(LithocubeError, match="was made with"):
        classify_arrays(ours, ROCKS)
    ours = carried(ours, ours.settings)
    np.testing.assert_array_equal(classify_arrays(ours, ROCKS), classify_arrays(theirs, ROCKS))


def test_cut_offs_on_attributes_that_move_are_named():
    well = WellEntry(
        "a.las",
        name="A",
        labels=Labels(rules=(LabelRule(1, (Cut("lambda_rho", 5), Cut("gr", 5))),)),
        conditioning=Conditioning(good_hole=(Cut("poisson_impedance", 0),)),
    )
    project = Project(classes=CLASSES, wells=(well,))
    assert cut_offs_affected(project, Settings(low_cut_hz=5).constants) == []
    assert cut_offs_affected(project, OTHER.constants) == [
        "label cut-offs on λρ (A)",
        "bad-hole cut-offs on Poisson impedance (A)",
    ]
