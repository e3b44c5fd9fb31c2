"""Refusing a table that is too large, without reading it."""

import re
from pathlib import Path

from lithocube.base.errors import require
from lithocube.formats.text import columns

_PIECES = 32
_PIECE_BYTES = 1 << 16
_LEAST_VALUE_BYTES = 1  # An empty cell is only its separator.
_MARGIN = 1.02  # An estimate nearer to the limit than this is left to the exact count.
_SEPARATORS = ("\t", ";", "|")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def check_value_count(path: str | Path, encoding: str) -> None:
    """Estimate the values in any text file from its size, and from pieces spread through it."""
    size = Path(path).stat().st_size
    if size <= max(_LEAST_VALUE_BYTES * columns.MOST_CELLS, _PIECES * _PIECE_BYTES):
        return
    bytes_of_a_digit = len("00".encode(encoding)) - len("0".encode(encoding))
    values = 0
    with Path(path).open("rb") as stream:
        for piece in range(_PIECES):
            stream.seek(size * piece // _PIECES)
            sample = stream.read(_PIECE_BYTES)
            if bytes_of_a_digit > 1:
                sample = sample.replace(b"\0", b"")
            values += _values_in(sample.decode("latin-1"))
    estimate = values * size / (_PIECES * _PIECE_BYTES)
    require(
        estimate <= _MARGIN * columns.MOST_CELLS,
        f"The file holds about {estimate / 1e6:.0f} million values, "
        f"and at most {columns.MOST_CELLS // 1_000_000} million can be read.",
        "Export a smaller area, or fewer columns.",
    )


def _values_in(text: str) -> int:
    lines = len(text.splitlines())
    for separator in _SEPARATORS:
        if text.count(separator) > lines / 2:
            return text.count(separator) + lines
    words = text.split()
    are_decimal = all(len(_DECIMAL_COMMA.findall(word)) == word.count(",") <= 1 for word in words)
    if are_decimal and len(words) > 1.5 * lines:
        return len(words)
    return text.count(",") + lines if text.count(",") > lines / 2 else len(words)
