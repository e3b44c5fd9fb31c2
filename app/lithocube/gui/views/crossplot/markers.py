"""Clouds of points as one image: pyqtgraph's scatter item is far too slow to recolour."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QImage, QTransform

from lithocube.base.arrays import Bytes, Codes, Floats, Integers32, Words
from lithocube.gui.plotting.colors import TABLE_ROWS
from lithocube.gui.plotting.marker_styles import DENSITY_SHADES, SPARSEST_SHADE
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.shades import Palette

_FEWEST_SHADED = 500
_LEAST_CROWDING = 1.25  # Points to a cell that has any. Sparser markers show their own density.


class Points(NamedTuple):
    """In drawn coordinates."""

    x: Floats
    y: Floats


class _Grain(NamedTuple):
    """The more points there are in view, the finer they are drawn. Lengths are in pixels."""

    most_points: float
    radius: float
    smoothing: float  # Of their density.


_GRAINS = (
    _Grain(3000, radius=2.9, smoothing=8),
    _Grain(15_000, radius=2.3, smoothing=6),
    _Grain(150_000, radius=1.5, smoothing=3),
    _Grain(np.inf, radius=1.5, smoothing=2),
)


class Markers:
    """Points rasterised at one zoom, ready to be coloured many times.

    `styles` has each point's flags from `marker_styles`, and `size` scales every marker.
    With `shaded`, a crowd shows its density.
    """

    def __init__(
        self, plot: Surface, points: Points, styles: Bytes, size: float = 1.0, shaded: bool = False
    ) -> None:
        from lithocube.gui.plotting.splat import cover, find_centres

        # On whole pixels, so that Qt can copy the image without resampling it.
        area = plot.area.toAlignedRect().toRectF()
        frame = plot.frame
        ratio = plot.pixel_ratio
        self._origin = area.topLeft()
        self._ratio = ratio
        corners = (area.topLeft(), area.topRight(), area.bottomLeft())
        self.corners = np.array([plot.to_values(corner) for corner in corners])

        shape = (max(1, round(area.height() * ratio)), max(1, round(area.width() * ratio)))
        to_image = (
            (frame.x_offset - area.left()) * ratio,
            (frame.y_offset - area.top()) * ratio,
            frame.x_scale * ratio,
            frame.y_scale * ratio,
        )
        centres = find_centres(points.x, points.y, styles, to_image, shape)
        grain = next(grain for grain in _GRAINS if centres.total < grain.most_points)
        is_shaded = shaded and _is_crowded(centres.counts)
        smoothing = grain.smoothing * ratio if is_shaded else None
        self._covered = cover(centres, styles, size * ratio * grain.radius, smoothing)
        self._image = np.zeros(shape, np.uint32)

    def colored(self, keys: Bytes | Codes, palette: Palette) -> Words:
        """[row, column] of premultiplied ARGB. `keys` is each point's row of the colour table."""
        from lithocube.gui.plotting.splat import recolour

        recolour(*self._covered, keys.view(np.uint8), palette.shades, self._image.ravel())
        return self._image

    def points_near(self, pixel: QPointF, reach: float) -> Words:
        """The points that can be seen within `reach` pixels, across and down."""
        in_area = pixel - self._origin
        row = int(in_area.y() * self._ratio)
        column = int(in_area.x() * self._ratio)
        span = int(reach * self._ratio)
        width = self._image.shape[1]
        pixels, points, _ = self._covered
        band = np.array([max(row - span, 0) * width, max(row + span, 0) * width], np.uint32)
        first, end = np.searchsorted(pixels, band)
        columns = pixels[first:end].astype(np.int64) % width
        return np.unique(points[first:end][np.abs(columns - column) <= span])


def _is_crowded(counts: Integers32) -> bool:
    points = int(counts.sum())
    return points >= max(_FEWEST_SHADED, _LEAST_CROWDING * int(np.count_nonzero(counts)))


class MarkerImage(pg.ImageItem):
    def __init__(self) -> None:
        super().__init__(axisOrder="row-major", autoLevels=False, autoDownsample=False)

    def show_markers(self, markers: Markers, keys: Bytes | Codes, palette: Palette) -> None:
        pixels = markers.colored(keys, palette)
        rows, columns = pixels.shape
        top_left, top_right, bottom_left = markers.corners
        column_step = (top_right - top_left) / columns
        row_step = (bottom_left - top_left) / rows
        self.setImage(pixels, autoLevels=False, autoDownsample=False)
        self.setTransform(QTransform(*column_step, *row_step, *top_left))

    def render(self) -> None:
        """In the one format that Qt paints without converting every pixel."""
        premultiplied = QImage.Format.Format_ARGB32_Premultiplied
        self.qimage = pg.functions.ndarray_to_qimage(self.image, premultiplied)


def warm_markers() -> None:
    """Compile or load the kernels. It is for a worker, and touches nothing of Qt's."""
    from lithocube.gui.plotting.splat import cover, find_centres, recolour

    flags = np.zeros(1, np.uint8)
    centres = find_centres(np.ones(1), np.ones(1), flags, (0.0, 0.0, 1.0, 1.0), (4, 4))
    colors = np.zeros((SPARSEST_SHADE + DENSITY_SHADES, TABLE_ROWS), np.uint32)
    recolour(*cover(centres, flags, 1.0, None), flags, colors, np.zeros(16, np.uint32))
