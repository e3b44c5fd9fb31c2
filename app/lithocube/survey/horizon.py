"""A picked surface."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.errors import require
from lithocube.survey.grid import Domain, Grid

_MOST_NODES = 200_000_000


@dataclass(frozen=True, eq=False)
class Horizon:
    """Picks with z positive down, by line numbers (`lines`), map position (`xy`) or both."""

    z: np.ndarray
    domain: Domain
    lines: np.ndarray | None = None
    xy: np.ndarray | None = None

    def on_grid(self, grid: Grid) -> np.ndarray:
        """z for each cell, interpolated between neighbouring picks only: holes stay NaN."""
        require(
            self.domain == grid.domain,
            f"The horizon is in {self.domain} and the volume in {grid.domain}.",
            "Use a horizon of the same domain, or correct the domain of either.",
        )
        if self.lines is not None:
            return _from_lattice(self.lines, self.z, grid).ravel()
        require(
            grid.has_coordinates,
            "The horizon has only X and Y, and the volume has no coordinates.",
            "Export the horizon with line numbers, or set the volume's X and Y bytes.",
        )
        assert self.xy is not None
        lines = np.column_stack(grid.to_lines(*self.xy.T))
        steps = np.array([grid.inlines.step, grid.crosslines.step])
        origin = np.array([grid.inlines.start, grid.crosslines.start])
        snapped = np.round((lines - origin) / steps) * steps + origin
        if np.all(np.abs(snapped - lines) < 0.1 * steps):
            return _from_lattice(snapped, self.z, grid).ravel()
        return _from_scatter(self.xy, self.z, grid)


def _bracket(picked: np.ndarray, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The picked lines either side of each wanted one, and the weight of the second."""
    upper = np.clip(np.searchsorted(picked, wanted), 0, picked.size - 1)
    on_line = picked[upper] == wanted
    lower = np.where(on_line, upper, np.maximum(upper - 1, 0))
    gap = picked[upper] - picked[lower]
    usual = np.median(np.diff(picked)) if picked.size > 1 else 0
    between = (wanted > picked[lower]) & (wanted < picked[upper]) & (gap <= 1.5 * usual)
    weight = np.where(between, (wanted - picked[lower]) / np.maximum(gap, 1e-9), np.nan)
    return lower, upper, np.where(on_line, 0.0, weight)


def _from_lattice(lines: np.ndarray, z: np.ndarray, grid: Grid) -> np.ndarray:
    (inlines, row), (crosslines, column) = (np.unique(p, return_inverse=True) for p in lines.T)
    require(
        inlines.size * crosslines.size <= _MOST_NODES,
        "The horizon's line numbers do not form a grid.",
        "Check which columns hold the inline and crossline.",
    )
    surface = np.full((inlines.size, crosslines.size), np.nan)
    surface[row, column] = z
    for picked, axis in ((inlines, grid.inlines), (crosslines, grid.crosslines)):
        lower, upper, weight = _bracket(picked, axis.values)
        surface = (surface[lower] + (surface[upper] - surface[lower]) * weight[:, None]).T
    return surface


def _from_scatter(xy: np.ndarray, z: np.ndarray, grid: Grid) -> np.ndarray:
    from scipy.spatial import Delaunay, QhullError

    centre = xy.mean(axis=0)
    wanted = np.column_stack(grid.to_map(*grid.lines_of(np.arange(grid.cell_count)))) - centre
    try:
        mesh = Delaunay(xy - centre)
    except (QhullError, ValueError):
        return np.full(grid.cell_count, np.nan)
    corners = mesh.points[mesh.simplices]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    triangle = mesh.find_simplex(np.nan_to_num(wanted, nan=1e15))
    transform = mesh.transform[triangle]
    weights = np.einsum("nij,nj->ni", transform[:, :2], wanted - transform[:, 2])
    weights = np.column_stack([weights, 1 - weights.sum(axis=1)])
    bridges_hole = longest[triangle] > 2.5 * np.median(longest)
    surface = (z[mesh.simplices[triangle]] * weights).sum(axis=1)
    return np.where((triangle < 0) | bridges_hole, np.nan, surface)
