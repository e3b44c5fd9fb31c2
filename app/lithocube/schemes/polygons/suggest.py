"""Polygons fitted to labelled samples."""

import numpy as np
import shapely

from lithocube.schemes.density import fit_density
from lithocube.schemes.polygons.scheme import Rule
from lithocube.schemes.polygons.shapes import Plane
from lithocube.schemes.raster import Raster

MOST_SUGGESTED_VERTICES = 16
_SIZE = 160
_BROAD_SHARE = 0.3  # Of each density is one Gaussian, which carries better to unseen wells.
_LEAST_SHARE = 0.04  # Of a class's samples that a second polygon must hold.
_MARGIN = 0.08


def decision_map(groups: dict[int, np.ndarray]) -> tuple[Raster, np.ndarray]:
    """The most likely class in each cell of a raster over the samples, with equal priors."""
    ends = np.array([np.percentile(points, [0.2, 99.8], axis=0) for points in groups.values()])
    low, high = ends[:, 0].min(axis=0), ends[:, 1].max(axis=0)
    pad = np.maximum((high - low) * _MARGIN, 1e-9)
    raster = Raster.over(low - pad, high + pad, _SIZE)
    centres = np.arange(_SIZE) + 0.5
    maps = []
    for code, points in groups.items():
        column, row = raster.to_cells(points.mean(axis=0))
        broad = raster.gaussian(np.cov(points.T), centres - column, (centres - row)[:, None])
        detailed = raster.density(fit_density(code, points))[0]
        detailed[detailed < 1e-12] = 0  # Below this it is rounding noise.
        maps.append((1 - _BROAD_SHARE) * detailed + _BROAD_SHARE * broad)
    return raster, np.array(list(groups))[np.argmax(maps, axis=0)]


def suggest_rules(plane: Plane, groups: dict[int, np.ndarray]) -> list[Rule]:
    """Editable polygons around where each class is the most likely. Points are as drawn."""
    raster, winners = decision_map(groups)
    cells = {code: raster.to_cells(points) for code, points in groups.items()}
    cloud = shapely.MultiPoint(np.vstack([_rim(points) for points in cells.values()])).convex_hull
    support = cloud.buffer(_SIZE * _MARGIN).intersection(shapely.box(0, 0, _SIZE, _SIZE))
    shapes = []
    for code, points in cells.items():
        parts = shapely.get_parts(_outline(winners == code).intersection(support))
        parts = [part for part in parts if part.geom_type == "Polygon" and part.area > 0]
        shares = [shapely.intersects_xy(part, *points.T).mean() for part in parts]
        for rank, part in enumerate(np.argsort(shares)[::-1][:3]):
            if rank == 0 or shares[part] >= _LEAST_SHARE:
                shapes.append((code, shapely.Polygon(parts[part].exterior)))
    # Small shapes go first, so that they win inside larger ones. Later shapes reach a little
    # under their neighbours, so that simplifying opens no gaps between classes.
    shapes.sort(key=lambda item: item[1].area)
    rules, covered = [], shapely.Polygon()
    for code, shape in shapes:
        tucked = shapely.union(shape.buffer(0.5), shape.buffer(5).intersection(covered))
        whole = max(shapely.get_parts(tucked), key=lambda part: part.area)
        ring = _simplified(shapely.Polygon(whole.exterior))
        rules.append(Rule(code, (plane.region(raster.to_data(ring)),)))
        covered = shapely.union(covered, shape)
    return rules


def _rim(points: np.ndarray) -> np.ndarray:
    """One point for each occupied cell, which is enough for a hull."""
    cells = np.unique(np.floor(np.clip(points, 0, _SIZE)) @ [1, 1j])
    return np.column_stack([cells.real, cells.imag])


def _outline(mask: np.ndarray) -> shapely.Geometry:
    change = np.diff(mask.astype(np.int8), axis=1, prepend=0, append=0)
    (rows, starts), (_, stops) = np.nonzero(change == 1), np.nonzero(change == -1)
    return shapely.union_all(shapely.box(starts, rows, stops, rows + 1))


def _simplified(shape: shapely.Polygon) -> np.ndarray:
    """Drop the vertex that spans the least area, again and again, keeping the shape valid."""
    ring = np.array(shape.simplify(0.7).exterior.coords)[:-1]
    while len(ring) > MOST_SUGGESTED_VERTICES:
        before, after = np.roll(ring, 1, axis=0) - ring, np.roll(ring, -1, axis=0) - ring
        areas = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
        shorter = (np.delete(ring, vertex, axis=0) for vertex in np.argsort(areas))
        # Every simple polygon has an ear, so one of these is valid.
        ring = next(option for option in shorter if shapely.Polygon(option).is_valid)
    return ring
