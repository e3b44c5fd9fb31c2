"""Where each sample of a well lies, in the frame that `survey.frame` describes."""

import hashlib
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.survey.frame import Datums
from lithocube.survey.grid import Domain, Grid, LinePosition


class Bounds(NamedTuple):
    """The least and the greatest that each value can be. Both are the value where it is known."""

    least: Floats
    greatest: Floats


@dataclass(frozen=True, eq=False)
class WellPosition:
    """Every array has a value for each sample, and NaN where it is not known."""

    md: Floats
    x: Floats
    y: Floats
    tvd: Floats
    tvdss: Floats
    tvdsrd: Floats
    twt: Floats
    # Below its last checkshot a well has no time, but is later than that one; likewise above.
    twt_bounds: Bounds
    datums: Datums
    trace: tuple[int, int] | None = None  # The inline and crossline that the well is pinned to.
    time_is_approximate: bool = False  # It comes from the sonic, with no checkshots.

    def z(self, domain: Domain) -> Floats:
        """The z that a volume of this domain has at each sample."""
        return self.twt if domain == "time" else self.tvdsrd

    def z_bounds(self, domain: Domain) -> Bounds:
        z = self.z(domain)
        known = np.isfinite(z)
        least, greatest = self.twt_bounds if domain == "time" else unbounded(z.size)
        return Bounds(np.where(known, z, least), np.where(known, z, greatest))

    def lines_on(self, grid: Grid) -> LinePosition:
        """Fractional inline and crossline numbers; NaN if the well or the grid has no place."""
        if self.trace is not None:
            inline, crossline = self.trace
            return LinePosition(self._repeated(inline), self._repeated(crossline))
        if not grid.has_coordinates:
            return LinePosition(self._repeated(np.nan), self._repeated(np.nan))
        return grid.to_lines(self.x, self.y)

    def cells_on(self, grid: Grid) -> Integers:
        """The nearest cell to each sample; -1 outside the grid."""
        inline, crossline = self.lines_on(grid)
        return grid.cells_at(inline, crossline)

    def digest(self) -> str:
        """Equal for equal positions, as a key for what is read along the well."""
        coordinates = np.array([self.md, self.x, self.y, self.tvdsrd, self.twt])
        return f"{self.trace} {hashlib.sha256(coordinates.tobytes()).hexdigest()}"

    def _repeated(self, value: float) -> Floats:
        return np.full(self.md.shape, float(value))


def unbounded(count: int) -> Bounds:
    return Bounds(np.full(count, -np.inf), np.full(count, np.inf))
