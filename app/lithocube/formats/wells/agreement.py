"""Whether a project puts a well where the well's own file does."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.values import replace
from lithocube.formats.wells.reader import WellReading
from lithocube.survey.log_index import locate_samples
from lithocube.survey.placement import Placement
from lithocube.survey.position import WellPosition

# Less than these is rounding, or the difference between two ways to join survey stations.
_SAME_HEAD = 1.0
_SAME_DATUM = 0.3
_SAME_ON_THE_MAP = 5.0
_SAME_DEPTH = 2.0
_SAME_TIME_MS = 2.0
_ADVICE = "Check it in Data > Well position."


class _Gap(NamedTuple):
    """How far each sample lies from where the file has it."""

    sizes: Floats
    least: float
    words: str  # With a place for the largest.


def position_disagreement(
    reading: WellReading, placement: Placement, seismic_datum: float
) -> list[str]:
    """Warnings, with the distance. What either of the two leaves unknown is not compared."""
    own = reading.placement
    if placement == own:
        return []
    differences = [
        *_head_difference(own, placement),
        *_datum_difference(own, placement),
        *_sample_differences(reading, placement, seismic_datum),
    ]
    return [f"The project puts {difference}. {_ADVICE}" for difference in differences]


def _head_difference(own: Placement, other: Placement) -> list[str]:
    if own.x is None or own.y is None or other.x is None or other.y is None or other.trace:
        return []
    distance = np.hypot(own.x - other.x, own.y - other.y)
    if distance <= _SAME_HEAD:
        return []
    return [f"the well head {distance:.0f} m from the file's, at X {own.x:.1f}, Y {own.y:.1f} m"]


def _datum_difference(own: Placement, other: Placement) -> list[str]:
    if own.datum is None or other.datum is None or abs(own.datum - other.datum) <= _SAME_DATUM:
        return []
    distance = abs(own.datum - other.datum)
    return [f"the datum at {other.datum:g} m, {distance:.1f} m from the file's {own.datum:g} m"]


def _sample_differences(
    reading: WellReading, placement: Placement, seismic_datum: float
) -> list[str]:
    own = reading.placement
    if not (own.track or own.stations or own.time_depth):
        return []
    stated = _located(reading, own, seismic_datum)
    # A time shift is meant to move the well.
    found = _located(reading, replace(placement, time_shift=0.0), seismic_datum)
    gaps = [_Gap(found.twt - stated.twt, _SAME_TIME_MS, "{:.0f} ms from the file's own times")]

    on_path = _on_stated_path(own, stated.md)
    down = found.tvdss - stated.tvdss
    if np.isnan(down).all() and reading.well.index is None:
        down = found.tvd - stated.tvd
    words = "{:.0f} m from the file's own vertical depths"
    gaps.append(_Gap(np.where(on_path, down, np.nan), _SAME_DEPTH, words))
    x_curve = reading.source.positions.get("x")
    if (own.stations or (x_curve and x_curve.curve)) and placement.trace is None:
        across = np.hypot(found.x - stated.x, found.y - stated.y)
        words = "{:.0f} m from the file's own X and Y positions"
        gaps.append(_Gap(np.where(on_path, across, np.nan), _SAME_ON_THE_MAP, words))

    differences = []
    for gap in gaps:
        largest = np.abs(gap.sizes[np.isfinite(gap.sizes)]).max(initial=0)
        if largest > gap.least:
            differences.append(f"the samples up to {gap.words.format(largest)}")
    return differences


def _located(reading: WellReading, placement: Placement, seismic_datum: float) -> WellPosition:
    well = reading.well
    if well.index is None:
        return placement.locate(well.md, seismic_datum)
    return locate_samples(well.index, well.md, placement, seismic_datum).position


def _on_stated_path(own: Placement, md: Floats) -> Mask:
    """Beyond the file's positions, and above them, its path is only a guess."""
    depths = [row[0] for row in own.stations] or [row[0] for row in own.track[1:]]
    if not depths:
        return np.zeros(md.shape, bool)
    return (md >= depths[0]) & (md <= depths[-1])
