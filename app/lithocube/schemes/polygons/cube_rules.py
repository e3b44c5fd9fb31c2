"""Polygons that hold each class's share of the cube."""

from collections.abc import Mapping

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.codes import count_codes
from lithocube.schemes.density import can_be_fitted
from lithocube.schemes.fit_data import CubeClasses
from lithocube.schemes.polygons.outlines import (
    DecisionMap,
    class_density,
    raster_over,
    rules_around,
    support_of,
)
from lithocube.schemes.polygons.shapes import Plane, Rule
from lithocube.schemes.raster import Raster
from lithocube.schemes.shares.matching import matched_on_map, matched_weights

_ROUNDS = 12
# Of each density is the sharp logs', so that the polygons also serve beyond the cube's cloud.
_SHARP_SHARE = 0.03


def cube_rules(plane: Plane, classes: CubeClasses) -> list[Rule]:
    """The cube is counted through the simplified polygons, as it will be when it is exported."""
    from lithocube.schemes.polygons.evaluator import evaluator_for

    seen = _drawn_groups(plane, classes.seen)
    sharp = _drawn_groups(plane, classes.sharp)
    if len(seen) < 2:
        return []
    codes = np.array(list(seen))
    shares = np.array([classes.shares[code] for code in seen])
    all_points = [*seen.values(), *sharp.values()]
    raster = raster_over(all_points)
    support = support_of(map(raster.to_cells, all_points))
    densities = np.array([_density(raster, code, seen[code], sharp.get(code)) for code in seen])

    def rules_with(weights: Floats) -> list[Rule]:
        winners = codes[np.argmax(densities * weights[:, None, None], axis=0)]
        return rules_around(plane, DecisionMap(raster, winners), seen, support)

    def count(weights: Floats) -> Floats:
        found = evaluator_for(tuple(rules_with(weights)), False).classify(classes.cube, {})
        return np.asarray(count_codes(found)[codes], np.float64)

    start = matched_on_map(shares, densities, raster.cells_of(*plane.drawn_values(classes.cube)))
    return rules_with(matched_weights(shares, count, start, _ROUNDS))


def _drawn_groups(plane: Plane, by_class: Mapping[int, Arrays]) -> dict[int, Floats]:
    """The [sample, 2] points of each class that the plane can show."""
    groups = {}
    for code, values in by_class.items():
        points = np.column_stack(plane.drawn_values(values))
        shown = points[np.isfinite(points).all(axis=1)]
        if can_be_fitted(shown):
            groups[code] = shown
    return groups


def _density(raster: Raster, code: int, seen: Floats, sharp: Floats | None) -> Floats:
    density = class_density(raster, code, seen)
    if sharp is None:
        return density
    return (1 - _SHARP_SHARE) * density + _SHARP_SHARE * class_density(raster, code, sharp)
