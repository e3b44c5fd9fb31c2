"""What a plot really shows: the colours of its rendered pixels at data positions.

Positions are located by pyqtgraph's own ViewBox, so a fault in our mapping cannot hide itself.
"""

import math

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QColor, QImage

TOLERANCE = 12  # Of 255 in each channel: enough for rounding, too little for another colour.


def rgb(color):
    """Red, green and blue of a name such as "#e0218a", a QColor, or three numbers."""
    if isinstance(color, str | QColor):
        return QColor(color).getRgb()[:3]
    return tuple(int(channel) for channel in color)


def blend(color, alpha, under):
    """What `color` looks like with an opacity of `alpha`, over the colour `under`."""
    mixed = alpha * np.array(rgb(color)) + (1 - alpha) * np.array(rgb(under))
    return rgb(mixed.round())


def thickness_color(share, paper):
    """On a map, of a share of the greatest thickness. Thin rock fades, and none is clear."""
    opacity = np.interp(share, (0, 0.6), (0.3, 1)) if share else 0
    return blend(pg.colormap.get("viridis").map(share, mode="qcolor"), opacity, paper)


def matches(pixels, color, tolerance=TOLERANCE):
    """Which of some pixels, or whether one, has a colour."""
    difference = np.abs(np.asarray(pixels, int) - rgb(color))
    return difference.max(axis=-1) <= tolerance


def pixels_of(image):
    """A QImage as [row, column, red green blue]."""
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    data = image.constBits().asstring(image.sizeInBytes())
    return np.frombuffer(data, np.uint8).reshape(image.height(), image.width(), 4)[:, :, :3]


class Picture:
    """A plot as it is painted now. Points are (x, y) in the coordinates of its axes.

    Pass `image` and its `scale` to look at an export of the plot instead of the screen.
    """

    def __init__(self, plot, image=None, scale=1.0):
        if image is None:
            plot.settle()
            image = plot.viewport().grab().toImage()
            scale = image.devicePixelRatio()
        self.pixels = pixels_of(image)
        self._plot = plot
        self._scale = scale

    def locate(self, point):
        """The row and column of the pixel at a point, which must be in view."""
        box = self._plot.getPlotItem().getViewBox()
        at = box.mapViewToScene(QPointF(float(point[0]), float(point[1])))
        assert box.sceneBoundingRect().contains(at), f"{point} is outside {box.viewRange()}"
        return math.floor(at.y() * self._scale), math.floor(at.x() * self._scale)

    def color_at(self, point):
        return rgb(self.pixels[self.locate(point)])

    def around(self, point, reach):
        """The pixels up to `reach` from a point, as [row, column, red green blue]."""
        row, column = self.locate(point)
        reach = round(reach * self._scale)
        rows = slice(max(row - reach, 0), row + reach + 1)
        columns = slice(max(column - reach, 0), column + reach + 1)
        return self.pixels[rows, columns]

    def shows(self, color, point, reach=0, tolerance=TOLERANCE):
        """Whether any pixel up to `reach` from a point has a colour. Thin lines need a reach."""
        return bool(matches(self.around(point, reach), color, tolerance).any())

    def count(self, color, tolerance=TOLERANCE):
        """How many pixels of the whole picture have a colour."""
        return int(matches(self.pixels, color, tolerance).sum())
