"""Names for the kinds of array that pass between modules, so that mypy can tell them apart."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]  # Attribute values, depths and coordinates. NaN is no data.
Floats32 = NDArray[np.float32]
AnyFloats = NDArray[np.floating]  # Of either width, such as traces as they are decoded.
Mask = NDArray[np.bool_]
Codes = NDArray[np.int8]  # Class codes.
Integers = NDArray[np.int64]  # Positions in another array, and counts.
Integers32 = NDArray[np.int32]
AnyIntegers = NDArray[np.integer]
Bytes = NDArray[np.uint8]
Words = NDArray[np.uint32]  # Such as ARGB pixels, or samples before they are decoded.
AnyArray = NDArray[np.generic]  # For code that only moves elements about.
