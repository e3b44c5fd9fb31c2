"""Lithocube's public API is the names in ``__all__``. Every submodule is internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lithocube.base.version import VERSION as _VERSION

__version__ = _VERSION
__all__ = [
    "LithocubeError",
    "classify_arrays",
    "classify_volume",
    "load_project",
    "open_volume",
    "read_well",
]

if TYPE_CHECKING:
    from lithocube.api import (
        LithocubeError,
        classify_arrays,
        classify_volume,
        load_project,
        open_volume,
        read_well,
    )


def __getattr__(name: str) -> Any:
    # Imported on first use, so that the command line and the window start quickly.
    if name in __all__:
        return getattr(import_module("lithocube.api"), name)
    raise AttributeError(f"module 'lithocube' has no attribute {name!r}")
