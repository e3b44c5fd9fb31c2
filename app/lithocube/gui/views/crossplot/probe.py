"""What the hovered point could be, and how it would reflect under the reference rock."""

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF
from PyQt6.QtGui import QPainter

from lithocube.base.values import Range
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import CENTRE, LEFT, RIGHT, draw_text, line_path, pen
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.avo import intercept_and_gradient, reflectivity
from lithocube.rockphysics.guides import rocks_plotting_at

_TOLERANCE = 0.02  # Of the visible range of each axis.
_WIDEST_ANGLE = 30


def paint_probe(
    plot: Surface,
    painter: QPainter,
    point: np.ndarray,
    reference: Range | None,
    pointer: QPointF | None,
) -> None:
    if not np.isfinite(point).all():
        return
    area = plot.area.adjusted(6, 6, -6, -6)
    on_left = pointer is not None and pointer.x() > area.center().x()

    def panel(width: float, height: float, top: float) -> QRectF:
        box = QRectF(area.left() if on_left else area.right() - width, top, width, height)
        painter.setPen(pen(tinted(plot.ink, 0.4)))
        painter.setBrush(tinted(plot.paper, 0.95))
        painter.drawRoundedRect(box, 3, 3)
        return box.adjusted(6, 3, -6, -3)

    top, metrics = area.top(), painter.fontMetrics()
    if "rocks" in plot.settings.guides:
        lines, height = _rock_lines(plot, point), metrics.height()
        box = panel(max(map(metrics.horizontalAdvance, lines)) + 14, len(lines) * height + 6, top)
        for number, text in enumerate(lines):
            draw_text(
                painter,
                QRectF(box.left(), box.top() + number * height, box.width(), height),
                text,
                plot.ink,
                LEFT,
            )
        top = box.bottom() + 7
    if reference:
        drawn = plot.plane.drawn(point[:1], point[1:])
        ip, shear = (plot.attribute_at(*drawn, name) for name in ("ip", "is"))
        if ip is not None and shear is not None and np.isfinite(ip + shear).all():
            _paint_reflectivity(
                plot,
                painter,
                panel(200, 124, top),
                intercept_and_gradient(*reference, ip[0], shear[0]),
            )


def _rock_lines(plot: Surface, point: np.ndarray) -> list[str]:
    step = np.ptp(plot.limits, axis=1) * _TOLERANCE
    tolerance = np.abs(
        np.array(plot.plane.data(*(np.array(plot.plane.drawn(*point)) + step))) - point
    )
    model = plot.session.project.rock_model
    found = rocks_plotting_at(plot.catalogue, plot.plane[:2], model, tuple(point), tuple(tolerance))
    return ["Could be:", *map(str, found)] if found else ["No modelled rock plots here"]


def _paint_reflectivity(
    plot: Surface, painter: QPainter, box: QRectF, terms: tuple[float, float]
) -> None:
    height = painter.fontMetrics().height()
    angles = np.linspace(0, _WIDEST_ANGLE, 16)
    values = reflectivity(*terms, angles)
    reach = max(0.1, float(np.ceil(np.abs(values).max() * 10) / 10))
    graph = box.adjusted(30, height + 7, -4, -height)
    title = f"Reflectivity: A {terms[0]:+.2f}, B {terms[1]:+.2f}"
    draw_text(painter, QRectF(box.left(), box.top(), box.width(), height), title, plot.ink)
    for value, y in ((reach, graph.top()), (0, graph.center().y()), (-reach, graph.bottom())):
        draw_text(
            painter, QRectF(box.left(), y - height / 2, 26, height), f"{value:g}", plot.ink, RIGHT
        )
        painter.setPen(pen(tinted(plot.ink, 0.25)))
        painter.drawLine(QLineF(graph.left(), y, graph.right(), y))
    below = QRectF(graph.left(), graph.bottom() + 1, graph.width(), height)
    for text, align in (("0°", LEFT), ("angle", CENTRE), (f"{_WIDEST_ANGLE}°", RIGHT)):
        draw_text(painter, below, text, plot.ink, align)
    across = graph.left() + angles / _WIDEST_ANGLE * graph.width()
    painter.strokePath(
        line_path(across, graph.center().y() - values / reach * graph.height() / 2), pen(ACCENT, 2)
    )
