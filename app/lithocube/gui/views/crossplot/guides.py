"""Lines of constant rock properties, porosity trends, and the published sand and shale lines."""

from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.contours import contour
from lithocube.gui.plotting.drawing import DASHED, SOLID, Place, TagPlacer, line_path, pen
from lithocube.gui.plotting.items import Curves, Line
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.guides import (
    CONSTANT_GUIDES,
    Trend,
    guide_levels,
    porosity_trends,
    published_trends,
)


class _Ink(NamedTuple):
    on_light: str
    on_dark: str

    def on(self, plot: Surface) -> str:
        return self.on_dark if plot.is_dark else self.on_light


class _Family(NamedTuple):
    """The lines of one constant property."""

    symbol: str
    ink: _Ink
    label_side: tuple[float, float]  # Labels go as far as they can this way: right, and down.


class _Label(NamedTuple):
    text: str
    color: str
    places: list[Place]


_FAMILIES = {
    "ip": _Family("Ip", _Ink("#4a5bd0", "#9fb0ff"), (0.0, 1.0)),
    "is": _Family("Is", _Ink("#1f8080", "#6fd3d3"), (1.0, 0.0)),
    "vp_vs": _Family("Vp/Vs", _Ink("#5b6270", "#b8bec9"), (1.0, -1.0)),
    "poisson": _Family("ν", _Ink("#a0559b", "#e0a3dc"), (0.6, -1.0)),
}
_ROCK_INKS = {
    "sandstone": _Ink("#9a6a00", "#f0c050"),
    "limestone": _Ink("#1f5fbf", "#7fb5ff"),
    "dolomite": _Ink("#7a3fb0", "#c9a0f0"),
}
_PUBLISHED_INKS = {"shale": _Ink("#2f6b2f", "#8fd68f"), "sandstone": _Ink("#b04a00", "#ffa866")}
_TICKS = slice(None, None, 5)  # A trend has a point at every 1% of porosity.
_NUMBERED_PERCENT = 10
_PLACES_PER_SEGMENT = 8  # At which a trend's name is tried.
_MOST_PLACES = 24
# All in pixels.
_CONTOUR_SPACING = 4
_TICK_RADIUS = 2.6
_NUMBER_ASIDE = 20
_NUMBER_BELOW = 13
_NAME_LIFT = 9
_EDGE_CLEARANCE = 8


class Guides:
    def __init__(self, plot: Surface) -> None:
        self._plot = plot
        self._constant_curves = plot.add(Curves(cached=True))
        self._trends: tuple[Trend, ...] = ()
        self._published: dict[str, Floats] = {}  # Each rock's line, as [point, 2] pixels.
        self._labels: list[_Label] = []

    def _model(self) -> tuple[object, ...]:
        """All that the guides depend on, but for the zoom and the theme."""
        plot = self._plot
        return plot.settings.guides, plot.plane, plot.catalogue, plot.session.project.rock_model

    def update_items(self) -> None:
        plot = self._plot
        if not plot.memo.changed("guides", *self._model(), plot.frame, plot.area, plot.paper):
            return
        lines, values = _constant_lines(plot)
        self._constant_curves.set_lines(lines)
        self._trends = ()
        if "porosity" in plot.settings.guides:
            rock_model = plot.session.project.rock_model
            self._trends = tuple(porosity_trends(plot.catalogue, plot.plane.attributes, rock_model))

        self._published = _published_lines(plot)

        names = [_published_name(plot, *line) for line in self._published.items()]
        names += [_trend_name(plot, trend) for trend in self._trends]
        numbers = [label for trend in self._trends for label in _porosity_numbers(plot, trend)]
        self._labels = names + values + numbers  # In order of importance.

    def paint_trends(self, painter: QPainter) -> None:
        """As one kept layer: as nine items, the lines and their dots slow every frame of a drag."""

        def paint(layer: QPainter) -> None:
            for trend in self._trends:
                _paint_trend(self._plot, layer, trend)
            for rock, pixels in self._published.items():
                stroke = pen(_PUBLISHED_INKS[rock].on(self._plot), 2)
                layer.strokePath(line_path(pixels[:, 0], pixels[:, 1]), stroke)

        if self._trends or self._published:
            self._plot.cached(painter, "porosity trends", self._model(), paint)

    def place_labels(self, tags: TagPlacer) -> None:
        for label in self._labels:
            tags.place(label.text, label.color, label.places)


def _constant_lines(plot: Surface) -> tuple[list[Line], list[_Label]]:
    """A line for each family that is on and that these axes determine; a label for each level."""
    lattice = plot.lattice(_CONTOUR_SPACING)
    lines = []
    labels = []
    for name in CONSTANT_GUIDES:
        if name not in plot.settings.guides:
            continue
        field = plot.attribute_field(name, _CONTOUR_SPACING)
        if field is None:
            continue
        family = _FAMILIES[name]
        color = family.ink.on(plot)
        all_segments = [np.empty((0, 4))]
        for level in guide_levels(name, field):
            segments = contour(field, level, lattice.x, lattice.y)
            all_segments.append(segments)
            towards_side = segments[:, :2] @ np.array(family.label_side)
            places = _places_along(plot, segments[np.argsort(-towards_side)])
            labels.append(_Label(f"{family.symbol} {level:.3g}", color, places))
        stroke = pen(tinted(color, 0.55), 0.9)
        lines.append(plot.line_of_segments(np.concatenate(all_segments), stroke))
    return lines, labels


def _is_wet(trend: Trend) -> bool:
    return trend.fluid == "brine"


def _paint_trend(plot: Surface, painter: QPainter, trend: Trend) -> None:
    """With a dot at every 5% of porosity. A wet rock's is solid, and a gas rock's hollow."""
    color = QColor(_ROCK_INKS[trend.rock].on(plot))
    wet = _is_wet(trend)
    pixels = plot.data_pixels(trend.x, trend.y)
    path = line_path(pixels[:, 0], pixels[:, 1])
    painter.strokePath(path, pen(color, 1.6, SOLID if wet else DASHED))
    painter.setPen(pen(color, 1.2))
    painter.setBrush(color if wet else plot.paper)
    for x, y in pixels[_TICKS].tolist():
        if plot.area.contains(x, y):
            painter.drawEllipse(QPointF(x, y), _TICK_RADIUS, _TICK_RADIUS)


def _published_lines(plot: Surface) -> dict[str, Floats]:
    if "published" not in plot.settings.guides:
        return {}
    trends = published_trends(plot.catalogue, plot.plane.attributes)
    return {rock: plot.data_pixels(*points) for rock, points in trends.items()}


def _published_name(plot: Surface, rock: str, pixels: Floats) -> _Label:
    color = _PUBLISHED_INKS[rock].on(plot)
    return _Label(f"wet {rock}", color, _places_above(plot, pixels[::-1]))


def _trend_name(plot: Surface, trend: Trend) -> _Label:
    places = _places_above(plot, plot.data_pixels(trend.x, trend.y))
    return _Label(f"{trend.rock}, {trend.fluid}", _ROCK_INKS[trend.rock].on(plot), places)


def _places_above(plot: Surface, pixels: Floats) -> list[Place]:
    """For the name of a line of [point, 2] pixels."""
    segments = np.hstack([pixels[:-1], pixels[1:]])
    finer = np.linspace(segments[:-1], segments[1:], _PLACES_PER_SEGMENT, endpoint=False, axis=1)
    return _places_along(plot, finer.reshape(-1, 4), _NAME_LIFT)


def _porosity_numbers(plot: Surface, trend: Trend) -> list[_Label]:
    area = plot.area
    color = _ROCK_INKS[trend.rock].on(plot)
    aside = _NUMBER_ASIDE if _is_wet(trend) else -_NUMBER_ASIDE
    pixels = plot.data_pixels(trend.x, trend.y)
    labels = []
    for (x, y), porosity in zip(pixels[_TICKS].tolist(), trend.porosity[_TICKS], strict=True):
        if area.contains(x, y) and round(porosity * 100) % _NUMBERED_PERCENT == 0:
            places = [Place(x + aside, y + 2), Place(x, y + _NUMBER_BELOW)]
            labels.append(_Label(f"{porosity:.0%}", color, places))
    return labels


def _places_along(plot: Surface, segments: Floats, lift: float = 0.0) -> list[Place]:
    """A few label places along [segment, 4] pixels that are in view, `lift` pixels above them."""
    area = plot.area.adjusted(_EDGE_CLEARANCE, _EDGE_CLEARANCE, -_EDGE_CLEARANCE, -_EDGE_CLEARANCE)
    x = segments[:, 0]
    y = segments[:, 1]
    inside = (x > area.left()) & (x < area.right()) & (y > area.top()) & (y < area.bottom())
    in_view = segments[inside]
    stride = len(in_view) // _MOST_PLACES + 1
    start_x, start_y, end_x, end_y = in_view[::stride].T

    direction = np.arctan2(end_y - start_y, end_x - start_x)
    upright = (direction + np.pi / 2) % np.pi - np.pi / 2  # So that "above" is towards the top.
    lifted_x = start_x + lift * np.sin(upright)
    lifted_y = start_y - lift * np.cos(upright)
    rows = np.column_stack([lifted_x, lifted_y, np.degrees(upright)])
    return [Place(*row) for row in rows.tolist()]
