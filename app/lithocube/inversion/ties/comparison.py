"""A well's synthetics beside its traces, at one shift."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.values import Range
from lithocube.inversion.reflectivity import reflectivity
from lithocube.inversion.ties.record import WellRecord
from lithocube.inversion.wavelets import Wavelet


@dataclass(frozen=True, eq=False)
class Comparison:
    """The arrays are [stack, sample] on the stacks' time axis, with NaN where there is nothing."""

    shift: float
    traces: Floats
    synthetics: Floats
    window: Mask  # The samples that are compared.

    @property
    def residuals(self) -> Floats:
        return np.where(self.window, self.traces - self.synthetics, np.nan)

    @cached_property
    def correlations(self) -> Floats:
        """Pearson's, for each stack; 0 where either is flat."""
        traces, synthetics = self.centred()
        energies = (traces**2).sum(axis=1) * (synthetics**2).sum(axis=1)
        return ratio_or_zero((traces * synthetics).sum(axis=1), np.sqrt(energies))

    @property
    def correlation(self) -> float:
        """The mean over the stacks, so that their arbitrary gains have no say."""
        return float(self.correlations.mean())

    def centred(self) -> tuple[Floats, Floats]:
        """The traces and the synthetics within the window, each less its mean."""
        return _centred(self.traces[:, self.window]), _centred(self.synthetics[:, self.window])


def _centred(rows: Floats) -> Floats:
    if not rows.size:
        return rows
    centred: Floats = rows - rows.mean(axis=1, keepdims=True)
    return centred


def ratio_or_zero(above: Floats, below: Floats) -> Floats:
    ratio: Floats = np.divide(above, below, out=np.zeros(above.shape), where=below > 0)
    return ratio


def fine_synthetics(record: WellRecord, wavelets: Sequence[Wavelet], vs_vp: float) -> Floats:
    """[stack, cell] on the logs' own cells, from which those at any shift are picked."""
    logs = record.logs
    rows = reflectivity(logs.values, record.angles, vs_vp)
    pairs = zip(wavelets, rows, strict=True)
    return np.array([wavelet.convolved(row, logs.z.step) for wavelet, row in pairs])


def compare(record: WellRecord, fine: Floats, shift: float, limits: Range | None) -> Comparison:
    """`fine` is from `fine_synthetics`."""
    cells = record.logs.z
    well_times = record.z.values - shift
    synthetics = np.array([np.interp(well_times, cells.values, row) for row in fine])
    synthetics[:, cells.nearest(well_times) < 0] = np.nan
    return Comparison(shift, record.traces(shift), synthetics, record.window(shift, limits))
