"""The log view's columns of classes, and the band over highlighted samples."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QImage, QPainter

from lithocube.base.arrays import Integers, Words
from lithocube.gui.plotting.axes import Axes
from lithocube.gui.plotting.colors import ACCENT, class_table
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.layout import ColumnKind, Strip
from lithocube.gui.views.logs.thinning import NO_SAMPLE
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.fit_data import SampleSource

_HIGHLIGHT_OPACITY = 0.35
_CLEAR = 0


class ClassColumns:
    """Only one sample for each row of pixels is classified, and those of all wells at once.

    The columns are painted by hand: as image items, each would add to every frame of a drag.
    """

    def __init__(self, plot: Axes, session: Session) -> None:
        self._plot = plot
        self._session = session

    def paint(self, painter: QPainter, strips: tuple[Strip, ...]) -> None:
        drawn = [strip for strip in strips if strip.is_drawn]
        if not drawn:
            return
        samples = self._samples_down_the_plot(drawn)
        for number, column in enumerate(drawn[0].columns):
            colors = self._colors(column.kind, samples)
            for strip, in_well in zip(drawn, colors, strict=True):
                place = strip.columns[number]
                self._stretch(painter, in_well, place.left, place.right)
        self._paint_highlight(painter, drawn, samples)

    def _samples_down_the_plot(self, strips: list[Strip]) -> Integers:
        """[well, row of pixels from the top]: a position in the session's samples, or NO_SAMPLE."""
        plot = self._plot
        shallowest, deepest = plot.limits[1]
        rows = max(1, round(plot.area.height() * plot.pixel_ratio))
        step = (deepest - shallowest) / rows

        def find() -> Integers:
            levels = shallowest + (np.arange(rows) + 0.5) * step
            found = []
            for strip in strips:
                in_well = strip.levels.samples_at(levels, step)
                start = self._session.samples.span(strip.levels.well).start
                found.append(np.where(in_well == NO_SAMPLE, NO_SAMPLE, start + in_well))
            return np.array(found)

        return plot.memo.get("row samples", (strips, shallowest, step, rows), find)

    def _colors(self, kind: ColumnKind, samples: Integers) -> Words:
        session = self._session
        is_label = kind == "Label"
        table = class_table(session.project.classes if is_label else session.legend)

        def color() -> Words:
            if is_label:
                codes = session.samples.labels[samples]
            else:
                source: SampleSource = "seismic" if kind == "Seismic" else "logs"
                attributes = session.samples.samples(session.scheme.attributes(), source)
                codes = session.classify(attributes.taken(samples.ravel()), samples.size)
            colors = table[codes.view(np.uint8)].reshape(samples.shape)
            colors[samples == NO_SAMPLE] = _CLEAR
            return colors

        scheme = None if is_label else session.scheme
        return self._plot.memo.get(kind, (samples, table, scheme), color)

    def _paint_highlight(self, painter: QPainter, strips: list[Strip], samples: Integers) -> None:
        """The samples of the cell that is picked in the confusion matrix."""
        session = self._session
        highlighted = session.highlighted() if session.selection.confusion else None
        if highlighted is None:
            return
        colors = np.zeros(samples.shape, np.uint32)
        is_lit = highlighted[samples] & (samples != NO_SAMPLE)
        colors[is_lit] = tinted(ACCENT, _HIGHLIGHT_OPACITY).rgba()
        for strip, in_well in zip(strips, colors, strict=True):
            self._stretch(painter, in_well, strip.left, strip.right)

    def _stretch(self, painter: QPainter, colors: Words, left: float, right: float) -> None:
        """One colour for each row of pixels, from `left` to `right`."""
        area = self._plot.area
        image = pg.functions.ndarray_to_qimage(colors[:, None], QImage.Format.Format_ARGB32)
        painter.drawImage(QRectF(left, area.top(), right - left, area.height()), image)
