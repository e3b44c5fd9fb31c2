"""Each scheme against a plain numpy statement of it, on arrays and through an exported cube."""

import numpy as np
import pytest
from bruges.reflection import zoeppritz_rpp
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from cubes import read_traces, write_cube
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.model import Project, Settings
from lithocube.rockphysics.attributes import stack_name
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.density import fit_density
from lithocube.schemes.grid.axis import GridAxis
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.legend import LithoClass, full_legend
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.workflows.exports.cubes import export_classes

NAN = np.nan
CLASSES = (LithoClass(1, "Sand"), LithoClass(2, "Shale"))
GRID = GridScheme("Grid", GridAxis("lambda_rho", 5, 55), GridAxis("mu_rho", 0, 40))
MINING = MiningScheme("Mine", 0.71, "above", 0.15, (-0.2, 0.4), "relative", (-0.8, -0.5))
# Shale over gas sand as (Vp, Vs, density), by class.
MODELS = {
    1: ((3094, 1515, 2.40), (4050, 2526, 2.21)),
    2: ((2643, 1167, 2.29), (2781, 1665, 2.08)),
    3: ((2192, 818, 2.16), (1542, 901, 1.88)),
    4: ((3240, 1620, 2.34), (1650, 1090, 2.07)),
}


def plain_grid(scheme, values):
    column, row = (
        np.clip(np.floor((values[a.attribute] - a.min) / ((a.max - a.min) / a.bins)), 0, a.bins - 1)
        for a in (scheme.x, scheme.y)
    )
    cells = 10 * column + row
    if scheme.output == "cells":
        return cells
    painted = dict(scheme.painted)
    return np.select([np.isnan(cells), *(cells == c for c in painted)], [NAN, *painted.values()], 0)


def shading(strength, least, step):
    return 20 * np.digitize(strength, [least + step, least + 2 * step]) if step else 0


def plain_lmr(scheme, values):
    ip, shear, cap_ip, cap_is = values["ip"], values["is"], scheme.reference_ip, scheme.reference_is
    rp, rs = (ip - cap_ip) / (ip + cap_ip), (shear - cap_is) / (shear + cap_is)
    gradient = rp - 8 * np.mean([shear / ip, np.full(ip.shape, cap_is / cap_ip)], axis=0) ** 2 * rs
    size, contrast = 1 - (ip / shear) / (cap_ip / cap_is), ip / cap_ip - 1
    kinds = [contrast > scheme.tolerance, np.abs(contrast) <= scheme.tolerance, gradient <= 0]
    codes = np.select(kinds, [1, 2, 3], 4) + shading(size, scheme.least_size, scheme.strength_step)
    return np.where(size > scheme.least_size, codes, 0 * size)


def plain_gradient(scheme, values):
    sign, w = (1 if scheme.polarity == "normal" else -1), scheme.class_two_width
    a, b = sign * values["intercept"], sign * values["gradient"]
    below = (scheme.slope * a + sign * scheme.offset - b) / np.hypot(1, scheme.slope)

    def top(a, b):
        kinds = [a > w, (a > 0) & scheme.class_two_p, np.abs(a) <= w, b < 0]
        shade = shading(np.abs(below), scheme.corridor, scheme.strength_step)
        return np.select(kinds, [1, 5, 2, 3], 4) + shade

    sides = [below > scheme.corridor, (below < -scheme.corridor) & scheme.bases]
    return np.select(sides, [top(a, b), top(-a, -b) + 5], 0) + 0 * below


def plain_mining(scheme, values):
    ip, shear, turn = values["relative_ip"], values["relative_is"], np.arctan(scheme.slope)
    pc1, pc2 = ip * np.cos(turn) + shear * np.sin(turn), -ip * np.sin(turn) + shear * np.cos(turn)
    fluid = ip - scheme.shear_weight * shear if scheme.fluid == "relative" else values["lambda_rho"]
    reservoir = pc2 > scheme.reservoir_cut if scheme.side == "above" else pc2 < scheme.reservoir_cut
    codes = 11 + 10 * np.digitize(pc1, scheme.porosity_cuts) + np.digitize(fluid, scheme.fluid_cuts)
    return codes * reservoir + 0 * (pc1 + fluid)


def plain(scheme, values):
    statements = {"grid": plain_grid, "avo-lmr": plain_lmr, "avo-gradient": plain_gradient}
    return np.nan_to_num(statements.get(scheme.method, plain_mining)(scheme, values), nan=-1)


def classify(scheme, **values):
    return scheme.classify({n: np.array(v, float) for n, v in values.items()}, {}).tolist()


def scattered(seed, shape):
    random = np.random.default_rng(seed)
    ranges = {"lambda_rho": (-5, 70), "mu_rho": (1, 50), "ip": (4, 9), "is": (2, 4.5)}
    ranges |= dict.fromkeys(("intercept", "gradient"), (-0.3, 0.3))
    ranges |= dict.fromkeys(("relative_ip", "relative_is"), (-1.5, 1.5))
    return {
        name: np.where(random.random(shape) < 0.05, NAN, random.uniform(*limits, shape))
        for name, limits in ranges.items()
    }


small, step = st.floats(0, 0.1), st.none() | st.floats(0.01, 0.1)
name = st.just("Any")
SCHEMES = st.one_of(
    st.builds(
        GridScheme,
        name,
        st.builds(
            GridAxis, st.just("lambda_rho"), st.floats(-9, 9), st.floats(20, 60), st.integers(1, 10)
        ),
        st.builds(
            GridAxis, st.just("mu_rho"), st.floats(0, 9), st.floats(20, 60), st.integers(1, 10)
        ),
        st.just(((0, 2), (11, 1), (99, 127))),
        st.sampled_from(["cells", "classes"]),
    ),
    st.builds(LmrAvoScheme, name, st.floats(5, 8), st.floats(2, 4), small, small, step),
    st.builds(
        GradientAvoScheme,
        *(name, st.floats(-4, 1), st.floats(-0.1, 0.1), small, small),
        *(st.sampled_from(["normal", "reverse"]), st.booleans(), st.booleans(), step),
    ),
    st.builds(
        MiningScheme,
        *(name, st.floats(0.3, 1.2), st.sampled_from(["above", "below"]), st.floats(-0.3, 0.3)),
        porosity_cuts=st.just((-0.2, 0.4)),
        fluid=st.sampled_from(["relative", "lambda_rho"]),
        fluid_cuts=st.sampled_from([(-0.8, -0.5), (10, 20), (0, 0)]),
        shear_weight=st.floats(0.5, 1.5),
    ),
)


@given(SCHEMES, st.integers(0, 99), st.booleans())
def test_a_scheme_equals_its_definition_and_its_legend_names_every_code(scheme, seed, bulk):
    values = scattered(seed, 2000)
    codes = scheme.classify(values, {}, bulk)
    np.testing.assert_array_equal(codes, plain(scheme, values))
    legend = full_legend(scheme.legend((*CLASSES, LithoClass(127, "Last"))))
    assert set(codes.tolist()) <= {row.code for row in legend}


def test_a_bin_holds_its_lower_edge_and_the_end_bins_hold_the_rest():
    x, y = [17, 15, np.nextafter(15, 0), -99, 55, NAN, 20], [17, 16, 4, 1, 900, 5, NAN]
    assert classify(GRID, lambda_rho=x, mu_rho=y) == [24, 24, 11, 0, 99, -1, -1]


@pytest.mark.parametrize(("low", "high"), [(0, 1), (-0.3, 0.7), (1.8, 2.8)])
def test_decimal_edges_are_where_the_legend_says(low, high):
    scheme = GridScheme("Grid", GridAxis("a", low, high), GridAxis("b", 0, 1, 1))
    edges = [round(low + n / 10, 1) for n in range(10)]
    assert classify(scheme, a=edges, b=[0] * 10) == list(range(0, 100, 10))


def test_avo_and_mining_limits_fall_on_the_stated_side():
    lmr = LmrAvoScheme("LMR", 8, 4, tolerance=0.25)
    assert classify(lmr, **{"ip": [10, 10.1, 6, 5.9, 6], "is": [6, 6, 4, 4, 3]}) == [2, 1, 2, 3, 0]
    flat = GradientAvoScheme("AB", 0.0, 0.5, 0.25, 0.125, class_two_p=True)
    a, b = [0.125, 0, -0.125, -0.2, -0.2, -0.2], [0, 0, 0, 0, -0.01, 0.25]
    assert classify(flat, intercept=a, gradient=b) == [5, 2, 2, 4, 3, 0]
    mining = MiningScheme("Mine", 1.0, "above", -1, (0, 1), "lambda_rho", (10, 20))
    zeros = {"relative_ip": [0, 0, 0], "relative_is": [0, 0, 0], "lambda_rho": [9, 10, 20]}
    assert classify(mining, **zeros) == [21, 22, 23]
    assert classify(replace(mining, reservoir_cut=0), **zeros) == [0, 0, 0]


@pytest.mark.parametrize("code", MODELS)
def test_textbook_models_get_their_class_from_both_avo_schemes(code):
    shale, sand = MODELS[code]
    cap, rock = ({"ip": vp * rho / 1e3, "is": vs * rho / 1e3} for vp, vs, rho in (shale, sand))
    assert classify(LmrAvoScheme("LMR", *cap.values()), **{n: [v] for n, v in rock.items()}) == [
        code
    ]
    angles = (5, 15, 25)
    top, base = (
        zoeppritz_rpp(*a, *b, np.array(angles)).real for a, b in ((shale, sand), (sand, shale))
    )
    if code == 4:  # Its base is almost critical at 25°, where two terms do not hold.
        base = -top
    for sign, polarity in ((1, "normal"), (-1, "reverse")):
        stacks = dict(
            zip(map(stack_name, angles), sign * np.column_stack([top, base]), strict=True)
        )
        values = Catalogue(angles=angles).derive(["intercept", "gradient"], stacks)
        scheme = GradientAvoScheme("AB", class_two_width=0.03, polarity=polarity)
        assert classify(scheme, **values) == [code, 0]
        assert classify(replace(scheme, bases=True), **values) == [code, code + 5]


def test_a_fitted_background_follows_the_cloud():
    random = np.random.default_rng(0)
    a = random.normal(0, 0.05, 4000)
    values = {"intercept": a, "gradient": -2 * a + 0.01 + random.normal(0, 0.01, 4000)}
    scheme = GradientAvoScheme("AB").with_background_of(values)
    assert (scheme.slope, scheme.offset) == pytest.approx((-2, 0.01), rel=0.05)
    assert np.mean(scheme.classify(values, {}) > 0) == pytest.approx(0.00135, abs=0.002)


@pytest.mark.parametrize(
    "make",
    [
        lambda: GridAxis("ip", 5, 5),
        lambda: GridAxis("ip", bins=11),
        lambda: LmrAvoScheme("LMR", 3, 3),
        lambda: GradientAvoScheme("AB", corridor=-1),
        lambda: MiningScheme("Mine", fluid_cuts=(2, 1)),
        lambda: BayesScheme("Bayes", reach=0),
    ],
)
def test_impossible_settings_are_refused(make):
    with pytest.raises(LithocubeError):
        make()


@pytest.fixture(scope="module")
def field(tmp_path_factory):
    """Impedance cubes and three angle stacks, and what plain numpy derives from them."""
    folder, shape = tmp_path_factory.mktemp("field"), (4, 5, 60)
    drawn = {n: v.astype(np.float32) for n, v in scattered(1, shape).items()}
    drawn["ip"], drawn["is"] = (np.nan_to_num(drawn[n], nan=4) for n in ("ip", "is"))
    drawn["ip"][1, 2], drawn["is"][3, 0] = 0, NAN
    volumes = [
        VolumeFile(str(write_cube(folder / f"{n}.sgy", drawn[n])), attribute=n, unit="km/s*g/cm3")
        for n in ("ip", "is")
    ]
    sines = np.sin(np.radians([6, 17, 29])) ** 2
    noise = np.random.default_rng(2).normal(0, 0.01, (3, *shape))
    stacks = np.float32(drawn["intercept"] + np.multiply.outer(sines, drawn["gradient"]) + noise)
    for angle, stack in zip((6, 17, 29), stacks, strict=True):
        volumes.append(VolumeFile(str(write_cube(folder / f"{angle}.sgy", stack)), angle=angle))
    slope, level = np.polyfit(sines, np.nan_to_num(stacks).reshape(3, -1).astype(float), 1)
    blank = 0 * stacks[0].ravel()
    ip, shear = (np.where(drawn[n] > 0, drawn[n], NAN).astype(float) for n in ("ip", "is"))
    triangle = np.bartlett(2 * 14 + 1) / 14  # 8 Hz at 4 ms
    values = {"ip": ip, "is": shear, "lambda_rho": ip**2 - 2.25 * shear**2, "mu_rho": shear**2}
    for n in ("ip", "is"):
        values[f"relative_{n}"] = values[n] - ndimage.convolve1d(values[n], triangle)
    values |= {"intercept": level + blank, "gradient": slope + blank}
    project = Project(volumes=tuple(volumes), classes=CLASSES, settings=Settings(lambda_rho_c=2.25))
    return project, {n: v.ravel() for n, v in values.items()}


def exported(project, scheme, folder):
    """The codes and every product, with NaN for no data."""
    result = export_classes(
        replace(project, schemes=(scheme,)), folder / "out.sgy", products=["all"]
    )
    cubes = {
        p.name.split(".")[-2]: read_traces(p).ravel() for p in result.files if p.suffix == ".sgy"
    }
    return {name: np.where(cube > 1e29, NAN, cube) for name, cube in cubes.items()}


@pytest.mark.parametrize(
    "scheme",
    [
        GRID,
        replace(GRID, painted=((22, 1), (31, 2)), output="classes"),
        LmrAvoScheme("LMR", 6.5, 3.0, least_size=0.0, strength_step=0.1),
        GradientAvoScheme(
            "AB", -1.0, 0.0, 0.02, 0.02, "reverse", class_two_p=True, bases=True, strength_step=0.1
        ),
        replace(MINING, name="Relative", porosity_line=(-0.05, 0.2)),
        replace(MINING, name="Absolute", side="below", fluid="lambda_rho", fluid_cuts=(20, 35)),
    ],
    ids=lambda scheme: scheme.name,
)
def test_the_exported_cube_equals_the_definition(field, scheme, tmp_path):
    project, values = field
    cubes, codes = exported(project, scheme, tmp_path), plain(scheme, values)
    np.testing.assert_array_equal(cubes.pop("out"), codes)
    assert -1 in codes and np.unique(codes).size >= 4
    turn, ip, shear = np.arctan(0.71), values["relative_ip"], values["relative_is"]
    pc1 = ip * np.cos(turn) + shear * np.sin(turn)
    products = {
        "pc1": pc1,
        "pc2": shear * np.cos(turn) - ip * np.sin(turn),
        "porosity": np.where(codes > 0, np.maximum(0.2 - 0.05 * pc1, 0), NAN),
        "anomaly_size": 1 - values["ip"] / values["is"] / (6.5 / 3),
        "avo_strength": (values["intercept"] + values["gradient"]) / np.sqrt(2),
    }
    for name, cube in cubes.items():
        np.testing.assert_allclose(cube, products[name], atol=1e-5, err_msg=name)


def test_the_exported_bayesian_class_is_the_most_probable(field, tmp_path):
    project, values = field
    clouds = np.random.default_rng(0).normal([[[15, 12]], [[28, 8]]], 4, (2, 200, 2))
    scheme = BayesScheme("Bayes", densities=(fit_density(1, clouds[0]), fit_density(2, clouds[1])))
    codes, sand, shale = exported(project, scheme, tmp_path).values()
    np.testing.assert_array_equal(codes, scheme.classify(values, {}))
    assert set(codes) == {-1, 0, 1, 2}
    np.testing.assert_allclose(sand + shale, np.where(codes > 0, 1, NAN), atol=1e-6)
    np.testing.assert_array_equal(sand > shale, codes == 1)


def test_a_scheme_that_lacks_an_attribute_says_so_before_writing(field, tmp_path):
    project = replace(field[0], volumes=field[0].volumes[:3])
    with pytest.raises(LithocubeError, match=r"'intercept'.*two or more angle stacks"):
        exported(project, GradientAvoScheme("AB"), tmp_path)
    assert not list(tmp_path.iterdir())
