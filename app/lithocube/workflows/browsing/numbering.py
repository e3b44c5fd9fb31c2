"""Finding the same place in two volumes whose grids differ."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.sampling import scattered
from lithocube.survey.grid import Axis, Grid, LinePosition
from lithocube.workflows.browsing.course import trace_spacings

_COMPARED_CELLS = 200
_MOST_STEPS_APART = 1  # Between the numbers that two grids give one place, if they share them.
_MOST_FINER = 4


@dataclass(frozen=True, eq=False)
class GridPair:
    """The grid of the classes, and that of another volume which is shown under them."""

    main: Grid
    other: Grid

    @cached_property
    def differs(self) -> bool:
        """Whether the other has samples of its own, in a space that the two have in common."""
        main = self.main
        other = self.other
        same_lines = main.inlines == other.inlines and main.crosslines == other.crosslines
        if main.domain != other.domain or (same_lines and main.z == other.z):
            return False
        numbers_meet = _meet(main.inlines, other.inlines) and _meet(
            main.crosslines, other.crosslines
        )
        return _meet(main.z, other.z) and (numbers_meet or self.by_map)

    @cached_property
    def by_map(self) -> bool:
        """Whether they cover the same ground under other line numbers, as two surveys do."""
        if not (self.main.has_coordinates and self.other.has_coordinates):
            return False
        apart = np.append(_steps_apart(self.main, self.other), _steps_apart(self.other, self.main))
        return bool(apart.size and np.median(apart) > _MOST_STEPS_APART)

    @property
    def fineness(self) -> int:
        """How many of the other's traces lie to one of the main grid's; at least one."""
        if self.by_map:
            ratio = min(trace_spacings(self.main)) / min(trace_spacings(self.other))
        else:
            ratio = max(
                self.main.inlines.step / self.other.inlines.step,
                self.main.crosslines.step / self.other.crosslines.step,
            )
        return min(max(round(ratio), 1), _MOST_FINER)

    def to_other(self, inline: Floats, crossline: Floats) -> LinePosition:
        if self.by_map:
            return self.other.to_lines(*self.main.to_map(inline, crossline))
        return LinePosition(inline, crossline)

    def to_main(self, inline: Floats, crossline: Floats) -> LinePosition:
        if self.by_map:
            return self.main.to_lines(*self.other.to_map(inline, crossline))
        return LinePosition(inline, crossline)


def _meet(first: Axis, second: Axis) -> bool:
    return first.start <= second.stop and second.start <= first.stop


def _steps_apart(grid: Grid, other: Grid) -> Floats:
    """For some cells of `grid` that `other` covers too, how much the two numberings differ."""
    inline, crossline = grid.lines_of(scattered(grid.cell_count, _COMPARED_CELLS))
    theirs = other.to_lines(*grid.to_map(inline, crossline))
    inlines_apart = np.abs(theirs.inline - inline) / other.inlines.step
    crosslines_apart = np.abs(theirs.crossline - crossline) / other.crosslines.step
    apart: Floats = np.maximum(inlines_apart, crosslines_apart)[other.cells_at(*theirs) >= 0]
    return apart
