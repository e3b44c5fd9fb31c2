"""Where the seismic plots: a wash that deepens with the number of samples."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Bytes, Integers, Words
from lithocube.base.sampling import thinned
from lithocube.gui.plotting.colors import TABLE_ROWS
from lithocube.gui.plotting.images import TableImage
from lithocube.gui.plotting.items import keep_pixels
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.markers import Points
from lithocube.schemes.raster import Raster

MOST_SEISMIC_POINTS = 200_000
_SLICE_BINS = 150  # Along each axis.
_WASH_ON_LIGHT = 0x33507A
_WASH_ON_DARK = 0xA9C1E0
_DEEPEST_ALPHA = 175  # Of 255.
_ALPHA_SHIFT = 24  # Alpha is the top byte of an ARGB word.
_ALPHA_POWER = 0.8  # Below 1, so that thin outskirts still show.


class _Counts(NamedTuple):
    raster: Raster
    counts: Integers  # [y, x]. The outermost cells hold all that lies beyond them.


class Density:
    def __init__(self, plot: Surface) -> None:
        self._plot = plot
        self._image = plot.add(TableImage(smooth=True))
        keep_pixels(self._image)

    def update_items(self, slice_points: Points | None) -> None:
        plot = self._plot
        feed = plot.feed
        data = (feed.slice, feed.cloud, feed.in_zone())
        view = (plot.plane, plot.settings.density, plot.limits, plot.is_dark)
        if not plot.memo.changed("density", *data, *view):
            return
        counted = self._counts(slice_points)
        self._image.setVisible(counted is not None)
        if counted is None:
            return
        raster, counts = counted
        last = raster.size - 1
        inner_corners = raster.to_data(np.array([(1, 1), (last, 1), (1, last)]))
        self._image.set_pixels(_depths(counts[1:-1, 1:-1]), _wash(plot.is_dark), inner_corners)

    def _counts(self, slice_points: Points | None) -> _Counts | None:
        """The slice stands in for the volume until some of that has been read."""
        plot = self._plot
        cloud = plot.feed.cloud
        mode = plot.settings.density
        if mode == "volume" and cloud and cloud.plane == plot.plane:
            return _Counts(cloud.raster, cloud.counts)
        if mode != "none" and slice_points is not None:
            return self._count_slice(slice_points)
        return None

    def _count_slice(self, points: Points) -> _Counts:
        """On cells that span the view, with one more all round."""
        low, high = np.array(self._plot.limits).T
        cell_size = (high - low) / (_SLICE_BINS - 2)
        raster = Raster.over(low - cell_size, high + cell_size, _SLICE_BINS)
        cells = raster.cells_of(points.x, points.y)
        in_zone = self._plot.feed.in_zone()
        if in_zone is not None:
            cells = cells[in_zone]
        cell_count = _SLICE_BINS**2
        counts = np.bincount(thinned(cells, MOST_SEISMIC_POINTS), minlength=cell_count + 1)
        with_data = counts[:cell_count]
        return _Counts(raster, with_data.reshape(_SLICE_BINS, _SLICE_BINS))


def _depths(counts: Integers) -> Bytes:
    """Each cell's row of the wash, by the logarithm of its count."""
    logarithms = np.log1p(counts)
    rows_per_unit = (TABLE_ROWS - 1) / max(logarithms.max(), 1)
    depths: Bytes = (logarithms * rows_per_unit).astype(np.uint8)
    return depths


def _wash(dark: bool) -> Words:
    """One colour, from transparent to its deepest."""
    alphas = np.linspace(0, 1, TABLE_ROWS) ** _ALPHA_POWER * _DEEPEST_ALPHA
    table = np.full(TABLE_ROWS, _WASH_ON_DARK if dark else _WASH_ON_LIGHT, np.uint32)
    table |= alphas.astype(np.uint32) << np.uint32(_ALPHA_SHIFT)
    return table
