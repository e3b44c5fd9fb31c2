"""Names for the kinds of array that pass between modules, so that mypy can tell them apart."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]  # Attribute values, depths and coordinates. NaN is no data.
Floats32 = NDArray[np.float32]
AnyFloats = NDArray[np.float32 | np.float64]  # Such as traces as they are decoded.
Complexes = NDArray[np.complex128]  # Spectra.
Mask = NDArray[np.bool_]
Codes = NDArray[np.int8]  # Class codes.
Integers = NDArray[np.int64]  # Positions in another array, and counts.
Integers32 = NDArray[np.int32]
AnyIntegers = NDArray[np.int8 | np.int16 | np.int32 | np.int64 | np.uint8 | np.uint16 | np.uint32]
Bytes = NDArray[np.uint8]
Words = NDArray[np.uint32]  # Such as ARGB pixels, or samples before they are decoded.
AnyArray = NDArray["np.generic[object]"]  # For code that only moves elements about.

FloatsOrFloat = Floats | float  # For equations that hold for one value and for a log alike.
Numeric = TypeVar("Numeric", Floats, float)  # The same, where the result is of the arguments' kind.
