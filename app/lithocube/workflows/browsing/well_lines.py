"""An arbitrary line that runs through wells, and along the path of each."""

from collections.abc import Sequence

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.project.section_lines import SectionLine
from lithocube.survey.grid import Grid
from lithocube.workflows.browsing.course import trace_spacings
from lithocube.workflows.loading.wells import PreparedWell

_PATH_POINTS = 400
# In trace spacings.
_PATH_TOLERANCE = 0.25  # How far the line may stray from a path.
_LEAST_REACH = 1.0  # A well that reaches less far from its head counts as vertical.
_MARGIN = 10  # Beyond the first and the last well, so that neither is on the section's edge.


def line_through(name: str, wells: Sequence[PreparedWell], grid: Grid) -> SectionLine:
    """Through the wells in their order. Each path is entered by its nearer end."""
    require(wells, "No well is chosen.", "Tick the wells in the order that the line takes.")
    spacing = min(trace_spacings(grid))
    paths = [_path(well, grid, spacing) for well in wells]
    points = _without_repeats(_joined(paths), spacing * _PATH_TOLERANCE)
    require(
        len(points) > 1,
        f"Seen from above, {' and '.join(well.name for well in wells)} is one point.",
        "Choose another well too, or one that is deviated.",
    )
    before = _beyond(points[0], points[1], grid, spacing)
    after = _beyond(points[-1], points[-2], grid, spacing)
    extended = np.vstack([before, points, after])
    corners = tuple((x, y) for x, y in extended.round(2).tolist())
    return SectionLine(name, corners, by_line_numbers=not grid.has_coordinates)


def _path(well: PreparedWell, grid: Grid, spacing: float) -> Floats:
    """[point, x y] on the map, from the head down to the end of the logs."""
    import shapely

    position = well.placement.locate(np.linspace(0, well.raw.md[-1], _PATH_POINTS))
    require(
        np.any(position.cells_on(grid) >= 0),
        f"{well.name} has no position within the survey.",
        "Leave it out, or place it with Data > Well position.",
    )
    points = np.column_stack(grid.to_map(*position.lines_on(grid)))
    if np.hypot(*(points - points[0]).T).max() < spacing * _LEAST_REACH:
        return points[-1:]
    simplified = shapely.LineString(points).simplify(spacing * _PATH_TOLERANCE)
    return np.array(simplified.coords)


def _joined(paths: Sequence[Floats]) -> Floats:
    route = paths[0]
    if len(paths) > 1 and _gap(route[0], paths[1]) < _gap(route[-1], paths[1]):
        route = route[::-1]
    for path in paths[1:]:
        enters_at_head = _gap(route[-1], path[:1]) <= _gap(route[-1], path[-1:])
        route = np.vstack([route, path if enters_at_head else path[::-1]])
    return route


def _gap(point: Floats, path: Floats) -> float:
    """To the nearer end of the path."""
    return float(np.hypot(*(path[[0, -1]] - point).T).min())


def _without_repeats(points: Floats, tolerance: float) -> Floats:
    """Wells from one platform share their head."""
    steps = np.diff(points, axis=0, prepend=np.inf)
    kept: Floats = points[np.hypot(steps[:, 0], steps[:, 1]) > tolerance]
    return kept


def _beyond(end: Floats, neighbour: Floats, grid: Grid, spacing: float) -> Floats:
    """[point, x y]: one point straight on from the end, or none if the survey stops there."""
    outwards = (end - neighbour) / np.linalg.norm(end - neighbour)
    places = end + np.arange(1, _MARGIN + 1)[:, None] * spacing * outwards
    within: Floats = places[grid.cells_at(*grid.to_lines(places[:, 0], places[:, 1])) >= 0]
    return within[-1:]
