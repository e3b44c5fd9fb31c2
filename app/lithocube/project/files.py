"""Loading and saving project files: plain JSON, with paths relative to the file."""

import os
from pathlib import Path

import msgspec

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.formats.atomic import check_targets, write_atomically
from lithocube.project import json_text, paths
from lithocube.project.model import FORMAT, FORMAT_VERSION, Project
from lithocube.project.schema import project_from_tree

LARGEST_FILE = 100 << 20
_RESTORE = "Correct it in a text editor, or restore it from a backup."


def load_project(path: str | os.PathLike[str]) -> Project:
    """Read a `.lithocube` file. Its inputs are not opened."""
    with about_file(path):
        return decode_project(read_project_bytes(Path(path)), Path(path))


def read_project_bytes(path: Path) -> bytes:
    with about_file(path), path.open("rb") as stream:
        # One byte more than is allowed shows that a file is too large, without reading it all.
        content = stream.read(min(path.stat().st_size, LARGEST_FILE) + 1)
        require(len(content) <= LARGEST_FILE, "It is too large to be a project.", "Check the name.")
        return content


def decode_project(content: bytes, path: Path) -> Project:
    """The project in a file's content, with its inputs' paths made absolute."""
    try:
        tree = json_text.parse_strictly(content)
    except (ValueError, RecursionError) as error:
        raise LithocubeError(f"It is damaged or is not a project: {error}.", _RESTORE) from None
    _check_format(tree)
    project = _validated(tree)
    folder = paths.real_folder(path)

    def absolute(name: str) -> str:
        require(paths.is_usable(name), "An input has no usable path.", _RESTORE)
        return paths.absolute_path(name, folder)

    return paths.map_paths(project, absolute)


def _check_format(tree: object) -> None:
    if not isinstance(tree, dict) or tree.get("format") != FORMAT:
        raise LithocubeError(
            "It is not a Lithocube project.", f'A project starts with "format": "{FORMAT}".'
        )
    version = tree.get("version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise LithocubeError(
            f"It was saved by a newer Lithocube (format version {version}; "
            f"this one reads {FORMAT_VERSION}).",
            "Upgrade Lithocube to open it.",
        )


def _validated(tree: object) -> Project:
    try:
        return project_from_tree(tree)
    except (msgspec.ValidationError, OverflowError, UnicodeError) as error:
        raise LithocubeError(f"It is not a valid project: {error}.", _RESTORE) from None
    except LithocubeError as error:
        raise LithocubeError(error.cause, error.remedy or _RESTORE) from None


def encode_project(project: Project, path: Path) -> bytes:
    """The content of a project file that is to lie at `path`."""
    folder = paths.real_folder(path)
    relative = paths.map_paths(project, lambda name: paths.relative_path(name, folder))
    text = json_text.indented(msgspec.to_builtins(relative)) + "\n"
    return text.encode("utf-8", "backslashreplace")


def save_project(project: Project, path: Path) -> bytes:
    """Write it atomically, and return the bytes written."""
    inputs = [source.path for source in project.sources()]
    check_targets([path], inputs, overwrite=True)
    content = encode_project(project, path)
    write_atomically(path, content)
    return content
