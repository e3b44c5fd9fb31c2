"""The scale of each track, which all wells share: as typed, or else round numbers that fit."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyFloats, Floats
from lithocube.base.sampling import robust_range, thinned
from lithocube.base.values import Range
from lithocube.project.view import LogView, TrackScale
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.guides import round_levels
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.survey.well import Curve
from lithocube.workflows.loading.wells import PreparedWell

_CLIP = 0.5  # Percent at each end.
_MARGIN = 0.04
_MOST_STEPS = 12
_MOST_SAMPLES = 30_000  # Of each curve of each well.
_OHM_METRES = re.compile(r"(ohms?|Ω)[\W_]*m", re.IGNORECASE)
# The usual mnemonics, for files that state no unit.
_RESISTIVITY = re.compile(
    r"RESIST.*|(RES[DMS]?|RT|RD|RM|RS|RXO|RDEP|RMED|RSHA|RMIC|ILD|ILM|LLD|LLS|MSFL|SFLU?)([\W_].*|\d*)",
    re.IGNORECASE,
)


class Scale(NamedTuple):
    """The values at a track's edges, in the units that the user reads."""

    left: float
    right: float
    logarithmic: bool = False

    def shares(self, values: AnyFloats) -> AnyFloats:
        """From 0 at the left edge to 1 at the right. Values off the scale lie along its edge."""
        ends = np.array([self.left, self.right])
        values = values.clip(ends.min(), ends.max())
        if self.logarithmic:
            values = np.log10(values)
            ends = np.log10(ends)
        shares: AnyFloats = (values - ends[0]) / (ends[1] - ends[0])
        return shares

    def decades(self) -> Floats:
        """The powers of ten inside a logarithmic scale."""
        if not self.logarithmic:
            return np.empty(0)
        low, high = sorted(map(math.log10, (self.left, self.right)))
        return 10 ** np.arange(math.floor(low) + 1, math.ceil(high), dtype=np.float64)


def typed_scale(view: LogView, names: tuple[str, ...]) -> TrackScale:
    return next((scale for scale in view.scales if scale.curves == names), TrackScale(names))


def scale_of(typed: TrackScale, wells: Sequence[PreparedWell], units: UnitSystem) -> Scale:
    unit = describe(typed.curves[0]).unit
    left = None if typed.left is None else units.shown(typed.left, unit)
    right = None if typed.right is None else units.shown(typed.right, unit)
    logarithmic = typed.logarithmic
    if logarithmic is None:
        is_positive = all(end > 0 for end in (left, right) if end is not None)
        logarithmic = is_positive and _is_resistivity(typed.curves, wells)

    values = _values(typed.curves, wells, units)
    low, high = _whole_decades(values) if logarithmic else _round_ends(values)
    # One typed end may lie beyond all the values. The other then keeps its distance from it.
    if left is not None and left >= high:
        high = left * high / low if logarithmic else left + high - low
    if right is not None and right <= low:
        low = right * low / high if logarithmic else right + low - high
    return Scale(low if left is None else left, high if right is None else right, logarithmic)


def _is_resistivity(names: tuple[str, ...], wells: Sequence[PreparedWell]) -> bool:
    """Whether every curve of a track is one, in the wells that have it."""
    verdicts = [
        _reads_resistivity(name, well.logs.curve(name))
        for name in names
        for well in wells
        if well.logs.has(name)
    ]
    return bool(verdicts) and all(verdicts)


def _reads_resistivity(name: str, curve: Curve | None) -> bool:
    if curve is None:  # It is derived.
        return False
    unit = curve.unit.strip("_ ")
    return bool(_OHM_METRES.match(unit) if unit else _RESISTIVITY.fullmatch(name))


def _values(names: tuple[str, ...], wells: Sequence[PreparedWell], units: UnitSystem) -> Floats:
    """From before upscaling, so that a Backus slider does not move the scale."""
    parts = [
        units.shown(thinned(well.fine.values(name), _MOST_SAMPLES), describe(name).unit)
        for name in names
        for well in wells
    ]
    return np.concatenate([np.empty(0), *parts])


def _round_ends(values: Floats) -> Range:
    """Round numbers that hold all but the spikes."""
    low, high = robust_range(values, _CLIP, _MARGIN)
    ticks = round_levels((low, high), _MOST_STEPS)
    step = float(ticks[1] - ticks[0]) if ticks.size > 1 else high - low
    if low < 0 and robust_range(values, _CLIP)[0] >= 0:  # No gamma ray scale starts at -20.
        low = 0.0
    return math.floor(low / step) * step, math.ceil(high / step) * step


def _whole_decades(values: Floats) -> Range:
    low, high = robust_range(np.log10(values[values > 0]), _CLIP)
    return 10.0 ** math.floor(low), 10.0 ** math.ceil(high)
