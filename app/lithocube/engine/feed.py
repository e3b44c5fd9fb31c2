"""One input volume, brought onto the samples of the output."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import AnyFloats, Bytes, Floats
from lithocube.formats.segy.traces import Encoding, TraceReader
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.survey.grid import Axis

# Rounding lets a position that is a whole number but for floating-point error count as one.
_POSITION_DECIMALS = 6
_STEP_DECIMALS = 9  # Finer, since its error adds up down the trace.


@dataclass(frozen=True)
class Feed:
    """Output sample i lies at position `start + step × i` among the volume's own samples."""

    encoding: Encoding
    start: float
    step: float
    positive: bool = False  # Whether stored values of zero or less are no data.

    @staticmethod
    def onto(encoding: Encoding, own: Axis, wanted: Axis, positive: bool) -> "Feed":
        """For a volume whose z axis is `own`, and an output whose z axis is `wanted`."""
        start = round((wanted.start - own.start) / own.step, _POSITION_DECIMALS)
        step = round(wanted.step / own.step, _STEP_DECIMALS)
        # Counts have no sign until they are scaled, and the program judges them after that.
        return Feed(encoding, start, step, positive and not encoding.holds_counts)

    @property
    def interpolates(self) -> bool:
        return self.start % 1 != 0 or self.step % 1 != 0

    @property
    def resamples(self) -> bool:
        return self.step != 1 or self.interpolates

    @property
    def fits_float32(self) -> bool:
        """Whether float32 holds exactly every value that `fill` gives."""
        return self.encoding.dtype == np.float32 and not self.interpolates

    @np.errstate(invalid="ignore")  # Widening a signalling NaN is no fault.
    def fill(self, reader: TraceReader, raw: Bytes, out: AnyFloats) -> None:
        """Decode traces into `out`, as [trace, sample]. Beyond the volume's z range is no data."""
        own_count = self.encoding.layout.samples
        wanted_count = out.shape[1]
        if not self.resamples and 0 <= self.start <= own_count - wanted_count:
            reader.decode(raw, out, int(self.start))
            return

        unrounded = self.start + self.step * np.arange(wanted_count, dtype=np.float64)
        positions: Floats = unrounded.round(_POSITION_DECIMALS)
        outside = (positions < 0) | (positions > own_count - 1)
        positions = np.clip(positions, 0, own_count - 1)
        traces = reader.decode(raw)
        if self.interpolates:
            out[:] = self._interpolated(traces, positions)
        else:
            out[:] = traces[:, positions.astype(np.int64)]
        out[:, outside] = np.nan

    def _interpolated(self, traces: AnyFloats, positions: Floats) -> AnyFloats:
        """Linearly. No data in `traces` is first set to NaN, or it would leak into neighbours."""
        no_data = np.abs(traces) >= NO_DATA_SIZE
        if self.positive:
            no_data |= traces <= 0
        traces[no_data] = np.nan
        before = traces[:, np.floor(positions).astype(np.int64)]
        after = traces[:, np.ceil(positions).astype(np.int64)]
        fraction = positions % 1
        interpolated: AnyFloats = before + (after.astype(np.float64) - before) * fraction
        return interpolated
