"""Valid files with seeded damage give a well or a clear error."""

import os
import random
import re
from contextlib import suppress

import numpy as np
import pytest

from lithocube.base.errors import LithocubeError
from lithocube.formats.wells.agreement import position_disagreement
from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.survey.placement import Placement, TimeDepth
from lithocube.workflows.inspection.well import well_facts
from lithocube.workflows.loading.indexing import placed
from made_logs import logical_file, write_dlis, write_logs, write_rms

TIMES_AS_MANY = int(os.environ.get("LITHOCUBE_FUZZ", "1"))
MD = 1800 + 4.0 * np.arange(12)
X = 450_000 + 0.6 * MD
Z = 0.8 * MD - 25
VP = 2500 + 50 * np.sin(MD)
WORDS = [
    b"",
    b"0",
    b"-1",
    b"1e308",
    b"1e-300",
    b"nan",
    b"-999.25",
    b"5,280",
    b"TVDSS",
    b"TWT",
    b"X",
]
SURVEYED = Placement(
    1, 2, 30, ((0, 0, 0), (1700, 90, 45)), time_depth=TimeDepth(((0, 0), (1500, 1450)), "tvdss")
)


def las(path):
    curves = {"DEPT.M": MD, "X.M": X, "Y.M": 6e6, "TVD.M : subsea": Z, "OWT.S": Z / 2500, "VP.": VP}
    return write_logs(path, curves, ["WELL. A :", "EKB.M 25 :", "X.M 450000 :", "Y.M 6000000 :"])


def las_in_time(path):
    return write_logs(path, {"TIME.MS": Z, "X.M": X, "Y.M": 6e6, "VP.M/S": VP})


def table(path):
    rows = [f"{name},{z},{z + 25},{vp}" for name in "AB" for z, vp in zip(Z, VP, strict=True)]
    path.write_text("\n".join(["Site,TVDSS (m),TWT (ms),Vp (m/s)", *rows]))
    return path


def rms(path):
    rows = np.column_stack([X, np.full(12, 6e6), Z, VP, np.arange(12) % 2])
    return write_rms(path, "A 450000 6000000 25", ["VP UNK lin", "F DISC 0 Shale 1 Sand"], rows)


def dlis(path):
    sonic = [
        ("TDEP", "0.1 in", "", MD * 400),
        ("VP", "m/s", "", VP),
        ("W", "", "", np.ones((12, 3))),
    ]
    density = [("DEPT", "m", "", MD + 20), ("RHOB", "g/cm3", "Bulk density", VP / 1000)]
    frames = {"A": ("BOREHOLE-DEPTH", sonic), "B": ("BOREHOLE-DEPTH", density)}
    return write_dlis(path, logical_file("A", frames, [("EKB", "m", 25.0)]))


def damaged(content, chance, is_text):
    for _ in range(chance.choice([1, 1, 2, 5])):
        at = chance.randrange(len(content) + 1)
        lines = content.split(b"\n")
        words = re.split(rb"([\s,]+)", content)
        how = chance.randrange(7 if is_text else 3)
        if how < 2:
            content = content[:at] + chance.randbytes(1) + content[at + 1 :]
        elif how == 2:
            content = content[:at] + content[at + chance.choice([1, 8, 10_000]) :]
        elif how == 3:
            lines[chance.randrange(len(lines))] = chance.choice([*lines, b""])
            content = b"\n".join(lines)
        else:
            words[chance.randrange(len(words))] = chance.choice([*WORDS, chance.choice(words)])
            content = b"".join(words)
    return content


@pytest.mark.parametrize(
    ("write", "count"), [(las, 60), (las_in_time, 30), (table, 40), (rms, 60), (dlis, 3)]
)
def test_damage_gives_a_well_or_a_clear_error(tmp_path, write, count):
    path = write(tmp_path / "well")
    whole = path.read_bytes()
    for seed in range(count * TIMES_AS_MANY):
        path.write_bytes(damaged(whole, random.Random(seed), is_text=write is not dlis))
        with suppress(LithocubeError):
            reading = read_well_file(WellFile(str(path)), ask=True, or_first=True)
            if reading.questions:
                continue
            for placement in (reading.placement, SURVEYED):
                md = placed(reading.well, placement, 100).md
                assert np.isfinite(md).all(), seed
                assert (np.diff(md) > 0).all(), seed
                position_disagreement(reading, placement, 100)
            if write is not dlis:
                well_facts(path, None)
