"""From a loop drawn by hand to a polygon with few enough vertices to edit."""

import math

import numpy as np
import shapely

from lithocube.base.arrays import Floats
from lithocube.base.errors import require

MOST_FREEHAND_VERTICES = 12
_SMALLEST_AREA = 100  # Square pixels.
_FIRST_TOLERANCE = 0.08  # As a share of the side of a square of the same area.
_TOLERANCE_GROWTH = 1.1
_MOST_ROUNDS = 60  # A spiral cannot be simplified without crossing itself.


def tidy_outline(stroke: Floats) -> Floats:
    """[vertex, 2] of the largest loop in [point, 2] pixels. It may stay open, or cross itself."""
    shape = _largest_loop(stroke)
    tolerance = _FIRST_TOLERANCE * math.sqrt(shape.area)
    for _ in range(_MOST_ROUNDS):
        # This drops the corners that enclose least, so it keeps the area better than `simplify`.
        shape = shapely.coverage_simplify(shape, tolerance)
        if len(shape.exterior.coords) <= MOST_FREEHAND_VERTICES + 1:
            break
        tolerance *= _TOLERANCE_GROWTH
    closed_ring: Floats = shapely.get_coordinates(shape)
    return closed_ring[:-1]


def _largest_loop(stroke: Floats) -> shapely.Polygon:
    closed = shapely.LineString(np.vstack([stroke, stroke[:1]]))
    cells = shapely.polygonize(shapely.get_parts(shapely.union_all([closed])))
    loops = shapely.get_parts(shapely.union_all(shapely.get_parts(cells)))
    areas = shapely.area(loops)
    require(
        areas.size and areas.max() >= _SMALLEST_AREA,
        "That loop encloses next to nothing.",
        "Hold the button down and go right round the samples.",
    )
    return shapely.Polygon(loops[areas.argmax()].exterior)
