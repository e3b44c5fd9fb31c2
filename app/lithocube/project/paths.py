"""The paths of a project's inputs: absolute in memory, and relative in its file."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from lithocube.base.values import replace
from lithocube.formats.source import Source
from lithocube.project.model import Project

AnySource = TypeVar("AnySource", bound=Source)


def map_paths(project: Project, change: Callable[[str], str]) -> Project:
    """The project with `change` applied to the path of every input."""

    def moved(sources: tuple[AnySource, ...]) -> tuple[AnySource, ...]:
        return tuple(replace(source, path=change(source.path)) for source in sources)

    wells = (replace(well, more_files=moved(well.more_files)) for well in moved(project.wells))
    return replace(
        project,
        wells=tuple(wells),
        volumes=moved(project.volumes),
        horizons=moved(project.horizons),
    )


def real_folder(project_path: Path) -> Path:
    """The folder with links resolved, so that ".." means to us what it means to the system."""
    return Path(os.path.realpath(project_path)).parent


def is_usable(name: str) -> bool:
    """Whether the system could be asked for a file of this name."""
    try:
        return bool(name) and b"\0" not in os.fsencode(name)
    except UnicodeError:
        return False


def absolute_path(name: str, folder: Path) -> str:
    """Where a path that is written in a project in `folder` points."""
    if _is_absolute_anywhere(name):
        # One from another kind of system must survive a save here as it is.
        return os.path.normpath(name) if Path(name).is_absolute() else name
    path = folder / name
    if "\\" in name and not os.path.lexists(path):
        path = folder / _with_forward_slashes(name)
    return os.path.normpath(path)


def _is_absolute_anywhere(name: str) -> bool:
    has_drive_letter = name[1:3] in (":/", ":\\")
    return has_drive_letter or name.startswith(("/", "\\"))


def _with_forward_slashes(name: str) -> str:
    return name.replace("\\", "/")


def relative_path(name: str, folder: Path) -> str:
    """How a project in `folder` writes a path: relative if it can, climbing as little as it can."""
    path = Path(name)
    if not path.is_absolute():
        return name
    # The folder is the real one, so an input reached through a link or a mapped drive is too.
    real_path = Path(os.path.realpath(path.parent), path.name)
    ways = []
    for spelling in (name, real_path):
        with suppress(ValueError):  # It is on another drive.
            ways.append(Path(os.path.relpath(spelling, folder)))
    return min(ways, key=lambda way: way.parts.count(".."), default=path).as_posix()


def likely_places(missing: str, lost: str, found: Path) -> list[Path]:
    """Where `missing` is, if it moved with any folder above `lost`, or lies beside `found`."""
    missing_path = Path(_with_forward_slashes(missing))
    old_folders = Path(_with_forward_slashes(lost)).parents
    guesses = [
        new_folder / missing_path.relative_to(old_folder)
        for old_folder, new_folder in zip(old_folders, found.parents, strict=False)
        if missing_path.is_relative_to(old_folder)
    ]
    return [*guesses, found.parent / missing_path.name]
