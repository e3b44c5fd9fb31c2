"""Lithocube's public API is the names in ``__all__``. Every submodule is internal."""

from typing import TYPE_CHECKING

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
    from lithocube.api import classify_arrays, classify_volume, open_volume, read_well
    from lithocube.base.errors import LithocubeError
    from lithocube.project.files import load_project


def __getattr__(name: str) -> object:
    # Imported on first use, so that the command line and the window start quickly.
    if name not in __all__:
        raise AttributeError(f"module 'lithocube' has no attribute {name!r}")
    from lithocube import api

    return getattr(api, name)
