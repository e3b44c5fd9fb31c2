"""What a volume's stored values say of themselves: padding, and whether they are bare counts."""

import re

import numpy as np

from lithocube.base.arrays import AnyFloats
from lithocube.base.values import Range
from lithocube.formats.segy.choices import Choice, warned
from lithocube.formats.segy.fields import TraceField
from lithocube.formats.segy.headers import Headers, spread_traces
from lithocube.formats.segy.layout import SAMPLE_FORMATS, Layout
from lithocube.formats.segy.traces import LARGEST_WEIGHT, Encoding, TraceReader
from lithocube.rockphysics.attributes import NO_DATA_SIZE

_SAMPLED_VALUES = 250_000
_FEWEST_SAMPLED_TRACES = 8
_MOST_SAMPLED_TRACES = 2000

_USUAL_NULL = re.compile(r"-?(9{3,}(\.(9+|25))?|3276[78]|65535|214748364[78])")
_LOG_NULL = -999.25  # No data is this exact value again and again.
_NULL_IS_ONE_IN = 200
# How many times as far from zero as all the data a value must be, to be padding.
_FAR_FOR_A_USUAL_NULL = 2
_FAR = 20
_FEWEST_REPEATS = 3
_FEWEST_LEVELS = 16  # Data with fewer values may be codes, of which any can be far from the rest.

_NEARLY_FULL = 0.97  # Of an integer type's greatest value.
_NEARLY_ZERO = 0.02  # Of the greatest value.
_LEAST_SHARE_NEAR_ZERO = 0.001


def sample_values(encoding: Encoding) -> AnyFloats:
    """Values in the file's own unit, from traces all through it, with no data left out."""
    wanted_traces = _SAMPLED_VALUES // encoding.layout.samples
    count = min(max(wanted_traces, _FEWEST_SAMPLED_TRACES), _MOST_SAMPLED_TRACES)
    with TraceReader(encoding) as reader, np.errstate(invalid="ignore"):
        values = reader.read(spread_traces(encoding.layout, count)).ravel()
        return values[np.abs(values) < NO_DATA_SIZE]


def find_padding(sample: AnyFloats) -> Choice[float] | None:
    """A value that is repeated, and that cannot be data since it is so far from the rest."""
    levels, counts = np.unique(sample.astype(np.float64), return_counts=True)
    if not levels.size:
        return None
    for position in sorted({0, levels.size - 1}, key=lambda end: -abs(levels[end])):
        value = float(levels[position])
        # The other end may be padding too.
        rest = levels[1:-1] if levels.size > _FEWEST_LEVELS else np.delete(levels, position)
        if _is_padding(value, int(counts[position]), rest):
            return _padding(value)
    if np.sum(counts[levels == _LOG_NULL]) * _NULL_IS_ONE_IN > max(sample.size, _NULL_IS_ONE_IN):
        return _padding(_LOG_NULL)
    return None


def _is_padding(value: float, count: int, rest: AnyFloats) -> bool:
    if _USUAL_NULL.fullmatch(f"{value:.7g}") or _USUAL_NULL.fullmatch(f"{value:.10g}"):
        reach = np.max(rest * np.sign(value), initial=0)  # On that side of zero.
        is_frequent_enough = count >= _FEWEST_REPEATS or value == _LOG_NULL
        return bool(is_frequent_enough and abs(value) >= _FAR_FOR_A_USUAL_NULL * reach)
    if count < _FEWEST_REPEATS or rest.size < _FEWEST_LEVELS:
        return False
    return bool(abs(value) >= _FAR * np.abs(rest).max())


def _padding(value: float) -> Choice[float]:
    reason = (
        f"Many samples are {value:.10g}, which stands apart from the rest: it is taken as null."
    )
    return Choice(value, reason, reason, is_firm=False)


def choose_weighting(headers: Headers) -> Choice[bool]:
    """Whether byte 169 scales these integer samples, as the standard has it."""
    powers = headers.probed(TraceField.TraceWeightingFactor).astype(np.int64)
    if np.abs(powers).max() > LARGEST_WEIGHT:
        return warned(False, "Byte 169 holds no trace weighting factor, so it is not applied.")
    if not powers.any():
        return Choice(
            True, "Byte 169 is zero, which leaves the integers as they are.", is_firm=False
        )
    return Choice(True, "Byte 169 holds N, and a count is worth 2 to the power -N.")


def integer_range(layout: Layout) -> Range:
    bits = 8 * layout.sample_bytes
    if SAMPLE_FORMATS[layout.sample_format].stored_as.startswith("u"):
        return 0.0, 2.0**bits - 1
    return -(2.0 ** (bits - 1)), 2.0 ** (bits - 1) - 1


def fills_range(stored: AnyFloats, limits: Range) -> bool:
    """Whether integers were stretched from zero or below to an end of their type's range."""
    if not stored.size:
        return False
    _, greatest = limits
    reaches_end = np.abs(stored).max() >= _NEARLY_FULL * greatest
    return bool(reaches_end and runs_through_zero(stored))


def runs_through_zero(stored: AnyFloats) -> bool:
    """If so, zero is a value like any other. An impedance in whole numbers stays far above it."""
    nonzero = stored[stored != 0]
    if not nonzero.size:
        return False
    low = nonzero[nonzero <= max(_NEARLY_ZERO * nonzero.max(), _FEWEST_LEVELS)]
    return bool(low.size >= _LEAST_SHARE_NEAR_ZERO * nonzero.size and np.unique(low).size > 1)
