"""How polygons look: tinted, named, and hatched where classes overlap."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
import shapely
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QBrush, QColor, QPainter, QPolygonF

from lithocube.gui.plotting.axes import Frame
from lithocube.gui.plotting.colors import outline_color
from lithocube.gui.plotting.drawing import DASHED, SOLID, Place, TagPlacer, pen, polygon
from lithocube.gui.schemes.polygons.regions import shown_regions
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.polygons.shapes import Region, Rule

_OVERHANG = 4  # Pixels beyond the plot at which a shape is cut, so that the cut does not show.
_HALO = 2.6  # Pixels of paper around an outline, both sides together.
_NARROW_SHARE = 0.5  # Of a shape's widest place for a label.
_SMALLEST_NAMED_AREA = 150  # Square pixels.
_LONGEST_CLASS_NAME = 40  # Characters.
_LONGEST_ZONE_NAME = 24

Classes = Mapping[int, LithoClass]


class _Outline(NamedTuple):
    shape: shapely.Geometry  # In pixels.
    parts: list[QPolygonF]  # The same, as Qt paints it.
    label_places: list[Place]


class _Drawn(NamedTuple):
    rule: Rule
    outline: _Outline
    selected: bool
    moving: bool  # Whether a drag has changed it.

    @property
    def width(self) -> float:
        return 2.6 if self.selected else 1.7


def paint_polygons(plot: Surface, painter: QPainter, tags: TagPlacer) -> None:
    polygons = _polygons_on(plot, painter)
    if not polygons:
        return
    classes = {row.code: row for row in plot.session.project.classes}
    if plot.session.previewing:
        _paint_during_drag(plot, painter, polygons, classes)
    else:
        _paint_shapes(plot, painter, polygons, classes)
    for rule, outline, _, _ in polygons:
        if outline.label_places:
            tags.place(_label(rule, classes[rule.code]), plot.ink, outline.label_places)


def _polygons_on(plot: Surface, painter: QPainter) -> list[_Drawn]:
    frame = plot.frame
    view = plot.area.adjusted(-_OVERHANG, -_OVERHANG, _OVERHANG, _OVERHANG)
    bounds = (view.left(), view.top(), view.right(), view.bottom())
    lift = painter.fontMetrics().height() * 0.8
    selected = None if plot.exporting else plot.session.selection.region
    settled = _settled_regions(plot)
    polygons = []
    for where, rule, region in shown_regions(plot):
        outline = _outline(region, frame, bounds, lift)
        polygons.append(_Drawn(rule, outline, where == selected, region not in settled))
    return polygons


def _settled_regions(plot: Surface) -> set[Region]:
    """Those that there were before any drag that is under way."""
    committed = plot.session.committed

    def collect() -> set[Region]:
        scheme = as_polygons(committed.scheme()) if committed.schemes else None
        return {placed.region for placed in scheme.regions()} if scheme else set()

    return plot.memo.get("settled regions", (committed,), collect)


def _paint_during_drag(
    plot: Surface, painter: QPainter, polygons: list[_Drawn], classes: Classes
) -> None:
    """Wide, smooth outlines are slow to paint, so those that keep still are painted once."""
    still = [drawn for drawn in polygons if not drawn.moving]
    moving = [drawn for drawn in polygons if drawn.moving]
    looks = [(drawn.rule, drawn.selected) for drawn in still]
    paint_still = partial(_paint_shapes, plot, polygons=still, classes=classes)
    plot.cached(painter, "still polygons", (looks, classes), paint_still)
    _fill(painter, moving, classes)
    _hatch_overlaps(painter, polygons, classes, only_moving=True)
    _stroke(plot, painter, moving, classes)


def _paint_shapes(
    plot: Surface, painter: QPainter, polygons: list[_Drawn], classes: Classes
) -> None:
    _fill(painter, polygons, classes)
    _hatch_overlaps(painter, polygons, classes)
    _stroke(plot, painter, polygons, classes)


def _fill(painter: QPainter, polygons: list[_Drawn], classes: Classes) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # The outline hides the steps.
    painter.setPen(Qt.PenStyle.NoPen)
    for drawn in polygons:
        painter.setBrush(tinted(classes[drawn.rule.code].color, 0.17 if drawn.selected else 0.09))
        _draw(painter, drawn)
    painter.restore()


def _stroke(plot: Surface, painter: QPainter, polygons: list[_Drawn], classes: Classes) -> None:
    """On a halo of paper, since a polygon lies among samples of its own colour."""
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for drawn in polygons:
        painter.setPen(pen(plot.paper, drawn.width + _HALO))
        _draw(painter, drawn)
    for drawn in reversed(polygons):  # The first rule wins, so it lies on top.
        # A dashed outline says that the rule asks for more than this polygon.
        asks_more = drawn.rule.zone or len(drawn.rule.regions) > 1
        color = outline_color(classes[drawn.rule.code].color, plot.paper)
        painter.setPen(pen(color, drawn.width, DASHED if asks_more else SOLID))
        _draw(painter, drawn)


def _draw(painter: QPainter, drawn: _Drawn) -> None:
    for part in drawn.outline.parts:
        painter.drawPolygon(part)


def _hatch_overlaps(
    painter: QPainter, polygons: list[_Drawn], classes: Classes, only_moving: bool = False
) -> None:
    """In the colour of the class that wins there."""
    if len(polygons) < 2:
        return
    shapes = [drawn.outline.shape for drawn in polygons]
    touching_pairs = shapely.STRtree(shapes).query(shapes, "intersects").T.tolist()
    painter.setPen(Qt.PenStyle.NoPen)
    for first, second in touching_pairs:
        winner = polygons[first].rule
        loser = polygons[second].rule
        compete = winner.code != loser.code and winner.zone == loser.zone
        is_wanted = not only_moving or polygons[first].moving or polygons[second].moving
        if first < second and compete and is_wanted:
            color = QColor(classes[winner.code].color)
            painter.setBrush(QBrush(color, Qt.BrushStyle.BDiagPattern))
            for part in _parts(shapely.intersection(shapes[first], shapes[second])):
                painter.drawPolygon(part)


def _label(rule: Rule, row: LithoClass) -> str:
    name = row.name[:_LONGEST_CLASS_NAME]
    return f"{name} ({rule.zone[:_LONGEST_ZONE_NAME]})" if rule.zone else name


@lru_cache(maxsize=512)
def _outline(
    region: Region, frame: Frame, bounds: tuple[float, float, float, float], lift: float
) -> _Outline:
    """The shape in pixels, cut to the `bounds` of the view so that edges stay true at any zoom."""
    corners = region.drawn() * (frame.x_scale, frame.y_scale) + (frame.x_offset, frame.y_offset)
    whole = shapely.make_valid(shapely.Polygon(corners))
    shape = shapely.intersection(whole, shapely.box(*bounds))
    places = _label_places(shape, lift) if shape.area > _SMALLEST_NAMED_AREA else []
    return _Outline(shape, _parts(shape), places)


def _parts(shape: shapely.Geometry) -> list[QPolygonF]:
    """Cutting a shape can split it, and leave lines and points that are not painted."""
    parts = []
    for part in shapely.get_parts(shape):
        if part.geom_type == "Polygon" and part.area > 0:
            closed_ring = shapely.get_coordinates(part.exterior)
            parts.append(polygon(closed_ring[:-1]))
    return parts


def _label_places(shape: shapely.Geometry, lift: float) -> list[Place]:
    """Near the top of the shape, where a label hides least of its cloud; failing that, lower."""
    left, top, right, bottom = shapely.bounds(shape)
    wanted = [top + 1.6 * lift, top + 3.2 * lift, (top + bottom) / 2, bottom - lift]
    heights = np.clip(wanted, top, bottom)
    level_lines = shapely.linestrings([[(left, y), (right, y)] for y in heights])
    chords = shapely.intersection(shape, level_lines)
    # At a narrow tip the label would lie over the neighbours, so such places come last.
    lengths = shapely.length(chords)
    is_narrow = lengths < _NARROW_SHARE * lengths.max()
    in_order = chords[np.argsort(is_narrow, kind="stable")]
    middles = shapely.get_coordinates(shapely.centroid(in_order))
    return [Place(x, y) for x, y in middles.tolist()]
