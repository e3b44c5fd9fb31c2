"""What a volume's samples say against its headers and settings."""

import numpy as np

from lithocube.base.arrays import AnyFloats, AnyIntegers
from lithocube.formats.segy.layout import Layout
from lithocube.formats.segy.traces import Encoding, TraceReader

_USUAL_NULLS = (-999.25, -999.0, -9999.0, -99999.0, -999999.0)
_NULL_IS_ONE_IN = 200  # A value that is rarer than this is not pointed out.

# Parts of an IBM float's 32 bits.
_ALL_BUT_SIGN = 0x7FFFFFFF
_FRACTION = 0x00FFFFFF
_FIRST_HEX_DIGIT = 0x00F00000
_FIRST_TWO_HEX_DIGITS = 0x00FF0000

_FEWEST_WORDS = 20
_LEAST_UNNORMALISED_SHARE = 0.005
_BELIEVABLE_SIZES = (1e-12, 1e16)
_LEAST_BELIEVABLE_SHARE = 0.9
_MOST_SHORT_FRACTION_SHARE = 0.3


def undeclared_null(sample: AnyFloats) -> float | None:
    """A usual null that is frequent in the sample, and lies far below all its other values."""
    for suspect in _USUAL_NULLS:
        others = sample[sample != suspect]
        occurrences = sample.size - others.size
        frequent = occurrences * _NULL_IS_ONE_IN > sample.size
        if frequent and not np.any(others < suspect / 2):
            return suspect
    return None


def is_ieee_labelled_ibm(layout: Layout, traces: AnyIntegers) -> bool:
    """Whether these traces, which the header says are IBM floats, are IEEE floats.

    True IBM floats are normalised: the first hex digit of the fraction is not zero.
    """
    with TraceReader(Encoding(layout)) as reader:
        rows = reader.raw(traces)
    sample_bytes = np.ascontiguousarray(rows[:, layout.header_bytes :]).reshape(-1)
    words = sample_bytes.view(layout.prefix + "u4").astype(np.uint32)
    words = words[(words & _ALL_BUT_SIGN) != 0]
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
