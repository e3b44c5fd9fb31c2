"""Where a well's samples and tops lie on the log view's vertical axis.

A "level" is a measured depth, a depth below sea level or a two-way time, less that of the top on
which the view is flattened. In a horizontal well, many samples far apart can share one.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.values import Range
from lithocube.gui.views.logs.thinning import NO_SAMPLE, nearest_samples, usual_spacing
from lithocube.project.view import LogDomain
from lithocube.survey.log_index import locate_samples
from lithocube.survey.position import WellPosition
from lithocube.workflows.loading.wells import PreparedWell

_ELASTIC_LOGS = ("lambda_rho", "ip", "vp")
_STEEPEST_PERCENTILE = 99
_FLAT_METRES = 10.0  # Of hole that reaches no new level. Less is only the noise of a survey.


class Lack(Enum):
    """Why a well cannot be drawn."""

    LEVELS = auto()  # None of its samples has one.
    TOP = auto()
    LEVEL_OF_TOP = auto()


class TopLevel(NamedTuple):
    name: str
    level: float


class Pick(NamedTuple):
    interval: Range  # Measured depths.
    passes: int  # How often the hole goes through the levels. The interval is the first time.


def top_key(name: str) -> str:
    """Equal for like tops, which files spell in capitals or not."""
    return " ".join(name.split()).casefold()


@dataclass(frozen=True, eq=False)
class WellLevels:
    well: PreparedWell
    values: Floats  # Of each sample; NaN where it is not known.
    tops: tuple[TopLevel, ...] = ()
    lack: Lack | None = None

    @cached_property
    def is_partial(self) -> bool:
        return bool(np.isnan(self.values).any())

    @cached_property
    def turns_back(self) -> bool:
        """Whether the hole runs level or climbs, so that a level does not name one sample."""
        repeated = np.count_nonzero(np.isfinite(self.values)) - self._first_pass.size
        return bool(repeated * usual_spacing(self.well.raw.md) > _FLAT_METRES)

    @cached_property
    def logged(self) -> Range:
        """The levels that have the elastic logs, which are often a small part of the well."""
        known = np.isfinite(self.values)
        for name in _ELASTIC_LOGS:
            has_log = known & np.isfinite(self.well.logs.values(name))
            if np.count_nonzero(has_log) > 1:
                known = has_log
                break
        return float(self.values[known].min()), float(self.values[known].max())

    def samples_at(self, levels: Floats, reach: float) -> Integers:
        """The sample at which the hole first gets to each level, or NO_SAMPLE."""
        nearest = nearest_samples(self._first_levels, levels, max(reach, self._spacing))
        return np.where(nearest == NO_SAMPLE, NO_SAMPLE, self._first_pass[nearest])

    @cached_property
    def _first_pass(self) -> Integers:
        """The samples that lie deeper, or shallower, than all before them, from the shallowest."""
        known = np.flatnonzero(np.isfinite(self.values))
        levels = self.values[known]
        deepens = np.diff(np.maximum.accumulate(levels), prepend=-np.inf) > 0
        climbs = np.diff(np.minimum.accumulate(levels), prepend=levels[0]) < 0
        return np.concatenate([known[climbs][::-1], known[deepens]])

    @cached_property
    def _first_levels(self) -> Floats:
        return self.values[self._first_pass]

    @cached_property
    def _spacing(self) -> float:
        """Between the levels of neighbouring samples, where the hole is steep."""
        md = self.well.raw.md
        slopes = np.abs(np.diff(self.values) / np.diff(md))
        slopes = slopes[np.isfinite(slopes)]
        if not slopes.size:
            return 0.0
        return usual_spacing(md) * float(np.percentile(slopes, _STEEPEST_PERCENTILE))

    def pick(self, levels: Range) -> Pick | None:
        """The stretch of hole that first lies between two levels. None if there is none."""
        shallowest, deepest = levels
        between = (self.values >= shallowest) & (self.values <= deepest)
        changes = np.flatnonzero(np.diff(between, prepend=False, append=False))
        if not changes.size:
            return None
        first, after_last = changes[:2]
        top = self._crossing(first, first - 1, levels)
        base = self._crossing(after_last - 1, after_last, levels)
        return Pick((top, base), changes.size // 2) if top < base else None

    def _crossing(self, inside: int, outside: int, levels: Range) -> float:
        """The measured depth at which the hole leaves the levels, between two samples."""
        md = self.well.raw.md
        if not 0 <= outside < md.size or math.isnan(self.values[outside]):
            return float(md[inside])
        edge = np.clip(self.values[outside], *levels)
        share = (edge - self.values[inside]) / (self.values[outside] - self.values[inside])
        return float(md[inside] + share * (md[outside] - md[inside]))

    def span(self, interval: Range) -> Range | None:
        """The levels that some measured depths cover. None if they are not known."""
        md = self.well.raw.md
        top, base = interval
        inside = self.values[np.searchsorted(md, top) : np.searchsorted(md, base, "right")]
        if not np.isfinite(inside).any():
            return None
        levels = np.append(inside, np.interp(interval, md, self.values))
        return float(np.nanmin(levels)), float(np.nanmax(levels))


def levels_of(well: PreparedWell, domain: LogDomain, flatten_on: str | None) -> WellLevels:
    values = _sample_levels(well, domain)
    unknown = np.full(values.shape, np.nan)
    if not np.isfinite(values).any():
        return WellLevels(well, unknown, lack=Lack.LEVELS)

    tops = _top_levels(well, domain, values)
    zero = 0.0
    if flatten_on is not None:
        crossings = [top.level for top in tops if top_key(top.name) == top_key(flatten_on)]
        if not crossings or math.isnan(crossings[0]):
            is_picked = top_key(flatten_on) in [top_key(top.name) for top in well.placement.tops]
            return WellLevels(well, unknown, lack=Lack.LEVEL_OF_TOP if is_picked else Lack.TOP)
        zero = crossings[0]
    placed = [TopLevel(top.name, top.level - zero) for top in tops if math.isfinite(top.level)]
    return WellLevels(well, values - zero, tuple(placed))


def _in_domain(position: WellPosition, domain: LogDomain) -> Floats:
    return {"md": position.md, "tvdss": position.tvdss, "twt": position.twt}[domain]


def _sample_levels(well: PreparedWell, domain: LogDomain) -> Floats:
    position = well.logs.position
    index = well.raw.index
    if domain != "md" or index is None:
        return _in_domain(position, domain)
    # Logs that are indexed by time or vertical depth may have only a guess for measured depth.
    located = locate_samples(index, position.md, well.placement, position.datums.seismic)
    return np.where(located.estimated, np.nan, position.md)


def _top_levels(well: PreparedWell, domain: LogDomain, values: Floats) -> list[TopLevel]:
    """Among the samples, whose times may come from the sonic; beyond them, along the path."""
    position = well.logs.position
    md = np.array([top.md for top in well.tops], np.float64)
    on_path = _in_domain(well.placement.locate(md, position.datums.seismic), domain)
    is_among_samples = (md >= position.md[0]) & (md <= position.md[-1])
    levels = np.where(is_among_samples, np.interp(md, position.md, values), on_path)
    return [TopLevel(top.name, float(level)) for top, level in zip(well.tops, levels, strict=True)]
