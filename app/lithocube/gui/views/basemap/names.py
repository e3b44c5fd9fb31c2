"""Names on a map. They have a halo and no box, so that the map shows between their letters."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPainterPath, QTransform

from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import Place, TagPlacer, draw_text, pen, text_box
from lithocube.gui.views.basemap import shapes
from lithocube.gui.views.basemap.thickness import Quantity
from lithocube.gui.widgets.theme import tinted
from lithocube.survey.grid import Grid, LinePosition

WELL_HEAD_SIZE = 7  # Pixels, as are the next two.
_GAP = 3
_HALO_WIDTH = 3
_WIDEST_NAME = 0.45  # As a share of the map's width.
# Right, left, above, below, and then the corners.
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
# Outwards, in halves of a label's width and in lines.
_FROM_CORNER = ((1, 0.7), (0, 0.7), (0, 1.7), (-0.4, 2.4), (-1, 0.7))
_PROBES = np.linspace(-0.5, 0.5, 5)  # Along a name, to see how much of the map it would cover.


class HaloTags(TagPlacer):
    def continued(self, painter: QPainter) -> "HaloTags":
        """For another painter, with the same places taken."""
        tags = HaloTags(painter, self._area, self._paper)
        tags._taken = list(self._taken)
        return tags

    def _draw(self, text: str, color: str | QColor, box: QRectF, to_place: QTransform) -> None:
        painter = self._painter
        metrics = painter.fontMetrics()
        baseline = QPointF(-metrics.horizontalAdvance(text) / 2, box.top() + metrics.ascent())
        letters = QPainterPath()
        letters.addText(baseline, painter.font(), text)
        painter.save()
        painter.setTransform(to_place, True)
        painter.strokePath(letters, pen(tinted(self._paper, 0.9), _HALO_WIDTH))
        draw_text(painter, box, text, color)
        painter.restore()


def name_wells(
    painter: QPainter,
    plot: Canvas,
    tags: TagPlacer,
    wells: Sequence[shapes.MappedWell],
    quantity: Quantity | None,
) -> None:
    """A name covers no well's head, and as little of the mapped rock as it can."""
    heads = [QPointF(*plot.to_pixels(well.path[0])) for well in wells]
    for head in heads:
        dot = QRectF(0, 0, WELL_HEAD_SIZE - 2, WELL_HEAD_SIZE - 2)
        dot.moveCenter(head)
        tags.reserve(dot)
    widest = int(_WIDEST_NAME * plot.area.width())
    for well, head in zip(wells, heads, strict=True):
        if not plot.area.contains(head):
            continue
        whole_name = " ".join(well.name.split())
        # Wells of a field differ at the end of their names.
        name = painter.fontMetrics().elidedText(whole_name, Qt.TextElideMode.ElideMiddle, widest)
        box = text_box(painter, head, name)
        aside = box.width() / 2 + _GAP
        lift = box.height() / 2 + _GAP
        places = [Place(head.x() + right * aside, head.y() + down * lift) for right, down in _SIDES]
        if quantity is not None and quantity.grid.line_xy is None:
            places.sort(key=partial(_rock_under, plot, quantity, box.width()))
        tags.place(name, plot.ink, places)


def _rock_under(plot: Canvas, quantity: Quantity, width: float, place: Place) -> int:
    return int(np.count_nonzero(quantity.at(*_lines_under(plot, quantity.grid, width, place)) > 0))


def _lines_under(plot: Canvas, grid: Grid, width: float, place: Place) -> LinePosition:
    x, y = np.array([plot.to_values(QPointF(place.x + width * at, place.y)) for at in _PROBES]).T
    return grid.to_lines(x, y)


def name_corners(painter: QPainter, plot: Canvas, tags: TagPlacer, grid: Grid) -> None:
    """Outside each corner of a survey, its line numbers, which show how the survey is turned."""
    corners = plot.to_pixels(shapes.outline(grid))
    inlines = (grid.inlines.start, grid.inlines.start, grid.inlines.stop, grid.inlines.stop)
    first, last = grid.crosslines.start, grid.crosslines.stop
    for corner, inline, crossline in zip(corners, inlines, (first, last, last, first), strict=True):
        text = f"IL {inline:.0f}, XL {crossline:.0f}"
        box = text_box(painter, QPointF(), text)
        outward = np.copysign((box.width() / 2, box.height()), corner - corners.mean(axis=0))
        places = [Place(*(corner + outward * step)) for step in _FROM_CORNER]
        outside = [
            place
            for place in places
            if (grid.cells_at(*_lines_under(plot, grid, box.width(), place)) < 0).all()
        ]
        tags.place(text, tinted(plot.ink, 0.7), outside)
