"""What the mouse can take hold of on a polygon, and the shape that dragging it gives."""

from typing import NamedTuple

import numpy as np
import shapely
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Floats
from lithocube.base.values import replace
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.schemes.polygons.regions import ShownRegion, shown_regions
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.polygons.shapes import Region

# All in pixels.
GRIP_REACH = 7  # From a vertex or an edge.
_BODY_REACH = 3  # Outside a shape.
_SHORTEST_EDGE_WITH_GRIP = 4 * GRIP_REACH
_VERTEX_SIZE = 7
_EDGE_GRIP_RADIUS = 2.5


class Grab(NamedTuple):
    """A hold on one vertex or, if `vertex` is None, on the whole shape."""

    held: ShownRegion  # As it was when the mouse was pressed.
    start: QPointF
    vertex: int | None = None
    inserts: bool = False  # Whether the vertex is a new one, which goes in at that position.

    @property
    def label(self) -> str:
        """The name of its undo step."""
        if self.vertex is None:
            return "Move polygon"
        return "Add vertex" if self.inserts else "Move vertex"


class _Outline(NamedTuple):
    shown: ShownRegion
    corners: Floats  # [vertex, 2] pixels.
    selected: bool


def grab_at(plot: Surface, pixel: QPointF) -> Grab | None:
    """What is under the mouse: a vertex, else the selected shape's edge grip, else a shape."""
    outlines = _outlines(plot)
    for outline in outlines:
        vertex = _nearest(outline.corners, pixel)
        if vertex is not None:
            return Grab(outline.shown, pixel, vertex)

    if outlines and outlines[0].selected:
        edge = _nearest(_edge_grips(outlines[0].corners), pixel)
        if edge is not None:
            return Grab(outlines[0].shown, pixel, edge + 1, inserts=True)

    point = shapely.Point(pixel.x(), pixel.y())
    # The smallest first, so that a shape inside another can be reached.
    for outline in sorted(outlines, key=lambda each: shapely.Polygon(each.corners).area):
        if shapely.dwithin(shapely.Polygon(outline.corners), point, _BODY_REACH):
            return Grab(outline.shown, pixel)
    return None


def edge_at(plot: Surface, pixel: QPointF) -> Grab | None:
    """A new vertex anywhere along an edge, clear of those that are there."""
    point = shapely.Point(pixel.x(), pixel.y())
    for outline in _outlines(plot):
        ends = np.stack([outline.corners, _following(outline.corners)], axis=1)
        distances = shapely.distance(shapely.linestrings(ends), point)
        on_vertex = _nearest(outline.corners, pixel) is not None
        if distances.min() <= GRIP_REACH and not on_vertex:
            edge = int(distances.argmin())
            return Grab(outline.shown, pixel, edge + 1, inserts=True)
    return None


def reshaped(plot: Surface, grab: Grab, pixel: QPointF) -> Region:
    """The region with the mouse at `pixel`. Raises if it would cross itself."""
    region = grab.held.region
    shift = plot.to_values(pixel) - plot.to_values(grab.start)
    if grab.vertex is None:
        return plot.plane.region(region.drawn() + shift)

    # The other vertices are copied, so that they do not drift through a logarithm and back.
    before = region.vertices[: grab.vertex]
    if grab.inserts:
        drawn = plot.to_values(pixel)
        after = region.vertices[grab.vertex :]
    else:
        drawn = region.drawn()[grab.vertex] + shift
        after = region.vertices[grab.vertex + 1 :]
    x, y = plot.plane.data(*drawn)
    return replace(region, vertices=(*before, (float(x), float(y)), *after))


def paint_vertices(
    plot: Surface, painter: QPainter, corners: Floats, selected: int | None = None
) -> None:
    half = _VERTEX_SIZE / 2
    painter.setPen(pen(plot.ink, 1.2))
    for vertex, (x, y) in enumerate(corners.tolist()):
        painter.setBrush(QColor(ACCENT) if vertex == selected else plot.paper)
        painter.drawRect(QRectF(x - half, y - half, _VERTEX_SIZE, _VERTEX_SIZE))


def paint_edge_grips(plot: Surface, painter: QPainter, corners: Floats) -> None:
    grips = _edge_grips(corners)
    painter.setPen(pen(tinted(plot.ink, 0.6)))
    painter.setBrush(plot.paper)
    for x, y in grips[np.isfinite(grips[:, 0])].tolist():
        painter.drawEllipse(QPointF(x, y), _EDGE_GRIP_RADIUS, _EDGE_GRIP_RADIUS)


def _outlines(plot: Surface) -> list[_Outline]:
    """The selected one first, so that it wins where shapes touch."""
    outlines = []
    for shown in shown_regions(plot):
        corners = plot.to_pixels(shown.region.drawn())
        outlines.append(_Outline(shown, corners, shown.where == plot.session.selection.region))
    return sorted(outlines, key=lambda outline: not outline.selected)


def _following(corners: Floats) -> Floats:
    """The other end of the edge that starts at each corner."""
    return np.roll(corners, -1, axis=0)


def _edge_grips(corners: Floats) -> Floats:
    """The middle of each edge, where a drag adds a vertex; NaN on edges too short for one."""
    following = _following(corners)
    lengths = np.hypot(*(following - corners).T)
    middles = (corners + following) / 2
    return np.where(lengths[:, None] > _SHORTEST_EDGE_WITH_GRIP, middles, np.nan)


def _nearest(points: Floats, pixel: QPointF) -> int | None:
    """Which of [point, 2] pixels is nearest to the mouse, if any is within reach."""
    distances = np.hypot(points[:, 0] - pixel.x(), points[:, 1] - pixel.y())
    distances = np.nan_to_num(distances, nan=np.inf)
    return int(distances.argmin()) if distances.min() <= GRIP_REACH else None
