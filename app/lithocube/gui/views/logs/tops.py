"""Formation tops: a line across each well, joined to the like top of the next."""

from itertools import pairwise

from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter, QPen

from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.drawing import DASHED, SOLID, Place, TagPlacer, pen, text_box
from lithocube.gui.views.logs.layout import Strip
from lithocube.gui.views.logs.levels import top_key
from lithocube.gui.widgets.theme import tinted

_OPACITY = 0.7
_FLAT_TOP_WIDTH = 1.6
_NAME_INDENT = 2  # Pixels.
_LONGEST_NAME = 0.8  # As a share of the well's width.


class TopPainter:
    def __init__(self, painter: QPainter, plot: Axes, flatten_on: str | None) -> None:
        self._painter = painter
        self._plot = plot
        self._area = plot.area
        self._frame = plot.frame
        self._flat_key = None if flatten_on is None else top_key(flatten_on)

    def paint_lines(self, strips: tuple[Strip, ...]) -> None:
        for strip in strips:
            for top in strip.levels.tops:
                row = self._row(top.level)
                if self._is_in_view(row):
                    self._painter.setPen(self._pen(top_key(top.name), in_well=True))
                    self._painter.drawLine(QLineF(strip.left, row, strip.right, row))
        for left, right in pairwise(strips):
            rows_on_the_right = self._rows(right)
            for key, row in self._rows(left).items():
                if key in rows_on_the_right:
                    self._painter.setPen(self._pen(key, in_well=False))
                    self._painter.drawLine(
                        QLineF(left.right, row, right.left, rows_on_the_right[key])
                    )

    def paint_names(self, strips: tuple[Strip, ...], taken: list[QRectF]) -> None:
        """A top is named where its line does not come from a name in the well to its left."""
        tags = TagPlacer(self._painter, self._area, self._plot.paper)
        for box in taken:
            tags.reserve(box)
        named: set[str] = set()
        for strip in strips:
            in_view = [top for top in strip.levels.tops if self._is_in_view(self._row(top.level))]
            named &= {top_key(top.name) for top in in_view}
            # The top on which the view is flattened gets the first choice of places.
            for top in sorted(in_view, key=lambda top: top_key(top.name) != self._flat_key):
                key = top_key(top.name)
                if key not in named and self._place(tags, strip, top.name, self._row(top.level)):
                    named.add(key)

    def _place(self, tags: TagPlacer, strip: Strip, name: str, row: float) -> bool:
        """Just under its line, in the formation that it names, if that has room for it."""
        metrics = self._painter.fontMetrics()
        below = [self._row(top.level) - row for top in strip.levels.tops]
        if any(1 < pixels < metrics.ascent() for pixels in below):
            return False
        room = round((strip.right - strip.left) * _LONGEST_NAME)
        name = metrics.elidedText(name, Qt.TextElideMode.ElideRight, room)
        box = text_box(self._painter, QPointF(), name)
        place = Place(strip.left + _NAME_INDENT + box.width() / 2, row + 1 + box.height() / 2)
        return tags.place(name, self._plot.ink, [place])

    def _rows(self, strip: Strip) -> dict[str, float]:
        """Of a top that the hole meets twice, the first is the one that is joined."""
        return {top_key(top.name): self._row(top.level) for top in reversed(strip.levels.tops)}

    def _row(self, level: float) -> float:
        return level * self._frame.y_scale + self._frame.y_offset

    def _is_in_view(self, row: float) -> bool:
        return self._area.top() <= row <= self._area.bottom()

    def _pen(self, key: str, in_well: bool) -> QPen:
        if key == self._flat_key:
            return pen(self._plot.ink, _FLAT_TOP_WIDTH)
        return pen(tinted(self._plot.ink, _OPACITY), 1, DASHED if in_well else SOLID)
