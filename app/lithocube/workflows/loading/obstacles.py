"""What keeps a well off a volume: something that it lacks, or how far it misses."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.grid import Z_UNIT, Axis, Grid
from lithocube.survey.placement import Placement
from lithocube.survey.position import WellPosition

_METRES_PER_KILOMETRE = 1000
_WHOLE_KILOMETRES_FROM = 100
_MOST_MEASURED_POINTS = 200
_SONIC_ADVICE = "Data > Well position can take time from the sonic"
_PIN_ADVICE = "Data > Well position can pin the well to a trace"


class Obstacle(NamedTuple):
    """In words that follow "not posted"."""

    reason: str  # The same for every well with this trouble.
    amount: str = ""  # Such as "by 2.4 km".
    hint: str = ""

    @property
    def wants_time(self) -> bool:
        """Whether time from the sonic is the remedy."""
        return self.hint == _SONIC_ADVICE

    def __str__(self) -> str:
        words = f"{self.reason} {self.amount}".strip()
        return f"{words} ({self.hint})" if self.hint else words


def obstacle_to_posting(
    position: WellPosition, placement: Placement, grid: Grid
) -> Obstacle | None:
    """The first, if there are several."""
    return next(iter(obstacles_to_posting(position, placement, grid)), None)


def obstacles_to_posting(
    position: WellPosition, placement: Placement, grid: Grid
) -> list[Obstacle]:
    """At most one on the map, and then at most one in z."""
    in_survey = position.cells_on(grid) >= 0
    z = position.z(grid.domain)
    obstacles = []
    if not in_survey.any():
        obstacles.append(_off_the_map(position, placement, grid))
    else:
        z = z[in_survey]

    if np.isnan(z).all():
        obstacles.append(_without_z(position, placement, grid))
    elif np.all(grid.z.nearest(z) < 0):
        obstacles.append(_beyond_z_range(z, grid))
    return obstacles


def line_ranges(grid: Grid) -> str:
    """Such as "inlines 100 to 200 in steps of 2, crossline 7"."""
    return f"{_numbers('inline', grid.inlines)}, {_numbers('crossline', grid.crosslines)}"


def _numbers(name: str, axis: Axis) -> str:
    if axis.count == 1:
        return f"{name} {axis.start:.0f}"
    steps = "" if axis.step == 1 else f" in steps of {axis.step:.0f}"
    return f"{name}s {axis.start:.0f} to {axis.stop:.0f}{steps}"


def _off_the_map(position: WellPosition, placement: Placement, grid: Grid) -> Obstacle:
    if position.trace is not None:
        return Obstacle("pinned outside the survey", hint=f"the volume has {line_ranges(grid)}")
    if not grid.has_coordinates:
        return Obstacle("the volume has no coordinates", hint=_PIN_ADVICE)
    located = np.isfinite(position.x + position.y)
    if not located.any():
        return Obstacle("no well head position")

    points = np.column_stack([position.x[located], position.y[located]])
    points = points[:: len(points) // _MOST_MEASURED_POINTS + 1]
    amount = f"by {_distance_in_words(_distance_to_survey(points, grid))}"
    head = _head(placement)
    return Obstacle("outside the survey", amount, _likely_slip(points, head, grid))


def _head(placement: Placement) -> Floats:
    """The X and Y that were typed or read: those of the head, or else of the anchor."""
    if placement.anchor is not None and (placement.x is None or placement.y is None):
        return np.array([placement.anchor.x, placement.anchor.y])
    return np.array([placement.x, placement.y], np.float64)


def _distance_to_survey(points: Floats, grid: Grid) -> float:
    """From the nearest of [point, x y] to a cube's edge, or to a trace of a line."""
    import shapely

    survey: shapely.Geometry
    if grid.line_xy is not None:
        survey = shapely.MultiPoint(grid.line_xy[np.isfinite(grid.line_xy[:, 0])])
    else:
        inlines, crosslines = np.meshgrid(grid.inlines.edges, grid.crosslines.edges)
        corners = np.column_stack(grid.to_map(inlines.ravel(), crosslines.ravel()))
        survey = shapely.MultiPoint(corners).convex_hull
    return float(shapely.MultiPoint(points).distance(survey))


def _distance_in_words(metres: float) -> str:
    kilometres = metres / _METRES_PER_KILOMETRE
    if kilometres < 1:
        return f"{max(metres, 1):.0f} m"
    if kilometres < _WHOLE_KILOMETRES_FROM:
        return f"{kilometres:.1f} km"
    return f"{kilometres:.0f} km"


def _likely_slip(points: Floats, head: Floats, grid: Grid) -> str:
    """A mistake in the head's coordinates that would explain the miss, if there is one."""
    heads_by_slip = {
        "X and Y seem to be swapped": head[::-1],
        "the well's X and Y seem to be in feet": head * METRES_PER_FOOT,
        "the volume's X and Y seem to be in feet": head / METRES_PER_FOOT,
        "X and Y seem to be swapped, and in feet": head[::-1] * METRES_PER_FOOT,
    }
    for slip, meant_head in heads_by_slip.items():
        x, y = (points - head + meant_head).T
        inline, crossline = grid.to_lines(x, y)
        if np.any(grid.cells_at(inline, crossline) >= 0):
            return slip
    return ""


def _without_z(position: WellPosition, placement: Placement, grid: Grid) -> Obstacle:
    table = placement.time_depth
    if grid.domain == "depth":
        return Obstacle("no datum elevation")
    if np.isfinite(position.twt).any():
        return Obstacle("no time where it is within the survey")
    if table is None and placement.sonic_time is not None:
        return Obstacle("its sonic gives no time", hint="Data > Well position says why")
    if table is None:
        return Obstacle("no time-depth table", hint=_SONIC_ADVICE)
    if position.datums.well is None and table.depth not in ("md", "tvd"):
        return Obstacle("no datum elevation")
    return Obstacle("its time-depth table does not reach its logs")


def _beyond_z_range(z: Floats, grid: Grid) -> Obstacle:
    above = grid.z.start - float(np.nanmax(z))
    below = float(np.nanmin(z)) - grid.z.stop
    unit = Z_UNIT[grid.domain]
    if above > 0:
        return Obstacle("its logs are above the z range", f"by {above:.0f} {unit}")
    if below > 0:
        return Obstacle("its logs are below the z range", f"by {below:.0f} {unit}")
    return Obstacle("no log sample is within the z range")
