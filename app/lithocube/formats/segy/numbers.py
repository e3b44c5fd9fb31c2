"""Line numbers and coordinates, in the several ways that trace headers hold them."""

from typing import Literal, NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Floats
from lithocube.formats.segy.fields import LAST_NUMBER_BYTE, offset_of

NumberFormat = Literal["int32", "int16", "ieee", "ibm"]
NUMBER_FORMATS: dict[NumberFormat, str] = {
    "int32": "4-byte integer",
    "int16": "2-byte integer",
    "ieee": "IEEE float",
    "ibm": "IBM float",
}
LAST_SHORT_BYTE = LAST_NUMBER_BYTE + 2
LARGEST_INT32 = 2**31 - 1

_STORED_AS = {"int32": "i4", "int16": "i2", "ieee": "f4", "ibm": "u4"}


class HeaderNumber(NamedTuple):
    """Where and how each trace header holds a number."""

    byte: int  # Counted from 1, or NO_BYTE.
    format: NumberFormat = "int32"

    @property
    def fits(self) -> bool:
        return self.byte <= (LAST_SHORT_BYTE if self.format == "int16" else LAST_NUMBER_BYTE)

    def read(self, headers: Bytes, prefix: str) -> Floats:
        """From rows that start with a trace header. What is no finite number reads as 0."""
        stored_as = np.dtype(prefix + _STORED_AS[self.format])
        start = offset_of(self.byte)
        stored = headers[:, start : start + stored_as.itemsize].view(stored_as)[:, 0]
        if self.format == "ibm":
            return ibm_values(stored.astype(np.uint32))
        with np.errstate(invalid="ignore"):  # Widening a signalling NaN is no fault.
            values = stored.astype(np.float64)
        return np.where(np.isfinite(values), values, 0.0)

    def __str__(self) -> str:
        kind = "" if self.format == "int32" else f" ({NUMBER_FORMATS[self.format]})"
        return f"{self.byte}{kind}"


def ibm_values(words: AnyIntegers) -> Floats:
    """A sign bit, a power of 16 in 7 bits with a bias of 64, and a fraction of 24 bits."""
    bits = words.astype(np.int64)
    sign = np.where(bits >> 31, -1.0, 1.0)
    exponent = ((bits >> 24) & 0x7F) - 64
    fraction = (bits & 0xFFFFFF) / 2**24
    values: Floats = sign * fraction * 16.0**exponent
    return values


def scaled(values: AnyIntegers | Floats, scalar: AnyIntegers) -> Floats:
    """SEG-Y's rule: a positive scalar multiplies, a negative one divides, and zero means one."""
    size = np.maximum(np.abs(scalar.astype(np.float64)), 1)
    return np.where(scalar < 0, values / size, values * size)
