"""Opening the window: the only place where the command line touches Qt."""

from pathlib import Path

from lithocube.base.errors import LithocubeError


def open_window(files: list[Path]) -> int:
    """Show a project or loose files until the window is closed, and return the exit code."""
    for path in files:
        if not path.exists():
            raise LithocubeError("There is no such file or command.", "See lithocube --help.", path)
    try:
        from lithocube.gui.application import run_window
    except ImportError as error:
        raise LithocubeError(
            f"Qt cannot be loaded ({error}).",
            "On Linux, run packaging/launch.py once to install its system libraries.",
        ) from None
    return run_window(files)
