"""How hot loops are compiled. Importing this loads numba, so import kernel modules lazily."""

import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numba

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Without the GIL and without fast-math, so results equal numpy's bit for bit.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_CALLED_FROM_ELSEWHERE = (
    "formats/segy/kernels.py",
    "schemes/kernels.py",
    "schemes/polygons/point_in_polygon.py",
    "schemes/polygons/table.py",
)


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A loop that Python calls. It is compiled on first use, and cached on disk."""
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # No writable folder for the cache: compile on every start.
        return numba.njit(**_OPTIONS)(function)
    with suppress(AttributeError, ImportError):  # Another numba may differ; it then starts slower.
        _load_without_compiler(compiled._cache)
    with suppress(AttributeError, OSError):
        index = compiled._cache._cache_file
        index._source_stamp = (index._source_stamp, _kernel_sources())
    return compiled


@cache
def _kernel_sources() -> int:
    """A cached kernel holds those that it calls, so a change in any file must outdate it."""
    package = Path(__file__).parents[1]
    return zlib.crc32(b"".join((package / name).read_bytes() for name in _CALLED_FROM_ELSEWHERE))


def inner_kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A function that only kernels may call. It needs no wrapper, and is cached within them."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def _load_without_compiler(cache: Any) -> None:
    """numba readies its whole compiler, and scipy, even for cached code: a third of start-up."""
    from numba.core.runtime import rtsys

    usual, bare, initialize = cache.load_overload, cache._load_overload, rtsys.initialize

    def load(signature: Any, context: Any) -> Any:
        with suppress(Exception):  # Whatever went wrong, the usual way will mend or report it.
            initialize(context)
            return bare(signature, context)
        return usual(signature, context)

    cache.load_overload = load
