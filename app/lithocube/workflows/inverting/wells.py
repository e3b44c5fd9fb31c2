"""A well's logs as the inversion uses them: at the seismic's samples, and without stand-ins."""

import math
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.inversion.logs import TimeLogs, in_cells
from lithocube.inversion.solver.layering import Layering
from lithocube.inversion.solver.low_frequencies import IP, IS, WellLogs
from lithocube.survey.grid import Axis, Grid
from lithocube.workflows.loading.wells import PreparedWell
from lithocube.workflows.ties.records import time_logs, unshifted_times
from lithocube.workflows.ties.results import WellTie

_MOSTLY = 0.5


@dataclass(frozen=True, eq=False)
class InversionWell:
    """What the tie's record leaves out. Nothing here has the well's shift."""

    ip_logs: TimeLogs  # All of its Ip, even where it has no shear.
    predicted: Floats  # [Ip or Is, cell of `ip_logs`]: the share that was not measured.
    shear_fitted_to: tuple[str, ...]  # The wells whose trend predicts some of its shear.

    @staticmethod
    def of(well: PreparedWell, grid: Grid) -> "InversionWell":
        logs = time_logs(well, grid, needs_shear=False)
        twt = unshifted_times(well)
        masks = [well.logs.predicted_in((name,)) for name in ("ip", "is")]
        shear = well.entry.conditioning.shear
        uses_trend = shear is not None and shear.method == "trend" and masks[IS].any()
        return InversionWell(
            ip_logs=logs,
            predicted=np.array([in_cells(twt, mask.astype(float), logs.z) for mask in masks]),
            shear_fitted_to=shear.fitted_to if shear and uses_trend else (),
        )

    @property
    def guesses_density(self) -> bool:
        """Whether its Ip is the sonic times Gardner's density."""
        return not self.ip_logs.has_impedance

    def logs(self, tie: WellTie, z: Axis) -> Floats:
        """[2, sample]: ln Ip and ln Is at its shift, and NaN beyond them or in a long gap."""
        ip = covered(self.ip_logs.shifted(tie.shift), z)[IP]
        shear = covered(tie.logs, z)[IS] if tie.logs.has_shear else np.full(z.count, np.nan)
        return np.array([ip, shear])

    def measured_logs(self, tie: WellTie, z: Axis) -> Floats:
        """The same to score against, so NaN where they are predicted too."""
        own_times = z.values - tie.shift
        shares = [np.interp(own_times, self.ip_logs.z.values, row) for row in self.predicted]
        return np.where(np.array(shares) < _MOSTLY, self.logs(tie, z), np.nan)

    def for_model(self, tie: WellTie, layering: Layering) -> WellLogs:
        """Over all its logs, even above and below the stacks."""
        stack_z = tie.record.z
        logs_z = self.ip_logs.shifted(tie.shift).z
        first = math.floor((logs_z.start - stack_z.start) / stack_z.step)
        last = math.ceil((logs_z.stop - stack_z.start) / stack_z.step)
        z = stack_z.part(slice(first, last + 1))
        stack_samples = np.clip(np.arange(first, last + 1), 0, stack_z.count - 1)
        cells = _cells_on_grid(tie)[stack_samples]
        return WellLogs(z, self.logs(tie, z), layering.places(cells))


def covered(logs: TimeLogs, z: Axis) -> Floats:
    return np.where(logs.covers(z.values), logs.sampled(z), np.nan)


def _cells_on_grid(tie: WellTie) -> Integers:
    """At each sample of the stacks. Outside their grid, a well counts as where it left it."""
    cells = tie.record.cells(tie.shift)
    inside = np.flatnonzero(cells >= 0)
    next_inside = np.searchsorted(inside, np.arange(cells.size))
    return cells[inside[np.minimum(next_inside, inside.size - 1)]]
