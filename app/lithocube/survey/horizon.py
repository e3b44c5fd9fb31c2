"""A picked surface."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.survey import gridding
from lithocube.survey.grid import Domain, Grid

_ON_A_LINE = 0.1  # A pick within this share of a line number, or of a step, lies on that line.
_COMPARED_PICKS = 5000
_MOST_STEPS_APART = 2  # Between where line numbers, and X and Y, put one pick.


@dataclass(frozen=True, eq=False)
class Horizon:
    """Picks in any order. A hole has no picks.

    `z` is in two-way ms or in metres, as `domain` says, positive down. The picks are placed by
    `lines`, [pick, 2] inline and crossline numbers, by `xy`, [pick, 2] in metres, or by both.
    """

    z: Floats
    domain: Domain
    lines: Floats | None = None
    xy: Floats | None = None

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
        return gridding.from_scatter(lines, self.z, gridding.cell_lines(grid))

    def _by_map_position(self, xy: Floats, grid: Grid) -> Floats:
        if grid.line_xy is not None:
            return gridding.along_line(xy, self.z, grid)
        lines = _lines_under(xy, grid)
        steps = np.array([grid.inlines.step, grid.crosslines.step])
        origin = np.array([grid.inlines.start, grid.crosslines.start])
        snapped = np.round((lines - origin) / steps) * steps + origin
        if np.all(np.abs(snapped - lines) < _ON_A_LINE * steps):
            return gridding.from_lattice(snapped, self.z, grid)
        return gridding.from_scatter(xy, self.z, gridding.cell_positions(grid))

    def _shares_numbering(self, lines: Floats, grid: Grid) -> bool:
        """Picks from another survey have its line numbers; then their map position decides."""
        if self.xy is None or not grid.has_coordinates:
            return True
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
