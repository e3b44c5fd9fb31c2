"""Thinning a log to the pixel rows that it is drawn on.

pyqtgraph's own clipping and downsampling assume that x increases, so they lose a log's peaks.
"""

import numpy as np

from lithocube.base.arrays import AnyFloats, Integers

NO_SAMPLE = -1
_SAMPLES_FOR_SPACING = 2000
_UNSEEN = -1e9  # In place of the pixel row of a sample that is not drawn.


class Envelope:
    """The points of a line that keeps every peak of a log, and breaks at its gaps.

    It follows the hole, which may climb, and may leave the view and come back.
    """

    def __init__(self, rows: AnyFloats, top: float, bottom: float) -> None:
        """`rows` is each sample's pixel row, or NaN. Those from `top` to `bottom` are in view."""
        # Both ends of a step that touches the view are kept, so that the line reaches each edge.
        touches = (np.maximum(rows[:-1], rows[1:]) >= top) & (
            np.minimum(rows[:-1], rows[1:]) <= bottom
        )
        seen = np.append(touches, False) | np.append(False, touches)
        kept = np.flatnonzero(seen)
        self._part = slice(kept[0], kept[-1] + 1) if kept.size else slice(0)
        self.rows: AnyFloats = np.where(seen, rows, np.nan)[self._part]
        self._row_starts: Integers | None = None
        if self.rows.size > 2 * (bottom - top):
            whole_rows = np.floor(np.nan_to_num(self.rows, nan=_UNSEEN))
            self._row_starts = np.flatnonzero(np.diff(whole_rows, prepend=-np.inf))
            self.rows = np.repeat(self.rows[self._row_starts], 2)

    def of(self, values: AnyFloats) -> AnyFloats:
        """A log's value at each of `rows`."""
        values = values[self._part]
        if self._row_starts is None:
            return values
        lowest = np.fmin.reduceat(values, self._row_starts)
        highest = np.fmax.reduceat(values, self._row_starts)
        ends = np.column_stack([lowest, highest])
        ends[1::2] = ends[1::2, ::-1]  # Back and forth, so that the line crosses each row once.
        return ends.ravel()


def usual_spacing(depths: AnyFloats) -> float:
    return float(np.median(np.diff(depths[:_SAMPLES_FOR_SPACING]))) if depths.size > 1 else 0.0


def nearest_samples(depths: AnyFloats, wanted: AnyFloats, reach: float) -> Integers:
    """The nearest of some increasing depths to each wanted one; NO_SAMPLE beyond `reach`."""
    midpoints = (depths[1:] + depths[:-1]) / 2
    nearest = np.searchsorted(midpoints, wanted)
    return np.where(np.abs(depths[nearest] - wanted) <= reach, nearest, NO_SAMPLE)
