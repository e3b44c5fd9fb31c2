"""Finding the files among what was dropped or chosen, and the kind of each."""

import os
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.progress import Monitor
from lithocube.formats.kinds import detect_kind
from lithocube.gui.dialogs.importing.page import FileKind

_MOST_FILES = 300
_HIDDEN = (".", "~$")  # Excel keeps such a file beside each open workbook.


class Detected(NamedTuple):
    """Both are by the file's full path, so a file that is given twice counts once."""

    kinds: dict[str, FileKind]
    errors: dict[str, LithocubeError]


def detect_files(paths: Sequence[Path], monitor: Monitor) -> Detected:
    """`paths` may be folders. This reads the disk, so it is for a worker's thread."""
    every_file = (file for path in paths for file in _files_in(path, monitor))
    files = list(islice(every_file, _MOST_FILES + 1))  # A whole drive is not walked to its end.
    require(files, "There are no files in that folder.")
    require(len(files) <= _MOST_FILES, "Too many files.", f"Add up to {_MOST_FILES} at a time.")

    detected = Detected(kinds={}, errors={})
    for done, file in enumerate(files):
        monitor.step(done / len(files))
        try:
            detected.kinds[str(file.resolve())] = _kind_of(file)
        except LithocubeError as error:
            detected.errors[str(file.resolve())] = error
    return detected


def _files_in(path: Path, monitor: Monitor) -> Iterator[Path]:
    """The file itself, or what a folder holds at any depth, less what is hidden."""
    if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where access is denied.
        yield path
    for folder, subfolders, names in os.walk(path):
        monitor.check()
        subfolders[:] = _visible(subfolders)  # In place, which steers the walk.
        for name in _visible(names):
            yield Path(folder, name)


def _visible(names: list[str]) -> list[str]:
    return sorted(name for name in names if not name.startswith(_HIDDEN))


def _kind_of(file: Path) -> FileKind:
    with about_file(file):
        kind = detect_kind(file)
        if kind == "project":
            raise LithocubeError("This is a project.", "Open it with File > Open.")
        return kind
