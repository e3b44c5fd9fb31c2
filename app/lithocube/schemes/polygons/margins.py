"""What if the edges of some classes' regions lay further in, or further out?

A class's region is all that the rules give it. A sample is *near* a region if moving it along each
axis, by no more than the margin, can bring it there. That depends only on the region, and not on
the polygons that it is cut into.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lithocube.base.arrays import Codes, Floats, Mask
from lithocube.base.values import replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Plane, Region, Rule, as_vertices
from lithocube.schemes.scheme import Scheme, ZoneMasks

_HAIRLINE = 1e-10  # Of the coordinates. A thinner crack or sliver is rounding, and has no edges.
_FRAME_PADDING = 1.5  # Of the polygons' extent. No margin reaches further than 1.
_TABLE_SIZE = 1024
_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])


class MovedEdges(Scheme, frozen=True):
    """A what-if, which no project holds. Only whether it gives one of `codes` has a meaning.

    `margin` is a share of each region's width and height, and negative for inward. An edge
    between two of the classes opens no gap, since the rock on both sides of it counts.
    """

    drawn: PolygonScheme
    codes: tuple[int, ...]
    margin: float

    def attributes(self) -> tuple[str, ...]:
        return self.drawn.attributes()

    def zones(self) -> tuple[str, ...]:
        return self.drawn.zones()

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        codes = self.drawn.classify(values, zones, bulk)
        moved = self._moved(values, codes, {name: zones[name].inside for name in self.zones()})
        if any(zones[name].unknown.any() for name in self.zones()):
            # Where a zone is unknown, a sample moves only if it would on either side of the limit.
            possible = {name: zones[name].possible for name in self.zones()}
            moved = np.where(moved == self._moved(values, codes, possible), moved, codes)
        return moved

    def _moved(self, values: Arrays, codes: Codes, zones: dict[str, Mask]) -> Codes:
        moved = codes.copy()
        is_chosen = np.isin(codes, self.codes)
        may_move = is_chosen if self.margin < 0 else ~is_chosen & (codes != NO_DATA)
        for names, members in _by_zones(may_move, list(zones.items())):
            rules = tuple(rule for rule in self.drawn.rules if rule.zone in (None, *names))
            for code, reach in _reaches(rules, self.codes, self.margin).items():
                tested = np.flatnonzero(members & (codes == code) if self.margin < 0 else members)
                near = reach.holds({name: values[name][tested] for name in self.attributes()})
                moved[tested[near]] = UNCLASSIFIED if self.margin < 0 else code
        return moved


def _by_zones(
    members: Mask, zones: Sequence[tuple[str, Mask]]
) -> Iterator[tuple[tuple[str, ...], Mask]]:
    """The members in groups that lie in the same zones, and so follow the same rules."""
    if not members.any():
        return
    if not zones:
        yield (), members
        return
    (name, inside), *others = zones
    yield from _by_zones(members & ~inside, others)
    for names, group in _by_zones(members & inside, others):
        yield (name, *names), group


# The regions.


class _Sheet(NamedTuple):
    """A crossplot, in drawn coordinates divided by `scale`. Corners are X and Y."""

    plane: Plane
    scale: Floats
    low: Floats  # The corners of the box around the polygons that matter.
    high: Floats

    @staticmethod
    def of(plane: Plane, rules: Sequence[Rule]) -> "_Sheet":
        """Around the chosen classes if they end here. A vast background would cost precision."""
        chosen = [rule for rule in rules if rule.code != UNCLASSIFIED]
        all_end_here = bool(chosen) and all(_outlines_on(plane, [rule]) for rule in chosen)
        corners = np.vstack(_outlines_on(plane, chosen if all_end_here else rules))
        scale = np.abs(corners).max(axis=0)
        return _Sheet(plane, scale, corners.min(axis=0) / scale, corners.max(axis=0) / scale)

    def _padded(self, padding: float) -> tuple[Floats, Floats]:
        extent = self.high - self.low
        return self.low - padding * extent, self.high + padding * extent

    def whole(self) -> BaseGeometry:
        """It stands for the endless plane."""
        low, high = self._padded(2 * _FRAME_PADDING)
        return shapely.Polygon.from_bounds(*low, *high)

    def allowed_by(self, rule: Rule) -> BaseGeometry:
        outlines = _outlines_on(self.plane, [rule])
        polygons = [shapely.Polygon(outline / self.scale) for outline in outlines]
        # Scaling rounds, which can make a polygon that all but touches itself cross.
        valid = [shapely.make_valid(polygon, method="structure") for polygon in polygons]
        allowed: BaseGeometry = reduce(_overlap, valid) if valid else self.whole()
        return allowed

    def extent(self, shapes: Sequence[BaseGeometry]) -> Floats:
        """Width and height. A region that is endless here is as large as the polygons are."""
        corners = np.clip(shapely.total_bounds(shapes).reshape(2, 2), self.low, self.high)
        extent: Floats = corners[1] - corners[0]
        return extent

    def place(self, values: Arrays) -> tuple[Floats, Floats]:
        x, y = self.plane.drawn(values[self.plane.x], values[self.plane.y])
        low, high = self._padded(_FRAME_PADDING)
        x = np.clip(x, low[0] * self.scale[0], high[0] * self.scale[0])
        y = np.clip(y, low[1] * self.scale[1], high[1] * self.scale[1])
        return x / self.scale[0], y / self.scale[1]


def _outlines_on(plane: Plane, rules: Sequence[Rule]) -> list[Floats]:
    return [region.drawn() for rule in rules for region in rule.regions if region.plane == plane]


class _Part(NamedTuple):
    """The samples that lie in every one of these shapes, one for each sheet, have this code."""

    code: int
    shapes: tuple[BaseGeometry, ...]


def _parts(rules: Sequence[Rule], sheets: Sequence[_Sheet]) -> list[_Part]:
    """All possible samples, cut up by the code that the first matching rule gives."""
    if not sheets:
        return [_Part(rules[0].code if rules else UNCLASSIFIED, ())]
    sheet, *others = sheets
    faces_of: dict[_Part, list[BaseGeometry]] = defaultdict(list)
    for remaining, face in _faces(rules, sheet, others):
        for part in _parts(remaining, others):
            faces_of[part].append(face)

    parts = []
    for part, faces in faces_of.items():
        shape = shapely.union_all(faces).buffer(-_HAIRLINE, join_style="mitre")
        if not shape.is_empty:
            parts.append(_Part(part.code, (shape, *part.shapes)))
    return parts


def _faces(
    rules: Sequence[Rule], sheet: _Sheet, later_sheets: Sequence[_Sheet]
) -> list[tuple[tuple[Rule, ...], BaseGeometry]]:
    """A sheet cut into faces, each with the rules that may still match there."""
    later_planes = {later.plane for later in later_sheets}
    settled = []
    unsettled: list[tuple[tuple[Rule, ...], BaseGeometry]] = [((), sheet.whole())]
    for rule in rules:
        allowed = sheet.allowed_by(rule)
        inside = [((*matching, rule), _overlap(face, allowed)) for matching, face in unsettled]
        unsettled = [(matching, face.difference(allowed)) for matching, face in unsettled]
        if any(region.plane in later_planes for region in rule.regions):
            unsettled += inside
        else:  # It matches, so no later rule matters.
            settled += inside
        unsettled = [(matching, face) for matching, face in unsettled if not face.is_empty]
    return [(matching, face) for matching, face in settled + unsettled if not face.is_empty]


def _overlap(first: BaseGeometry, second: BaseGeometry) -> BaseGeometry:
    """Without the lines and points at which they only touch."""
    pieces = shapely.get_parts(first.intersection(second))
    return shapely.MultiPolygon([piece for piece in pieces if piece.area > 0])


def _with_sorted_axes(region: Region) -> Region:
    """A crossplot is the same one whichever of its attributes runs across."""
    if region.x <= region.y:
        return region
    vertices = tuple((y, x) for x, y in region.vertices)
    return Region(region.y, region.x, vertices, region.log_y, region.log_x)


# What is near them.


class _Reach:
    """The samples that are near some parts. `margins` are an X and a Y for each sheet."""

    def __init__(
        self, parts: Sequence[_Part], sheets: Sequence[_Sheet], margins: Sequence[Floats]
    ) -> None:
        self._sheets = sheets
        self._outlines = [
            [_Outline(_swept(*pair)) for pair in zip(part.shapes, margins, strict=True)]
            for part in parts
        ]

    def holds(self, values: Arrays) -> Mask:
        points = [sheet.place(values) for sheet in self._sheets]
        near = np.zeros(points[0][0].shape, bool)
        for outlines in self._outlines:
            held = [outline.holds(*xy) for outline, xy in zip(outlines, points, strict=True)]
            near |= np.logical_and.reduce(held)
        return near


class _Outline:
    """A quick test for a shape with any number of parts, holes and vertices."""

    def __init__(self, shape: BaseGeometry) -> None:
        from lithocube.schemes.polygons.table import PolygonTable

        polygons = shapely.get_parts(shape)
        rings = [(polygon.exterior, 1) for polygon in polygons]
        rings += [(hole, 0) for polygon in polygons for hole in polygon.interiors]
        # The first ring that holds a point decides, and that must be the innermost.
        rings.sort(key=lambda item: shapely.Polygon(item[0]).area)
        vertices = tuple(as_vertices(shapely.get_coordinates(ring)[:-1]) for ring, _ in rings)
        answers = tuple(answer for _, answer in rings)
        self._table = PolygonTable(vertices, answers, bits=False, size=_TABLE_SIZE)

    def holds(self, x: Floats, y: Floats) -> Mask:
        held: Mask = self._table.look_up(x, y) == 1
        return held


def _swept(shape: BaseGeometry, margin: Floats) -> BaseGeometry:
    """The shape, and all that a box covers as its centre goes along the edges.

    Unlike a mitred buffer, it gives for a whole what it gives for its pieces together.
    """
    pieces = [shape]
    for ring in shapely.get_rings(shapely.get_parts(shape)):
        boxes = shapely.get_coordinates(ring)[:, None, :] + _CORNERS * margin
        at_both_ends = np.concatenate([boxes[:-1], boxes[1:]], axis=1)
        pieces += list(shapely.get_parts(shapely.convex_hull(shapely.multipoints(at_both_ends))))
    return shapely.union_all(pieces)


@lru_cache(maxsize=32)
def _reaches(rules: tuple[Rule, ...], codes: tuple[int, ...], margin: float) -> dict[int, _Reach]:
    """For each class, what is near it or, for an inward margin, near rock that is not chosen."""
    rules = tuple(
        replace(
            rule,
            code=rule.code if rule.code in codes else UNCLASSIFIED,
            regions=tuple(map(_with_sorted_axes, rule.regions)),
        )
        for rule in rules
    )
    planes = dict.fromkeys(region.plane for rule in rules for region in rule.regions)
    sheets = [_Sheet.of(plane, rules) for plane in planes]
    parts = _parts(rules, sheets)
    not_chosen = [part for part in parts if part.code == UNCLASSIFIED]

    reaches = {}
    for code in codes:
        own = [part for part in parts if part.code == code]
        if own:
            margins = [
                abs(margin) * sheet.extent([part.shapes[number] for part in own])
                for number, sheet in enumerate(sheets)
            ]
            reaches[code] = _Reach(not_chosen if margin < 0 else own, sheets, margins)
    return reaches
