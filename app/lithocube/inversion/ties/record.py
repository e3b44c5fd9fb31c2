"""All that a tie needs of one well. It is read once, and serves for any shift."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.values import Range
from lithocube.inversion.logs import TimeLogs
from lithocube.survey.grid import Axis


class PathTraces(NamedTuple):
    """The traces that a well passes through, in the order in which it enters them."""

    entry_times: Floats  # On the well's own clock, without its shift. They rise.
    cells: Integers  # Of the stacks' grid; -1 where the well is outside it.
    samples: Floats  # [stack, trace, sample], with NaN for no data.


@dataclass(frozen=True, eq=False)
class WellRecord:
    name: str
    logs: TimeLogs  # Without any time shift.
    angles: tuple[float, ...]  # Of the stacks, in degrees.
    z: Axis  # The stacks' samples.
    path: PathTraces
    shift: float = 0.0  # The one that the well has in the project.

    def traces(self, shift: float) -> Floats:
        """[stack, sample]: at each time, the trace that the well is in when it has this shift."""
        return self.path.samples[:, self._trace_at_each_sample(shift), np.arange(self.z.count)]

    def cells(self, shift: float) -> Integers:
        """The cell of each sample of `traces`. Above and below its logs, the well goes straight."""
        return self.path.cells[self._trace_at_each_sample(shift)]

    def window(self, shift: float, limits: Range | None) -> Mask:
        """The samples, within the limits, that have both logs and live data in every stack."""
        within = np.zeros(self.z.count, bool)
        within[self.z.between(limits)] = True
        is_live = np.asarray(np.isfinite(self.traces(shift)).all(axis=0))
        return within & is_live & self.logs.covers(self.z.values - shift)

    def _trace_at_each_sample(self, shift: float) -> Integers:
        entered = np.searchsorted(self.path.entry_times, self.z.values - shift, side="right")
        return np.maximum(entered - 1, 0)
