"""Points rasterised at one zoom, ready to be coloured many times."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtGui import QImage

from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.marker_styles import HIDDEN

Points = tuple[np.ndarray, np.ndarray]


class Markers:
    def __init__(self, plot: Canvas, points: Points, styles: np.ndarray, size: float = 1.0) -> None:
        from lithocube.gui.plotting.splat import splat

        area, ratio, frame = plot.area, plot.pixel_ratio, plot.frame
        count = np.count_nonzero(styles & HIDDEN == 0)
        radius = size * ratio * (2.9 if count < 3000 else 2.3 if count < 60_000 else 1.5)
        shape = (max(1, round(area.height() * ratio)), max(1, round(area.width() * ratio)))
        local = (
            (frame[0] - area.left()) * ratio,
            (frame[1] - area.top()) * ratio,
            frame[2] * ratio,
            frame[3] * ratio,
        )
        self.owners = splat(*points, styles, local, shape, radius)
        self._pixels = np.flatnonzero(self.owners >= 0).astype(np.uint32)
        self._covering = self.owners.ravel()[self._pixels].astype(np.uint32)
        self._styles = styles[self._covering >> 1]
        self._image = np.zeros(shape, np.uint32)

    def colored(self, keys: np.ndarray, table: np.ndarray) -> QImage:
        """`keys` is each point's row of the colour table."""
        from lithocube.gui.plotting.splat import recolour

        plain = table.view(np.uint8).reshape(256, 4)
        rim = plain * np.array([0.76, 0.76, 0.76, 1])
        shades = (
            np.vstack([plain, rim, plain * 0.2, rim * 0.2]).astype(np.uint8).view(np.uint32).ravel()
        )
        recolour(
            self._covering,
            keys.view(np.uint8),
            self._styles,
            shades.reshape(4, 256),
            self._image.reshape(-1),
            self._pixels,
        )
        return pg.functions.ndarray_to_qimage(
            self._image, QImage.Format.Format_ARGB32_Premultiplied
        )
