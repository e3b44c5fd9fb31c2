"""Any view as a picture, on white and with its legend."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from PyQt6.QtCore import QBuffer, QRectF, QSize
from PyQt6.QtGui import QColor, QImage, QPainter
from PyQt6.QtSvg import QSvgGenerator
from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import require
from lithocube.formats.atomic import check_targets, write_atomically
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.drawing import LEFT, draw_text
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.schemes.legend import Legend
from lithocube.workflows.exports.cubes import protected

_LEAST = QSize(760, 460)
_ROW, _KEY_CELL, _GRID_LEGEND = 19, 20, 40


class Figure:
    """A view and its legend side by side."""

    def __init__(self, view: Canvas) -> None:
        self._view, self._plot = view, view.viewport().size()
        self._legend: Legend = tuple(row for row in view.legend_rows() if row.visible)
        self._per_column = max(1, (self._plot.height() - 16) // _ROW)
        self._width = (
            min(
                max(
                    (view.fontMetrics().horizontalAdvance(r.name) for r in self._legend), default=0
                ),
                240,
            )
            + 34
        )
        self._is_grid = (
            len(self._legend) > _GRID_LEGEND
            and self._legend[0].code == 0
            and self._legend[-1].code < 100
        )
        extra = (
            10 * _KEY_CELL + 20
            if self._is_grid
            else math.ceil(len(self._legend) / self._per_column) * self._width
        )
        self.size = self._plot + QSize(extra, 0)

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(0, 0, self.size.width(), self.size.height(), QColor("white"))
        self._view.paint_onto(painter)
        font = self._view.font()
        font.setPixelSize(9 if self._is_grid else self._view.fontInfo().pixelSize())
        painter.setFont(font)
        for number, row in enumerate(self._legend):
            if self._is_grid:  # Laid out as the cells are on the crossplot.
                box = QRectF(
                    self._plot.width() + 8 + row.code // 10 * _KEY_CELL,
                    8 + (9 - row.code % 10) * _KEY_CELL,
                    _KEY_CELL,
                    _KEY_CELL,
                )
                painter.fillRect(box, QColor(row.color))
                draw_text(
                    painter,
                    box,
                    str(row.code),
                    "black" if QColor(row.color).lightness() > 120 else "white",
                )
            else:
                left, top = (
                    self._plot.width() + 4 + number // self._per_column * self._width,
                    8 + number % self._per_column * _ROW,
                )
                painter.fillRect(QRectF(left, top + 3, 13, 13), QColor(row.color))
                draw_text(
                    painter,
                    QRectF(left + 19, top, self._width - 26, _ROW),
                    row.name,
                    "#22262b",
                    LEFT,
                )

    def image(self) -> QImage:
        image = QImage(self.size * 2, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(2, 2)
            self.paint(painter)
        return image

    def svg(self) -> bytes:
        buffer, generator = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        generator.setOutputDevice(buffer)
        generator.setTitle("Lithocube")
        generator.setSize(self.size)
        generator.setResolution(self._view.logicalDpiX())
        generator.setViewBox(QRectF(0, 0, self.size.width(), self.size.height()))
        with QPainter(generator) as painter:
            self.paint(painter)
        return buffer.data().data()


@contextmanager
def figure_of(view: Canvas) -> Iterator[Figure]:
    """A small dock is enlarged for the moment, so that its picture is fit for a page."""
    size = view.size()
    try:
        with view.for_export():
            view.resize(size.expandedTo(_LEAST))
            view.settle()
            yield Figure(view)
    finally:
        view.resize(size)


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")
    return buffer.data().data()


def export_picture(parent: QWidget, session: Session, title: str, view: Canvas) -> None:
    require(not view.empty_hint(), f"The {title.lower()} view is empty.", view.empty_hint())
    if path := choose_target(
        parent, "Export picture", title.lower(), {".png": "PNG pictures", ".svg": "SVG drawings"}
    ):
        check_targets([path], protected(session.project, None), overwrite=True)
        with figure_of(view) as figure:
            made = figure.svg() if path.suffix.lower() == ".svg" else figure.image()
        session.jobs.run(
            ("picture", path),
            lambda _: write_atomically(path, made if isinstance(made, bytes) else png_bytes(made)),
            lambda _: session.notice.emit(f"Wrote {path}"),
            label="Writing the picture",
        )
