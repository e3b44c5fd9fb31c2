"""How hot loops are compiled. Importing this loads numba, so import kernel modules lazily."""

from collections.abc import Callable
from typing import Any

import numba


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile without the GIL and without fast-math, so results equal numpy's bit for bit."""
    try:
        return numba.njit(nogil=True, cache=True, error_model="numpy")(function)
    except RuntimeError:  # No writable folder for the cache: compile on every start.
        return numba.njit(nogil=True, error_model="numpy")(function)
