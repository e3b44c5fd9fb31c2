"""pyqtgraph's image item, set up so that class codes keep their colours."""

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PyQt6.QtGui import QPainter, QTransform
from PyQt6.QtWidgets import QStyleOptionGraphicsItem, QWidget

from lithocube.base.arrays import Bytes, Words
from lithocube.gui.plotting.colors import lookup_table


class TableImage(pg.ImageItem):
    """An image whose bytes are rows of a colour table. Never `smooth` class codes."""

    def __init__(self, smooth: bool = False) -> None:
        # With no levels and no downsampling, pyqtgraph neither rescales nor averages the bytes.
        super().__init__(axisOrder="row-major", autoLevels=False, autoDownsample=False)
        self._smooth = smooth

    def set_pixels(self, pixels: Bytes, table: Words, corners: ArrayLike) -> None:
        """Show `pixels[row, column]`, which are shared and not copied.

        `corners` are three points on the plot's axes: the outer corner of the first pixel, the
        end of the first row, and the end of the first column.
        """
        origin, row_end, column_end = np.asarray(corners, np.float64)
        rows, columns = pixels.shape
        column_step = (row_end - origin) / columns
        row_step = (column_end - origin) / rows
        self.setImage(pixels, autoLevels=False, autoDownsample=False, lut=lookup_table(table))
        self.setTransform(QTransform(*column_step, *row_step, *origin))

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self._smooth)
        super().paint(painter, option, widget)
