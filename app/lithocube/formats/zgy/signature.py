"""Telling a ZGY cube from the start of its file."""

from pathlib import Path

ZGY_MARK = b"VBS\0"
OLD_COMPRESSED_MARK = b"VCS\0"
ZGY_MARKS = (ZGY_MARK, OLD_COMPRESSED_MARK)


def is_zgy(path: str) -> bool:
    with Path(path).open("rb") as stream:
        return stream.read(len(ZGY_MARK)) in ZGY_MARKS
