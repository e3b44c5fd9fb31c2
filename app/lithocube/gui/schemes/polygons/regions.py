"""Where a polygon lies in its scheme, and which polygons a crossplot shows."""

from collections.abc import Iterable
from typing import NamedTuple

from lithocube.gui.schemes.surface import Surface
from lithocube.gui.state.session import Change, Session
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.polygons import joints
from lithocube.schemes.polygons.scheme import PolygonScheme, as_polygons
from lithocube.schemes.polygons.shapes import Plane, Region, Rule


class Where(NamedTuple):
    rule: int  # The rule's position in the scheme.
    position: int  # The region's position in the rule.


Regions = dict[Where, Region]


class ShownRegion(NamedTuple):
    where: Where
    rule: Rule
    region: Region


def shown_regions(plot: Surface) -> list[ShownRegion]:
    """The regions of visible classes that lie on the plot's axes, in order of priority."""
    scheme = as_polygons(plot.session.scheme)
    if scheme is None:
        return []
    plane = plot.plane
    hidden = {row.code for row in plot.session.project.classes if not row.visible}
    shown = []
    for number, position, region in scheme.regions():
        rule = scheme.rules[number]
        if region.plane == plane and rule.code not in hidden:
            shown.append(ShownRegion(Where(number, position), rule, region))
    return shown


def selected_where(session: Session) -> Where | None:
    region = session.selection.region
    return None if region is None else Where(*region)


def polygons_of(project: Project) -> PolygonScheme:
    """The active scheme, for a caller who has one of its polygons in hand."""
    scheme = as_polygons(project.scheme())
    assert scheme is not None
    return scheme


def region_change(where: Where, region: Region | None) -> Change:
    """The edit that replaces a region, adds one at the end of its rule, or (None) deletes it."""

    def change(project: Project) -> Project:
        scheme = edits.change_region(polygons_of(project), where.rule, where.position, region)
        return edits.change_scheme(project, scheme)

    return change


def regions_on(project: Project, plane: Plane) -> Regions:
    """Those of hidden classes too: a sliver would be no less there for being unseen."""
    return {
        Where(rule, position): region
        for rule, position, region in polygons_of(project).regions()
        if region.plane == plane
    }


def welded(regions: Regions, edited: Iterable[Where]) -> Regions:
    """Sharing a corner wherever an edited one touches another."""
    places = list(regions)
    joined = joints.welded(list(regions.values()), [places.index(where) for where in edited])
    return dict(zip(places, joined, strict=True))


def with_regions(project: Project, regions: Regions) -> Project:
    scheme = polygons_of(project)
    for where, region in regions.items():
        if region is not scheme.rules[where.rule].regions[where.position]:
            scheme = edits.change_region(scheme, where.rule, where.position, region)
    return edits.change_scheme(project, scheme)


def with_welded_regions(project: Project, regions: Regions) -> Project:
    """As `with_regions`, and joined to whatever they touch. They are all of one plane."""
    plane = next(iter(regions.values())).plane
    return with_regions(project, welded(regions_on(project, plane) | regions, regions))
