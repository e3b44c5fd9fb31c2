"""How the log view's width is shared between tracks of curves and columns of classes.

The plot's x runs from 0 at its left edge to 1 at its right.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from lithocube.base.arrays import AnyFloats
from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.gui.state.memo import Memo
from lithocube.project.view import LogView
from lithocube.rockphysics.guides import round_levels
from lithocube.workflows.loading.wells import PreparedWell

COLUMN_WIDTH = 17  # Pixels.
_SCALE_CLIP = 0.5  # Percent at each end.
_SCALE_MARGIN = 0.04
_MOST_SCALE_STEPS = 12

# The scheme applied to the logs, the user's labels, and the scheme applied to the seismic.
ColumnKind = Literal["Class", "Label", "Seismic"]


class Track(NamedTuple):
    """Curves that share a scale, which runs from the x `left` to the x `right`."""

    names: tuple[str, ...]
    scale: Range
    left: float
    right: float

    def x_of(self, values: AnyFloats) -> AnyFloats:
        """Values that are off the scale lie along the track's edge."""
        low, high = self.scale
        share = ((values - low) / (high - low)).clip(0, 1)
        x: AnyFloats = self.left + share * (self.right - self.left)
        return x


class Column(NamedTuple):
    kind: ColumnKind
    left: float
    right: float


class Layout(NamedTuple):
    tracks: tuple[Track, ...]
    columns: tuple[Column, ...]


def lay_out(well: PreparedWell, view: LogView, width: float, memo: Memo) -> Layout:
    """The columns stand at the right, and the tracks share the rest of `width` pixels."""
    kinds: list[ColumnKind] = ["Class"]
    if memo.get("labelled", (well,), well.labels.any):
        kinds.append("Label")
    if well.seismic is not None and view.seismic:
        kinds.append("Seismic")

    column_width = COLUMN_WIDTH / max(width, 1)
    columns_start = 1 - len(kinds) * column_width
    columns = []
    for number, kind in enumerate(kinds):
        left = columns_start + number * column_width
        columns.append(Column(kind, left, left + column_width))

    track_width = columns_start / max(len(view.tracks), 1)
    tracks = []
    for number, names in enumerate(view.tracks):
        left = number * track_width
        tracks.append(Track(names, _steady_scale(well, names, memo), left, left + track_width))
    return Layout(tuple(tracks), tuple(columns))


def _steady_scale(well: PreparedWell, names: tuple[str, ...], memo: Memo) -> Range:
    """It is kept for as long as the raw well is, so that a Backus slider does not move it."""
    return memo.get(("scale", names), (well.raw,), lambda: _scale(well, names))


def _scale(well: PreparedWell, names: tuple[str, ...]) -> Range:
    """Round numbers that hold all but the spikes of some curves."""
    curves = [well.fine.values(name) for name in names]
    values = np.concatenate(curves) if curves else np.empty(0)
    low, high = robust_range(values, _SCALE_CLIP, _SCALE_MARGIN)
    ticks = round_levels((low, high), _MOST_SCALE_STEPS)
    step = float(ticks[1] - ticks[0]) if ticks.size > 1 else high - low
    return math.floor(low / step) * step, math.ceil(high / step) * step
