"""Moved edges, against shapely's own tests on a box around each sample."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube.schemes.polygons.margins import MovedEdges
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import MOST_VERTICES, Region, Rule
from lithocube.survey.zone_mask import ZoneMask

COUNT = 3000
VALUES = dict(zip("abcd", np.random.default_rng(0).uniform(1, 40, (4, COUNT)), strict=True))
UPPER = np.arange(COUNT) % 2 == 0
ZONES = {"Upper": ZoneMask.known(UPPER)}


def region(shape, axes="ab", **flags):
    return Region(*axes, tuple(shape.exterior.coords)[:-1], **flags)


def rule(code, shape, zone=None):
    return Rule(code, (region(shape),), zone)


def moved(rules, margin, codes=(1,), values=VALUES, zones=ZONES):
    scheme = MovedEdges("", PolygonScheme("", tuple(rules)), codes, margin)
    return np.isin(scheme.classify(values, zones), codes)


def expected(shape, margin, x=VALUES["a"], y=VALUES["b"], within=None):
    left, bottom, right, top = shape.bounds
    across = abs(margin) * (right - left)
    up = abs(margin) * (top - bottom)
    boxes = shapely.box(x - across, y - up, x + across, y + up)
    if margin > 0:
        return shapely.intersects(shape, boxes)
    return shapely.intersects_xy(shape, x, y) & shapely.covers(within or shape, boxes)


def star(random, points=9):
    turn = np.linspace(0, 2 * np.pi, points, endpoint=False)
    rays = random.uniform(3, 14, (points, 1)) * np.column_stack([np.cos(turn), np.sin(turn)])
    return shapely.Polygon(rays + random.uniform(15, 25, 2))


def halves(shape):
    """Cut on a slant, so that the new vertices are rounded."""
    knife = shapely.Polygon([(-100, -83), (100, 91), (100, -100)])
    return shapely.get_parts([shape.intersection(knife), shape.difference(knife)])


margins = pytest.mark.parametrize("margin", [-0.06, 0.06])


@settings(max_examples=20, deadline=None)
@given(st.integers(0, 999), st.sampled_from([-0.1, -0.02, 0.03, 0.5]))
def test_a_region_moves_as_a_whole_however_it_is_cut(seed, margin):
    random = np.random.default_rng(seed)
    earlier, first, second = (star(random) for _ in range(3))
    truth = expected(first.union(second).difference(earlier), margin)
    whole = [rule(2, earlier), rule(1, first), rule(1, second)]
    cut = [rule(2, part) for part in halves(earlier) if part.area]
    cut += [rule(1, part) for part in (*halves(first), second) if part.area]
    np.testing.assert_array_equal(moved(whole, margin), truth)
    np.testing.assert_array_equal(moved(cut, margin), truth)


@margins
def test_what_earlier_rules_leave_moves_with_its_holes_and_islands(margin):
    frame = shapely.box(5, 5, 35, 35)
    hole = shapely.box(10, 10, 30, 30)
    island = shapely.box(16, 16, 24, 24)
    found = moved([rule(1, island), rule(2, hole), rule(1, frame)], margin)
    np.testing.assert_array_equal(found, expected(frame.difference(hole).union(island), margin))


@margins
def test_there_is_no_limit_on_vertices(margin):
    turn = np.linspace(0, 2 * np.pi, MOST_VERTICES, endpoint=False)
    radius = 9 + 0.1 * (np.arange(MOST_VERTICES) % 2)
    teeth = np.column_stack([radius * np.cos(turn), radius * np.sin(turn)])
    cogs = [shapely.Polygon(teeth + centre) for centre in (15, 24)]
    few = {name: values[:500] for name, values in VALUES.items()}
    found = moved([rule(1, cog) for cog in cogs], margin, values=few)
    truth = expected(shapely.union_all(cogs), margin, few["a"], few["b"])
    np.testing.assert_array_equal(found, truth)


@margins
def test_on_a_logarithmic_axis_edges_move_as_they_are_drawn(margin):
    corners = np.array([(2, 5), (30, 8), (9, 35)], float)
    rules = [Rule(1, (region(shapely.Polygon(corners), log_x=True),))]
    drawn = shapely.Polygon(np.column_stack([np.log10(corners[:, 0]), corners[:, 1]]))
    truth = expected(drawn, margin, x=np.log10(VALUES["a"]))
    np.testing.assert_array_equal(moved(rules, margin), truth)


@margins
def test_a_half_may_be_drawn_with_its_axes_swapped(margin):
    swapped = Rule(1, (region(shapely.box(10, 20, 20, 30), "ba"),))
    found = moved([rule(1, shapely.box(10, 10, 20, 20)), swapped], margin)
    np.testing.assert_array_equal(found, expected(shapely.box(10, 10, 30, 20), margin))


@margins
def test_each_zone_has_the_region_that_its_rules_give(margin):
    left = shapely.box(5, 10, 20, 30)
    right = shapely.box(20, 10, 35, 30)
    rules = [rule(1, left, "Upper"), rule(1, right)]
    truth = np.where(UPPER, expected(left.union(right), margin), expected(right, margin))
    np.testing.assert_array_equal(moved(rules, margin), truth)


def test_no_sample_moves_on_the_strength_of_an_unknown_zone():
    zoned = shapely.box(5, 5, 15, 15)
    everywhere = shapely.box(25, 25, 35, 35)
    unknown = {"Upper": ZoneMask(np.zeros(COUNT, bool), np.ones(COUNT, bool))}
    found = moved([rule(1, zoned, "Upper"), rule(1, everywhere)], 0.1, zones=unknown)
    np.testing.assert_array_equal(found, expected(everywhere, 0.1))


@margins
def test_a_rule_on_two_crossplots_moves_on_both(margin):
    random = np.random.default_rng(5)
    first = star(random).buffer(5)
    second = shapely.box(4, 6, 33, 31)
    truth = expected(first, margin) & expected(second, margin, VALUES["c"], VALUES["d"])
    cut = [Rule(1, (region(a), region(b, "cd"))) for a in halves(first) for b in halves(second)]
    assert truth.any()
    np.testing.assert_array_equal(moved(cut, margin), truth)


@margins
def test_an_earlier_rule_on_another_crossplot_gives_way_too(margin):
    own = shapely.box(5, 5, 35, 35)
    taken = shapely.box(10, 10, 30, 30)
    rules = [Rule(2, (region(taken, "cd"),)), rule(1, own)]
    truth = expected(own, margin) & ~expected(taken, -margin, VALUES["c"], VALUES["d"])
    np.testing.assert_array_equal(moved(rules, margin), truth)


@margins
@pytest.mark.parametrize("size", [1e3, 1e12, 1e29])
def test_a_vast_background_polygon_changes_nothing(margin, size):
    own = star(np.random.default_rng(1))
    rules = [rule(1, own), rule(2, shapely.box(-size, -size, size, size))]
    np.testing.assert_array_equal(moved(rules, margin), expected(own, margin))


def test_no_gap_opens_between_two_chosen_classes():
    gas = shapely.box(5, 10, 15, 30)
    oil = shapely.box(15, 10, 35, 30)
    both = gas.union(oil)
    truth = expected(gas, -0.1, within=both) | expected(oil, -0.1, within=both)
    np.testing.assert_array_equal(moved([rule(1, gas), rule(2, oil)], -0.1, (1, 2)), truth)


@margins
def test_a_class_with_no_region_and_samples_with_no_data_stay_out(margin):
    box = shapely.box(5, 5, 35, 35)
    assert not moved([rule(2, box), rule(1, box)], margin).any()
    assert not moved([rule(1, box, "Upper")], margin)[~UPPER].any()
    gaps = {**VALUES, "a": np.full(COUNT, np.nan)}
    assert not moved([rule(1, box)], margin, values=gaps).any()
