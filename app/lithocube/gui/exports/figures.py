"""Any view as a picture, on white and with its legend."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from PyQt6.QtCore import QBuffer, QRectF, QSize
from PyQt6.QtGui import QColor, QImage, QPainter
from PyQt6.QtSvg import QSvgGenerator
from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.base.progress import Monitor
from lithocube.formats.atomic import check_targets, write_atomically
from lithocube.gui.exports.xml_text import xml_safe
from lithocube.gui.plotting.axes import DARK_INK, EXPORT_PIXEL_RATIO
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import LEFT, draw_text
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.schemes.legend import Legend
from lithocube.workflows.exports.cubes import protected

_SMALLEST_PLOT = QSize(760, 460)
_FILE_KINDS = {".png": "PNG pictures", ".svg": "SVG drawings"}
_LEGEND_MARGIN = 8  # Pixels, as are all the sizes here.


class _ListLegend:
    """A swatch and a name for each class, in as many columns as it takes."""

    _ROW_HEIGHT = 19
    _SWATCH = 13
    _NAME_INDENT = 19
    _LONGEST_NAME = 240

    def __init__(self, rows: Legend, view: Canvas) -> None:
        self._rows = rows
        self.font_size: int = view.fontInfo().pixelSize()
        room = view.viewport().height() - 2 * _LEGEND_MARGIN
        self._rows_per_column = max(1, room // self._ROW_HEIGHT)
        name_widths = [view.fontMetrics().horizontalAdvance(row.name) for row in rows]
        self._name_width = min(max(name_widths, default=0), self._LONGEST_NAME) + _LEGEND_MARGIN
        self._column_width = self._NAME_INDENT + self._name_width + 7
        self.width: int = math.ceil(len(rows) / self._rows_per_column) * self._column_width

    def paint(self, painter: QPainter) -> None:
        for number, row in enumerate(self._rows):
            column, line = divmod(number, self._rows_per_column)
            left = 4 + column * self._column_width
            top = _LEGEND_MARGIN + line * self._ROW_HEIGHT
            painter.fillRect(QRectF(left, top + 3, self._SWATCH, self._SWATCH), QColor(row.color))
            name_box = QRectF(left + self._NAME_INDENT, top, self._name_width, self._ROW_HEIGHT)
            draw_text(painter, name_box, row.name, DARK_INK, LEFT)


class _GridLegend:
    """The codes of a ten by ten grid scheme, laid out as its cells are on the crossplot."""

    _CELLS = 10
    _CELL_SIZE = 20
    _LONGEST_LIST = 40
    font_size = 9
    width = _CELLS * _CELL_SIZE + 20

    def __init__(self, rows: Legend) -> None:
        self._rows = rows

    @classmethod
    def suits(cls, rows: Legend) -> bool:
        if len(rows) <= cls._LONGEST_LIST:
            return False
        return rows[0].code == 0 and rows[-1].code < cls._CELLS**2

    def paint(self, painter: QPainter) -> None:
        for row in self._rows:
            across, up = divmod(row.code, self._CELLS)
            left = _LEGEND_MARGIN + across * self._CELL_SIZE
            top = _LEGEND_MARGIN + (self._CELLS - 1 - up) * self._CELL_SIZE
            cell = QRectF(left, top, self._CELL_SIZE, self._CELL_SIZE)
            color = QColor(row.color)
            painter.fillRect(cell, color)
            draw_text(painter, cell, str(row.code), "black" if color.lightness() > 120 else "white")


class Figure:
    """A view and its legend side by side."""

    def __init__(self, view: Canvas) -> None:
        self._view = view
        self._plot_size: QSize = view.viewport().size()
        rows = tuple(row for row in view.legend_rows() if row.visible)
        self._legend = _GridLegend(rows) if _GridLegend.suits(rows) else _ListLegend(rows, view)
        self.size = self._plot_size + QSize(self._legend.width, 0)

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(0, 0, self.size.width(), self.size.height(), QColor("white"))
        self._view.paint_onto(painter)
        font = self._view.font()
        font.setPixelSize(self._legend.font_size)
        painter.save()
        painter.setFont(font)
        painter.translate(self._plot_size.width(), 0)
        self._legend.paint(painter)
        painter.restore()

    def image(self) -> QImage:
        image = QImage(self.size * EXPORT_PIXEL_RATIO, QImage.Format.Format_RGB32)
        # As a dense screen, and not by scaling the painter, which pyqtgraph's symbols undo.
        image.setDevicePixelRatio(EXPORT_PIXEL_RATIO)
        with QPainter(image) as painter:
            self.paint(painter)
        image.setDevicePixelRatio(1)
        return image

    def svg(self) -> bytes:
        # pyqtgraph's SVGExporter fails with our Qt. Before version 1.1, SVG cannot clip.
        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        buffer = QBuffer()
        generator.setOutputDevice(buffer)
        generator.setTitle("Lithocube")
        generator.setSize(self.size)
        generator.setResolution(self._view.logicalDpiX())
        generator.setViewBox(QRectF(0, 0, self.size.width(), self.size.height()))
        with QPainter(generator) as painter:
            self.paint(painter)
        # Qt escapes markup in names, but writes control characters as they are.
        return xml_safe(buffer.data().data().decode(errors="replace")).encode()


@contextmanager
def figure_of(view: Canvas) -> Iterator[Figure]:
    """A small dock is enlarged for the moment, so that its picture is fit for a page."""
    size = view.size()
    try:
        with _out_of_layout(view), view.for_export():
            view.resize(size.expandedTo(_SMALLEST_PLOT))
            view.settle()
            yield Figure(view)
    finally:
        view.resize(size)


@contextmanager
def _out_of_layout(view: Canvas) -> Iterator[None]:
    """Painting a view that is out of sight runs its parent's layout, which would resize it."""
    parent = view.parentWidget()
    layout = parent.layout() if parent else None
    if layout is None:
        yield
        return
    layout.setEnabled(False)
    try:
        yield
    finally:
        layout.setEnabled(True)
        layout.invalidate()


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")
    return buffer.data().data()


def export_picture(parent: QWidget, session: Session, title: str, view: Canvas) -> None:
    """Ask for a file, paint the view now, and leave a worker to compress and write it."""
    require(not view.empty_hint(), f"The {title.lower()} view is empty.", view.empty_hint())
    path = choose_target(parent, "Export picture", title.lower(), _FILE_KINDS)
    if not path:
        return
    check_targets([path], protected(session.project, None), overwrite=True)
    with figure_of(view) as figure:
        picture = figure.svg() if path.suffix.lower() == ".svg" else figure.image()

    def write(_monitor: Monitor) -> None:
        write_atomically(path, picture if isinstance(picture, bytes) else png_bytes(picture))

    def announce(_result: None) -> None:
        session.notice.emit(f"Wrote {path}")

    session.jobs.run(("picture", path), write, announce, label="Writing the picture")
