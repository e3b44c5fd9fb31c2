"""A small plot for dialogs: a few series, fitted to view."""

from typing import Literal, NamedTuple

import numpy as np
from PyQt6.QtCore import QLineF, Qt
from PyQt6.QtGui import QPainter

from lithocube.base.sampling import robust_range, thinned
from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import levels, map_table
from lithocube.gui.plotting.drawing import draw_image, draw_line, indexed_image, pen, polygon
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window

_MOST_POINTS = 4000


class Series(NamedTuple):
    x: np.ndarray
    y: np.ndarray
    color: str = "#2f8fd0"
    style: Literal["line", "dots", "bars"] = "line"


def histogram(values: np.ndarray, color: str = "#2f8fd0", limits: Range | None = None) -> Series:
    values = thinned(values, 200_000)
    counts, edges = np.histogram(
        values[np.isfinite(values)], 60, limits or robust_range(values, 0.1, 0.05)
    )
    return Series((edges[1:] + edges[:-1]) / 2, counts / max(counts.sum(), 1) * 100, color, "bars")


class Sketch(Canvas):
    def __init__(self, hint: str = "", down: bool = False) -> None:
        self._series: list[Series] = []
        self._image: np.ndarray | None = None
        self._fit: Window = ((0, 1), (0, 1))
        self.hint = hint
        super().__init__()
        self.box.invertY(down)

    def show_series(
        self, bottom: str, left: str, *series: Series, limits: Window | None = None
    ) -> None:
        self._series, self._image = list(series), None
        if series:
            x, y = np.concatenate([s.x for s in series]), np.concatenate([s.y for s in series])
            heights = (0.0, float(y.max()) * 1.1 or 1.0) if series[0].style == "bars" else None
            self._fit = limits or (robust_range(x, 0, 0.04), heights or robust_range(y, 0, 0.04))
        self.set_titles(bottom, left)
        self.remember_limits(None)

    def show_traces(self, bottom: str, left: str, traces: np.ndarray, limits: Window) -> None:
        self.show_series(bottom, left)
        self._image, self._fit = (
            levels(traces.astype(np.float64), robust_range(traces, 1)).T.copy(),
            limits,
        )
        self.remember_limits(None)

    def remember_limits(self, limits: Window | None) -> None:
        self.set_limits(limits or self._fit)
        self.redraw()

    def empty_hint(self) -> str:
        return "" if self._series or self._image is not None else self.hint or " "

    def paint_plot(self, painter: QPainter) -> None:
        if self._image is not None:
            (left, right), (top, bottom) = self._fit
            corners = self.to_pixels([(left, top), (right, top), (left, bottom)])
            draw_image(painter, indexed_image(self._image, map_table("grey")), corners)
        for x, y, color, style in self._series:
            points = self.to_pixels(
                np.column_stack([thinned(x, _MOST_POINTS), thinned(y, _MOST_POINTS)])
            )
            many = len(points) > 200
            if style == "line":
                draw_line(painter, points, pen(color, 1.0 if many else 1.6))
            elif style == "dots":
                stroke = pen(tinted(color, 0.55 if many else 1), 3 if many else 5)
                stroke.setCapStyle(Qt.PenCapStyle.RoundCap)
                painter.setPen(stroke)
                painter.drawPoints(polygon(points[np.isfinite(points).all(axis=1)]))
            else:
                floor = self.to_pixels((0, 0))[1]
                painter.setPen(pen(tinted(color, 0.6), abs(points[1, 0] - points[0, 0])))
                painter.drawLines(
                    [QLineF(across, floor, across, top) for across, top in points.tolist()]
                )
