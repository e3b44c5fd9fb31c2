"""A picked surface."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.errors import require
from lithocube.survey.grid import Domain, Grid

_MOST_NODES = 200_000_000
_COMPARED_PICKS = 5000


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
        if self.lines is not None and self._shares_numbering(self.lines, grid):
            whole = np.round(self.lines)
            if np.all(np.abs(whole - self.lines) < 0.1):
                return _from_lattice(whole, self.z, grid).ravel()
            # Fractional numbers come from a map grid, whose nodes follow no line.
            wanted = np.column_stack(grid.lines_of(np.arange(grid.cell_count)))
            return _from_scatter(self.lines, self.z, wanted)
        require(
            grid.has_coordinates,
            "The horizon has only X and Y, and the volume has no coordinates.",
            "Export the horizon with line numbers, or set the volume's X and Y bytes.",
        )
        assert self.xy is not None
        if grid.line_xy is not None:
            return _along_line(self.xy, self.z, grid)
        lines = np.column_stack(grid.to_lines(*self.xy.T))
        steps = np.array([grid.inlines.step, grid.crosslines.step])
        origin = np.array([grid.inlines.start, grid.crosslines.start])
        snapped = np.round((lines - origin) / steps) * steps + origin
        if np.all(np.abs(snapped - lines) < 0.1 * steps):
            return _from_lattice(snapped, self.z, grid).ravel()
        return _from_scatter(self.xy, self.z, _cell_positions(grid))

    def _shares_numbering(self, lines: np.ndarray, grid: Grid) -> bool:
        """Picks from another survey have its line numbers; then their map position decides."""
        if self.xy is None or not grid.has_coordinates:
            return True
        every = slice(None, None, len(lines) // _COMPARED_PICKS + 1)
        lines, mapped = lines[every], np.column_stack(grid.to_lines(*self.xy[every].T))
        inside = grid.cells_at(*mapped.T) >= 0
        if not inside.any():
            return True
        apart = np.abs(mapped - lines)[inside] / (grid.inlines.step, grid.crosslines.step)
        if np.median(apart.max(axis=1)) <= 2:
            return True
        require(
            grid.line_xy is not None or not np.any(grid.cells_at(*lines.T) >= 0),
            "The horizon's line numbers and its X and Y put it in different places on the volume.",
            "Import it again with only the right pair of columns.",
        )
        return False


def _cell_positions(grid: Grid) -> np.ndarray:
    return np.column_stack(grid.to_map(*grid.lines_of(np.arange(grid.cell_count))))


def _along_line(xy: np.ndarray, z: np.ndarray, grid: Grid) -> np.ndarray:
    """A surface is cut by a 2D line. Picks made on the line itself enclose no area to cut."""
    from scipy.spatial import KDTree

    wanted = _cell_positions(grid)
    cells = np.flatnonzero(np.isfinite(wanted[:, 0]))
    spacing = np.median(np.hypot(*np.diff(wanted[cells], axis=0).T)) if cells.size > 1 else 1.0
    distance, nearest = KDTree(wanted[cells]).query(xy)
    on_line = distance <= spacing / 2
    surface = np.full(grid.cell_count, np.nan)
    if on_line.any():
        lines = np.column_stack(grid.lines_of(cells[nearest[on_line]]))
        surface = _from_lattice(lines, z[on_line], grid).ravel()
    if on_line.mean() > 0.5:
        return surface
    cut = _from_scatter(xy, z, wanted)
    return cut if np.isfinite(cut).sum() >= np.isfinite(surface).sum() else surface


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


def _from_scatter(xy: np.ndarray, z: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    from scipy.spatial import Delaunay, QhullError

    centre = xy.mean(axis=0)
    wanted = wanted - centre
    try:
        mesh = Delaunay(xy - centre)
    except (QhullError, ValueError):
        return np.full(len(wanted), np.nan)
    corners = mesh.points[mesh.simplices]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    triangle = mesh.find_simplex(np.nan_to_num(wanted, nan=1e15))
    transform = mesh.transform[triangle]
    weights = np.einsum("nij,nj->ni", transform[:, :2], wanted - transform[:, 2])
    weights = np.column_stack([weights, 1 - weights.sum(axis=1)])
    bridges_hole = longest[triangle] > 2.5 * np.median(longest)
    surface = (z[mesh.simplices[triangle]] * weights).sum(axis=1)
    return np.where((triangle < 0) | bridges_hole, np.nan, surface)
