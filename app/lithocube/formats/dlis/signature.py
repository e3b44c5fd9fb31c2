"""Telling a DLIS file from its first bytes."""

import re

_STORAGE_UNIT_LABEL = re.compile(rb"V1\.\d\dRECORD")
# A visible record's marker, and soon after it the set that every logical file begins with.
_FIRST_RECORD = re.compile(rb"\xff\x01.{4,8}\x0bFILE-HEADER", re.DOTALL)
_WITHIN_BYTES = 512  # Tape marks, or a stray line of text, may come first.


def is_dlis(start: bytes) -> bool:
    head = start[:_WITHIN_BYTES]
    return bool(_STORAGE_UNIT_LABEL.search(head) or _FIRST_RECORD.search(head))
