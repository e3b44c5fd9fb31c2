"""A reference to an input file."""

import hashlib
from pathlib import Path

from lithocube.base.errors import about_file
from lithocube.base.values import Value

_WHOLE = 32 << 20
_PIECES, _PIECE = 128, 32 << 10


class Source(Value, frozen=True):
    """`path` is absolute in memory. In subclasses, a field left as None is detected."""

    path: str
    fingerprint: str | None = None


def fingerprint(path: str | Path) -> str:
    """Size and a hash: of all of a small file, and of evenly spread pieces of a large one."""
    digest = hashlib.sha256()
    with about_file(path), Path(path).open("rb") as stream:
        size = stream.seek(0, 2)
        if size <= _WHOLE:
            stream.seek(0)
            digest.update(stream.read(size))
        else:
            for piece in range(_PIECES):
                stream.seek((size - _PIECE) * piece // (_PIECES - 1))
                digest.update(stream.read(_PIECE))
    return f"{size}:{digest.hexdigest()[:32]}"
