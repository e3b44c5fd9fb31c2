"""Which sample of a slice lies under each pixel of the plot. Nothing is ever averaged."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.views.section.orientation import to_slice
from lithocube.workflows.browsing.slices import Slice


@dataclass(frozen=True, eq=False)
class Screen:
    samples: Integers  # [row, column]
    off_slice: Integers  # The pixels that have no sample, counted along the rows.


def screen_of(plot: Canvas, layer: Slice) -> Screen:
    x, y = pixel_values(plot)
    samples = layer.index_at(*to_slice(layer, x[None, :], y[:, None]))
    return Screen(np.maximum(samples, 0), np.flatnonzero(samples < 0))


def pixel_values(plot: Canvas) -> tuple[Floats, Floats]:
    """x at the centre of each column of pixels, and y at that of each row."""
    area = plot.area
    frame = plot.frame
    columns = _pixel_centres(area.left(), area.width(), plot.pixel_ratio)
    rows = _pixel_centres(area.top(), area.height(), plot.pixel_ratio)
    return (columns - frame.x_offset) / frame.x_scale, (rows - frame.y_offset) / frame.y_scale


def _pixel_centres(start: float, length: float, pixel_ratio: float) -> Floats:
    count = max(1, round(length * pixel_ratio))
    return start + (np.arange(count, dtype=np.float64) + 0.5) * length / count
