"""Where a polygon lies in its scheme, and which polygons a crossplot shows."""

from typing import NamedTuple

from lithocube.gui.schemes.surface import Surface
from lithocube.gui.state.session import Change, Session
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.polygons.scheme import PolygonScheme, as_polygons
from lithocube.schemes.polygons.shapes import Region, Rule


class Where(NamedTuple):
    rule: int  # The rule's position in the scheme.
    position: int  # The region's position in the rule.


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
