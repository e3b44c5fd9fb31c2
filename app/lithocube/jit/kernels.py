"""How hot loops are compiled. Importing this loads numba, so import kernel modules lazily.

A kernel takes numbers, arrays, tuples and NamedTuples of them. Annotate a NamedTuple argument with
its class: that is how the cache learns the order of its fields.
"""

import threading
from collections.abc import Callable
from functools import cache, update_wrapper
from typing import Generic, ParamSpec, TypeVar

import numba
from numba.extending import typeof_impl

from lithocube.jit.cache import cached_dispatcher
from lithocube.jit.start_up import without_linear_algebra

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# Without the GIL and without fast-math, so results equal numpy's bit for bit.
_OPTIONS: dict[str, bool | str] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_PREPARING = threading.Lock()


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A loop that Python or a kernel calls. It is compiled on first use, and cached on disk."""
    return _Kernel(function)


def inner_kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A function that only kernels may call. It needs no wrapper, and is cached within them."""
    dispatcher: Callable[Arguments, Result]
    dispatcher = numba.njit(function, no_cpython_wrapper=True, **_OPTIONS)
    return dispatcher


class _Kernel(Generic[Arguments, Result]):
    """Hands a function to numba at its first call, when all that it uses has been defined."""

    def __init__(self, function: Callable[Arguments, Result]) -> None:
        update_wrapper(self, function)
        self._function = function
        self._dispatcher: Callable[Arguments, Result] | None = None

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        dispatcher = self._dispatcher or self.dispatcher()
        return dispatcher(*arguments, **keywords)

    def dispatcher(self) -> Callable[Arguments, Result]:
        """numba's object, which compiles or loads a version for each set of argument types."""
        with _PREPARING:
            if self._dispatcher is None:
                _start_numba()
                self._dispatcher = cached_dispatcher(self._function, _OPTIONS)
            return self._dispatcher


@cache
def _start_numba() -> None:
    """numba readies its whole compiler at the first call of any kernel, even a cached one."""
    with without_linear_algebra():
        cached_dispatcher(_do_nothing, _OPTIONS)()


def _do_nothing() -> None:
    pass


def _type_of_kernel(called: _Kernel[Arguments, Result], context: object) -> object:
    """Lets one kernel call another."""
    return numba.typeof(called.dispatcher())


typeof_impl.register(_Kernel, _type_of_kernel)
