"""Correlation against shift and phase, and how high it gets by chance."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.values import Range
from lithocube.inversion.reflectivity import reflectivity
from lithocube.inversion.ties.comparison import ratio_or_zero
from lithocube.inversion.ties.record import WellRecord
from lithocube.inversion.wavelets import Wavelet

SHIFT_STEP = 1.0  # ms
PHASE_STEP = 2.0  # Degrees.
ALL_PHASES: Floats = np.arange(-180 + PHASE_STEP, 180 + PHASE_STEP, PHASE_STEP)

_CHANCE_TRIALS = 200
_CHANCE_PERCENTILE = 95
_CHANCE_SEED = 0
_MOST_SCORES_AT_ONCE = 50_000  # Few enough to stay in the cache.
# A shift that slides most of the logs off the seismic could win on the little that is left.
_LEAST_SHARE_OF_WINDOW = 0.5


def shifts_about(start: float, reach: float) -> Floats:
    count = math.floor(reach / SHIFT_STEP)
    return start + SHIFT_STEP * np.arange(-count, count + 1, dtype=np.float64)


class _Sums(NamedTuple):
    """Sums of products over each window, as [trial, shift, product], with the means taken out.

    The synthetic at a phase φ is plain·cos φ + turned·sin φ, so these five give every phase.
    """

    with_trace: Floats  # Of the trace with plain, and with turned.
    with_itself: Floats  # Of plain², plain·turned and turned².


class ShiftScan:
    """One well's windows and traces at each of a range of shifts, ready for any wavelets.

    A sum over a window is a product with a sparse [shift, cell] matrix, which has an entry at
    the cell of the logs that meets each sample of the trace.
    """

    def __init__(self, record: WellRecord, shifts: Floats, limits: Range | None) -> None:
        from scipy.sparse import csr_array

        self.record = record
        self.shifts = shifts
        cells = []
        traces = []
        for shift in shifts:
            window = record.window(shift, limits)
            cells.append(record.logs.z.nearest(record.z.values[window] - shift))
            in_window = record.traces(shift)[:, window]
            traces.append(in_window - in_window.sum(axis=1, keepdims=True) / max(window.sum(), 1))

        self.counts = np.array([each.size for each in cells], np.float64)
        self.usable = self.counts >= max(_LEAST_SHARE_OF_WINDOW * self.counts.max(), 1)
        columns = np.concatenate(cells)
        self._reached = slice(columns.min(), columns.max() + 1)
        layout = (columns - columns.min(), np.append(0, np.cumsum(self.counts, dtype=np.int64)))
        self._windows = csr_array((np.ones(columns.size), *layout))
        self._traces = [csr_array((stack, *layout)) for stack in np.hstack(traces)]
        self._trace_energies = np.array([(each**2).sum(axis=1) for each in traces]).T

    def correlations(self, wavelets: Sequence[Wavelet], vs_vp: float, phases: Floats) -> Floats:
        """[shift, phase]: the mean over the stacks. It is NaN at a shift that is not usable."""
        rows = reflectivity(self.record.logs.values, self.record.angles, vs_vp)
        sums = []
        for stack, wavelet in enumerate(wavelets):
            plain, turned = self._synthetic_pair(wavelet, rows[stack][None])
            sums.append(self._sums(stack, plain[:, self._reached], turned[:, self._reached]))
        scores: Floats = self._scores(sums, slice(0, 1), phases)[0]
        return scores

    def chance(
        self,
        wavelets: Sequence[Wavelet],
        vs_vp: float,
        phases: Floats,
        trials: int = _CHANCE_TRIALS,
    ) -> float:
        """What the best of the scan exceeds one time in twenty, if the logs are of other rock.

        That rock has the spectrum of this well's reflectivity, with random phases.
        """
        rows = reflectivity(self.record.logs.values, self.record.angles, vs_vp)[:, self._reached]
        count = rows.shape[1]
        spectra = np.fft.rfft(rows)
        turns = np.random.default_rng(_CHANCE_SEED).random((trials, spectra.shape[1]))
        scrambler = np.exp(2j * np.pi * turns)  # One for all stacks, since they see the same rock.
        sums = []
        for stack, wavelet in enumerate(wavelets):
            scrambled = np.fft.irfft(spectra[stack] * scrambler, count)
            sums.append(self._sums(stack, *self._synthetic_pair(wavelet, scrambled)))

        at_once = max(_MOST_SCORES_AT_ONCE // (self.shifts.size * phases.size), 1)
        best = []
        for first in range(0, trials, at_once):
            scores = self._scores(sums, slice(first, first + at_once), phases)
            best.append(np.nanmax(scores, axis=(1, 2)))
        return float(np.percentile(np.concatenate(best), _CHANCE_PERCENTILE))

    def _synthetic_pair(self, wavelet: Wavelet, rows: Floats) -> tuple[Floats, Floats]:
        cell = self.record.logs.z.step
        return wavelet.convolved(rows, cell), wavelet.rotated(90).convolved(rows, cell)

    def _sums(self, stack: int, plain: Floats, turned: Floats) -> _Sums:
        def in_windows(rows: Floats) -> Floats:
            return np.asarray(self._windows @ rows.T).T

        counts = np.maximum(self.counts, 1)
        plain_total = in_windows(plain)
        turned_total = in_windows(turned)
        with_trace = [(self._traces[stack] @ rows.T).T for rows in (plain, turned)]
        with_itself = [
            in_windows(plain**2) - plain_total**2 / counts,
            in_windows(plain * turned) - plain_total * turned_total / counts,
            in_windows(turned**2) - turned_total**2 / counts,
        ]
        return _Sums(np.stack(with_trace, axis=-1), np.stack(with_itself, axis=-1))

    def _scores(
        self, sums: Sequence[_Sums], trials: "slice[int, int, None]", phases: Floats
    ) -> Floats:
        """[trial, shift, phase]"""
        cosine = np.cos(np.radians(phases))
        sine = np.sin(np.radians(phases))
        of_products = np.array([cosine, sine])
        of_energies = np.array([cosine**2, 2 * cosine * sine, sine**2])

        per_stack = []
        for each, trace_energy in zip(sums, self._trace_energies, strict=True):
            products = each.with_trace[trials] @ of_products
            energies = (each.with_itself[trials] * trace_energy[:, None]) @ of_energies
            per_stack.append(ratio_or_zero(products, np.sqrt(np.maximum(energies, 0))))
        scores: Floats = np.mean(per_stack, axis=0)
        scores[:, ~self.usable] = np.nan
        return scores
