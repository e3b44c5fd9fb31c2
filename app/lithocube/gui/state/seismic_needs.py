"""What the views need from the seismic: which attributes and zones, and on which slice."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lithocube.engine.planning import volumes_needed
from lithocube.engine.seismic import Seismic
from lithocube.project.view import Orientation, SectionView, View
from lithocube.schemes.polygons.shapes import Plane
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Grid
from lithocube.workflows.browsing.slices import axis_of
from lithocube.workflows.loading.wells import PreparedWell

Names = tuple[str, ...]


class Needs(NamedTuple):
    """Of what the views ask for, the part that the volumes can supply."""

    for_scheme: Names  # All of the scheme's attributes, or none.
    for_crossplots: Names
    zones: Names  # The scheme's, and `viewed_zone`.
    viewed_zone: str | None
    cloud_plane: Plane | None  # Of the first crossplot that shows the whole volume's density.


def needs_of(view: View, scheme: Scheme, attributes: set[str], zone_names: list[str]) -> Needs:
    """`attributes` and `zone_names` are those that the seismic has."""
    for_scheme = scheme.attributes()
    if not attributes.issuperset(for_scheme):
        for_scheme = ()

    viewed_zone = view.zone if view.zone in zone_names else None
    zones = list(scheme.zones())
    if viewed_zone:
        zones.append(viewed_zone)

    for_crossplots: list[str] = []
    cloud_plane = None
    for plot in view.crossplots:
        if plot.x in attributes and plot.y in attributes:
            for_crossplots += [plot.x, plot.y]
            if plot.density == "volume" and cloud_plane is None:
                cloud_plane = plot.plane
    return Needs(for_scheme, tuple(for_crossplots), distinct(zones), viewed_zone, cloud_plane)


def distinct(names: Iterable[str]) -> Names:
    return tuple(dict.fromkeys(names))


def primary_volume(seismic: Seismic, attributes: Names) -> str:
    """The volume whose grid a slice lies on: the first that the attributes are made from."""
    needed = volumes_needed(seismic.project, attributes)
    for name in seismic.volumes:
        if name in needed:
            return name
    return next(iter(seismic.volumes))


def slice_position(
    view: SectionView, orientation: Orientation, grid: Grid, wells: Iterable[PreparedWell]
) -> float:
    """The line number or z of a slice, on the grid's own lines; on a horizon, the offset."""
    if orientation == "horizon":
        return view.offset
    if orientation == "line":
        return 0.0
    axis = axis_of(grid, orientation)
    wanted = {"inline": view.inline, "crossline": view.crossline, "z": view.z}[orientation]
    if wanted is None:
        middle = axis.values[axis.count // 2]
        wanted = _first_well_lines(grid, wells).get(orientation, middle)
    return float(axis.start + axis.step * axis.clamp(wanted))


def _first_well_lines(grid: Grid, wells: Iterable[PreparedWell]) -> dict[Orientation, float]:
    """Until it is moved, a section runs through the head of the first well in the survey."""
    for well in wells:
        head = well.placement.locate(np.zeros(1))
        if head.cells_on(grid)[0] >= 0:
            inline, crossline = head.lines_on(grid)
            return {"inline": inline[0], "crossline": crossline[0]}
    return {}
