"""From labelled points to a map of the most likely class, and from that map to polygons.

The geometry here is in cells of the map, so that both axes weigh alike.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.schemes.density import fit_density
from lithocube.schemes.polygons.shapes import Plane, Rule
from lithocube.schemes.raster import Raster

MOST_SUGGESTED_VERTICES = 16
_MAP_SIZE = 160
_MAP_PERCENTILES = (0.2, 99.8)  # Of each class, so that outliers do not stretch the map.
_MARGIN = 0.08  # Round the samples, as a share of their range.
_LEAST_MARGIN = 1e-9
_BROAD_SHARE = 0.3  # Of each density is one Gaussian, which carries better to unseen wells.
_ROUNDING_NOISE = 1e-12
_MOST_PARTS = 3  # Polygons for one class.
_LEAST_SHARE = 0.04  # Of a class's samples that a second polygon must hold.
_GROWTH_CELLS = 0.5
_TUCK_CELLS = 5
_SIMPLIFY_CELLS = 0.7


class DecisionMap(NamedTuple):
    raster: Raster
    winners: Integers  # The most likely class in each cell, as [y, x].


class _ClassShape(NamedTuple):
    code: int
    shape: shapely.Polygon


def decision_map(groups: Mapping[int, Floats]) -> DecisionMap:
    """The most likely class over the samples, with equal priors. `groups` has points by class."""
    raster = raster_over(groups.values())
    densities = [class_density(raster, code, points) for code, points in groups.items()]
    codes = np.array(list(groups))
    return DecisionMap(raster, codes[np.argmax(densities, axis=0)])


def raster_over(groups: Iterable[Floats]) -> Raster:
    ends = np.array([np.percentile(points, _MAP_PERCENTILES, axis=0) for points in groups])
    low = ends[:, 0].min(axis=0)
    high = ends[:, 1].max(axis=0)
    margin = np.maximum((high - low) * _MARGIN, _LEAST_MARGIN)
    return Raster.over(low - margin, high + margin, _MAP_SIZE)


def class_density(raster: Raster, code: int, points: Floats) -> Floats:
    centres = np.arange(_MAP_SIZE) + 0.5
    mean_column, mean_row = raster.to_cells(points.mean(axis=0))
    across = centres - mean_column
    up = (centres - mean_row)[:, None]
    broad = raster.gaussian(np.cov(points.T), across, up)

    detailed = raster.density(fit_density(code, points)).shares
    detailed[detailed < _ROUNDING_NOISE] = 0
    return (1 - _BROAD_SHARE) * detailed + _BROAD_SHARE * broad


def suggest_rules(plane: Plane, groups: Mapping[int, Floats]) -> list[Rule]:
    """Editable polygons around where each class is the most likely. Points are as drawn."""
    decisions = decision_map(groups)
    support = support_of(map(decisions.raster.to_cells, groups.values()))
    return rules_around(plane, decisions, groups, support)


def rules_around(
    plane: Plane, decisions: DecisionMap, groups: Mapping[int, Floats], support: BaseGeometry
) -> list[Rule]:
    """Polygons around each class's part of the map, as far as `support` reaches."""
    raster, winners = decisions
    cells_of_class = {code: raster.to_cells(points) for code, points in groups.items()}
    shapes: list[_ClassShape] = []
    for code, cells in cells_of_class.items():
        territory = _outline(winners == code).intersection(support)
        shapes += [_ClassShape(code, part) for part in _main_parts(territory, cells)]

    # Small shapes go first, so that they win inside larger ones.
    shapes.sort(key=lambda item: item.shape.area)
    rules = []
    covered: BaseGeometry = shapely.Polygon()
    for code, shape in shapes:
        corners = _simplified(_tucked_under(shape, covered))
        rules.append(Rule(code, (plane.region(raster.to_data(corners)),)))
        covered = shapely.union(covered, shape)
    return rules


def support_of(groups: Iterable[Floats]) -> BaseGeometry:
    """The part of the map that is near any sample: their hull, with a margin."""
    occupied = np.vstack([_occupied_cells(cells) for cells in groups])
    hull = shapely.MultiPoint(occupied).convex_hull
    whole_map = shapely.box(0, 0, _MAP_SIZE, _MAP_SIZE)
    return hull.buffer(_MAP_SIZE * _MARGIN).intersection(whole_map)


def _occupied_cells(points: Floats) -> Floats:
    """One point for each occupied cell, which is enough for a hull."""
    column, row = np.floor(np.clip(points, 0, _MAP_SIZE)).T
    distinct = np.unique(column + 1j * row)  # One number for each pair sorts quickly.
    return np.column_stack([distinct.real, distinct.imag])


def _outline(mask: Mask) -> BaseGeometry:
    """The true cells as one shape: the union of their runs along each row."""
    change = np.diff(mask.astype(np.int8), axis=1, prepend=0, append=0)
    rows, starts = np.nonzero(change == 1)
    _, stops = np.nonzero(change == -1)
    return shapely.union_all(shapely.box(starts, rows, stops, rows + 1))


def _main_parts(territory: BaseGeometry, cells: Floats) -> list[shapely.Polygon]:
    """The part that holds most of the class's samples, and the next if they hold enough.

    Holes are filled: whatever lies in one is smaller, and so takes priority.
    """
    parts = [
        part
        for part in shapely.get_parts(territory)
        if part.geom_type == "Polygon" and part.area > 0
    ]
    shares = [shapely.intersects_xy(part, cells[:, 0], cells[:, 1]).mean() for part in parts]
    fullest_first = np.argsort(shares)[::-1][:_MOST_PARTS]
    return [
        shapely.Polygon(parts[part].exterior)
        for rank, part in enumerate(fullest_first)
        if rank == 0 or shares[part] >= _LEAST_SHARE
    ]


def _tucked_under(shape: shapely.Polygon, covered: BaseGeometry) -> shapely.Polygon:
    """The shape reaching a little under earlier ones, so that simplifying opens no gaps."""
    under_neighbours = shape.buffer(_TUCK_CELLS).intersection(covered)
    tucked = shapely.union(shape.buffer(_GROWTH_CELLS), under_neighbours)
    largest = max(shapely.get_parts(tucked), key=lambda part: part.area)
    return shapely.Polygon(largest.exterior)


def _simplified(shape: shapely.Polygon) -> Floats:
    """Few enough corners to edit by hand."""
    closed_ring = shapely.get_coordinates(shape.simplify(_SIMPLIFY_CELLS))
    corners = closed_ring[:-1]
    while len(corners) > MOST_SUGGESTED_VERTICES:
        corners = _without_least_corner(corners)
    return corners


def _without_least_corner(corners: Floats) -> Floats:
    """Drop the vertex that spans the least area, among those that leave the shape valid."""
    to_previous = np.roll(corners, 1, axis=0) - corners
    to_next = np.roll(corners, -1, axis=0) - corners
    areas = np.abs(to_previous[:, 0] * to_next[:, 1] - to_previous[:, 1] * to_next[:, 0])
    shorter = (np.delete(corners, vertex, axis=0) for vertex in np.argsort(areas))
    # Every simple polygon has an ear, so one of these is valid.
    return next(option for option in shorter if shapely.Polygon(option).is_valid)
