"""Snapping to the corners and edges of other polygons."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats, Integers
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import draw_marker
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.polygons.joints import as_points, point_on_edge
from lithocube.schemes.polygons.shapes import Point, Region

NO_SNAP_KEY = Qt.KeyboardModifier.ControlModifier
# All in pixels.
_CORNER_REACH = 8
_EDGE_REACH = 6
_TRACING_REACH = 12
_TOUCHING = 1e-6


class Catch(NamedTuple):
    which: int  # Of the points that were offered.
    point: Point  # Where it snaps to, in data units.


class _Edge(NamedTuple):
    region: Region
    number: int  # Also that of the vertex at which it starts.


class Magnet:
    """Some regions as they lie at the plot's present zoom. Holding Ctrl turns it off."""

    def __init__(self, plot: Surface, regions: Iterable[Region]) -> None:
        self._plot = plot
        self._outlines = {region: plot.to_pixels(region.drawn()) for region in regions}
        self._edges: list[_Edge] = []
        ends = [np.empty((0, 2, 2))]
        for region, corners in self._outlines.items():
            self._edges += [_Edge(region, number) for number in range(len(corners))]
            ends.append(edge_ends(corners))
        all_ends = np.concatenate(ends)
        self._corner_tree = shapely.STRtree(as_points(all_ends[:, 0]))
        self._edge_tree = shapely.STRtree(np.asarray(shapely.linestrings(all_ends)))

    @property
    def _is_on(self) -> bool:
        return bool(self._edges) and NO_SNAP_KEY not in self._plot.modifiers

    def catch(self, drawn: Floats) -> Catch | None:
        """The one of [point, 2] that is nearest to a corner or, failing that, to an edge."""
        if not self._is_on:
            return None
        points = as_points(self._plot.to_pixels(drawn))
        if found := _nearest_pair(self._corner_tree, points, _CORNER_REACH):
            which, position = found
            region, number = self._edges[position]
            return Catch(which, region.vertices[number])
        if found := _nearest_pair(self._edge_tree, points, _EDGE_REACH):
            which, position = found
            line = self._edge_tree.geometries[position]
            along = float(shapely.line_locate_point(line, points[which], normalized=True))
            return Catch(which, point_on_edge(*self._edges[position], along))
        return None

    def snapped(self, drawn: Floats) -> Point:
        """One drawn point in data units, snapped if anything is near."""
        points = drawn.reshape(1, 2)
        catch = self.catch(points)
        return catch.point if catch else self._plot.plane.data_points(points)[0]

    def traced(self, vertices: Sequence[Point]) -> list[Point]:
        """The outline, with each side that runs close along a neighbour's made to follow it."""
        if not self._is_on:
            return list(vertices)
        pixels = self._plot.to_pixels(self._plot.plane.drawn_points(vertices))
        traced = []
        for vertex, side in zip(vertices, edge_ends(pixels), strict=True):
            traced += [vertex, *self._corners_beside(side)]
        return traced

    def _corners_beside(self, side: Floats) -> list[Point]:
        line = shapely.LineString(side)
        for region, corners in self._outlines.items():
            is_near = shapely.dwithin(line, as_points(corners), _TRACING_REACH)
            for way in _ways_round(corners, side):
                if is_near[way].all():
                    return [region.vertices[number] for number in way]
        return []


def edge_ends(corners: Floats) -> Floats:
    """[edge, start or end, 2] of an outline's [corner, 2]."""
    return np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)


def paint_catch(plot: Surface, painter: QPainter, point: Point) -> None:
    (pixel,) = plot.to_pixels(plot.plane.drawn_points([point]))
    draw_marker(painter, pixel, ACCENT, plot.paper)


def _nearest_pair(
    tree: shapely.STRtree, points: NDArray[np.object_], reach: float
) -> tuple[int, int] | None:
    """The positions of the point and of the tree's member that are closest, if within reach."""
    pairs, distances = tree.query_nearest(points, max_distance=reach, return_distance=True)
    if not distances.size:
        return None
    point, member = pairs[:, distances.argmin()].tolist()
    return point, member


def _ways_round(corners: Floats, side: Floats) -> list[Integers]:
    """The corners passed from one end of a side to the other, the way with fewer first.

    There is no way unless both ends are on the outline.
    """
    ring = shapely.LinearRing(corners)
    ends = as_points(side)
    if not shapely.dwithin(ring, ends, _TOUCHING).all():
        return []
    start, end = shapely.line_locate_point(ring, ends)
    stations = shapely.line_locate_point(ring, as_points(corners))
    ways = []
    for direction in (1, -1):
        travelled = (stations - start) * direction % ring.length
        whole_way = (end - start) * direction % ring.length
        passed = np.flatnonzero((travelled > _TOUCHING) & (travelled < whole_way - _TOUCHING))
        ways.append(passed[np.argsort(travelled[passed])])
    return sorted(ways, key=len)
