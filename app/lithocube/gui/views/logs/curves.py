"""Thinning a log to the pixel rows that it is drawn on."""

import numpy as np


def envelope(
    rows: np.ndarray, values: np.ndarray, top: float, bottom: float
) -> tuple[np.ndarray, np.ndarray]:
    """Values and pixel rows of a line that keeps every peak, and breaks at gaps."""
    first, last = np.searchsorted(rows, [top, bottom])
    kept = slice(max(first - 1, 0), last + 1)
    rows, values = rows[kept], values[kept]
    if rows.size <= 2 * (bottom - top):
        return values, rows
    starts = np.flatnonzero(np.diff(np.floor(rows), prepend=-np.inf))
    ends = np.column_stack([np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)])
    ends[1::2] = ends[1::2, ::-1]  # Back and forth, so that the line does not cross each row twice.
    return ends.ravel(), np.repeat(rows[starts], 2)


def nearest_samples(md: np.ndarray, depths: np.ndarray, reach: float) -> np.ndarray:
    """The sample nearest to each depth; -1 where none lies within `reach`, or its own spacing."""
    nearest = np.searchsorted((md[1:] + md[:-1]) / 2, depths)
    spacing = float(np.median(np.diff(md[:2000]))) if md.size > 1 else 0.0
    return np.where(np.abs(md[nearest] - depths) <= max(reach, spacing), nearest, -1)
