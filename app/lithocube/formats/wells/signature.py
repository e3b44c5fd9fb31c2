"""Telling the formats that hold only well logs from the start of their files."""

from pathlib import Path

from lithocube.formats.findings import Findings
from lithocube.formats.las.reader import is_las
from lithocube.formats.text.encoding import choose_encoding, is_binary


def is_well_file(path: Path, start: bytes) -> bool:
    """A table of logs is not one of them: only its columns tell what it is."""
    if is_binary(start):
        return False
    return is_las(path, choose_encoding(path, None, Findings()))
