"""The text above the log view: each well's name, its tracks' scales, and its columns' titles."""

from PyQt6.QtCore import QLineF, QRectF
from PyQt6.QtGui import QColor, QPainter

from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import LEFT, RIGHT, draw_text, pen
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.curves import MIDDLE_OF_PIXEL, curve_color
from lithocube.gui.views.logs.layout import COLUMN_WIDTH, Column, Strip, Track
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.attributes import describe
from lithocube.survey.well import Well

# Lines are numbered upwards from the plot, and the curves' names stand above these two.
_SCALE_LINE = 1
_UNIT_LINE = 2
_FEWEST_LINES = 4  # The columns' titles, which run upwards, need this much.
_SMALLEST_TEXT = 8  # Pixels, as are the next two.
_NAME_PADDING = 6
_BAND_MARGIN = 2
_EDGE_OPACITY = 0.18
_BAND_OPACITY = 0.08
_CURRENT_BAND_OPACITY = 0.2


def name_band_height(plot: Axes) -> int:
    """Of the band that holds a well's name, in pixels."""
    height: int = plot.fontMetrics().height() + _NAME_PADDING
    return height


def header_height(plot: Axes, tracks: tuple[tuple[str, ...], ...]) -> int:
    """In pixels."""
    most_curves = max((len(names) for names in tracks), default=1)
    lines = max(most_curves + _UNIT_LINE, _FEWEST_LINES)
    line_height: int = plot.fontMetrics().height() - 1
    return name_band_height(plot) + lines * line_height + 2


class HeaderPainter:
    def __init__(self, plot: Axes, painter: QPainter, session: Session) -> None:
        self._plot = plot
        self._area = plot.area
        self._painter = painter
        self._session = session
        self._name_size = painter.font().pixelSize()
        self._number_size = self._name_size - 1
        self._line_height = painter.fontMetrics().height() - 1

    def paint(self, strips: tuple[Strip, ...], chosen: int) -> None:
        """`chosen` counts the wells that there would be with room for all."""
        if len(strips) < chosen:
            corner = QRectF(0, 0, self._area.left(), name_band_height(self._plot))
            count = f"{len(strips)} of {chosen}"
            self._paint_centred(corner, count, tinted(self._plot.ink, 0.7), self._name_size)
        for strip in strips:
            is_current = strip.levels.well is self._session.well
            self._paint_well_name(strip, is_current and len(strips) > 1)
            for column in strip.columns:
                self._paint_column_title(column)
            for track in strip.tracks:
                self._paint_track(track, strip.levels.well.logs)

    def _paint_well_name(self, strip: Strip, is_marked: bool) -> None:
        height = name_band_height(self._plot) - _BAND_MARGIN
        band = QRectF(strip.left, _BAND_MARGIN, strip.right - strip.left, height)
        fill = tinted(self._plot.ink, _BAND_OPACITY)
        if is_marked and not self._plot.exporting:
            fill = tinted(ACCENT, _CURRENT_BAND_OPACITY)
        self._painter.fillRect(band, fill)
        self._painter.save()
        font = self._painter.font()
        font.setBold(True)
        font.setPixelSize(self._name_size)
        self._painter.setFont(font)
        draw_text(self._painter, band.adjusted(3, 0, -3, 0), strip.name, self._plot.ink)
        self._painter.restore()

    def _paint_column_title(self, column: Column) -> None:
        top = self._area.top()
        self._set_size(self._name_size)
        self._painter.save()
        self._painter.translate(column.left, top - 3)
        self._painter.rotate(-90)
        draw_text(self._painter, QRectF(0, 0, top, COLUMN_WIDTH), column.kind, self._plot.ink, LEFT)
        self._painter.restore()

    def _paint_track(self, track: Track, logs: Well) -> None:
        """Each name in its curve's colour, or faint if the well lacks it."""
        for number, name in enumerate(track.names):
            color = curve_color(self._plot, number) if logs.has(name) else self._plot.faint_ink
            box = self._line(track, _UNIT_LINE + len(track.names) - number)
            self._paint_centred(box, self._session.label(name), color, self._name_size)
        self._paint_edge(track.left)
        self._paint_edge(track.right)
        logged = [name for name in track.names if logs.has(name)]
        if logged:
            self._paint_scale(track, self._unit(logged[0], logs))

    def _paint_edge(self, x: float) -> None:
        """Up beside the scale, so that each number is seen to belong to its own track."""
        bottom = self._area.top()
        x -= MIDDLE_OF_PIXEL
        self._painter.setPen(pen(tinted(self._plot.ink, _EDGE_OPACITY)))
        self._painter.drawLine(QLineF(x, bottom - _UNIT_LINE * self._line_height, x, bottom))

    def _unit(self, name: str, logs: Well) -> str:
        curve = logs.curves.get(name)
        in_file = curve.unit.strip("_") if curve else ""
        return self._session.units.symbol(describe(name).unit) or in_file

    def _paint_scale(self, track: Track, unit: str) -> None:
        """In a track too narrow for both ends on one line, one of them takes the unit's place."""
        ink = self._plot.ink
        left, right = map(_end_text, (track.scale.left, track.scale.right))
        lower = self._line(track, _SCALE_LINE)
        upper = self._line(track, _UNIT_LINE)
        if self._shrink_to_fit(f"{left}  {right}", lower, self._number_size):
            draw_text(self._painter, lower, left, ink, LEFT)
            draw_text(self._painter, lower, right, ink, RIGHT)
            if self._shrink_to_fit(unit, upper, self._number_size):
                draw_text(self._painter, upper, unit, ink)
        else:
            self._shrink_to_fit(max(left, right, key=len), lower, self._number_size)
            draw_text(self._painter, upper, left, ink, LEFT)
            draw_text(self._painter, lower, right, ink, RIGHT)

    def _paint_centred(self, box: QRectF, text: str, color: QColor, size: int) -> None:
        self._shrink_to_fit(text, box, size)
        draw_text(self._painter, box, text, color)

    def _shrink_to_fit(self, text: str, box: QRectF, largest: int) -> bool:
        """Set the largest font in which the text fits, or else the smallest, and say if it does."""
        for size in range(largest, _SMALLEST_TEXT - 1, -1):
            self._set_size(size)
            if self._painter.fontMetrics().horizontalAdvance(text) <= box.width():
                return True
        return False

    def _set_size(self, pixels: int) -> None:
        font = self._painter.font()
        font.setPixelSize(pixels)
        self._painter.setFont(font)

    def _line(self, track: Track, number: int) -> QRectF:
        top = self._area.top() - number * self._line_height - 1
        return QRectF(track.left + 2, top, track.right - track.left - 5, self._line_height)


def _end_text(end: float) -> str:
    # Rounding and adding zero turn -1e-17 into 0.
    return f"{round(end, 10) + 0:.5g}"
