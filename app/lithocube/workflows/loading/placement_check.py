"""What a placement would do to a well, before it is applied."""

import math
from typing import NamedTuple

from lithocube.base.errors import LithocubeError, require
from lithocube.engine.seismic import Seismic
from lithocube.formats.segy.volume import Volume
from lithocube.survey.placement import Placement
from lithocube.survey.position import WellPosition
from lithocube.survey.well import Well
from lithocube.workflows.loading.indexing import placed
from lithocube.workflows.loading.obstacles import line_ranges, obstacles_to_posting
from lithocube.workflows.loading.time_from_sonic import TimedWell, with_sonic_time
from lithocube.workflows.loading.tops import unplaced_top_warnings


class WellHeights(NamedTuple):
    """Metres above sea level; NaN if not known."""

    datum: float = math.nan
    first_sample: float = math.nan


class PlacementCheck(NamedTuple):
    heights: WellHeights
    where: str  # A sentence on where the well lies in the survey; empty if it does not.
    warnings: list[str]
    sonic_failed: bool  # If so, a warning says why.


def check_placement(
    well: Well, placement: Placement, seismic_datum: float, seismic: Seismic
) -> PlacementCheck:
    """`well` has the conditioned logs. This may grid a horizon, so call it on a worker."""
    moved = placed(well, placement, seismic_datum)
    sonic_failed = False
    try:
        timed = with_sonic_time(moved, placement, seismic)
    except LithocubeError as error:
        sonic_failed = True
        timed = TimedWell(moved, placement, warnings=[str(error)])

    position = timed.well.position
    where, misses = _place_in_survey(position, placement, seismic)
    warnings = misses + timed.warnings + unplaced_top_warnings(timed.placement, position.datums)
    heights = WellHeights(position.datums.height_of("tvd"), -float(position.tvdss[0]))
    return PlacementCheck(heights, where, warnings, sonic_failed)


def _place_in_survey(
    position: WellPosition, placement: Placement, seismic: Seismic
) -> tuple[str, list[str]]:
    """Where the well is in the first volume that holds it, or else why it misses the first."""
    grids = [volume.grid for volume in seismic.volumes.values()]
    obstacles_by_grid = [obstacles_to_posting(position, placement, grid) for grid in grids]
    for grid, obstacles in zip(grids, obstacles_by_grid, strict=True):
        if not obstacles:
            cells = position.cells_on(grid)
            inline, crossline = grid.lines_of(cells[cells >= 0][:1])
            return (
                f"It is in the survey, at inline {inline[0]:.0f}, crossline {crossline[0]:.0f}.",
                [],
            )
    if not grids:
        return "", []
    reasons = "; ".join(map(str, obstacles_by_grid[0]))
    return "", [f"Not posted: {reasons}."]


def require_trace(trace: tuple[int, int], seismic: Seismic) -> None:
    """Some open volume must have the trace, unless none is open."""
    grid = seismic.grid
    if grid is None:
        return
    inline, crossline = trace
    require(
        any(_has_trace(volume, inline, crossline) for volume in seismic.volumes.values()),
        f"No volume has a trace at inline {inline}, crossline {crossline}.",
        f"The first has {line_ranges(grid)}.",
    )


def _has_trace(volume: Volume, inline: int, crossline: int) -> bool:
    cell = int(volume.grid.cells_at(inline, crossline, exact=True))
    return cell >= 0 and bool(volume.index.trace_of_cell[cell] >= 0)
