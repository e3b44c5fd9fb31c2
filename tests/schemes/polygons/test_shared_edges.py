"""Joining, cutting and tidying polygons, judged by shapely."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube.base.errors import LithocubeError
from lithocube.schemes.polygons.cutting import halves
from lithocube.schemes.polygons.freehand import MOST_FREEHAND_VERTICES, tidy_outline
from lithocube.schemes.polygons.joints import point_on_edge, touches_itself, welded
from lithocube.schemes.polygons.shapes import Plane

seeds = st.integers(0, 2**32)
planes = st.builds(Plane, st.just("vp"), st.just("rho"), st.booleans(), st.booleans())


def shape(region):
    return shapely.Polygon(region.drawn())


def convex_region(plane, random):
    """On axes that differ a thousandfold."""
    angles = (np.arange(7) + random.uniform(0, 0.8, 7)) * 2 * np.pi / 7
    centre = plane.drawn_points([(3000, 2.3)])[0]
    return plane.region(centre * (1 + 0.1 * np.column_stack([np.cos(angles), np.sin(angles)])))


def beyond_edge(region, edge, first, second):
    """A triangle that stands on a part of an edge."""
    ends = [point_on_edge(region, edge, along) for along in (first, second)]
    middle = region.plane.drawn_points(ends).mean(axis=0)
    apex = middle + (middle - region.drawn().mean(axis=0)) / 2
    return region.plane.through([*ends, *region.plane.data_points(apex[None])])


def assert_no_sliver(*regions):
    shapes = [shape(region) for region in regions]
    whole = shapely.union_all(shapes)
    assert shapely.coverage_is_valid(shapes, gap_width=1e-9)
    assert whole.geom_type == "Polygon"
    assert not whole.interiors


@settings(max_examples=40)
@given(planes, seeds)
def test_corners_on_a_neighbours_edge_become_its_corners_too(plane, seed):
    random = np.random.default_rng(seed)
    old = convex_region(plane, random)
    new = beyond_edge(old, 6, random.uniform(0.1, 0.4), random.uniform(0.6, 0.9))
    old_joined, new_joined = welded([old, new], [1])
    assert new_joined == new
    assert old_joined.vertices == (*old.vertices, *new.vertices[:2])
    assert_no_sliver(old_joined, new_joined)


def test_corners_a_rounding_apart_become_one_and_a_real_gap_stays():
    plane = Plane("x", "y")
    left = plane.through([(0, 0), (0.3, 0), (0.3, 1)])
    rounded = plane.through([(0.1 + 0.2, 0), (1, 0), (0.1 + 0.2, 1)])
    apart = plane.through([(0.3 + 1e-9, 0), (1, 0), (0.3 + 1e-9, 0.5)])
    assert welded([left, rounded], [1])[1].vertices == ((0.3, 0), (1, 0), (0.3, 1))
    assert welded([left, apart], [1]) == [left, apart]


def test_a_vertex_within_rounding_of_its_own_edge_counts_as_touching():
    def notched(height):
        return Plane("x", "y").through([(0, 1), (4, 1), (4, 3), (2, height), (0, 3)])

    assert touches_itself(notched(1 + 1e-15))
    assert not touches_itself(notched(1 + 1e-9))


@settings(max_examples=40)
@given(planes, seeds, st.booleans())
def test_halves_cover_what_the_polygon_did(plane, seed, ends_on_edges):
    random = np.random.default_rng(seed)
    region = convex_region(plane, random)
    line = [point_on_edge(region, edge, random.choice([0, random.uniform()])) for edge in (0, 3)]
    if not ends_on_edges:
        start, end = plane.drawn_points(line)
        line = plane.data_points(np.array([start + (start - end) / 3, end + (end - start) / 3]))
    larger, smaller = halves(region, line)

    assert shape(larger).area >= shape(smaller).area
    assert set(region.vertices) <= {*larger.vertices, *smaller.vertices}
    assert len(set(larger.vertices) & set(smaller.vertices)) == 2
    assert_no_sliver(larger, smaller)
    difference = shapely.union(shape(larger), shape(smaller)) ^ shape(region)
    assert difference.area <= 1e-13 * shape(region).area


@pytest.mark.parametrize(
    "line",
    [
        [(-1, 2), (4, 2)],  # Through both arms.
        [(-1, 0.5), (2, 0.5)],  # It stops inside.
        [(0.2, 0.2), (0.8, 0.2), (0.8, 0.8), (0.2, 0.2)],  # A hole.
    ],
)
def test_a_cut_that_leaves_other_than_two_polygons_is_refused(line):
    cup = Plane("x", "y").through([(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)])
    with pytest.raises(LithocubeError, match="in two"):
        halves(cup, line)


@settings(max_examples=25)
@given(seeds, st.floats(0.92, 1.2))
def test_a_shaky_loop_becomes_a_few_vertices_round_the_same_place(seed, turns):
    random = np.random.default_rng(seed)
    width, height = random.uniform(40, 250, 2)

    def loop(angles):
        dent = 1 + 0.2 * np.cos(3 * angles)
        return np.column_stack([width * dent * np.cos(angles), height * dent * np.sin(angles)])

    stroke = loop(np.linspace(0, 2 * np.pi * turns, 200)) + random.normal(0, 1, (200, 2))
    meant = shapely.Polygon(loop(np.linspace(0, 2 * np.pi, 200, endpoint=False)))
    corners = tidy_outline(stroke.round())
    tidy = shapely.Polygon(corners)
    assert len(corners) <= MOST_FREEHAND_VERTICES
    assert (tidy & meant).area > 0.85 * (tidy | meant).area


@pytest.mark.parametrize(
    "stroke", [[(0, 0), (50, 50), (90, 90)], [(5, 5)], [(0, 0), (3, 0), (0, 3)]]
)
def test_a_stroke_that_encloses_nothing_is_refused(stroke):
    with pytest.raises(LithocubeError, match="next to nothing"):
        tidy_outline(np.array(stroke, float))
