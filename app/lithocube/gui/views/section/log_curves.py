"""A log beside each posted well. All the wells share one scale."""

from typing import NamedTuple

import numpy as np
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.gui.plotting.drawing import line_path, pen
from lithocube.gui.state.session import Session
from lithocube.gui.views.section.color_range import range_in_words
from lithocube.gui.views.section.wells import Posting

_CLIP = 0.5  # Percent of the values beyond each end of the scale.
_RESISTIVITY_UNIT = "ohm"
_COLOR = "#0020b0"
_HALO_COLOR = "#ffffff"

# In pixels.
_GAP = 8  # From the well's path to the low end of the scale.
_WIDTH = 36


class LogScale(NamedTuple):
    name: str
    values: Floats  # Of all the wells' samples; logarithms, if `is_logarithmic`.
    limits: Range
    is_logarithmic: bool


def log_scale(session: Session, name: str) -> LogScale:
    values = session.samples.values(name)
    is_logarithmic = _RESISTIVITY_UNIT in session.samples.curve_unit(name).casefold()
    if is_logarithmic:
        values = np.log10(np.where(values > 0, values, np.nan))
    return LogScale(name, values, robust_range(values, _CLIP), is_logarithmic)


def scale_note(session: Session, scale: LogScale) -> str:
    if np.isnan(scale.values).all():
        return f"No well has {session.label(scale.name)}"
    if not scale.is_logarithmic:
        return f"Beside wells: {range_in_words(session, scale.name, scale.limits)}"
    low, high = scale.limits
    return f"Beside wells: {range_in_words(session, scale.name, (10**low, 10**high))}, logarithmic"


def paint_logs(painter: QPainter, postings: list[Posting], scale: LogScale) -> None:
    for posting in postings:
        if len(posting.samples) > 1:
            path = line_path(*curve_pixels(posting, scale).T)
            painter.strokePath(path, pen(QColor(_HALO_COLOR), 2.6))
            painter.strokePath(path, pen(_COLOR, 1.1))


def curve_pixels(posting: Posting, scale: LogScale) -> Floats:
    """[point, 2], with NaN at gaps. It lies to the right of a hole, and turns with it."""
    low, high = scale.limits
    values = _means(scale.values, posting.samples, posting.leaps)
    distance = _GAP + _WIDTH * np.clip((values - low) / (high - low), 0, 1)
    pixels = posting.pixels + distance[:, None] * posting.normals
    return np.insert(pixels, np.flatnonzero(posting.leaps) + 1, np.nan, axis=0)


def _means(values: Floats, samples: Integers, leaps: Mask) -> Floats:
    """Of the log from each posted sample to the next, so that thin beds do not come and go."""
    ends = np.append(np.where(leaps, samples[:-1] + 1, samples[1:]), samples[-1] + 1)
    log = values[samples[0] : ends[-1]]
    known = np.isfinite(log)
    sums = np.append(0, np.where(known, log, 0).cumsum())
    counts = np.append(0, known.cumsum())
    first = samples - samples[0]
    last = ends - samples[0]
    count = counts[last] - counts[first]
    means: Floats = (sums[last] - sums[first]) / np.where(count > 0, count, np.nan)
    return means
