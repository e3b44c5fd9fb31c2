"""A curve of seismic time as the well's time-depth table."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings
from lithocube.formats.tables.track import MOST_SAVED_ROWS, rounded_rows
from lithocube.formats.wells.meanings import TimeKind
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND, Unit, parse_unit
from lithocube.survey.frame import DepthKind
from lithocube.survey.placement import TimeDepth

_TIME_KINDS: tuple[TimeKind, ...] = ("two-way", "one-way")
# In m/s. The widest allows for a hole that is far from vertical, with no path to say so.
_ANY_VELOCITY = (700.0, 50_000.0)
_ROCK_VELOCITY = (1400.0, 7000.0)
_LIKE_THE_SONIC = 1.3  # Checkshots differ from a sonic by far less than this factor.
_ABOVE_SEISMIC_DATUM = 200.0  # Metres by which a rig may stand above it, besides its own height.
_TOLERANCE_MS = 0.02
_TURNS_BACK_MS = 0.5
_LEAST_RISING_SHARE = 0.5


class TimeConvention(NamedTuple):
    unit: Unit
    kind: TimeKind

    def two_way_ms(self, values: Floats) -> Floats:
        return self.unit.convert(values) * (2 if self.kind == "one-way" else 1)

    def __str__(self) -> str:
        return f"{self.kind} time in {self.unit.name}"


@dataclass(frozen=True)
class TimeCurve:
    """The samples that have a time. `unit` and `kind` are None where nothing states them."""

    name: str
    values: Floats
    unit: Unit | None
    kind: TimeKind | None
    tvd: Floats  # As well as it is known.
    vp: Floats

    def velocity(self, convention: TimeConvention) -> float:
        """The mean, from its shallowest sample to its deepest."""
        ends = [self.tvd.argmin(), self.tvd.argmax()]
        elapsed = np.diff(convention.two_way_ms(self.values[ends]))[0]
        return float(np.ptp(self.tvd) / elapsed * TWO_WAY_MS_PER_SECOND)


def could_be_seismic(curve: TimeCurve) -> bool:
    """A curve that is called only TIME is more often a clock's."""
    return bool(_within(curve, _conventions(curve.unit, None), _ANY_VELOCITY))


def time_convention(curve: TimeCurve, findings: Findings) -> TimeConvention:
    """What is stated, and otherwise the one way of reading it that gives the speed of rock."""
    possible = _within(curve, _conventions(curve.unit, curve.kind), _ANY_VELOCITY)
    possible = possible or _within(curve, _conventions(None, curve.kind), _ANY_VELOCITY)
    require(possible, f"In no usual unit does {curve.name} give the velocity of rock.")
    if len(possible) > 1:
        possible = _within(curve, possible, _like_the_sonic(curve) or _ROCK_VELOCITY)
    require(
        len(possible) == 1,
        f"{curve.name} could be one-way or two-way.",
        'Choose in the import dialog, or set the well\'s "time_kind" and the curve in "positions".',
    )
    convention = possible[0]
    if convention != (curve.unit, curve.kind):
        findings.warn(f"{curve.name} is read as {convention}, which gives the velocity of rock.")
    return convention


def _conventions(unit: Unit | None, kind: TimeKind | None) -> list[TimeConvention]:
    units = [unit] if unit else [parse_unit(name, "time") for name in ("ms", "s")]
    kinds = (kind,) if kind else _TIME_KINDS
    return [TimeConvention(*pair) for pair in product(units, kinds)]


def _within(
    curve: TimeCurve, conventions: list[TimeConvention], limits: tuple[float, float]
) -> list[TimeConvention]:
    slowest, fastest = limits
    return [each for each in conventions if slowest <= curve.velocity(each) <= fastest]


def _like_the_sonic(curve: TimeCurve) -> tuple[float, float] | None:
    """None unless the sonic covers most of the curve."""
    known = curve.vp[np.isfinite(curve.vp)]
    if 2 * known.size < curve.vp.size:
        return None
    velocity = float(1 / np.mean(1 / known))
    return velocity / _LIKE_THE_SONIC, velocity * _LIKE_THE_SONIC


def check_time_origin(curve: TimeCurve, twt: Floats, datum: float | None) -> None:
    """An integrated sonic may start from zero at the top of the log."""
    top = curve.tvd.argmin()
    least_depth = curve.tvd[top] - max(datum or 0, 0) - _ABOVE_SEISMIC_DATUM
    earliest = least_depth / _ROCK_VELOCITY[1] * TWO_WAY_MS_PER_SECOND
    if least_depth > 0 and twt[top] < earliest:
        raise LithocubeError(
            f"{curve.name} is only {twt[top]:.0f} ms at {curve.tvd[top]:.0f} m, so it does not "
            "start from the seismic datum."
        )


def warn_if_unlike_sonic(curve: TimeCurve, convention: TimeConvention, findings: Findings) -> None:
    limits = _like_the_sonic(curve)
    if limits and not _within(curve, [convention], limits):
        findings.warn(
            f"As {convention}, {curve.name} gives {curve.velocity(convention):.0f} m/s, unlike the "
            "sonic. Check that, unless the well is deviated and has no path yet."
        )


def turns_back(twt: Floats) -> bool:
    """As it does where a hole climbs."""
    return bool((np.maximum.accumulate(twt) - twt).max() > _TURNS_BACK_MS)


def as_table(depths: Floats, twt: Floats, kind: DepthKind) -> TimeDepth:
    """With no more rows than it takes to give every sample its time again."""
    depths, first_uses = np.unique(depths, return_index=True)
    twt = twt[first_uses]
    rising = twt >= np.maximum.accumulate(twt)
    require(rising.mean() > _LEAST_RISING_SHARE, "Its times do not rise with depth.")
    depths = depths[rising]

    # Rounded times repeat, and are right in the middle of each run. The ends must keep a time.
    times, run = np.unique(twt[rising], return_inverse=True)
    middles = np.bincount(run, depths) / np.bincount(run)
    middles[[0, -1]] = depths[[0, -1]]
    kept = _needed_rows(middles, times)
    rows = rounded_rows(middles[kept], times[kept])
    # Outwards, so that rounding leaves no sample beyond the table.
    rows[0][0] = min(rows[0][0], float(depths[0]))
    rows[-1][0] = max(rows[-1][0], float(depths[-1]))
    return TimeDepth(tuple((depth, time) for depth, time in rows), kind)


def _needed_rows(depths: Floats, times: Floats) -> Integers:
    """Each interval is halved until a straight line is close enough to its times."""
    kept = np.unique([0, depths.size - 1])
    while kept.size < MOST_SAVED_ROWS / 2:
        misfit = np.abs(np.interp(depths, depths[kept], times[kept]) - times)
        intervals = np.unique(np.searchsorted(kept, np.flatnonzero(misfit > _TOLERANCE_MS)))
        if not intervals.size:
            break
        kept = np.union1d(kept, (kept[intervals - 1] + kept[intervals]) // 2)
    return kept
