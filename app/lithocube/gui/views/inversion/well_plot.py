"""The log, the low-frequency model and the result at one well, a track for each attribute.

x counts the tracks, and y is two-way time.
"""

from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QLineF, QRectF
from PyQt6.QtGui import QPainter, QPen

from lithocube.base.arrays import Floats
from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import DASHED, LEFT, RIGHT, draw_text, pen
from lithocube.gui.plotting.items import Curves, Line
from lithocube.gui.views.inversion.feed import InversionFeed
from lithocube.gui.views.inversion.scores import ShownWell, shown_well
from lithocube.gui.widgets.theme import tinted
from lithocube.inversion.solver.scores import Match
from lithocube.project.view import Window

RESULT_COLOR = "#e0621b"
_MODEL_COLOR = "#2f8fdd"
_TRACK_MARGIN = 0.05  # Of a track's width, at each side.
_TIME_MARGIN = 12.0  # ms
_PERCENT = 100
_HEADER_LINES = 3
_KEY_STROKE = 18  # Pixels.
_KEY_GAP = 10


class _Track(NamedTuple):
    """In the seismic band, values are percent of the attribute."""

    log: Floats
    model: Floats
    result: Floats
    spread: tuple[Floats, Floats] | None  # One standard deviation to each side of the result.
    scale: Range


def _track(match: Match, in_band: bool) -> _Track:
    if in_band:
        curves = [_PERCENT * curve for curve in match.in_band]
        widest = float(np.nanmax(np.abs(curves))) or 1.0
        log, model, result = curves
        return _Track(log, model, result, None, (-widest, widest))
    log, model, result = match.full_band
    spread = (result * np.exp(-match.deviation), result * np.exp(match.deviation))
    everything = np.array([log, model, *spread])
    return _Track(log, model, result, spread, (np.nanmin(everything), np.nanmax(everything)))


class WellPlot(Canvas):
    def __init__(self, feed: InversionFeed) -> None:
        super().__init__()
        self._feed = feed
        self._zoom: Range | None = None
        self.use_time_tracks()
        self._curves = self.add(Curves())
        feed.changed.connect(self._follow)

    @property
    def shown(self) -> ShownWell | None:
        checks = self._feed.checks
        view = self._feed.session.view.inversion
        return self.memo.get("well", (checks, view), lambda: shown_well(checks, view))

    def _follow(self) -> None:
        line = self.fontMetrics().height()
        self.set_margins(top=_HEADER_LINES * line, right=6, bottom=line + 6)
        if shown := self.shown:
            times = shown.z.values[np.isfinite(shown.matches["ip"].full_band.log)]
            whole = (float(times[0]) - _TIME_MARGIN, float(times[-1]) + _TIME_MARGIN)
            if self.memo.changed("extent", whole):
                self._zoom = None
            self.set_limits(((0, len(shown.matches)), self._zoom or whole))
        self.redraw()

    def remember_limits(self, limits: Window | None) -> None:
        self._zoom = limits[1] if limits else None
        self._follow()

    def empty_hint(self) -> str:
        if self.shown:
            return ""
        if self._feed.checks:
            return "No well has enough of its logs within the window."
        return self._feed.why_no_checks or "Leaving each well out…"

    def _tracks(self, shown: ShownWell) -> list[_Track]:
        return [_track(match, shown.in_band) for match in shown.matches.values()]

    def update_items(self) -> None:
        shown = self.shown
        if shown is None or not self.memo.changed("curves", shown, self.ink):
            return
        times = shown.z.values
        lines = []
        for number, track in enumerate(self._tracks(shown)):
            if track.spread:
                left, right = (_across(number, track, side) for side in track.spread)
                lines += _bands(left, right, times)
            curves = (track.model, track.log, track.result)
            for curve, stroke in zip(curves, self._strokes().values(), strict=True):
                lines.append(Line(_across(number, track, curve), times, stroke))
        self._curves.set_lines(lines)

    def _strokes(self) -> dict[str, QPen]:
        return {
            "low-frequency model": pen(_MODEL_COLOR, 1.4, DASHED),
            "log": pen(self.ink, 1.1),
            "inverted": pen(RESULT_COLOR, 1.7),
        }

    def paint_plot(self, painter: QPainter) -> None:
        painter.setPen(pen(self.faint_ink))
        for number in range(1, len(self.shown.matches) if self.shown else 0):
            x = float(self.to_pixels((number, 0))[0])
            painter.drawLine(QLineF(x, self.area.top(), x, self.area.bottom()))

    def paint_margins(self, painter: QPainter) -> None:
        shown = self.shown
        if shown is None:
            return
        area = self.area
        line = area.top() / _HEADER_LINES
        draw_text(painter, QRectF(area.left(), 0, area.width(), line), shown.title, self.ink)
        width = area.width() / len(shown.matches)
        session = self._feed.session
        tracks = zip(shown.matches, self._tracks(shown), strict=True)
        for number, (name, track) in enumerate(tracks):
            header = QRectF(area.left() + number * width, line, width, line).adjusted(3, 0, -3, 0)
            title = f"{session.label(name)} (%)" if shown.in_band else session.title(name)
            draw_text(painter, header, title, self.ink)
            low, high = track.scale
            draw_text(painter, header.translated(0, line), f"{low:.3g}", self.ink, LEFT)
            draw_text(painter, header.translated(0, line), f"{high:.3g}", self.ink, RIGHT)
        self._paint_key(painter, QRectF(area.left(), area.bottom() + 3, area.width(), line))

    def _paint_key(self, painter: QPainter, room: QRectF) -> None:
        middle = room.center().y()
        for words, stroke in self._strokes().items():
            painter.setPen(stroke)
            painter.drawLine(QLineF(room.left(), middle, room.left() + _KEY_STROKE, middle))
            room.setLeft(room.left() + _KEY_STROKE + 3)
            draw_text(painter, room, words, self.ink, LEFT)
            room.setLeft(room.left() + painter.fontMetrics().horizontalAdvance(words) + _KEY_GAP)


def _across(number: int, track: _Track, values: Floats) -> Floats:
    low, high = track.scale
    return number + _TRACK_MARGIN + (1 - 2 * _TRACK_MARGIN) * (values - low) / (high - low)


def _bands(left: Floats, right: Floats, times: Floats) -> list[Line]:
    """A filled outline for each unbroken stretch."""
    is_known = np.pad(np.isfinite(left), 1)
    outlines = []
    for first, after in np.flatnonzero(np.diff(is_known)).reshape(-1, 2):
        run = slice(first, after)
        x = np.concatenate([left[run], right[run][::-1]])
        y = np.concatenate([times[run], times[run][::-1]])
        outlines.append(Line(x, y, pen(tinted(RESULT_COLOR, 0)), tinted(RESULT_COLOR, 0.18)))
    return outlines
