"""The legend and the colour table that go beside an exported cube."""

import numpy as np

from lithocube.formats.text.csv_writer import csv_bytes
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.legend import Legend

ALUT_RANGE = (-1, 254)


def legend_csv(legend: Legend, counts: np.ndarray) -> bytes:
    rows = ((row.code, row.name, row.color, int(counts[row.code])) for row in legend)
    return csv_bytes([("code", "name", "colour", "count"), *rows])


def colour_table(legend: Legend) -> bytes:
    """256 lines of R,G,B,A for the values in ALUT_RANGE."""
    table = np.zeros((256, 4), np.uint8)
    for row in legend:
        table[row.code - ALUT_RANGE[0]] = (*row.rgb, 0 if row.code == NO_DATA else 255)
    return "".join(",".join(map(str, row)) + "\n" for row in table.tolist()).encode()
