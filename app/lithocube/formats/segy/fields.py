"""The fields of SEG-Y's headers, under segyio's names.

A field is its byte position, counted from 1 as the standard and every loading dialog count it:
`TraceField.CDP_X` is 181 in a trace header, and `BinField.Interval` is 3217 in the file.
"""

from functools import cache
from itertools import pairwise

from segyio import BinField, TraceField, tracefield

__all__ = ["LAST_NUMBER_BYTE", "NO_BYTE", "BinField", "TraceField", "field_type", "offset_of"]

# In place of a position. As inline byte it means one line, as crossline byte that the traces are
# numbered from 1, and as X or Y byte that there are no coordinates.
NO_BYTE = 0
LAST_NUMBER_BYTE = 237  # The last position at which four bytes fit in a trace header.

_UNSIGNED = (TraceField.TRACE_SAMPLE_COUNT, TraceField.TRACE_SAMPLE_INTERVAL)
# segyio lists no widths, but each field reaches to the next.
_STARTS: list[int] = [*sorted(tracefield.keys.values()), LAST_NUMBER_BYTE + 4]
_WIDTHS = {byte: following - byte for byte, following in pairwise(_STARTS)}


def offset_of(field: int) -> int:
    """The index of a field's first byte, counted from 0."""
    return field - 1


@cache
def field_type(field: int) -> str:
    """The numpy type of a `TraceField`, such as "i2", without a byte order."""
    sign = "u" if field in _UNSIGNED else "i"
    return f"{sign}{_WIDTHS[field]}"
