"""A sketch of the levels that a well's depths and the seismic's are measured from."""

import math
from statistics import fmean
from typing import NamedTuple

from PyQt6.QtCore import QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QColor, QPainter, QPaintEvent, QPalette, QPolygonF
from PyQt6.QtWidgets import QSizePolicy, QWidget

from lithocube.gui.plotting.drawing import DASHED, LEFT, RIGHT, SOLID, draw_text, pen
from lithocube.gui.widgets.theme import MUTED
from lithocube.rockphysics.unit_system import LENGTH, METRIC, UnitSystem
from lithocube.survey.frame import SEA_LEVEL

_WELL_DATUM = "Well datum"
_SEA_LEVEL = "Sea level"
_SEISMIC_DATUM = "Seismic datum"
_FIRST_SAMPLE = "First sample"
_COLORS = {_SEA_LEVEL: "#3b8fd6", _SEISMIC_DATUM: "#e8710a"}  # Both read on either theme.
_HEIGHT_DECIMALS = 1
_WIDEST_HEIGHT = "+10000.0 m"
_CAPTION = "Above sea level; not to scale"

# In pixels, from the left.
_MARGIN = 8
_HOLE_X = 36
_LINES_END = 68
_LEADERS_END = 82
_TEXT_X = 86
_DERRICK_HALF_WIDTH = 5
_DERRICK_HEIGHT = 14
_LOGS_WIDTH = 5
_ROW_PADDING = 7


class Level(NamedTuple):
    name: str
    height: float  # Metres above sea level; NaN if it is not known.

    @property
    def is_known(self) -> bool:
        return math.isfinite(self.height)

    def height_text(self, units: UnitSystem) -> str:
        if not self.is_known:
            return "unknown"
        if self.height == 0:
            return units.text(0.0, LENGTH, "g")
        return units.text(self.height, LENGTH, f"+.{_HEIGHT_DECIMALS}f").replace(
            "-", "\N{MINUS SIGN}"
        )


class DatumSketch(QWidget):
    """`levels` runs from the highest, with a row of text each. Equal ones share a line."""

    def __init__(self, units: UnitSystem = METRIC) -> None:
        super().__init__()
        self._units = units
        self.levels: list[Level] = []
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.show_heights(math.nan, math.nan, math.nan)

    def show_heights(self, well_datum: float, seismic_datum: float, first_sample: float) -> None:
        def level(name: str, height: float) -> Level:
            """Heights that read the same are the same."""
            as_read = round(self._units.shown(height, LENGTH), _HEIGHT_DECIMALS)
            return Level(name, self._units.stored(as_read, LENGTH))

        levels = [
            level(_WELL_DATUM, well_datum),
            level(_SEISMIC_DATUM, seismic_datum),
            level(_SEA_LEVEL, SEA_LEVEL),
            level(_FIRST_SAMPLE, first_sample),
        ]
        self.levels = sorted(levels, key=_depth_in_sketch)
        words = [f"{level.name} {level.height_text(self._units)}" for level in self.levels]
        self.setAccessibleDescription(", ".join(words))
        self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        row_width = metrics.horizontalAdvance(f"{_SEISMIC_DATUM}  {_WIDEST_HEIGHT}")
        text_width = max(row_width, metrics.horizontalAdvance(_CAPTION))
        caption_y = self._row_y(len(self.levels))
        return QSize(_TEXT_X + text_width + _MARGIN, round(caption_y + self._row_height / 2))

    @property
    def _row_height(self) -> int:
        return self.fontMetrics().height() + _ROW_PADDING

    def _row_y(self, row: int) -> float:
        return _MARGIN + _DERRICK_HEIGHT + row * self._row_height

    def line_y(self, name: str) -> float:
        """Midway between the rows of all the levels at its height."""
        own = next(level for level in self.levels if level.name == name)
        rows = [
            row
            for row, level in enumerate(self.levels)
            if level is own or level.height == own.height
        ]
        return round(fmean(map(self._row_y, rows)))

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(self.palette().color(QPalette.ColorRole.Mid)))
            painter.setBrush(self.palette().color(QPalette.ColorRole.Base))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
            # The seismic datum's dashes go last, so that a line beneath them shows through.
            for level in sorted(self.levels, key=lambda level: level.name == _SEISMIC_DATUM):
                self._paint_level(painter, level)
            self._paint_well(painter)
            draw_text(painter, self._text_box(len(self.levels)), _CAPTION, MUTED, LEFT)

    @property
    def _ink(self) -> QColor:
        return self.palette().color(QPalette.ColorRole.Text)

    def _text_box(self, row: int) -> QRectF:
        top = self._row_y(row) - self._row_height / 2
        return QRectF(_TEXT_X, top, self.width() - _TEXT_X - _MARGIN, self._row_height)

    def _paint_level(self, painter: QPainter, level: Level) -> None:
        row = self.levels.index(level)
        y = self.line_y(level.name)
        color = _COLORS.get(level.name, self._ink) if level.is_known else MUTED
        style = DASHED if level.name == _SEISMIC_DATUM else SOLID
        painter.setPen(pen(color, 2, style if level.is_known else Qt.PenStyle.DotLine))
        painter.drawLine(QPointF(_MARGIN, y), QPointF(_LINES_END, y))
        painter.setPen(pen(color))
        painter.drawLine(QPointF(_LINES_END, y), QPointF(_LEADERS_END, self._row_y(row)))

        text_color = self._ink if level.is_known else MUTED
        draw_text(painter, self._text_box(row), level.name, text_color, LEFT)
        draw_text(painter, self._text_box(row), level.height_text(self._units), text_color, RIGHT)

    def _paint_well(self, painter: QPainter) -> None:
        """A derrick on its datum, and the hole, which is thick where it is logged."""
        datum_y = self.line_y(_WELL_DATUM)
        bottom = QPointF(_HOLE_X, self.height() - _MARGIN)
        derrick = [
            QPointF(_HOLE_X - _DERRICK_HALF_WIDTH, datum_y),
            QPointF(_HOLE_X, datum_y - _DERRICK_HEIGHT),
            QPointF(_HOLE_X + _DERRICK_HALF_WIDTH, datum_y),
        ]
        painter.setPen(pen(self._ink, 1.3))
        painter.drawPolyline(QPolygonF(derrick))
        painter.drawLine(QPointF(_HOLE_X, datum_y), bottom)
        logs_top = QPointF(_HOLE_X - _LOGS_WIDTH / 2, self.line_y(_FIRST_SAMPLE))
        painter.fillRect(QRectF(logs_top, bottom + QPointF(_LOGS_WIDTH / 2, 0)), self._ink)


def _depth_in_sketch(level: Level) -> float:
    """A level that is not known goes where it usually is."""
    if level.is_known:
        return -level.height
    return {_WELL_DATUM: -math.inf, _FIRST_SAMPLE: math.inf}.get(level.name, SEA_LEVEL)
