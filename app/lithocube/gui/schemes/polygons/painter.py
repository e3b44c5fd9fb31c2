"""How polygons look: tinted, named, and hatched where classes overlap."""

from functools import lru_cache

import numpy as np
import shapely
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QBrush, QColor, QPainter

from lithocube.gui.plotting.drawing import DASHED, SOLID, TagPlacer, pen, polygon
from lithocube.gui.schemes.polygons.editor import PolygonEditor
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Region


def paint_polygons(
    plot: Surface, painter: QPainter, editor: PolygonEditor, tags: TagPlacer
) -> None:
    session, scheme = plot.session, plot.session.scheme
    found = list(editor.regions())
    if not (found and isinstance(scheme, PolygonScheme)):
        return
    classes = {row.code: row for row in session.project.classes}
    rules = [scheme.rules[rule] for rule, *_ in found]
    area, lift = plot.area.adjusted(-4, -4, 4, 4), painter.fontMetrics().height() * 0.8
    drawn = [_outline(region, plot.frame, area.getCoords(), lift) for *_, region in found]
    shapes = [shape for shape, _ in drawn]
    for (number, position, _), rule, shape in reversed(
        list(zip(found, rules, shapes, strict=True))
    ):
        selected = (number, position) == session.selection.region and not plot.exporting
        color = classes[rule.code].color
        # A dashed outline says that the rule asks for more than this polygon.
        painter.setPen(
            pen(
                color,
                2.6 if selected else 1.7,
                DASHED if rule.zone or len(rule.regions) > 1 else SOLID,
            )
        )
        painter.setBrush(tinted(color, 0.17 if selected else 0.09))
        _draw(painter, shape)
    painter.setPen(Qt.PenStyle.NoPen)
    for first, second in shapely.STRtree(shapes).query(shapes, "intersects").T.tolist():
        if (
            first < second
            and rules[first].code != rules[second].code
            and rules[first].zone == rules[second].zone
        ):
            painter.setBrush(
                QBrush(QColor(classes[rules[first].code].color), Qt.BrushStyle.BDiagPattern)
            )
            _draw(painter, shapely.intersection(shapes[first], shapes[second]))
    for rule, (_, places) in zip(rules, drawn, strict=True):
        if places:
            name = classes[rule.code].name[:40] + (f" ({rule.zone[:24]})" if rule.zone else "")
            tags.place(name, plot.ink, places)


@lru_cache(maxsize=512)
def _outline(
    region: Region, frame: tuple, view: tuple, lift: float
) -> tuple[shapely.Geometry, list]:
    """The shape in pixels, cut to the view so that edges stay true at any zoom; label places."""
    whole = shapely.make_valid(shapely.Polygon(region.drawn() * frame[2:] + frame[:2]))
    shape = shapely.intersection(whole, shapely.box(*view))
    return shape, _label_places(shape, lift) if shape.area > 150 else []


def _draw(painter: QPainter, shape: shapely.Geometry) -> None:
    for part in shapely.get_parts(shape):
        if part.geom_type == "Polygon" and part.area > 0:
            painter.drawPolygon(polygon(shapely.get_coordinates(part.exterior)[:-1]))


def _label_places(shape: shapely.Geometry, lift: float) -> list[tuple[float, float, float]]:
    """Near the top of the shape, where a label hides least of its cloud; failing that, lower."""
    left, top, right, bottom = shape.bounds
    heights = np.clip(
        [top + 1.6 * lift, top + 3.2 * lift, (top + bottom) / 2, bottom - lift], top, bottom
    )
    chords = shapely.intersection(
        shape, shapely.linestrings([[(left, y), (right, y)] for y in heights])
    )
    return [(x, y, 0.0) for x, y in shapely.get_coordinates(shapely.centroid(chords)).tolist()]
