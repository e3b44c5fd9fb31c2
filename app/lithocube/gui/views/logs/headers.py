"""The text above the log view: each track's curves, unit and scale, and each column's title."""

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QColor, QPainter

from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.drawing import LEFT, RIGHT, draw_text
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.curves import curve_color
from lithocube.gui.views.logs.tracks import COLUMN_WIDTH, Column, Layout, Track
from lithocube.gui.widgets.theme import tinted
from lithocube.rockphysics.attributes import describe
from lithocube.workflows.loading.wells import PreparedWell

# Lines are numbered upwards from the plot, and the curves' names stand above these two.
_SCALE_LINE = 1
_UNIT_LINE = 2
_FEWEST_LINES = 4  # The columns' titles, which run upwards, need this much.
_SMALLEST_TEXT = 7  # Pixels.


def header_height(plot: Axes, tracks: tuple[tuple[str, ...], ...]) -> int:
    """In pixels."""
    most_curves = max((len(names) for names in tracks), default=1)
    lines = max(most_curves + _UNIT_LINE, _FEWEST_LINES)
    line_height: int = plot.fontMetrics().height() - 1
    return lines * line_height + 2


class HeaderPainter:
    def __init__(self, plot: Axes, painter: QPainter, session: Session, well: PreparedWell) -> None:
        self._plot = plot
        self._area = plot.area
        self._painter = painter
        self._session = session
        self._well = well
        self._name_size = painter.font().pixelSize()
        self._number_size = self._name_size - 2
        self._line_height = painter.fontMetrics().height() - 1

    def paint(self, layout: Layout) -> None:
        for column in layout.columns:
            self._paint_column_title(column)
        for track in layout.tracks:
            self._paint_names(track)
            logged = [name for name in track.names if self._well.logs.has(name)]
            if logged:
                self._paint_unit(track, logged[0])
                self._paint_scale(track)

    def _paint_column_title(self, column: Column) -> None:
        top = self._area.top()
        self._painter.save()
        self._painter.translate(self._pixel_of(column.left), top - 3)
        self._painter.rotate(-90)
        draw_text(self._painter, QRectF(0, 0, top, COLUMN_WIDTH), column.kind, self._plot.ink, LEFT)
        self._painter.restore()

    def _paint_names(self, track: Track) -> None:
        """Each in its curve's colour, or faint if the well lacks it."""
        for number, name in enumerate(track.names):
            if self._well.logs.has(name):
                color = curve_color(self._plot, number)
            else:
                color = tinted(self._plot.ink, 0.4)
            box = self._line(track, _UNIT_LINE + len(track.names) - number)
            self._paint_centred(box, self._session.label(name), color, self._name_size)

    def _paint_unit(self, track: Track, name: str) -> None:
        curve = self._well.logs.curves.get(name)
        unit = describe(name).unit or (curve.unit if curve else "")
        self._paint_centred(self._line(track, _UNIT_LINE), unit, self._plot.ink, self._number_size)

    def _paint_scale(self, track: Track) -> None:
        """Its two ends. They are left out if they would run together and read as one number."""
        # Rounding and adding zero turn -1e-17 into 0.
        low, high = (f"{round(end, 10) + 0:.4g}" for end in track.scale)
        box = self._line(track, _SCALE_LINE)
        if self._shrink_to_fit(f"{low} {high}", box, self._number_size):
            draw_text(self._painter, box, low, self._plot.ink, LEFT)
            draw_text(self._painter, box, high, self._plot.ink, RIGHT)

    def _paint_centred(self, box: QRectF, text: str, color: QColor, size: int) -> None:
        if not self._shrink_to_fit(text, box, size):
            self._set_size(min(size, self._number_size))  # It is cut short, so keep it legible.
        draw_text(self._painter, box, text, color)

    def _shrink_to_fit(self, text: str, box: QRectF, largest: int) -> bool:
        """Set the largest font in which the text fits, and say whether there is one."""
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
        left = self._pixel_of(track.left) + 2
        right = self._pixel_of(track.right) - 2
        top = self._area.top() - number * self._line_height - 1
        return QRectF(left, top, right - left, self._line_height)

    def _pixel_of(self, x: float) -> float:
        return self._area.left() + x * self._area.width()
