"""Lines of constant rock properties, and porosity trends."""

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QColor, QPainter

from lithocube.gui.plotting.contours import contour
from lithocube.gui.plotting.drawing import DASHED, SOLID, draw_line, pen, segments
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.guides import CONSTANT_GUIDES, guide_levels, porosity_trends

# Each family has a name, colours on light and on dark, and the way that its labels go.
_CONSTANT_LINES = {
    "ip": ("Ip", ("#4a5bd0", "#9fb0ff"), (0.0, 1.0)),
    "is": ("Is", ("#1f8080", "#6fd3d3"), (1.0, 0.0)),
    "vp_vs": ("Vp/Vs", ("#5b6270", "#b8bec9"), (1.0, -1.0)),
    "poisson": ("ν", ("#a0559b", "#e0a3dc"), (0.6, -1.0)),
}
_ROCK_COLORS = {
    "sandstone": ("#9a6a00", "#f0c050"),
    "limestone": ("#1f5fbf", "#7fb5ff"),
    "dolomite": ("#7a3fb0", "#c9a0f0"),
}
_SPACING = 4
Places = list[tuple[float, float, float]]
Label = tuple[str, str, Places]


def paint_guides(plot: Surface, painter: QPainter) -> list[Label]:
    """Paint the lines, and return their labels, which go on after the polygons' own."""
    if not plot.settings.guides:
        return []

    def paint(layer: QPainter) -> list[Label]:
        dark = plot.paper.lightness() < 128
        names, ticks = (
            _paint_trends(plot, layer, dark) if "porosity" in plot.settings.guides else ([], [])
        )
        return names + _paint_constants(plot, layer, dark) + ticks

    depends = (plot.settings.guides, plot.plane, plot.catalogue, plot.session.project.rock_model)
    return plot.cached(painter, "guides", depends, paint)


def _paint_constants(plot: Surface, painter: QPainter, dark: bool) -> list[Label]:
    labels = []
    for name in CONSTANT_GUIDES:
        symbol, shades, way = _CONSTANT_LINES[name]
        if (
            name in plot.settings.guides
            and (field := plot.attribute_field(name, _SPACING)) is not None
        ):
            painter.setPen(pen(tinted(shades[dark], 0.55), 0.9))
            for level in guide_levels(name, field):
                if len(lines := contour(field, level, *plot.lattice(_SPACING))):
                    painter.drawLines(segments(lines))
                    order = np.argsort(-(lines[:, :2] @ np.array(way)))
                    labels.append(
                        (f"{symbol} {level:.3g}", shades[dark], _along(plot, lines[order]))
                    )
    return labels


def _paint_trends(plot: Surface, painter: QPainter, dark: bool) -> tuple[list[Label], list[Label]]:
    names, ticks = [], []
    for trend in porosity_trends(plot.catalogue, plot.plane[:2], plot.session.project.rock_model):
        color, wet = _ROCK_COLORS[trend.rock][dark], trend.fluid == "brine"
        points = plot.data_pixels(trend.x, trend.y)
        draw_line(painter, points, pen(color, 1.6, SOLID if wet else DASHED))
        painter.setPen(pen(color, 1.2))
        painter.setBrush(QColor(color) if wet else plot.paper)
        for (x, y), porosity in zip(points[::5].tolist(), trend.porosity[::5], strict=True):
            if plot.area.contains(x, y):
                painter.drawEllipse(QPointF(x, y), 2.6, 2.6)
                places = [(x + (20 if wet else -20), y + 2, 0.0), (x, y + 13, 0.0)]
                if round(porosity * 100) % 10 == 0:  # A tick every 5%, a number every 10%.
                    ticks.append((f"{porosity:.0%}", color, places))
        lines = np.hstack([points[:-1], points[1:]])
        finer = np.linspace(lines[:-1], lines[1:], 8, endpoint=False, axis=1).reshape(-1, 4)
        names.append((f"{trend.rock}, {trend.fluid}", color, _along(plot, finer, lift=9)))
    return names, ticks


def _along(plot: Surface, lines: np.ndarray, lift: float = 0.0) -> Places:
    """A few label places along segments in view, `lift` pixels above them."""
    area = plot.area.adjusted(8, 8, -8, -8)
    x, y = lines[:, 0], lines[:, 1]
    lines = lines[(x > area.left()) & (x < area.right()) & (y > area.top()) & (y < area.bottom())]
    lines = lines[:: len(lines) // 24 + 1]
    angle = (
        np.arctan2(lines[:, 3] - lines[:, 1], lines[:, 2] - lines[:, 0]) + np.pi / 2
    ) % np.pi - np.pi / 2
    x, y = lines[:, 0] + lift * np.sin(angle), lines[:, 1] - lift * np.cos(angle)
    return list(zip(x.tolist(), y.tolist(), np.degrees(angle).tolist(), strict=True))
