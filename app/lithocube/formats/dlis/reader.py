"""Reading a DLIS file in a process of its own.

dlisio's parser is C++, and a damaged file can crash it, which would take unsaved work with it.
"""

import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import msgspec

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.dlis.records import Extract, LogicalFile

_PROGRAM = "lithocube.formats.dlis.extraction"
_LEAST_SECONDS = 60.0
_SLOWEST_BYTES_PER_SECOND = 500_000  # Of a poor network drive.
_LONGEST_FAILURE = 200
_REMEDY = "Get a new copy of the file, or export its logs as LAS."


def read_dlis(path: str) -> list[LogicalFile]:
    require(
        importlib.util.find_spec("dlisio"),
        "DLIS files are read by the package dlisio, which is not installed.",
        "Install it with 'pip install dlisio', or export the logs as LAS.",
    )
    extract = _extract(path)
    failure = extract.failure[:_LONGEST_FAILURE]
    require(not failure, f"The DLIS file is damaged or cut short ({failure}).", _REMEDY)
    return extract.files


def _extract(path: str) -> Extract:
    if getattr(sys, "frozen", False):  # A bundle has no Python to start.
        from lithocube.formats.dlis.extraction import extract

        return extract(path)
    seconds = _LEAST_SECONDS + Path(path).stat().st_size / _SLOWEST_BYTES_PER_SECOND
    # The other process finds the packages that this one does, and none in the working folder.
    search_path = os.pathsep.join(folder for folder in sys.path if folder)
    try:
        finished = subprocess.run(
            [sys.executable, "-m", _PROGRAM, path],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=os.environ | {"PYTHONPATH": search_path, "PYTHONSAFEPATH": "1"},
            timeout=seconds,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        cause = f"The DLIS file was not read in {seconds:.0f} s, so it is probably damaged."
        raise LithocubeError(cause, _REMEDY) from None
    if finished.returncode:
        return Extract(failure=f"its reader stopped with code {finished.returncode}")
    return msgspec.msgpack.decode(finished.stdout, type=Extract)
