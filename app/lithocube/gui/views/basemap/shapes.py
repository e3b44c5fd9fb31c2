"""Where things lie on the map. Points are [point, x y]."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.project.view import Window
from lithocube.survey.grid import Grid
from lithocube.survey.position import WellPosition
from lithocube.workflows.browsing.slices import Slice
from lithocube.workflows.loading.wells import PreparedWell

_PATH_POINTS = 60
_MARGIN = 0.07  # As a share of the extent.
_LEAST_MARGIN_METRES = 10.0
_LEAST_MARGIN_LINES = 0.5


@dataclass(frozen=True, eq=False)
class LocatedWell:
    name: str
    position: WellPosition  # From its head down.


@dataclass(frozen=True, eq=False)
class MappedWell:
    name: str
    path: Floats  # From its head down.


def located_wells(wells: Iterable[PreparedWell]) -> list[LocatedWell]:
    """Those that are ticked."""
    located = []
    for well in wells:
        if well.entry.visible:
            depths = np.linspace(0, well.raw.md[-1], _PATH_POINTS)
            located.append(LocatedWell(well.name, well.placement.locate(depths)))
    return located


def mapped_wells(wells: Iterable[LocatedWell], grid: Grid | None) -> list[MappedWell]:
    """Those that have a position."""
    mapped = []
    for well in wells:
        path = on_map(well.position, grid)
        if np.isfinite(path).all():
            mapped.append(MappedWell(well.name, path))
    return mapped


def on_map(position: WellPosition, grid: Grid | None) -> Floats:
    """A point for each sample, or NaN. A pinned well is at its trace, if the volume has that."""
    if grid is not None and position.trace is not None and position.cells_on(grid)[0] >= 0:
        inline, crossline = position.lines_on(grid)
        return np.column_stack(grid.to_map(inline, crossline))
    if grid is not None and not grid.has_coordinates:
        return np.full((position.md.size, 2), np.nan)
    return np.column_stack([position.x, position.y])


def outline(grid: Grid) -> Floats:
    """The traces of a single line, or else a cube's four corners.

    The corners start at the first trace, and go along the first inline and on around.
    """
    if grid.line_xy is not None:
        placed: Floats = grid.line_xy[np.isfinite(grid.line_xy[:, 0])]
        return placed
    first_inline, last_inline = grid.inlines.edges
    first_crossline, last_crossline = grid.crosslines.edges
    inlines = np.array([first_inline, first_inline, last_inline, last_inline])
    crosslines = np.array([first_crossline, last_crossline, last_crossline, first_crossline])
    return np.column_stack(grid.to_map(inlines, crosslines))


def section_ends(shown: Slice) -> Floats:
    """Of an inline or a crossline."""
    fixed = np.full(2, shown.request.position)
    ends = np.array(shown.across.edges)
    if shown.request.orientation == "inline":
        return np.column_stack(shown.grid.to_map(fixed, ends))
    return np.column_stack(shown.grid.to_map(ends, fixed))


def extent(grid: Grid | None, wells: Iterable[MappedWell]) -> Window | None:
    """Limits that hold the survey and the wells, if there are any."""
    shapes = [well.path for well in wells]
    if grid:
        shapes.append(outline(grid))
    if not shapes:
        return None
    points = np.vstack(shapes)
    lowest = points.min(axis=0)
    highest = points.max(axis=0)
    in_metres = grid is None or grid.has_coordinates
    least_margin = _LEAST_MARGIN_METRES if in_metres else _LEAST_MARGIN_LINES
    margin = np.maximum((highest - lowest) * _MARGIN, least_margin)
    west, south = lowest - margin
    east, north = highest + margin
    return (west, east), (south, north)
