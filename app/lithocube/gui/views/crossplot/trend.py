"""The least-squares line of the highlighted well samples, or else of all that are shown."""

import math

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.plotting.items import Curves
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.markers import Points
from lithocube.rockphysics.lines import Line, fit_line


class TrendLine:
    """It is fitted in drawn coordinates, so it is straight on logarithmic axes too."""

    def __init__(self, plot: Surface) -> None:
        self._plot = plot
        self._curves = plot.add(Curves())
        self._fit: Line | None = None

    def update_items(self, points: Points) -> None:
        plot = self._plot
        self._fit = self._fitted(points) if plot.settings.trend else None
        if not plot.memo.changed("trend line", self._fit, plot.frame, plot.area, plot.ink):
            return
        if self._fit is None:
            self._curves.set_lines([])
            return
        x_limits, _ = plot.limits
        x = np.array(x_limits)
        y = self._fit.slope * x + self._fit.intercept
        ends = plot.to_pixels(np.column_stack([x, y]))
        self._curves.set_lines([plot.line_through([ends], pen(plot.ink, 1.6))])

    def _fitted(self, points: Points) -> Line | None:
        shown = self._plot.session.shown()
        highlighted = self._plot.session.highlighted()

        def fit() -> Line | None:
            chosen = shown if highlighted is None else shown & highlighted
            try:
                return fit_line(points.x[chosen], points.y[chosen])
            except LithocubeError:
                return None

        return self._plot.memo.get("trend", (*points, shown, highlighted), fit)

    def notes(self) -> list[str]:
        """Its equation."""
        if not self._plot.settings.trend:
            return []
        fit = self._fit
        if fit is None:
            return ["Too few samples for a trend line"]
        plane = self._plot.plane
        x = self._term(plane.x, plane.log_x)
        y = self._term(plane.y, plane.log_y)
        slope, intercept = self._in_shown_units(fit)
        sign = "−" if intercept < 0 else "+"
        quality = f"r = {fit.correlation:.2f}, n = {fit.count_used:,}"
        return [f"{y} = {slope:.4g} × {x} {sign} {abs(intercept):.4g}   ({quality})"]

    def _in_shown_units(self, fit: Line) -> tuple[float, float]:
        """The slope and intercept in the units that the axes read, which may be feet."""
        plane = self._plot.plane
        session = self._plot.session
        x_factor = session.shown_value(plane.x, 1.0)
        y_factor = session.shown_value(plane.y, 1.0)
        slope = fit.slope
        intercept = fit.intercept
        # A factor stretches a linear axis, and shifts a logarithmic one.
        if plane.log_x:
            intercept -= slope * math.log10(x_factor)
        else:
            slope /= x_factor
        if plane.log_y:
            return slope, intercept + math.log10(y_factor)
        return slope * y_factor, intercept * y_factor

    def _term(self, name: str, logarithmic: bool) -> str:
        label = self._plot.session.label(name)
        return f"log₁₀ {label}" if logarithmic else label
