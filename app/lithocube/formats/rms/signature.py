"""Telling an RMS well from its first lines."""

import re
from pathlib import Path

from lithocube.formats.text.encoding import text_blocks

_START = re.compile(
    r"""
    \s* 1(\.\d+)? [ \t]* \n            # The version of the format.
    ([^\n]* \n)?                       # The type of the well, such as Undefined.
    \s* \S [^\n]* [ \t] \S+ [ \t]* \n  # Its name and head.
    \s* \d+ [ \t]* \n                  # The number of logs.
    """,
    re.VERBOSE,
)
_START_CHARACTERS = 1000


def is_rms_well(path: str | Path, encoding: str) -> bool:
    start = next(text_blocks(path, encoding), "")[:_START_CHARACTERS]
    return bool(_START.match(start))
