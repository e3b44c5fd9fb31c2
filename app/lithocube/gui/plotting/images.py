"""pyqtgraph's image item, set up so that class codes keep their colours."""

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PyQt6.QtGui import QImage, QPainter, QTransform
from PyQt6.QtWidgets import QStyleOptionGraphicsItem, QWidget

from lithocube.base.arrays import Bytes, Words
from lithocube.gui.plotting.colors import TABLE_ROWS


class TableImage(pg.ImageItem):
    """An image whose bytes are rows of a colour table. Never `smooth` class codes."""

    def __init__(self, smooth: bool = False) -> None:
        super().__init__(axisOrder="row-major")
        self._smooth = smooth
        self._table: Words = np.zeros(TABLE_ROWS, np.uint32)

    def set_pixels(self, pixels: Bytes, table: Words, corners: ArrayLike) -> None:
        """Show `pixels[row, column]`, which may be shared and not copied.

        `corners` are three points on the plot's axes: the outer corner of the first pixel, the
        end of the first row, and the end of the first column.
        """
        self._table = table
        self.setImage(np.ascontiguousarray(pixels), autoLevels=False)
        self.setTransform(_placement(pixels.shape, corners))

    def render(self) -> None:
        """Hand the table straight to Qt, so that no levels rescale the codes and none is averaged.

        pyqtgraph would also convert the table row by row in Python, in every frame of a drag.
        """
        self.qimage = pg.functions.ndarray_to_qimage(self.image, QImage.Format.Format_Indexed8)
        self.qimage.setColorTable(self._table.tolist())

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self._smooth)
        super().paint(painter, option, widget)


class ColorImage(pg.ImageItem):
    """An image of opaque ARGB words, which Qt copies to the screen as they are."""

    def __init__(self) -> None:
        super().__init__(axisOrder="row-major")

    def set_colors(self, colors: Words, corners: ArrayLike) -> None:
        """As `TableImage.set_pixels`."""
        self.setImage(np.ascontiguousarray(colors), autoLevels=False)
        self.setTransform(_placement(colors.shape, corners))

    def render(self) -> None:
        self.qimage = pg.functions.ndarray_to_qimage(self.image, QImage.Format.Format_RGB32)


def _placement(shape: tuple[int, ...], corners: ArrayLike) -> QTransform:
    origin, row_end, column_end = np.asarray(corners, np.float64)
    rows, columns = shape
    column_step = (row_end - origin) / columns
    row_step = (column_end - origin) / rows
    return QTransform(*column_step, *row_step, *origin)
