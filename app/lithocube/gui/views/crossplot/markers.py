"""Clouds of points as one image: pyqtgraph's scatter item is far too slow to recolour."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QTransform

from lithocube.base.arrays import Bytes, Codes, Floats, Integers32, Words
from lithocube.gui.plotting.colors import TABLE_ROWS, lookup_table
from lithocube.gui.plotting.marker_styles import HIDDEN
from lithocube.gui.schemes.surface import Surface

_RIM_BRIGHTNESS = 0.76
_FADED_OPACITY = 0.2
_RED_GREEN_BLUE = slice(0, 3)
_ALPHA = 3


class Points(NamedTuple):
    """In drawn coordinates."""

    x: Floats
    y: Floats


class Markers:
    """Points rasterised at one zoom, ready to be coloured many times.

    `styles` has each point's flags from `marker_styles`, and `size` scales every marker.
    """

    def __init__(self, plot: Surface, points: Points, styles: Bytes, size: float = 1.0) -> None:
        from lithocube.gui.plotting.splat import splat

        area = plot.area
        frame = plot.frame
        ratio = plot.pixel_ratio
        self._origin = area.topLeft()
        self._ratio = ratio
        self.corners = plot.area_corners()

        rows = max(1, round(area.height() * ratio))
        columns = max(1, round(area.width() * ratio))
        to_image = (
            (frame.x_offset - area.left()) * ratio,
            (frame.y_offset - area.top()) * ratio,
            frame.x_scale * ratio,
            frame.y_scale * ratio,
        )
        shown_count = int(np.count_nonzero((styles & HIDDEN) == 0))
        radius = size * ratio * _radius_for(shown_count)
        self._owners = splat(points.x, points.y, styles, to_image, (rows, columns), radius)

        # Recolouring visits only the pixels that some point covers.
        self._covered = np.flatnonzero(self._owners >= 0).astype(np.uint32)
        self._covering = self._owners.ravel()[self._covered].astype(np.uint32)
        self._styles = styles[self._covering >> 1]  # An owner is twice its point's index.
        self._image = np.zeros((rows, columns), np.uint32)

    def colored(self, keys: Bytes | Codes, table: Words) -> Bytes:
        """[row, column, red green blue alpha]. `keys` is each point's row of the colour table."""
        from lithocube.gui.plotting.splat import recolour

        image = self._image
        shades = _shades(table)
        recolour(
            self._covering, keys.view(np.uint8), self._styles, shades, image.ravel(), self._covered
        )
        return image.view(np.uint8).reshape(*image.shape, 4)

    def points_near(self, pixel: QPointF, reach: float) -> Integers32:
        """The points that can be seen within `reach` pixels, across and down."""
        in_area = pixel - self._origin
        row = int(in_area.y() * self._ratio)
        column = int(in_area.x() * self._ratio)
        span = int(reach * self._ratio)
        rows = slice(max(row - span, 0), row + span)
        columns = slice(max(column - span, 0), column + span)
        owners = self._owners[rows, columns]
        return np.unique(owners[owners >= 0] >> 1)


class MarkerImage(pg.ImageItem):
    def __init__(self) -> None:
        super().__init__(axisOrder="row-major", autoLevels=False, autoDownsample=False)

    def show_markers(self, markers: Markers, keys: Bytes | Codes, table: Words) -> None:
        pixels = markers.colored(keys, table)
        rows, columns, _ = pixels.shape
        top_left, top_right, bottom_left = markers.corners
        column_step = (top_right - top_left) / columns
        row_step = (bottom_left - top_left) / rows
        self.setImage(pixels, autoLevels=False, autoDownsample=False)
        self.setTransform(QTransform(*column_step, *row_step, *top_left))


def warm_markers() -> None:
    """Compile or load the two kernels. It is for a worker, and touches nothing of Qt's."""
    from lithocube.gui.plotting.splat import recolour, splat

    splat(np.ones(2), np.ones(2), np.ones(2, np.uint8), (0.0, 0.0, 1.0, 1.0), (4, 4), 1.0)
    words = np.zeros(1, np.uint32)
    flags = np.zeros(1, np.uint8)
    recolour(words, flags, flags, np.zeros((4, TABLE_ROWS), np.uint32), words.copy(), words)


def _radius_for(count: int) -> float:
    """Pixels. The more points there are, the finer they are drawn."""
    if count < 3000:
        return 2.9
    if count < 60_000:
        return 2.3
    return 1.5


def _shades(table: Words) -> Words:
    """The four tables that `recolour` takes, each word being the bytes red, green, blue, alpha."""
    plain = lookup_table(table)
    shades = np.empty((4, TABLE_ROWS, 4), np.uint8)  # Plain, rim, faded, and faded rim.
    shades[:] = plain
    shades[1::2, :, _RED_GREEN_BLUE] = plain[:, _RED_GREEN_BLUE] * _RIM_BRIGHTNESS
    shades[2:, :, _ALPHA] = plain[:, _ALPHA] * _FADED_OPACITY
    return shades.view(np.uint32).reshape(4, TABLE_ROWS)
