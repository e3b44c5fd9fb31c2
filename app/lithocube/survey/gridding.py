"""Interpolating picks linearly, between neighbours only, so that holes stay NaN."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import LithocubeError, require
from lithocube.survey.grid import FAR_AWAY, Grid, median_spacing

_MOST_NODES = 200_000_000
# Picks are no neighbours if they lie farther apart than the median by these factors.
_WIDEST_LINE_GAP = 1.5
_LONGEST_TRIANGLE = 2.5
_LEAST_BREADTH = 1e-3  # Picks that are narrower, as a share of their length, lie on one line.


def cell_lines(grid: Grid) -> Floats:
    """[cell, 2] inline and crossline numbers."""
    return np.column_stack(grid.lines_of(np.arange(grid.cell_count)))


def cell_positions(grid: Grid) -> Floats:
    """[cell, 2] X and Y."""
    x, y = grid.to_map(grid.inlines.values[:, None], grid.crosslines.values[None, :])
    return np.column_stack([x.ravel(), y.ravel()])


def from_lattice(lines: Floats, z: Floats, grid: Grid) -> Floats:
    """z for each cell, bilinearly, from picks on rows of whole inline and crossline numbers."""
    picked_inlines, row = np.unique(lines[:, 0], return_inverse=True)
    picked_crosslines, column = np.unique(lines[:, 1], return_inverse=True)
    require(
        picked_inlines.size * picked_crosslines.size <= _MOST_NODES,
        "The horizon's line numbers do not form a grid.",
        "Check which columns hold the inline and crossline.",
    )
    lattice = np.full((picked_inlines.size, picked_crosslines.size), np.nan)
    lattice[row, column] = z
    on_inlines = _resample_rows(lattice, picked_inlines, grid.inlines.values)
    on_cells = _resample_rows(on_inlines.T, picked_crosslines, grid.crosslines.values).T
    return on_cells.ravel()


def _resample_rows(surface: Floats, picked: Floats, wanted: Floats) -> Floats:
    """From a row for each picked line, a row for each wanted line."""
    lower, upper, weight = _bracket(picked, wanted)
    return surface[lower] + (surface[upper] - surface[lower]) * weight[:, None]


class _Bracket(NamedTuple):
    """The picked lines either side of each wanted one."""

    lower: Integers
    upper: Integers
    weight: Floats  # Of the upper line; NaN beyond the picks, and in gaps between them.


def _bracket(picked: Floats, wanted: Floats) -> _Bracket:
    upper = np.clip(np.searchsorted(picked, wanted), 0, picked.size - 1)
    on_line = picked[upper] == wanted
    lower = np.where(on_line, upper, np.maximum(upper - 1, 0))
    gap = picked[upper] - picked[lower]
    usual_gap = np.median(np.diff(picked)) if picked.size > 1 else 0
    between = (wanted > picked[lower]) & (wanted < picked[upper])
    neighbours = gap <= _WIDEST_LINE_GAP * usual_gap
    share = (wanted - picked[lower]) / np.maximum(gap, 1e-9)
    weight = np.where(between & neighbours, share, np.nan)
    return _Bracket(lower, upper, np.where(on_line, 0.0, weight))


def spans_an_area(points: Floats) -> bool:
    """Whether rows of two do not all lie on one straight line."""
    if len(points) < 3:
        return False
    least_variance, most_variance = np.linalg.eigvalsh(np.cov(points.T))
    return bool(least_variance > _LEAST_BREADTH**2 * most_variance)


def _no_area() -> LithocubeError:
    return LithocubeError(
        "The picks lie on one straight line, and cannot be triangulated into a surface.",
        "Export picks that cover an area, or check the columns.",
    )


def from_scatter(points: Floats, z: Floats, wanted: Floats) -> Floats:
    """z at each wanted point, from the triangle of picks around it. Points are rows of two."""
    if not spans_an_area(points):
        raise _no_area()
    from scipy.spatial import Delaunay, QhullError

    centre = points.mean(axis=0)  # Map coordinates are too large to triangulate precisely.
    wanted = wanted - centre
    try:
        mesh = Delaunay(points - centre)
    except (QhullError, ValueError):
        raise _no_area() from None
    triangle = mesh.find_simplex(np.nan_to_num(wanted, nan=FAR_AWAY))

    # Barycentric weights: scipy's transform gives the first two, and the three sum to one.
    transform = mesh.transform[triangle]
    first_two = np.einsum("nij,nj->ni", transform[:, :2], wanted - transform[:, 2])
    weights = np.column_stack([first_two, 1 - first_two.sum(axis=1)])
    surface = (z[mesh.simplices[triangle]] * weights).sum(axis=1)

    corners = mesh.points[mesh.simplices]
    sides = corners - np.roll(corners, 1, axis=1)
    longest_side = np.linalg.norm(sides, axis=2).max(axis=1)
    bridges_hole = longest_side[triangle] > _LONGEST_TRIANGLE * np.median(longest_side)
    outside = triangle < 0
    return np.where(outside | bridges_hole, np.nan, surface)


def along_line(xy: Floats, z: Floats, grid: Grid, cut_at: Callable[[Floats], Floats]) -> Floats:
    """z for each cell of a 2D line, from picks at rows of X and Y.

    A surface is cut by the line: `cut_at` gives its z at rows of X and Y. Picks made on the line
    itself enclose no area to cut, so they go to their nearest traces.
    """
    from scipy.spatial import KDTree

    positions = cell_positions(grid)
    located_cells = np.flatnonzero(np.isfinite(positions[:, 0]))
    trace_xy = positions[located_cells]
    spacing = median_spacing(trace_xy) if located_cells.size > 1 else 1.0
    distance, nearest = KDTree(trace_xy).query(xy)
    on_line = distance <= spacing / 2

    snapped = np.full(grid.cell_count, np.nan)
    if on_line.any():
        picked_cells = located_cells[nearest[on_line]]
        picked_lines = np.column_stack(grid.lines_of(picked_cells))
        snapped = from_lattice(picked_lines, z[on_line], grid)
    if on_line.mean() > 0.5 or (on_line.any() and not spans_an_area(xy)):
        return snapped
    cut = cut_at(positions)
    cut_covers_more = np.isfinite(cut).sum() >= np.isfinite(snapped).sum()
    return cut if cut_covers_more else snapped
