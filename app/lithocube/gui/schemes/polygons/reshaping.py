"""What a drag does to the polygon that is held, and to those that share what is held."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from PyQt6.QtCore import QPointF

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.gui.schemes.polygons.grips import Grab
from lithocube.gui.schemes.polygons.magnet import Magnet
from lithocube.gui.schemes.polygons.regions import (
    Regions,
    Where,
    polygons_of,
    regions_on,
    shown_regions,
    welded,
)
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.polygons import joints
from lithocube.schemes.polygons.shapes import Point, Region

_FOLDED = "A polygon must not cross itself, or turn inside out."


class Reshaping:
    """One drag. With `alone`, the polygon leaves its neighbours behind.

    `places` are where the held corners last went, and `caught` the point that one snapped to.
    """

    def __init__(self, plot: Surface, grab: Grab, alone: bool) -> None:
        self.alone = alone
        self.caught: Point | None = None
        self._plot = plot
        self._grab = grab
        where = grab.held.where
        region = with_new_vertex(grab) if grab.part == "new vertex" else grab.held.region
        regions = {} if alone else regions_on(plot.session.committed, region.plane)
        regions[where] = region
        self._corners = _held_corners(grab, region, regions)
        joined = _joined_at(self._corners, regions)
        self._moving = _holders_of(self._corners, joined)
        self._regions = {
            other: each
            for other, each in joined.items()
            if other in self._moving or each != regions[other]
        }
        self.is_shared = len(self._moving) > 1
        self.places = list(self._corners)
        self._drawn = region.plane.drawn_points(self._corners)
        before = polygons_of(plot.session.committed).rules
        self._standing = [
            before[other.rule].regions[other.position]
            for other, _, _ in shown_regions(plot)
            if other not in self._moving
        ]

    def regions_at(self, pixel: QPointF) -> Regions:
        """Those that change, with the mouse at `pixel`. Raises if any would cross itself."""
        plot = self._plot
        shift = self._shift(pixel)
        magnet = plot.memo.get(
            "drag's magnet", (self, plot.frame), lambda: Magnet(plot, self._standing)
        )
        catch = magnet.catch(self._drawn + shift)
        self.caught = None
        if catch:
            shift = plot.plane.drawn_points([catch.point])[0] - self._drawn[catch.which]
        places = list(plot.plane.data_points(self._drawn + shift, self._corners))
        if catch:
            places[catch.which] = catch.point
        moved = _moved(self._regions, self._moving, dict(zip(self._corners, places, strict=True)))
        if catch:  # The edge that it snapped to may be one of its own too.
            require(not any(map(joints.touches_itself, moved.values())), _FOLDED)
        if self.is_shared:
            _require_same_way_round(self._regions, moved)
        self.places = places
        self.caught = catch.point if catch else None
        return self._regions | moved

    def _shift(self, pixel: QPointF) -> Floats:
        """In drawn coordinates. An edge goes square to itself, so a rectangle stays one."""
        frame = self._plot.frame
        scale = np.array([frame.x_scale, frame.y_scale])
        moved = pixel - self._grab.start
        pixels = np.array([moved.x(), moved.y()])
        if self._grab.part == "edge":
            run, rise = (self._drawn[-1] - self._drawn[0]) * scale
            normal = np.array([-rise, run]) / np.hypot(run, rise)
            pixels = normal * (pixels @ normal)
        shift: Floats = pixels / scale
        return shift


def with_new_vertex(grab: Grab) -> Region:
    """The held region, with a vertex where its edge was taken hold of."""
    region = grab.held.region
    point = joints.point_on_edge(region, grab.number, grab.along)
    before = region.vertices[: grab.number + 1]
    after = region.vertices[grab.number + 1 :]
    return replace(region, vertices=(*before, point, *after))


def without_vertex(regions: Regions, where: Where, vertex: int) -> Regions:
    """It also goes from each polygon that has both of its edges."""
    corner = regions[where].vertices[vertex]
    beside = joints.neighbours_of(regions[where], corner)
    shortened = {}
    for other, region in regions.items():
        if joints.neighbours_of(region, corner) == beside:
            kept = tuple(each for each in region.vertices if each != corner)
            shortened[other] = replace(region, vertices=kept)
    return shortened


def with_typed_vertices(regions: Regions, where: Where, typed: Region) -> Regions:
    """The neighbours follow each corner that was retyped. A row added or removed moves none."""
    old = regions[where].vertices
    moves: dict[Point, Point] = {}
    if len(typed.vertices) == len(old):
        pairs = zip(old, typed.vertices, strict=True)
        moves = {was: now for was, now in pairs if was not in typed.vertices and now not in old}
    if moves:
        regions = _joined_at(list(moves), regions)
    neighbours = [other for other in _holders_of(list(moves), regions) if other != where]
    return _moved(regions, neighbours, moves) | {where: typed}


def _require_same_way_round(before: Regions, after: Regions) -> None:
    """A corner can jump right across a thin polygon, which then lies over its neighbours."""

    def is_anticlockwise(region: Region) -> bool:
        return bool(shapely.LinearRing(region.drawn()).is_ccw)

    for where, region in after.items():
        same = is_anticlockwise(region) == is_anticlockwise(before[where])
        require(same, _FOLDED)


def _held_corners(grab: Grab, region: Region, regions: Regions) -> list[Point]:
    if grab.part == "vertex":
        return [region.vertices[grab.number]]
    if grab.part == "new vertex":
        return [region.vertices[grab.number + 1]]
    if grab.part == "edge":
        return joints.corners_along(region, grab.number, regions.values())
    return list(welded(regions, [grab.held.where])[grab.held.where].vertices)


def _joined_at(corners: Sequence[Point], regions: Regions) -> Regions:
    """Each region that touches one of the corners gets it as a vertex, so that it can follow."""
    touching = {where: joints.with_corners(region, corners) for where, region in regions.items()}
    return welded(touching, _holders_of(corners, touching))


def _holders_of(corners: Sequence[Point], regions: Regions) -> list[Where]:
    wanted = set(corners)
    return [where for where, region in regions.items() if not wanted.isdisjoint(region.vertices)]


def _moved(regions: Regions, chosen: Sequence[Where], moves: Mapping[Point, Point]) -> Regions:
    return {where: joints.with_corners_moved(regions[where], moves) for where in chosen}
