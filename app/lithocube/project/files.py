"""Project files: plain JSON, with paths relative to the file."""

import json
import os
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.values import replace
from lithocube.formats.atomic import check_targets, write_atomically
from lithocube.formats.source import Source
from lithocube.project.model import FORMAT, VERSION, Project

LARGEST_FILE = 100 << 20
S = TypeVar("S", bound=Source)
_ARRAYS, _CONTAINERS = (list, tuple), {dict, list, tuple}
_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
_RESTORE = "Correct it in a text editor, or restore it from a backup."


def map_paths(project: Project, change: Callable[[str], str]) -> Project:
    def moved(sources: tuple[S, ...]) -> tuple[S, ...]:
        return tuple(replace(source, path=change(source.path)) for source in sources)

    wells = tuple(replace(w, more_files=moved(w.more_files)) for w in moved(project.wells))
    return replace(
        project, wells=wells, volumes=moved(project.volumes), horizons=moved(project.horizons)
    )


def _is_absolute(path: str) -> bool:
    """On any system: a path from another one must survive a save here."""
    return path.startswith(("/", "\\")) or path[1:3] in (":/", ":\\")


def _folder_of(path: Path) -> str:
    # The real folder, so that ".." means the same to us as to the operating system.
    return str(Path(os.path.realpath(path)).parent)


def decode_project(content: bytes, path: Path) -> Project:
    try:
        tree = json.loads(
            content, object_pairs_hook=_object, parse_constant=_not_a_number, parse_float=_finite
        )
    except (ValueError, RecursionError) as error:
        raise LithocubeError(f"It is damaged or is not a project: {error}.", _RESTORE) from None
    require(
        isinstance(tree, dict) and tree.get("format") == FORMAT,
        "It is not a Lithocube project.",
        f'A project starts with "format": "{FORMAT}".',
    )
    version = tree.get("version", VERSION)
    require(
        not isinstance(version, int) or version <= VERSION,
        f"It was saved by a newer Lithocube (format version {version}; this one reads {VERSION}).",
        "Upgrade Lithocube to open it.",
    )
    try:
        project = msgspec.convert(tree, Project)
    except (msgspec.ValidationError, OverflowError, UnicodeError) as error:
        raise LithocubeError(f"It is not a valid project: {error}.", _RESTORE) from None
    except LithocubeError as error:
        raise LithocubeError(error.cause, error.remedy or _RESTORE) from None

    def absolute(name: str) -> str:
        require(_is_usable(name), "An input has no usable path.", _RESTORE)
        if _is_absolute(name):
            return os.path.normpath(name) if Path(name).is_absolute() else name
        literal = Path(_folder_of(path), name)
        if "\\" in name and not os.path.lexists(literal):
            literal = Path(_folder_of(path), name.replace("\\", "/"))
        return os.path.normpath(literal)

    return map_paths(project, absolute)


def _is_usable(name: str) -> bool:
    try:
        return bool(name) and b"\0" not in os.fsencode(name)
    except UnicodeError:
        return False


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A key given twice, as after a bad merge, must not silently lose one of its values."""
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key {key!r} is given twice")
    return found


def _not_a_number(word: str) -> float:
    raise ValueError(f"{word} is not a usable number")


def _finite(word: str) -> float:
    return float(word) if abs(float(word)) < 1e300 else _not_a_number(word)


def read_project_bytes(path: Path) -> bytes:
    with about_file(path), path.open("rb") as stream:
        content = stream.read(min(path.stat().st_size, LARGEST_FILE) + 1)
        require(len(content) <= LARGEST_FILE, "It is too large to be a project.", "Check the name.")
        return content


def load_project(path: str | os.PathLike[str]) -> Project:
    """Read a `.lithocube` file. Its inputs are not opened."""
    with about_file(path):
        return decode_project(read_project_bytes(Path(path)), Path(path))


def encode_project(project: Project, path: Path) -> bytes:
    def relative(name: str) -> str:
        if not Path(name).is_absolute():
            return name
        # The folder is the real one, so an input reached through a link or a mapped drive is too.
        ways = []
        for spelling in (name, Path(os.path.realpath(Path(name).parent), Path(name).name)):
            with suppress(ValueError):  # On another drive.
                ways.append(Path(os.path.relpath(spelling, _folder_of(path))))
        return min(ways, key=lambda way: way.parts.count(".."), default=Path(name)).as_posix()

    tree = msgspec.to_builtins(map_paths(project, relative))
    return (_pretty(tree, "") + "\n").encode("utf-8", "backslashreplace")


def _pretty(node: Any, indent: str) -> str:
    """Indented JSON, with each vertex or table row on one line so that it diffs well."""
    inner = indent + "  "
    if isinstance(node, dict) and node:
        rows = (f"{inner}{_pretty(key, '')}: {_pretty(item, inner)}" for key, item in node.items())
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    if isinstance(node, _ARRAYS) and not _CONTAINERS.isdisjoint(map(type, node)):
        return "[\n" + ",\n".join(inner + _pretty(item, inner) for item in node) + f"\n{indent}]"
    return _one_line([*map(_plain, node)] if isinstance(node, _ARRAYS) else _plain(node))


def _plain(item: Any) -> Any:
    """2.0 is written as 2, so that equal projects give equal bytes however they were made."""
    return int(item) if isinstance(item, float) and item.is_integer() and abs(item) < 1e15 else item


def save_project(project: Project, path: Path) -> bytes:
    """Write it atomically, and return the bytes written."""
    check_targets([path], (source.path for source in project.sources()), overwrite=True)
    content = encode_project(project, path)
    write_atomically(path, content)
    return content


def project_schema() -> dict[str, Any]:
    """The JSON Schema that resources/project.schema.json holds."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **msgspec.json.schema(Project),
    }
