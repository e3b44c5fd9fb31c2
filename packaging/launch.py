"""Run Lithocube from this folder, with nothing installed but Python.

usage: python packaging/launch.py demo              open the demo field
       python packaging/launch.py test [ARGS...]    run the tests; ARGS go to pytest
       python packaging/launch.py bundle [ARGS...]  build dist/; ARGS go to PyInstaller
       python packaging/launch.py setup [EXTRA...]  only install: cluster, test, lint, bundle
       python packaging/launch.py [ARGS...]         the same as: lithocube [ARGS...]

The first run makes .venv, which takes a minute or two.
"""

import sys

# As `requires-python` in pyproject.toml: the versions for which numba and segyio have wheels.
OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON = (3, 14)

# This file keeps to the syntax of Python 3.6, so that an old Python gets as far as the message.
if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
    sys.exit(
        "Lithocube needs Python {}.{} to {}.{}, ".format(*OLDEST_PYTHON, *NEWEST_PYTHON)
        + f"and {sys.executable} is {sys.version.split()[0]}. "
        + "Install one of those from python.org, and run this again with it."
    )

import os
import subprocess
from pathlib import Path
from typing import NamedTuple

import environment
import system_libraries
from system_libraries import Need

ROOT = Path(__file__).resolve().parents[1]
_WITHOUT_WINDOW = {
    "inspect",
    "classify",
    "attribute",
    "logs",
    "score",
    "suggest",
    "map",
    "tie",
    "invert",
}
_HELP = {"-h", "--help"}
_NO_WINDOW_FLAGS = {"--no-window", "--version", *_HELP}


class Plan(NamedTuple):
    module: list[str]  # What follows `python -m`; nothing, to install only.
    extras: list[str]
    need: Need
    folder: Path | None = None  # Where it runs; the user's own folder if None.


def plan(words: list[str]) -> Plan:
    """What to install and run for a command line."""
    command = words[0] if words else ""
    rest = words[1:]
    if command == "test":
        return Plan(["pytest", *rest], ["test"], Need.OFFSCREEN, ROOT)
    if command == "bundle":
        recipe = ["PyInstaller", "--noconfirm", *rest, "packaging/bundle/lithocube.spec"]
        return Plan(recipe, ["bundle"], Need.X11, ROOT)  # It copies the libraries that it finds.
    if command == "setup":
        return Plan([], rest, Need.OFFSCREEN)
    if command in _WITHOUT_WINDOW or not _NO_WINDOW_FLAGS.isdisjoint(words):
        return Plan(["lithocube", *words], [], Need.NOTHING)
    return Plan(["lithocube", *words], [], system_libraries.window_need(os.environ))


def main(words: list[str]) -> int:
    if words and words[0] in _HELP:
        print(__doc__, flush=True)
    job = plan(words)
    try:
        if sys.platform == "linux":
            system_libraries.ensure(job.need)
        python = environment.ensure(ROOT, job.extras)
    except (environment.SetupError, OSError) as error:
        environment.say(str(error))
        return 1
    if not job.module:
        return 0
    # -P: a stray numpy.py in the user's folder must not be imported.
    command = [str(python), "-P", "-m", *job.module]
    if job.folder:
        os.chdir(job.folder)
    if os.name == "posix":  # Signals then reach the program itself.
        os.execv(python, command)
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
