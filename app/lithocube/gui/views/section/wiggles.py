"""A section's traces as wiggles, with their high side filled.

They are made as an image, because stroking a hundred traces takes Qt many times as long.
"""

import math

import numpy as np

from lithocube.base.arrays import AnyFloats, Bytes, Floats, Integers
from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import NO_VALUE
from lithocube.gui.views.section.screen import pixel_values
from lithocube.workflows.browsing.slices import Slice

_LEAST_SPACING = 8  # Pixels from one wiggle to the next.
_HALF_WIDTH = 0.35  # Pixels, of the line.
_WIDEST_SWING = 0.9  # Of the spacing, at the ends of the colour range.
_FULL_INK = NO_VALUE - 1


def trace_stride(plot: Canvas, layer: Slice) -> int:
    """One trace in so many is drawn."""
    return math.ceil(_LEAST_SPACING / (layer.across.step * plot.frame.x_scale))


def wiggle_ink(plot: Canvas, layer: Slice, limits: Range) -> Bytes:
    """How much of each pixel is covered, from 0 to just below NO_VALUE.

    The middle of the limits is a wiggle's own line, and higher values swing to the right.
    """
    x, y = pixel_values(plot)
    stride = trace_stride(plot, layer)
    step = layer.across.step * stride
    spacing = step * plot.frame.x_scale * plot.pixel_ratio
    place = (x - layer.across.start) / step  # Whole at each wiggle.
    before = np.floor(place).astype(np.int64)
    traces = np.arange(before[0], before[-1] + 2) * stride

    low, high = limits
    values = _values_at(layer, traces, _row_edges(y))
    swing = np.clip((2 * values - low - high) / (high - low), -1, 1) * _WIDEST_SWING * spacing
    half_width = _HALF_WIDTH * plot.pixel_ratio
    # Within a row of pixels, the ink lies between these two distances from the wiggle's line.
    left = np.minimum(np.minimum(swing[:-1], swing[1:]), 0) - half_width
    right = np.maximum(swing[:-1], swing[1:]) + half_width

    # A pixel can be reached only by the wiggle on each side of it.
    ink = np.zeros((y.size, x.size), np.float32)
    for wiggle in (before, before + 1):
        offset = ((place - wiggle) * spacing).astype(np.float32)
        which = wiggle - before[0]
        inside_left = offset - left.astype(np.float32).take(which, axis=1)
        inside_right = right.astype(np.float32).take(which, axis=1) - offset
        np.fmax(ink, np.minimum(inside_left, inside_right) + 0.5, out=ink)  # NaN leaves no ink.
    return (np.minimum(ink, 1) * _FULL_INK).astype(np.uint8)


def _row_edges(centres: Floats) -> Floats:
    half = (centres[-1] - centres[0]) / max(centres.size - 1, 1) / 2
    return np.append(centres - half, centres[-1] + half)


def _values_at(layer: Slice, traces: Integers, heights: Floats) -> AnyFloats:
    """[height, trace], linear between samples. It is NaN beyond the section."""
    samples = layer.values.reshape(layer.shape)
    z = layer.down.values
    values = np.full((heights.size, traces.size), np.nan)
    for column, trace in enumerate(traces.tolist()):
        if 0 <= trace < layer.across.count:
            datum = 0.0 if layer.datum is None else layer.datum[trace]
            values[:, column] = np.interp(heights + datum, z, samples[trace], np.nan, np.nan)
    return values
