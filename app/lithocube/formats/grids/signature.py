"""Telling the formats that hold only a surface from the start of their files."""

from pathlib import Path


def is_surface_file(path: Path, start: bytes) -> bool:
    return False
