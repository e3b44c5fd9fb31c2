"""Where compiled kernels are kept between runs.

Each kernel has a folder that is named for its fingerprint, so stale code is never found. numba is
told of the folder through its setting for cache locators, NUMBA_CACHE_LOCATOR_CLASSES.
"""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import ClassVar, ParamSpec, Self, TypeVar

import numba
from numba.core.caching import InTreeCacheLocator

from lithocube.base.bundled import user_folder
from lithocube.jit.fingerprint import fingerprint

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_KEPT_UNUSED_SECONDS = 30 * 24 * 3600


def cached_dispatcher(
    function: Callable[Arguments, Result], options: Mapping[str, bool | str]
) -> Callable[Arguments, Result]:
    """As `numba.njit(function, cache=True, **options)`. Only one thread may call at a time."""
    digest = fingerprint(function, options, numba.config.BOUNDSCHECK)
    folder = _writable_folder(function, f"{function.__name__}-{digest}")
    dispatcher: Callable[Arguments, Result]
    if folder is None:  # It is then compiled on every start.
        dispatcher = numba.njit(function, **options)
    else:
        with _caching_in(folder):
            dispatcher = numba.njit(function, cache=True, **options)
    return dispatcher


class KernelLocator(InTreeCacheLocator):
    """Answers numba's questions about the cache of one kernel."""

    next_folder: ClassVar[Path]
    folder: Path

    @classmethod
    def from_function(cls, function: object, source_file: str) -> Self:
        locator = cls(function, source_file)
        locator.folder = cls.next_folder
        return locator

    def get_cache_path(self) -> str:
        return str(self.folder)

    def get_source_stamp(self) -> str:
        return self.folder.name

    def get_disambiguator(self) -> str:
        return "0"  # numba's own is the line number, which any edit above the kernel changes.


@contextmanager
def _caching_in(folder: Path) -> Iterator[None]:
    """The setting is put back, since a script that imports us may have kernels of its own."""
    usual_locators = numba.config.CACHE_LOCATOR_CLASSES
    KernelLocator.next_folder = folder
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{KernelLocator.__name__}"
    try:
        yield
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual_locators


def _writable_folder(function: Callable[Arguments, Result], name: str) -> Path | None:
    for cache in _caches_for(function):
        folder = cache / name
        with suppress(OSError):
            is_new = not folder.exists()
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()  # The only sure test of the right to write.
            with suppress(PermissionError):
                os.utime(folder)  # Marks it as in use.
            if is_new:
                _remove_unused(cache)
            return folder
    return None


def _caches_for(function: Callable[Arguments, Result]) -> Iterator[Path]:
    """The places where a kernel may be kept, best first."""
    if numba.config.CACHE_DIR:
        yield Path(numba.config.CACHE_DIR, "lithocube-kernels")
    in_bundle = getattr(sys, "frozen", False)
    if not in_bundle:
        source_file = Path(function.__code__.co_filename)
        yield source_file.parent / "__pycache__" / "kernels"
    yield user_folder("cache") / "kernels"


def _remove_unused(cache: Path) -> None:
    """By age and not by name, since two installed versions may share the user's cache."""
    oldest_kept = time.time() - _KEPT_UNUSED_SECONDS
    for folder in cache.iterdir():
        with suppress(OSError):  # Another process may be removing it too.
            if folder.stat().st_mtime < oldest_kept:
                shutil.rmtree(folder)
