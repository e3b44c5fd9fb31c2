"""What a tie comes to, for each well and for the survey."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.inversion.logs import TimeLogs
from lithocube.inversion.ties.comparison import Comparison, compare, fine_synthetics
from lithocube.inversion.ties.record import WellRecord
from lithocube.inversion.ties.scan import ALL_PHASES, ShiftScan, shifts_about
from lithocube.inversion.wavelets import Wavelet
from lithocube.project.tie import Tie

LEAST_RELIABLE = 0.6
LEAST_ABOVE_CHANCE = 0.05
_FEW_TRIALS = 16
_BEYOND_DOUBT = 0.3  # The chance level of so few trials is right to about 0.05.


def is_reliable(correlation: float, chance: float) -> bool:
    return correlation >= max(LEAST_RELIABLE, chance + LEAST_ABOVE_CHANCE)


def phases_to_try(tie: Tie) -> Floats:
    return np.array([tie.phase]) if tie.hold_phase else ALL_PHASES


class WaveletFit(NamedTuple):
    """What all wells share. There is a shape and a gain for each stack."""

    shapes: tuple[Wavelet, ...]  # Before the phase is applied.
    phase: float
    gains: tuple[float, ...]
    vs_vp: float

    @property
    def wavelets(self) -> tuple[Wavelet, ...]:
        pairs = zip(self.shapes, self.gains, strict=True)
        return tuple(shape.rotated(self.phase).scaled(gain) for shape, gain in pairs)

    def best_shift(self, scan: ShiftScan) -> float:
        """For one well, at this phase."""
        scores = scan.correlations(self.shapes, self.vs_vp, np.array([self.phase]))
        return float(scan.shifts[np.nanargmax(scores[:, 0])])


@dataclass(frozen=True, eq=False)
class WellTie:
    record: WellRecord
    shift: float  # The well's whole shift, positive downwards.
    start_shift: float | None  # The middle of the search that found it; None if set by hand.
    blind: bool
    fit: WaveletFit
    settings: Tie

    @property
    def logs(self) -> TimeLogs:
        return self.record.logs.shifted(self.shift)

    @cached_property
    def fine_synthetics(self) -> Floats:
        """[stack, cell of the logs], with the polarity that the phase gives.

        A negative gain does not turn them over, or a trough on a peak would score as a match.
        """
        fine = fine_synthetics(self.record, self.fit.wavelets, self.fit.vs_vp)
        return fine * np.sign(self.fit.gains)[:, None]

    def at_shift(self, shift: float) -> Comparison:
        """With the wavelets as they are. It is quick enough for every move of a drag."""
        return compare(self.record, self.fine_synthetics, shift, self.settings.window)

    @cached_property
    def comparison(self) -> Comparison:
        return self.at_shift(self.shift)

    @property
    def correlation(self) -> float:
        return self.comparison.correlation

    @property
    def scan_middle(self) -> float:
        return self.shift if self.start_shift is None else self.start_shift

    @cached_property
    def scan(self) -> ShiftScan:
        middle = self.scan_middle
        reach = max(self.settings.max_shift, abs(self.shift - middle))
        return ShiftScan(self.record, shifts_about(middle, reach), self.settings.window)

    @cached_property
    def correlation_map(self) -> Floats:
        """[shift of the scan, phase of the whole circle]"""
        return self.scan.correlations(self.fit.shapes, self.fit.vs_vp, ALL_PHASES)

    @cached_property
    def chance(self) -> float:
        return self.scan.chance(self.fit.shapes, self.fit.vs_vp, phases_to_try(self.settings))

    @cached_property
    def reliable(self) -> bool:
        return self._is_far_above_chance() or is_reliable(self.correlation, self.chance)

    def _is_far_above_chance(self) -> bool:
        """A few trials settle a good tie, in a tenth of the time that the chance level takes."""
        if self.correlation < LEAST_RELIABLE:
            return False
        phases = phases_to_try(self.settings)
        rough = self.scan.chance(self.fit.shapes, self.fit.vs_vp, phases, _FEW_TRIALS)
        return self.correlation > rough + _BEYOND_DOUBT


@dataclass(frozen=True, eq=False)
class SurveyTie:
    fit: WaveletFit
    settings: Tie
    wells: dict[str, WellTie]
    fitted_to: tuple[str, ...]  # The wells that the wavelets' shapes and gains come from.
    skipped: dict[str, LithocubeError]  # By name, why a record could not be tied.
    searched_phase: bool  # False if the phase is that of the settings.
    searched_wells: frozenset[str]  # The others kept the shifts that they had.

    @property
    def angles(self) -> tuple[float, ...]:
        return next(iter(self.wells.values())).record.angles

    @property
    def wavelets(self) -> tuple[Wavelet, ...]:
        """One for each stack, with its phase and gain."""
        return self.fit.wavelets

    @property
    def phase(self) -> float:
        return self.fit.phase

    @property
    def vs_vp(self) -> float:
        return self.fit.vs_vp
