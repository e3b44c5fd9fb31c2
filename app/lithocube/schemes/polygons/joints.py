"""Polygons that meet. They leave no sliver if they have the very same corners where they do.

Floats can seldom say a point exactly on a sloping edge. So a corner that touches another polygon's
edge is made a corner of that polygon too, and both then have the same edges, to the bit.
Every function takes regions of one plane.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from lithocube.base.arrays import Floats
from lithocube.base.values import replace
from lithocube.schemes.polygons.shapes import Point, Region

# As a share of the size of an edge's coordinates: some hundreds of roundings, and no more.
_ROUNDING = 1e-13


class _Contact(NamedTuple):
    """A point on an outline, within rounding."""

    edge: int  # It starts at the vertex of this number.
    along: float  # From 0 at the edge's start to 1 at its end, and exactly those at a corner.
    point: Point


def welded(regions: Sequence[Region], edited: Collection[int]) -> list[Region]:
    """The regions, sharing a corner wherever one at the positions `edited` touches another."""
    result = list(regions)
    unedited = [region for position, region in enumerate(regions) if position not in edited]
    for position in edited:
        result[position] = _with_corners_matched(result[position], _corners_of(unedited))
    every_corner = _corners_of(result)
    for position in edited:
        result[position] = _with_corners_on_edges(result[position], every_corner)
    edited_corners = _corners_of(result[position] for position in edited)
    return [_with_corners_on_edges(region, edited_corners) for region in result]


def with_corners(region: Region, points: Sequence[Point]) -> Region:
    """The same shape, with each of the points that touches its outline as a vertex."""
    return _with_corners_on_edges(_with_corners_matched(region, points), points)


def corners_along(region: Region, edge: int, others: Iterable[Region]) -> list[Point]:
    """The two ends of an edge, and the others' corners that lie between them."""
    contacts = _within_edges(region, _corners_of(others))
    between = [contact.point for contact in contacts if contact.edge == edge]
    following = (edge + 1) % len(region.vertices)
    return [region.vertices[edge], *between, region.vertices[following]]


def point_on_edge(region: Region, edge: int, along: float) -> Point:
    """`along` is from 0 at the vertex of that number, to 1 at the next."""
    ends = [edge, (edge + 1) % len(region.vertices)]
    start, end = region.drawn()[ends]
    near = [region.vertices[vertex] for vertex in ends]
    (point,) = region.plane.data_points(np.array([start + (end - start) * along]), near)
    return point


def with_corners_moved(region: Region, moves: Mapping[Point, Point]) -> Region:
    """Raises if it would cross itself."""
    vertices = tuple(moves.get(vertex, vertex) for vertex in region.vertices)
    return region if vertices == region.vertices else replace(region, vertices=vertices)


def touches_itself(region: Region) -> bool:
    """Whether a vertex lies on another edge. Rounding may still let such a shape pass as valid."""
    return bool(_within_edges(region, region.vertices))


def neighbours_of(region: Region, corner: Point) -> set[Point]:
    """The vertices on either side of a corner; none if the region lacks it."""
    vertices = region.vertices
    if corner not in vertices:
        return set()
    position = vertices.index(corner)
    return {vertices[position - 1], vertices[(position + 1) % len(vertices)]}


def as_points(coordinates: Floats) -> NDArray[np.object_]:
    """shapely's points, of [point, 2]."""
    return np.atleast_1d(np.asarray(shapely.points(coordinates)))


def _corners_of(regions: Iterable[Region]) -> list[Point]:
    return list(dict.fromkeys(vertex for region in regions for vertex in region.vertices))


def _with_corners_matched(region: Region, corners: Sequence[Point]) -> Region:
    """Vertices that differ from one of the corners only by rounding become that corner."""
    matches = {
        region.vertices[contact.edge]: contact.point
        for contact in _contacts(region, corners)
        if contact.along == 0
    }
    return with_corners_moved(region, matches)


def _with_corners_on_edges(region: Region, points: Sequence[Point]) -> Region:
    """The same shape, with a vertex at each of the points that lies on one of its edges."""
    on_edges = _within_edges(region, list(set(points) - set(region.vertices)))
    own = [_Contact(edge, 0, vertex) for edge, vertex in enumerate(region.vertices)]
    in_order = dict.fromkeys(contact.point for contact in sorted(own + on_edges))
    return replace(region, vertices=tuple(in_order)) if on_edges else region


def _within_edges(region: Region, points: Sequence[Point]) -> list[_Contact]:
    return [contact for contact in _contacts(region, points) if 0 < contact.along < 1]


def _contacts(region: Region, points: Sequence[Point]) -> list[_Contact]:
    if not points:
        return []
    plane = region.plane
    drawn = plane.drawn_points(points)
    starts = region.drawn()
    ends = np.roll(starts, -1, axis=0)
    # A logarithm near zero is as uncertain as one near one.
    least_size = np.where([plane.log_x, plane.log_y], 1.0, np.finfo(np.float64).tiny)
    slack = _ROUNDING * np.maximum(np.maximum(np.abs(starts), np.abs(ends)), least_size)

    lows = np.minimum(starts, ends) - slack
    highs = np.maximum(starts, ends) + slack
    boxes = shapely.box(*lows.T, *highs.T)
    edges, nearby = shapely.STRtree(as_points(drawn)).query(boxes)

    # In units of the slack, in which the two axes are alike whatever their attributes.
    spans = (ends - starts)[edges] / slack[edges]
    offsets = (drawn[nearby] - starts[edges]) / slack[edges]
    alongs = _along(spans, offsets)
    touches = np.hypot(*(offsets - spans * alongs[:, None]).T) <= 1
    found = zip(edges[touches], alongs[touches].tolist(), nearby[touches], strict=True)
    return [_Contact(int(edge), along, points[point]) for edge, along, point in found]


def _along(spans: Floats, offsets: Floats) -> Floats:
    """Where each offset from the start of a span is nearest to it; 0 or 1 near an end."""
    squared_lengths = np.maximum((spans * spans).sum(axis=1), 1)  # A vertex may be repeated.
    alongs: Floats = ((offsets * spans).sum(axis=1) / squared_lengths).clip(0, 1)
    alongs[np.hypot(*(offsets - spans).T) <= 1] = 1
    alongs[np.hypot(*offsets.T) <= 1] = 0
    return alongs
