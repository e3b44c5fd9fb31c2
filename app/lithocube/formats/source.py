"""A reference to an input file, and telling whether the file has changed."""

import hashlib
import os
from pathlib import Path
from typing import NamedTuple, Self

from lithocube.base.errors import LithocubeError, about_file
from lithocube.base.values import Value

# Projects store fingerprints, so a change to any of these would mark every input as changed.
_HASHED_WHOLE_UP_TO = 32 << 20
_PIECES = 128
_PIECE_BYTES = 32 << 10
_HEX_DIGITS = 32


class Source(Value, frozen=True):
    """`path` is absolute in memory. In subclasses, a field left as None is detected."""

    path: str
    fingerprint: str | None = None  # Of the file as it was when its choices were detected.


class FileStamp(NamedTuple):
    """What tells one version of a file from another without reading it. Only equality counts."""

    size: int
    modified_ns: int
    touched_ns: int  # A copy can keep its original's `modified_ns`, but not this.

    @classmethod
    def of(cls, path: str | Path) -> Self:
        with about_file(path):
            status = Path(path).stat()
        return cls(status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def stamp_if_present(path: str) -> FileStamp | None:
    try:
        return FileStamp.of(path)
    except LithocubeError:
        return None


def changed_while_in_use(path: str) -> LithocubeError:
    return LithocubeError(
        "The file changed while it was in use.",
        "Wait until whatever writes it has finished, then try again.",
        path,
    )


def require_stamp(path: str, stamp: FileStamp) -> None:
    if FileStamp.of(path) != stamp:
        raise changed_while_in_use(path)


class _Hashed(NamedTuple):
    stamp: FileStamp
    fingerprint: str


_LAST_HASHED: dict[str, _Hashed] = {}  # By path.


def fingerprint(path: str | Path) -> str:
    """Size and a hash: of all of a small file, and of evenly spread pieces of a large one."""
    stamp = FileStamp.of(path)
    found = _size_and_hash(path)
    _LAST_HASHED[str(path)] = _Hashed(stamp, found)
    return found


def current_fingerprint(path: str) -> str:
    """As `fingerprint`, but the file is read only if its stamp has changed since the last time."""
    last = _LAST_HASHED.get(path)
    if last is not None and last.stamp == FileStamp.of(path):
        return last.fingerprint
    return fingerprint(path)


def require_unchanged(source: Source) -> None:
    """Raise unless the file is still the one that `source` was read from."""
    if source.fingerprint is not None and source.fingerprint != current_fingerprint(source.path):
        raise changed_while_in_use(source.path)


def _size_and_hash(path: str | Path) -> str:
    digest = hashlib.sha256()
    with about_file(path), Path(path).open("rb") as stream:
        size = stream.seek(0, os.SEEK_END)
        if size <= _HASHED_WHOLE_UP_TO:
            stream.seek(0)
            digest.update(stream.read(size))
        else:
            last_start = size - _PIECE_BYTES
            for piece in range(_PIECES):
                stream.seek(last_start * piece // (_PIECES - 1))
                digest.update(stream.read(_PIECE_BYTES))
    return f"{size}:{digest.hexdigest()[:_HEX_DIGITS]}"
