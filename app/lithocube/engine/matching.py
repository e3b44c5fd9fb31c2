"""Whether a volume can be read on another's grid, and what the user should know if it is."""

from pathlib import Path

import numpy as np

from lithocube.base.errors import about_file, require
from lithocube.engine.feed import Feed
from lithocube.formats.segy.volume import Volume
from lithocube.survey.grid import Axis, Grid

_COMPARED_CELLS = 16
_MOST_BINS_APART = 2
_USUAL_BIN_AREA = 25.0**2  # m², for a grid that has none of its own, such as a 2D line.


def require_match(volume: Volume, primary: Volume) -> None:
    """Refuse a volume that has no sample in common with the primary one."""
    grid = volume.grid
    primary_grid = primary.grid
    with about_file(volume.source.path):
        require(
            grid.domain == primary_grid.domain,
            f"It is in {grid.domain} and {_file_name(primary)} is in {primary_grid.domain}.",
            "Use volumes of one domain, or correct the domain of either.",
        )
        require(
            _overlap(grid, primary_grid),
            f"It has no lines or no z range in common with {_file_name(primary)}.",
            "Use volumes of one survey, or check the header bytes and start time of both.",
        )


def match_warnings(volume: Volume, feed: Feed, primary: Volume) -> list[str]:
    name = _file_name(volume)
    primary_name = _file_name(primary)
    warnings = []
    if feed.resamples:
        warnings.append(f"{name} is resampled, linearly, to the samples of {primary_name}.")
    if not _same_extent(volume.grid, primary.grid):
        warnings.append(f"{name} and {primary_name} differ in extent: beyond either is no data.")
    apart = _misplacement(volume.grid, primary.grid)
    if apart is not None:
        warnings.append(f"The same lines of {name} and {primary_name} lie {apart:.0f} m apart.")
    return warnings


def _file_name(volume: Volume) -> str:
    return Path(volume.source.path).name


def _overlap(grid: Grid, primary: Grid) -> bool:
    return (
        _share_a_line(grid.inlines, primary.inlines)
        and _share_a_line(grid.crosslines, primary.crosslines)
        and grid.z.start <= primary.z.stop
        and grid.z.stop >= primary.z.start
    )


def _share_a_line(lines: Axis, primary_lines: Axis) -> bool:
    return bool((lines.exact(primary_lines.values) >= 0).any())


def _same_extent(grid: Grid, primary: Grid) -> bool:
    same_lines = grid.inlines == primary.inlines and grid.crosslines == primary.crosslines
    return same_lines and grid.z.edges == primary.z.edges


def _misplacement(grid: Grid, primary: Grid) -> float | None:
    """How far apart on the map, in metres, two grids put the same lines; None if not far."""
    if grid is primary or not (grid.has_coordinates and primary.has_coordinates):
        return None
    cells = np.linspace(0, primary.cell_count - 1, _COMPARED_CELLS).astype(np.int64)
    inlines, crosslines = primary.lines_of(cells)
    x, y = grid.to_map(inlines, crosslines)
    primary_x, primary_y = primary.to_map(inlines, crosslines)
    distances = np.hypot(primary_x - x, primary_y - y)
    furthest = float(np.fmax.reduce(distances))  # It passes over NaN, with no warning.
    bin_size = np.sqrt(primary.cell_area() or _USUAL_BIN_AREA)
    return furthest if furthest > _MOST_BINS_APART * bin_size else None
