"""A reference to an input file."""

import hashlib
import os
from pathlib import Path

from lithocube.base.errors import about_file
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


def fingerprint(path: str | Path) -> str:
    """Size and a hash: of all of a small file, and of evenly spread pieces of a large one."""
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
