"""Thinning a log to the pixel rows that it is drawn on.

pyqtgraph's own clipping and downsampling assume that x increases, so they lose a log's peaks.
"""

import numpy as np

from lithocube.base.arrays import AnyFloats, Integers

NO_SAMPLE = -1
_SAMPLES_FOR_SPACING = 2000


def envelope(
    rows: AnyFloats, values: AnyFloats, top: float, bottom: float
) -> tuple[AnyFloats, AnyFloats]:
    """Values and pixel rows of a line that keeps every peak, and breaks at gaps.

    `rows` is each sample's pixel row, increasing. Those from `top` to `bottom` are in view.
    """
    first, last = np.searchsorted(rows, [top, bottom])
    in_view = slice(max(first - 1, 0), last + 1)  # With one beyond, to reach each edge.
    rows = rows[in_view]
    values = values[in_view]
    if rows.size <= 2 * (bottom - top):
        return values, rows

    row_starts = np.flatnonzero(np.diff(np.floor(rows), prepend=-np.inf))
    lowest = np.fmin.reduceat(values, row_starts)
    highest = np.fmax.reduceat(values, row_starts)
    ends = np.column_stack([lowest, highest])
    ends[1::2] = ends[1::2, ::-1]  # Back and forth, so that the line does not cross each row twice.
    return ends.ravel(), np.repeat(rows[row_starts], 2)


def nearest_samples(md: AnyFloats, depths: AnyFloats, reach: float) -> Integers:
    """The sample nearest to each depth; NO_SAMPLE if none is within `reach`, or its own spacing."""
    midpoints = (md[1:] + md[:-1]) / 2
    nearest = np.searchsorted(midpoints, depths)
    spacing = float(np.median(np.diff(md[:_SAMPLES_FOR_SPACING]))) if md.size > 1 else 0.0
    close_enough = np.abs(md[nearest] - depths) <= max(reach, spacing)
    return np.where(close_enough, nearest, NO_SAMPLE)
