"""Where both executables of the bundle start."""

import os
import sys

from lithocube.cli.main import main


def _restore_library_path() -> None:
    """Give the system's libraries, not the bundle's, to a browser or file manager that we start.

    The loader has read the variable already, so this process is not affected.
    """
    os.environ.pop("LD_LIBRARY_PATH", None)
    original = os.environ.pop("LD_LIBRARY_PATH_ORIG", None)
    if original:
        os.environ["LD_LIBRARY_PATH"] = original


if __name__ == "__main__":
    if sys.platform == "linux":
        _restore_library_path()
    sys.exit(main())
