"""Where a bundle keeps its compiled kernels."""

import sys
from pathlib import Path

from numba.core.caching import UserWideCacheLocator

from lithocube.base.bundled import user_folder


class BundleCacheLocator(UserWideCacheLocator):
    """Frozen code has relative file names, so numba would compile anew in every working folder."""

    def get_cache_path(self) -> str:
        # numba drops a cache when the executable differs, so each executable has its own.
        package = ".".join(Path(self._py_file).parent.parts[-3:])
        return str(user_folder("cache") / "kernels" / Path(sys.executable).stem / package)
