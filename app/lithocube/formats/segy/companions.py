"""The legend and the colour table that go beside an exported cube."""

import re

import numpy as np

from lithocube.base.arrays import Integers
from lithocube.formats.text.csv_writer import csv_bytes
from lithocube.schemes.codes import BYTE_VALUES, NO_DATA
from lithocube.schemes.legend import Legend

ALUT_RANGE = (-1, 254)  # The values of a colour table's first and last lines.
_TRANSPARENT = 0
_OPAQUE = 255
_COUNT = re.compile(rb",\d+(?=\r?\n)")


def legend_csv(legend: Legend, counts: Integers) -> bytes:
    """`counts` is indexed by code, so that of no data, -1, is its last."""
    heading = ("code", "name", "colour", "count")
    rows = [(entry.code, entry.name, entry.color, int(counts[entry.code])) for entry in legend]
    return csv_bytes([heading, *rows])


def is_legend_csv(content: bytes, legend: Legend) -> bool:
    """Whether `legend_csv` could have given this, with any counts."""
    uncounted = legend_csv(legend, np.zeros(BYTE_VALUES, np.int64))
    return _COUNT.sub(b"", content) == _COUNT.sub(b"", uncounted)


def colour_table(legend: Legend) -> bytes:
    """256 lines of R,G,B,A for the values in ALUT_RANGE."""
    lowest, highest = ALUT_RANGE
    table = np.zeros((highest - lowest + 1, 4), np.uint8)
    for entry in legend:
        alpha = _TRANSPARENT if entry.code == NO_DATA else _OPAQUE
        table[entry.code - lowest] = (*entry.rgb, alpha)
    lines = [f"{red},{green},{blue},{alpha}\n" for red, green, blue, alpha in table.tolist()]
    return "".join(lines).encode()
