import numpy as np
import pytest
import shapely
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Region, Rule, as_vertices
from lithocube.survey.zone_mask import ZoneMask

seeds = st.integers(0, 2**32 - 1).map(np.random.default_rng)


def star(random, centre, size, corners=None):
    """A simple polygon, usually concave."""
    corners = corners or random.integers(4, 15)
    turn = (np.arange(corners) + random.uniform(0, 0.9, corners)) * 2 * np.pi / corners
    ring = np.column_stack([np.cos(turn), np.sin(turn)]) * random.uniform(0.2, 1, (corners, 1))
    return (centre + ring * size)[:: random.choice([1, -1])]


def probes(random, rings):
    """Vertices, points along edges, their neighbours an ulp away, and a scatter."""
    points = []
    for ring in rings:
        share = np.array([0, 0.5, 0.25, 1 / 3, *random.random(4)])[:, None, None]
        points.append((ring + share * (np.roll(ring, -1, axis=0) - ring)).reshape(-1, 2))
        low, size = ring.min(axis=0), np.ptp(ring, axis=0)
        points.append(low + size * random.uniform(-0.2, 1.2, (60, 2)))
        points.append(np.column_stack([low[0] + size[0] * random.random(len(ring)), ring[:, 1]]))
    exact = np.vstack(points)
    # An ulp from zero is a number so small that shapely's own products vanish.
    ulp = np.where(exact == 0, 1e-20, np.spacing(np.abs(exact)))
    near = [exact + ulp * (dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
    far = [[9e29, -9e29], [-9e29, exact[0, 1]], [np.nan, 1], [exact[0, 0], np.nan]]
    return np.ascontiguousarray(np.vstack([*near, far]).T)


def by_shapely(rules, values, zones):
    size = len(next(iter(values.values())))
    codes, known = np.zeros(size, np.int8), np.ones(size, bool)
    for rule in reversed(rules):
        matched = zones[rule.zone].copy() if rule.zone else np.ones(size, bool)
        for region in rule.regions:
            x, y, ring = values[region.x], values[region.y], np.array(region.vertices).T.copy()
            known &= ~np.isnan(x + y)
            with np.errstate(all="ignore"):
                if region.log_x:
                    x, ring[0] = np.log10(x), np.log10(ring[0])
                if region.log_y:
                    y, ring[1] = np.log10(y), np.log10(ring[1])
                matched &= shapely.intersects_xy(shapely.Polygon(ring.T), x, y)
        codes[matched] = rule.code
    return np.where(known, codes, -1)


def check_rules(rules, values, zones):
    scheme, expected = PolygonScheme("Test", tuple(rules)), by_shapely(rules, values, zones)
    masks = {name: ZoneMask.known(inside) for name, inside in zones.items()}
    for bulk in (False, True):
        np.testing.assert_array_equal(scheme.classify(values, masks, bulk), expected)


def check(random, rings, points=None, **logs):
    rings = [np.asarray(ring, float) for ring in rings if shapely.Polygon(ring).is_valid]
    assume(rings)
    rules = [
        Rule(127 - number % 127, (Region("x", "y", as_vertices(ring), **logs),))
        for number, ring in enumerate(rings)
    ]
    x, y = probes(random, rings) if points is None else points
    check_rules(rules, {"x": x, "y": y}, {})


@settings(max_examples=40)
@given(seeds, st.sampled_from([0, 30, 1e7]), st.sampled_from([1e-4, 1, 1e12]))
def test_overlapping_polygons_at_any_scale(random, offset, y_scale):
    rings = [star(random, offset + random.uniform(-1, 1, 2), 1.5) for _ in range(6)]
    check(random, [ring * (1, y_scale) for ring in rings])


@settings(max_examples=40)
@given(seeds, st.integers(2, 15))
def test_slivers(random, thinness):
    rings = []
    for direction in ([1, 0], [0, 1], [1, 1], [1, 1e-9], random.normal(size=2)):
        start, width = random.uniform(5, 9, 2), 10.0**-thinness * random.normal(size=2)
        rings.append([start, start + direction, start + direction + width])
    check(random, rings)


@settings(max_examples=30)
@given(seeds)
def test_shared_edges_leave_no_gap(random):
    mesh = shapely.delaunay_triangles(shapely.MultiPoint(random.uniform(0, 40, (12, 2))))
    check(random, [np.array(part.exterior.coords)[:-1] for part in mesh.geoms])


@settings(max_examples=40)
@given(seeds, st.sampled_from([1, 127, 511]))
def test_integer_data(random, step):
    rings = [np.round(star(random, random.integers(-6, 6, 2), 9)) * step for _ in range(4)]
    rings.append(np.array([[-2, -2], [2, -2], [2, 2], [2, 2], [-2, 2], [-2, -2]]) * step)
    check(random, rings, np.mgrid[-16:17, -16:17].reshape(2, -1) * float(step))


@settings(max_examples=30)
@given(seeds, st.booleans())
def test_very_different_sizes(random, small_first):
    rings = [star(random, 20 + random.normal(size=2), 10.0**power) for power in (-9, -4, 0, 3, 9)]
    check(random, rings[:: 1 if small_first else -1])


@settings(max_examples=2)
@given(seeds)
def test_more_polygons_than_codes(random):
    check(random, [star(random, random.uniform(0, 30, 2), 3, 4) for _ in range(150)])


@settings(max_examples=20)
@given(seeds, st.booleans(), st.booleans())
def test_edges_are_straight_on_logarithmic_axes(random, log_x, log_y):
    drawn = [star(random, random.uniform(-1, 1, 2), 2) for _ in range(3)]
    logs = np.array([log_x, log_y])
    points = np.clip(probes(random, drawn), -20, 20)
    points = np.hstack([np.where(logs[:, None], 10**points, points), [[0, -1, 1], [1, 1, -1]]])
    rings = [np.where(logs, 10**ring, ring) for ring in drawn]
    rules = [
        Rule(number, (Region("x", "y", as_vertices(ring), log_x, log_y),))
        for number, ring in enumerate(rings, 1)
    ]
    check_rules(rules, dict(zip("xy", points, strict=True)), {})


@settings(max_examples=20)
@given(seeds, st.integers(1, 10))
def test_rules_with_several_regions_and_zones(random, count):
    rings = [star(random, random.uniform(-1, 1, 2), 3) for _ in range(9)]
    x, y = probes(random, rings)
    values = {"x": x, "y": y, "z": np.where(random.random(x.size) < 0.5, x, random.permutation(x))}
    zones = {"upper": random.random(x.size) < 0.5}

    def region():
        axes = random.choice(["xy", "xy", "zy"])
        return Region(*axes, as_vertices(rings[random.integers(len(rings))]))

    rules = [
        Rule(
            int(random.integers(1, 128)),
            tuple(region() for _ in range(random.integers(1, 4))),
            random.choice([None, "upper"]),
        )
        for _ in range(count)
    ]
    check_rules(rules, values, zones)


@pytest.mark.parametrize("size", [0, 1, 7, 8, 9, 1023, 1024, 1025, 4099])
def test_any_number_of_samples_on_an_edge(size):
    rule = Rule(3, (Region("x", "y", ((0, 0), (1, 0), (1, 1))),))
    x = np.linspace(0, 1, size)
    check_rules([rule], {"x": x, "y": x + 1e-9 * (np.arange(size) % 2)}, {})
