"""Where both executables of the bundle start."""

import os
import sys

from lithocube.cli.main import main


def _prepare() -> None:
    os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = "frozen_cache.BundleCacheLocator"
    if sys.platform == "linux":
        # The loader has read this already. A browser or file manager that the window starts
        # must get the system's libraries, not the bundle's.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = original


if __name__ == "__main__":
    _prepare()
    sys.exit(main())
