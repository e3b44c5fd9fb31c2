"""Whether 4-byte floats are IBM's or IEEE's. The label at byte 3225 is often wrong."""

from collections.abc import Callable

import numpy as np

from lithocube.base.arrays import Floats, Words
from lithocube.base.errors import LithocubeError
from lithocube.base.values import Range
from lithocube.formats.segy.choices import Choice, warned
from lithocube.formats.segy.headers import spread_traces
from lithocube.formats.segy.layout import IBM, IEEE, Layout
from lithocube.formats.segy.naming import attribute_named
from lithocube.formats.segy.numbers import ibm_values
from lithocube.formats.segy.stated.cards import Cards
from lithocube.formats.segy.stated.samples import stated_float_format, stated_value_range
from lithocube.formats.segy.traces import Encoding, TraceReader
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_inference import characteristic_value, likely_units

_NAMES = {IBM: "IBM", IEEE: "IEEE"}
_MOST_TRACES = 64
_MOST_VALUES = 2_000_000
_MOST_WEIGHED = 50_000

# Parts of an IBM float's 32 bits.
_SIGN = 0x80000000
_ALL_BUT_SIGN = 0x7FFFFFFF
_FRACTION = 0x00FFFFFF
_FIRST_HEX_DIGIT = 0x00F00000
_FIRST_TWO_HEX_DIGITS = 0x00FF0000
_EXPONENT_SHIFT = 24

_FEWEST_WORDS = 20
_LEAST_UNNORMALISED_SHARE = 0.005
_BELIEVABLE_SIZES = (1e-12, 1e16)
_LEAST_BELIEVABLE_SHARE = 0.9
_MOST_SHORT_FRACTION_SHARE = 0.3
# One IEEE amplitude in twelve is no normalised IBM float, so this many pass once in 30 million.
_CONVINCING_AMPLITUDES = 200
_LEAST_NEGATIVE_SHARE = 0.2
_RANGE_SLACK = 0.02  # Of a stated range, which may be rounded.
_LEAST_RANGE_SHARE = 0.1  # That the bulk of the samples must span.


class FloatEvidence:
    """The samples of a file whose binary header says IBM or IEEE, in both readings."""

    def __init__(self, layout: Layout, cards: Cards) -> None:
        self._layout = layout
        self._cards = cards
        self._words = _nonzero_words(layout)

    def by_bits_alone(self) -> int:
        """The label, unless the samples are no IBM floats."""
        is_ieee = self._layout.sample_format == IEEE or _are_ieee_not_ibm(self._words)
        return IEEE if is_ieee else IBM

    def choose(self) -> Choice[int]:
        label = self._layout.sample_format
        other = IEEE if label == IBM else IBM
        if self.by_bits_alone() != label:
            return warned(
                IEEE, "The header says IBM floats but the samples are IEEE; read as IEEE."
            )
        labelled = Choice(label, "Byte 3225 says so.")
        if not self._words.size or not (self._words & _FIRST_HEX_DIGIT).all():
            return labelled
        if _are_too_varied_for_ieee(self._words):
            return labelled if label == IBM else self._overruled("the samples are all IBM floats")

        # The samples are well-formed in both formats, so only their size can tell.
        stated_range = stated_value_range(self._cards)
        if stated_range and (only := self._only(lambda values: _spans(values, stated_range))):
            return labelled if only == label else self._overruled("the text header's range differs")
        if stated_float_format(self._cards) != other:
            return labelled
        if only := self._only(self._are_rock):
            return labelled if only == label else self._overruled("the text header says otherwise")
        raise LithocubeError(
            f"Its binary header says {_NAMES[label]} floats and its text header {_NAMES[other]}, "
            "and the samples could be either.",
            f"Set its sample_format: {IBM} for IBM, {IEEE} for IEEE.",
        )

    def _overruled(self, why: str) -> Choice[int]:
        label = self._layout.sample_format
        other = IEEE if label == IBM else IBM
        reason = f"The header says {_NAMES[label]} floats but {why}; read as {_NAMES[other]}."
        return warned(other, reason)

    def _only(self, passes: Callable[[Floats], bool]) -> int | None:
        """The format whose values pass, if just one's do."""
        words = self._words[:: self._words.size // _MOST_WEIGHED + 1].copy()
        with np.errstate(invalid="ignore"):
            readings = {IBM: ibm_values(words), IEEE: words.view(np.float32).astype(np.float64)}
            passing = [code for code, values in readings.items() if passes(values)]
        return passing[0] if len(passing) == 1 else None

    def _are_rock(self, values: Floats) -> bool:
        attribute = describe(attribute_named(self._layout.path) or "")
        median = characteristic_value(values, attribute)
        if attribute.dimension:
            return bool(likely_units(median, attribute))
        low, high = attribute.typical
        return low <= median <= high


def _nonzero_words(layout: Layout) -> Words:
    count = min(_MOST_TRACES, _MOST_VALUES // layout.samples)
    with TraceReader(Encoding(layout)) as reader:
        rows = reader.raw(spread_traces(layout, count))
    sample_bytes = np.ascontiguousarray(rows[:, layout.header_bytes :]).reshape(-1)
    words = sample_bytes.view(layout.prefix + "u4").astype(np.uint32)
    nonzero: Words = words[(words & _ALL_BUT_SIGN) != 0]
    return nonzero


def _are_ieee_not_ibm(words: Words) -> bool:
    """True IBM floats are normalised: the first hex digit of the fraction is not zero."""
    unnormalised = ((words & _FIRST_HEX_DIGIT) == 0) & ((words & _FRACTION) != 0)
    if words.size < _FEWEST_WORDS or unnormalised.mean() < _LEAST_UNNORMALISED_SHARE:
        return False

    # Some writers leave IBM floats unnormalised, so the IEEE reading must be believable too.
    size_as_ieee = np.abs(words.view(np.float32))
    smallest, largest = _BELIEVABLE_SIZES
    with np.errstate(invalid="ignore"):
        believable = (size_as_ieee > smallest) & (size_as_ieee < largest)
    # Their fractions may start with two zero digits, which few IEEE floats have in that place.
    short_fraction = (words & _FIRST_TWO_HEX_DIGITS) == 0
    return bool(
        believable.mean() > _LEAST_BELIEVABLE_SHARE
        and short_fraction.mean() < _MOST_SHORT_FRACTION_SHARE
    )


def _are_too_varied_for_ieee(normalised: Words) -> bool:
    """Amplitudes that swing through zero take every size, so IEEE ones would not all pass."""
    distinct = np.unique(normalised[:_MOST_WEIGHED])
    negative_share = np.mean(distinct & _SIGN != 0)
    swings = _LEAST_NEGATIVE_SHARE < negative_share < 1 - _LEAST_NEGATIVE_SHARE
    sizes = np.unique(distinct & _ALL_BUT_SIGN)
    exponents = np.unique(sizes >> _EXPONENT_SHIFT)
    return bool(swings and exponents.size > 1 and sizes.size >= _CONVINCING_AMPLITUDES)


def _spans(values: Floats, stated: Range) -> bool:
    """Whether the bulk of the values, leaving out any padding, lies within a range and fills it."""
    low, high = stated
    slack = _RANGE_SLACK * (high - low)
    distinct = np.unique(values[np.isfinite(values)])
    if not distinct.size:
        return False
    least, greatest = np.percentile(distinct, [2, 98], method="nearest")
    is_within = low - slack <= least and greatest <= high + slack
    return bool(is_within and greatest - least >= _LEAST_RANGE_SHARE * (high - low))
