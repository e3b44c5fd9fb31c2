"""Telling the formats that hold only well logs from the start of their files."""

from pathlib import Path

from lithocube.formats.dlis.signature import is_dlis
from lithocube.formats.findings import Findings
from lithocube.formats.las.reader import is_las
from lithocube.formats.rms.signature import is_rms_well
from lithocube.formats.text.encoding import choose_encoding, is_binary


def is_well_file(path: Path, start: bytes) -> bool:
    """A table of logs is not one of them: only its columns tell what it is."""
    if is_dlis(start):
        return True
    if is_binary(start):
        return False
    encoding = choose_encoding(path, None, Findings())
    return is_las(path, encoding) or is_rms_well(path, encoding)
