"""Marginal histograms and the trend line of the well samples shown."""

import numpy as np
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.errors import LithocubeError
from lithocube.gui.plotting.colors import UNCLASSIFIED_POINT, class_table
from lithocube.gui.plotting.drawing import draw_line, pen, polygon
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.lines import Line, fit_line

HISTOGRAM_DEPTH = 48
_BINS = 60


def paint_histograms(plot: Surface, painter: QPainter, x: np.ndarray, y: np.ndarray) -> None:
    session, area = plot.session, plot.area
    shown, codes = session.shown(), session.codes()
    table = class_table(session.legend, 1.0, UNCLASSIFIED_POINT)

    def binned() -> tuple[np.ndarray, np.ndarray]:
        spans = np.array(
            [
                (v - low) / (high - low) * _BINS
                for v, (low, high) in zip((x, y), plot.limits, strict=True)
            ]
        )
        kept = np.flatnonzero(shown & ((spans >= 0) & (spans < _BINS)).all(axis=0))
        return kept, spans[:, kept].astype(np.intp)

    kept, bins = plot.memo.get("histogram bins", (x, y, shown, plot.limits), binned)
    rows = codes.view(np.uint8)[kept].astype(np.intp) * _BINS
    for axis in (0, 1):
        counts = np.bincount(rows + bins[axis], minlength=256 * _BINS).reshape(256, _BINS)
        along = (
            np.repeat(np.linspace(*plot.limits[axis], _BINS + 1), 2) * plot.frame[2 + axis]
            + plot.frame[axis]
        )
        for code in np.flatnonzero(counts.any(axis=1)):
            heights = np.pad(np.repeat(counts[code], 2), 1) / counts.max() * (HISTOGRAM_DEPTH - 4)
            outline = (
                (area.right() + 2 + heights, along) if axis else (along, area.top() - 2 - heights)
            )
            color: QColor = QColor.fromRgba(int(table[code]))
            painter.setPen(pen(color, 1))
            painter.setBrush(tinted(color, 0.3))
            painter.drawPolygon(polygon(np.column_stack(outline)))


def trend_line(plot: Surface, painter: QPainter, x: np.ndarray, y: np.ndarray) -> list[str]:
    """Draw the least-squares line of the highlighted samples, or of all; return its equation."""
    session, plane = plot.session, plot.plane
    shown, lit = session.shown(), session.highlighted()

    def fit() -> Line | None:
        chosen = shown if lit is None else shown & lit
        try:
            return fit_line(x[chosen], y[chosen])
        except LithocubeError:
            return None

    if (line := plot.memo.get("trend", (x, y, shown, lit), fit)) is None:
        return ["Too few samples for a trend line"]
    ends = np.array(plot.limits[0])
    draw_line(
        painter,
        plot.to_pixels(np.column_stack([ends, line.slope * ends + line.intercept])),
        pen(plot.ink, 1.6),
    )
    across, up = (
        "log₁₀ " * log + session.label(n)
        for n, log in ((plane.x, plane.log_x), (plane.y, plane.log_y))
    )
    sign = "−" if line.intercept < 0 else "+"
    quality = f"r = {line.correlation:.2f}, n = {line.count_used:,}"
    return [f"{up} = {line.slope:.4g} × {across} {sign} {abs(line.intercept):.4g}   ({quality})"]
