"""Splitting a polygon in two along a line."""

from collections.abc import Sequence

import shapely
import shapely.ops

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.schemes.polygons.joints import with_corners
from lithocube.schemes.polygons.shapes import Point, Region


def is_cut_by(region: Region, line: Sequence[Point]) -> bool:
    """Whether the line goes right through it."""
    return len(_pieces(region, line)) > 1


def halves(region: Region, line: Sequence[Point]) -> tuple[Region, Region]:
    """The larger, then the smaller. They keep its corners, and share those along the cut."""
    pieces = _pieces(region, line)
    has_holes = any(shapely.get_num_interior_rings(pieces))
    require(
        len(pieces) == 2 and not has_holes,
        "That line does not cut the polygon in two.",
        "Cross it once, from one side to the other.",
    )
    known = (*line, *region.vertices)

    def as_region(piece: shapely.Geometry) -> Region:
        closed_ring = shapely.get_coordinates(piece)
        return replace(region, vertices=region.plane.data_points(closed_ring[:-1], known))

    larger, smaller = sorted(pieces, key=shapely.area, reverse=True)
    return as_region(larger), as_region(smaller)


def _pieces(region: Region, line: Sequence[Point]) -> list[shapely.Geometry]:
    # An end that was snapped to an edge may fall short of it by a rounding.
    shape = shapely.Polygon(with_corners(region, line).drawn())
    blade = shapely.LineString(region.plane.drawn_points(line))
    return list(shapely.ops.split(shape, blade).geoms)
