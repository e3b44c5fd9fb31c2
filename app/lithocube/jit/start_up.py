"""Sparing numba's first call the import of scipy.linalg, which is nearly half of its time.

numba imports it only to learn whether BLAS is at hand for `np.convolve` and `np.correlate`. It
takes scipy as optional, and without it gives those two a plain loop. No kernel of ours uses them.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LINEAR_ALGEBRA = "scipy.linalg"


class _RefuseOnce:
    """An import finder that fails this thread's next import of a module, and no other import."""

    def __init__(self, module_name: str) -> None:
        self._module_name = module_name
        self._thread = threading.current_thread()
        self._has_refused = False

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        is_meant = name == self._module_name and threading.current_thread() is self._thread
        if is_meant and not self._has_refused:
            self._has_refused = True
            raise ModuleNotFoundError(f"{name} is left out of numba's start-up.", name=name)


@contextmanager
def without_linear_algebra() -> Iterator[None]:
    """It has no effect if scipy.linalg is loaded already."""
    finder = _RefuseOnce(_LINEAR_ALGEBRA)
    # New lists, since another thread may be part of the way through the old one.
    sys.meta_path = [finder, *sys.meta_path]
    try:
        yield
    finally:
        sys.meta_path = [other for other in sys.meta_path if other is not finder]
