"""A damaged horizon file gives a usable surface or a clear error.

Set LITHOCUBE_FUZZ_RUNS for a longer search.
"""

import os
import random
import re
from contextlib import suppress

import numpy as np
import pytest

import made_surfaces as made
from lithocube.base.errors import LithocubeError
from lithocube.formats.grids.against_volumes import against_volumes
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.kinds import detect_kind
from lithocube.survey.grid import Axis, Grid

RUNS = int(os.environ.get("LITHOCUBE_FUZZ_RUNS", "60"))
MAP = made.marked_map()
AFFINE = np.array([[MAP.west + 3, MAP.south + 5], [4, 21], [21, -4]])
PIECES = [
    *(b"", b" ", b"\n", b",", b"@", b"!", b'"', b"-", b".", b"\0", b"\xff", b"x", b"END", b"ft"),
    *(b"0", b"1", b"-1", b"1e8", b"1e29", b"1e300", b"1e-320", b"1e999", b"nan", b"999999999999"),
    *(b"\x7f\xff\xff\xff", b"\xff\xff\xff\xff", b"\x7f\x80\0\0", b"\0\0\0\0", b"\0\0\0\1"),
]


def damaged(content, chance):
    if isinstance(content, bytes):
        tokens = [content[at : at + 4] for at in range(0, len(content), 4)]
    else:
        tokens = re.findall(rb"[\w.+-]+|\s+|.", content.encode())
    for _ in range(chance.randint(1, 4)):
        at = int(len(tokens) * chance.random() ** 2)  # Most often in the header.
        piece = chance.choice(PIECES if chance.random() < 0.8 else tokens or PIECES)
        tokens[at : at + chance.choice([0, 1, 1, 1, 1, 1, 1, 2, 9, 9999])] = [piece]
    return b"".join(tokens)


@pytest.mark.parametrize("writer", made.WRITERS)
def test_damaged_files_are_read_or_refused(tmp_path, writer):
    content = writer(MAP)
    for seed in range(RUNS):
        path = made.write(tmp_path / "top.dat", damaged(content, random.Random(seed)))
        with suppress(LithocubeError):
            detect_kind(path)
        with suppress(LithocubeError):
            source = HorizonFile(path)
            reading = read_horizon_file(source)
            assert reading.summary, seed
            assert reading.horizon.z.size, seed
            assert np.isfinite(reading.horizon.z).all(), seed
            axes = (Axis(0, 1, 9), Axis(0, 1, 9), Axis(0, 4, 900))
            grid = Grid(*axes, reading.horizon.domain, AFFINE)
            horizon = against_volumes(reading, source, [grid], 0.0).reading.horizon
            assert not np.isinf(horizon.on_grid(grid)).any(), seed
