"""What the mouse can take hold of on a polygon."""

from typing import Literal, NamedTuple

import numpy as np
import shapely
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.schemes.polygons.magnet import edge_ends
from lithocube.gui.schemes.polygons.regions import ShownRegion, shown_regions
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted

# All in pixels.
GRIP_REACH = 7  # From a vertex, or from an edge that is to get one.
_EDGE_REACH = 4  # From an edge that is to move.
_SHORTEST_EDGE_WITH_GRIP = 4 * GRIP_REACH
_VERTEX_SIZE = 7
_EDGE_GRIP_RADIUS = 2.5


Part = Literal["vertex", "new vertex", "edge", "whole"]
_UNDO_LABELS: dict[Part, str] = {
    "vertex": "Move vertex",
    "new vertex": "Add vertex",
    "edge": "Move edge",
    "whole": "Move polygon",
}


class Grab(NamedTuple):
    held: ShownRegion  # As it was when the mouse was pressed.
    start: QPointF
    part: Part = "whole"
    number: int = 0  # Of the vertex, or of the edge that starts at it.
    along: float = 0.5  # Where on that edge a new vertex goes, from 0 to 1.

    @property
    def label(self) -> str:
        return _UNDO_LABELS[self.part]


class _Outline(NamedTuple):
    shown: ShownRegion
    corners: Floats  # [vertex, 2] pixels.
    selected: bool


def grab_at(plot: Surface, pixel: QPointF) -> Grab | None:
    """What is under the mouse: a vertex, the selected shape's edge grip, an edge, or a shape."""
    outlines = _outlines(plot)
    for outline in outlines:
        vertex = _nearest(outline.corners, pixel)
        if vertex is not None:
            return Grab(outline.shown, pixel, "vertex", vertex)

    if outlines and outlines[0].selected:
        edge = _nearest(_edge_grips(outlines[0].corners), pixel)
        if edge is not None:
            return Grab(outlines[0].shown, pixel, "new vertex", edge)

    if on_edge := _edge_within(_EDGE_REACH, outlines, pixel):
        return on_edge

    # The smallest first, so that a shape inside another can be reached.
    for outline in sorted(outlines, key=lambda each: shapely.Polygon(each.corners).area):
        if shapely.intersects_xy(shapely.Polygon(outline.corners), pixel.x(), pixel.y()):
            return Grab(outline.shown, pixel)
    return None


def new_vertex_at(plot: Surface, pixel: QPointF) -> Grab | None:
    """A new vertex anywhere along an edge, clear of those that are there."""
    clear = [outline for outline in _outlines(plot) if _nearest(outline.corners, pixel) is None]
    on_edge = _edge_within(GRIP_REACH, clear, pixel)
    return on_edge._replace(part="new vertex") if on_edge else None


def _edge_within(reach: float, outlines: list[_Outline], pixel: QPointF) -> Grab | None:
    point = shapely.Point(pixel.x(), pixel.y())
    for outline in outlines:
        edges = np.asarray(shapely.linestrings(edge_ends(outline.corners)))
        distances = shapely.distance(edges, point)
        if distances.min() <= reach:
            edge = int(distances.argmin())
            along = shapely.line_locate_point(edges[edge], point, normalized=True)
            return Grab(outline.shown, pixel, "edge", edge, float(along))
    return None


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
