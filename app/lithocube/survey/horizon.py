"""A picked surface."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import require
from lithocube.survey import gridding
from lithocube.survey.frame import Datums
from lithocube.survey.grid import Domain, Grid
from lithocube.survey.lattice import Lattice, find_lattice
from lithocube.survey.mesh import from_triangles

HorizonDatum = Literal["tvdsrd", "tvdss"]

_ON_A_LINE = 0.1  # A pick within this share of a line number, or of a step, lies on that line.
_COMPARED_PICKS = 5000
_MOST_STEPS_APART = 2  # Between where line numbers, and X and Y, put one pick.


@dataclass(frozen=True, eq=False)
class Horizon:
    """Picks in any order. A hole has no picks.

    `z` is in two-way ms or in metres, as `domain` says, positive down. The picks are placed by
    `lines`, [pick, 2] inline and crossline numbers, by `xy`, [pick, 2] in metres, or by both.
    A file that says which picks are neighbours gives a `lattice`, or `triangles`, [triangle, 3].
    """

    z: Floats
    domain: Domain
    lines: Floats | None = None
    xy: Floats | None = None
    lattice: Lattice | None = None
    triangles: Integers | None = None
    depth_kind: HorizonDatum = "tvdsrd"
    keep_grid: bool = True  # Picks that lie on a regular grid are not triangulated.
    prefers_map: bool = False  # Line numbers serve only for a volume without coordinates.

    def mirrored(self) -> "Horizon":
        """The same file, with z counted the other way."""
        return replace(self, z=-self.z)

    def scaled_on_map(self, factor: float) -> "Horizon":
        """The same file, with X and Y in another unit."""
        assert self.xy is not None
        lattice = self.lattice.scaled(factor) if self.lattice else None
        return replace(self, xy=self.xy * factor, lattice=lattice)

    def as_in_volumes(self, z: Floats, seismic_datum: float) -> Floats:
        """Values of this horizon's z, measured from where a volume's are."""
        if self.domain == "time":
            return z
        return Datums(seismic=seismic_datum).convert(z, self.depth_kind, "tvdsrd")

    def on_grid(self, grid: Grid) -> Floats:
        """z for each cell, interpolated between neighbouring picks only: holes stay NaN."""
        require(
            self.domain == grid.domain,
            f"The horizon is in {self.domain} and the volume in {grid.domain}.",
            "Use a horizon of the same domain, or correct the domain of either.",
        )
        if self.lines is not None and self._shares_numbering(self.lines, grid):
            return self._by_line_numbers(self.lines, grid)
        require(
            grid.has_coordinates,
            "The horizon has only X and Y, and the volume has no coordinates.",
            "Export the horizon with line numbers, or set the volume's X and Y bytes.",
        )
        assert self.xy is not None
        return self._by_map_position(self.xy, grid)

    def _by_line_numbers(self, lines: Floats, grid: Grid) -> Floats:
        whole = np.round(lines)
        if np.all(np.abs(whole - lines) < _ON_A_LINE):
            return gridding.from_lattice(whole, self.z, grid)
        # Fractional numbers come from a map grid, whose nodes follow no line.
        return self._between_picks(lines, gridding.cell_lines(grid))

    def _by_map_position(self, xy: Floats, grid: Grid) -> Floats:
        if self.lattice is not None:
            return self.lattice.interpolate(self.z, gridding.cell_positions(grid))
        if self.triangles is not None:
            return from_triangles(xy, self.z, self.triangles, gridding.cell_positions(grid))
        if grid.line_xy is not None:
            return gridding.along_line(xy, self.z, grid, partial(self._between_picks, xy))
        lines = _whole_lines_under(xy, grid)
        if lines is not None:
            return gridding.from_lattice(lines, self.z, grid)
        return self._between_picks(xy, gridding.cell_positions(grid))

    def _between_picks(self, points: Floats, wanted: Floats) -> Floats:
        lattice = find_lattice(points) if self.keep_grid else None
        if lattice is None:
            return gridding.from_scatter(points, self.z, wanted)
        return lattice.interpolate(self.z, wanted)

    def _shares_numbering(self, lines: Floats, grid: Grid) -> bool:
        """Picks from another survey have its line numbers; then their map position decides."""
        if self.xy is None or not grid.has_coordinates:
            return True
        if self.prefers_map:
            return False
        stride = len(lines) // _COMPARED_PICKS + 1
        stated = lines[::stride]
        mapped = _lines_under(self.xy[::stride], grid)
        inside = grid.cells_at(mapped[:, 0], mapped[:, 1]) >= 0
        if not inside.any():
            return True
        steps_apart = np.abs(mapped - stated)[inside] / (grid.inlines.step, grid.crosslines.step)
        if np.median(steps_apart.max(axis=1)) <= _MOST_STEPS_APART:
            return True
        numbers_fit_too = np.any(grid.cells_at(stated[:, 0], stated[:, 1]) >= 0)
        require(
            grid.line_xy is not None or not numbers_fit_too,
            "The horizon's line numbers and its X and Y put it in different places on the volume.",
            "Import it again with only the right pair of columns.",
        )
        return False


def _lines_under(xy: Floats, grid: Grid) -> Floats:
    """Rows of inline and crossline, for rows of X and Y."""
    return np.column_stack(grid.to_lines(xy[:, 0], xy[:, 1]))


def _whole_lines_under(xy: Floats, grid: Grid) -> Floats | None:
    """The same, if every pick lies on a line of the grid or of its continuation."""
    steps = np.array([grid.inlines.step, grid.crosslines.step])
    origin = np.array([grid.inlines.start, grid.crosslines.start])
    snapped = np.empty(xy.shape)
    for start in range(0, len(xy), _COMPARED_PICKS):  # The first batch mostly tells.
        batch = slice(start, start + _COMPARED_PICKS)
        lines = _lines_under(xy[batch], grid)
        snapped[batch] = np.round((lines - origin) / steps) * steps + origin
        if not np.all(np.abs(snapped[batch] - lines) < _ON_A_LINE * steps):
            return None
    return snapped
