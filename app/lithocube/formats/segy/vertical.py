"""A SEG-Y file's sample interval, and the z of its first sample.

Both are in ms, or in the file's unit of depth.
"""

import struct

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.formats.segy.choices import Choice, warned
from lithocube.formats.segy.domain import HeaderAxis, is_among
from lithocube.formats.segy.fields import BinField, TraceField, offset_of
from lithocube.formats.segy.geometry import INTERVAL_FACTOR
from lithocube.formats.segy.headers import Headers
from lithocube.formats.segy.numbers import scaled
from lithocube.formats.segy.source import COARSEST_STEP, FINEST_STEP, FURTHEST_START
from lithocube.formats.segy.stated.axis import Quantity, stated_axis
from lithocube.survey.grid import Domain

_EXTENDED_INTERVAL = 3273  # A double in the binary header of revision 2.
_TIME_SCALARS = (10, 100, 1000, 10000)  # Any other number in that field is no scalar.
_LARGEST_SIGNED_INTERVAL = 32767
_FINEST_DEPTH_STEP = 0.05  # No survey is sampled so finely, in metres or in feet.
_SLIPS_OF_UNIT = (10, 100, 1000)  # By which an interval in a coarser unit than is due falls short.


class VerticalEvidence:
    """What the three kinds of header say of the vertical axis."""

    def __init__(self, headers: Headers, live_trace: int) -> None:
        self.stated = stated_axis(headers.cards)
        self._layout = headers.layout
        self._extended = _extended_interval(headers)
        self._in_binary = headers.binary.number(BinField.Interval)
        self._in_traces = int(headers.probed(TraceField.TRACE_SAMPLE_INTERVAL).max())
        usable = filter(_is_believable, {self._in_binary, self._in_traces})
        self._steps = [interval / INTERVAL_FACTOR for interval in usable]

        self._header = self._layout.read_headers(np.array([live_trace]))
        self.delay = self._time_at(TraceField.DelayRecordingTime)
        self.lag = self._time_at(TraceField.LagTimeA)

    def _time_at(self, field: int) -> float:
        scalar = self._layout.standard_field(self._header, TraceField.ScalarTraceHeader)
        scalar = np.where(np.isin(np.abs(scalar), _TIME_SCALARS), scalar, 1)
        return float(scaled(self._layout.standard_field(self._header, field), scalar).item())

    def header_axis(self) -> HeaderAxis:
        steps = [self._extended] if self._extended else self._steps
        in_whole_units = [step * INTERVAL_FACTOR for step in steps if step <= _FINEST_DEPTH_STEP]
        starts = [self.delay] if self.delay else [self.lag, -self.lag]
        return HeaderAxis(steps + in_whole_units, starts)

    def plain_step(self) -> float | None:
        """That of the 2-byte fields, if they give just one."""
        return self._steps[0] if len(self._steps) == 1 else None

    def step(self, domain: Domain) -> Choice[float]:
        if self._extended:
            return Choice(self._extended, "Byte 3273 of the revision 2 binary header gives it.")
        stated = self._stated_steps(domain)
        step = self.plain_step()
        if step is None:
            return self._step_from_text(stated)
        for quantity in stated:
            is_slip = is_among(quantity.value / step, _SLIPS_OF_UNIT)
            if is_slip and quantity.domain and step < 1:
                reason = f"The interval is taken from the text header, which says {quantity.quote}."
                return warned(quantity.value, reason)
        if domain == "depth" and step <= _FINEST_DEPTH_STEP:
            whole = float(round(step * INTERVAL_FACTOR))
            reason = f"Its depth interval, {whole:g}, is taken as whole units, not thousandths."
            return warned(whole, reason)
        agree = self._in_binary == self._in_traces
        reason = "Bytes 3217 and 117 agree." if agree else "One of bytes 3217 and 117 gives it."
        return Choice(step, reason)

    def _stated_steps(self, domain: Domain) -> list[Quantity]:
        """Those that it states, and last those that its ranges imply for this many samples."""
        steps = _in_domain(self.stated.steps, domain)
        intervals = max(self._layout.samples - 1, 1)
        firsts = _in_domain(self.stated.firsts, domain)
        lasts = _in_domain(self.stated.lasts, domain)
        for first, last in zip(firsts, lasts, strict=False):
            implied = (last.value - first.value) / intervals
            if is_among(implied, [*self._steps, *(step.value for step in steps)]):
                steps.append(last._replace(value=implied))
        return [step for step in steps if FINEST_STEP <= step.value <= COARSEST_STEP]

    def _step_from_text(self, stated: list[Quantity]) -> Choice[float]:
        """Where the headers give two intervals or none. A history ends with the file's own."""
        disagreement = (
            f"Its two sample intervals disagree: {self._in_binary / INTERVAL_FACTOR:g} in the "
            f"binary header and {self._in_traces / INTERVAL_FACTOR:g} in the traces."
        )
        cause = disagreement if self._steps else "Its headers give no valid sample interval."
        for quantity in stated[-1:]:
            # A number without a unit may be in microseconds, as the headers' are.
            readings = [quantity.value, quantity.value / INTERVAL_FACTOR]
            steps = [step for step in self._steps if is_among(step, readings)]
            if not self._steps and quantity.domain:
                steps = [quantity.value]
            if len(steps) == 1:
                reason = f"{cause} The text header says {quantity.quote}, so {steps[0]:g} is used."
                return warned(steps[0], reason)
        raise LithocubeError(cause, "Set its z_step (the sample interval).")

    def start(self, domain: Domain, step: float) -> Choice[float]:
        stated = self._stated_start(domain, step)
        if self.delay:
            warning = ""
            if stated and stated.value and not is_among(stated.value, [self.delay]):
                warning = (
                    f"It starts at {self.delay:g}, from byte 109, but its text header says "
                    f"{stated.quote}: check its z_start."
                )
            return Choice(self.delay, "Byte 109 of the first live trace gives it.", warning)
        if stated and is_among(abs(stated.value), [abs(self.lag)]):
            source = "byte 105" if self.lag else "byte 109"
            return Choice(stated.value, f"The text header says {stated.quote}, as {source} does.")
        if stated:
            reason = f"Byte 109 is zero, so the start is the text header's: {stated.quote}."
            return Choice(stated.value, reason, reason, is_firm=bool(self.stated.lasts))
        if self.lag:
            # The standard's sign makes a later start negative. Kingdom writes it positive.
            start = abs(self.lag)
            reason = f"The start, {start:g}, is taken from byte 105 because byte 109 is zero."
            return warned(start, reason)
        return Choice(0.0, "Bytes 109 and 105 are zero.")

    def _stated_start(self, domain: Domain, step: float) -> Quantity | None:
        """A start whose stated end does not fit these samples is that of another file."""
        length = step * (self._layout.samples - 1)
        ends = [last.value for last in _in_domain(self.stated.lasts, domain)]
        for first in reversed(_in_domain(self.stated.firsts, domain)):
            fits_end = is_among(first.value + length, ends) or is_among(
                first.value + length + step, ends
            )
            is_lag = self.lag and is_among(abs(first.value), [abs(self.lag)])
            # A bare START TIME is as often that of a step in the processing.
            stands_alone = first.domain and "SAMPLE" in first.quote and not ends and not self.lag
            if abs(first.value) <= FURTHEST_START and (fits_end or is_lag or stands_alone):
                return first
        return None


def _in_domain(quantities: list[Quantity], domain: Domain) -> list[Quantity]:
    return [quantity for quantity in quantities if quantity.domain in (domain, None)]


def _extended_interval(headers: Headers) -> float | None:
    if headers.binary.major_revision != 2:
        return None
    offset = offset_of(_EXTENDED_INTERVAL)
    (interval,) = struct.unpack_from(headers.layout.prefix + "d", headers.binary.head, offset)
    step: float = interval / INTERVAL_FACTOR
    return step if FINEST_STEP <= step <= COARSEST_STEP else None


def _is_believable(interval: int) -> bool:
    # Read as signed, the upper half is negative; only round values there are believable.
    if interval > _LARGEST_SIGNED_INTERVAL:
        return interval % INTERVAL_FACTOR == 0
    return interval > 0
