"""Mutated SEG-Y and ZGY files give a result or one of our errors, in little memory.

LITHOCUBE_FUZZ_ROUNDS sets how many of each are tried.
"""

import os
import struct
import tracemalloc

import numpy as np
import pytest

import lithocube
from cubes import cards, rocks, write_cube, write_project, write_zgy
from lithocube.base.progress import SILENT
from lithocube.formats.segy.volume import VolumeFile, open_volume_file
from lithocube.workflows.inspection.volume import volume_facts

ROUNDS = int(os.environ.get("LITHOCUBE_FUZZ_ROUNDS", "30"))
ROCKS = rocks((3, 4, 10))
TEXT = cards(
    "INLINE BYTES 189-192, CROSSLINE 193-196, X 181-184, Y 185-188 IEEE FLOAT",
    "SAMPLE INTERVAL 4 MS  TIME RANGE 1000 - 1036 MS  NULL VALUE -999.25",
    "INLINES 100 - 104 CROSSLINES 20 - 23  DATA MIN 1 MAX 24  XY UNITS: M",
)
PHRASES = [
    "1E999",
    "0",
    "-1",
    "239",
    "DEPTH",
    "FT",
    "IBM",
    "2-BYTE",
    "9-12",
    "1E-99",
    "99999999999",
]
AWKWARD = [
    *(struct.pack(">H", word) for word in (0, 1, 2, 3, 8, 256, 512, 32767, 32768, 65535)),
    *(
        struct.pack(order + "f", x)
        for order in "<>"
        for x in (np.nan, np.inf, 3e38, 1e-40, 0.5, 7e5)
    ),
    *(struct.pack(order + "i", n) for order in "<>" for n in (0, -1, 1000, 40_000, 2**31 - 1)),
    *(struct.pack(order + "d", x) for order in "<>" for x in (np.nan, 1e300, 1e-300)),
]


def overwrite(content, start, piece):
    content[start : start + len(piece)] = piece[: max(len(content) - start, 0)]


def mutate_segy(content, random):
    piece = AWKWARD[random.integers(len(AWKWARD))]
    kind = random.integers(6)
    if kind == 0:
        phrase = f" {random.choice(PHRASES)} "
        overwrite(content, random.integers(240), phrase.encode("cp037"))
    elif kind == 1:
        overwrite(content, random.choice([3216, 3220, 3224, 3254, 3268, 3272]), piece)
    elif kind == 2:
        overwrite(content, 3500, b"\2\0")
        overwrite(content, random.choice([3272, 3504, 3506, 3512, 3518, 3520, 3526, 3528]), piece)
    else:
        byte = random.choice(
            [28, 70, 88, 104, 108, 114, 116, 168, 180, 188, 192, 2 * random.integers(130)]
        )
        for trace in range(12) if kind == 3 else random.integers(12, size=kind - 3):
            overwrite(content, 3600 + trace * (len(content) - 3600) // 12 + byte, piece)


def mutate_zgy(content, random):
    piece = AWKWARD[random.integers(len(AWKWARD))]
    sizes, header, table = (4, 30), (79, 360), (2400, 2520)
    regions = [sizes, header, header, (103, 115), table, (0, len(content))]
    overwrite(content, random.integers(*regions[random.integers(len(regions))]), piece)


@pytest.mark.parametrize("suffix", ["sgy", "zgy"])
def test_mutated_files(tmp_path, suffix):
    random = np.random.default_rng(13)
    path = tmp_path / f"mu_rho.{suffix}"
    write_cube(tmp_path / "lambda_rho.sgy", ROCKS["lambda_rho"])
    project = write_project(tmp_path, [{"path": path.name, "attribute": "mu_rho"}, "lambda_rho"])
    if suffix == "sgy":
        kinds = [{"sample_format": code, "text": TEXT} for code in (1, 3, 5)] + [
            {"line_bytes": (9, 21)}
        ]
        originals = [write_cube(path, ROCKS["mu_rho"], **kind).read_bytes() for kind in kinds]
    else:
        kinds = [{"stored_as": name, "datarange": (0, 24)} for name in ("float", "int16")]
        originals = [write_zgy(path, ROCKS["mu_rho"], **kind).read_bytes() for kind in kinds]
    lithocube.classify_volume(project, tmp_path / "out.sgy")  # Compiling is not to be counted.

    refusals = 0
    for attempt in range(ROUNDS):
        content = bytearray(originals[attempt % len(originals)])
        for _ in range(random.integers(1, 4)):
            (mutate_segy if suffix == "sgy" else mutate_zgy)(content, random)
        path.write_bytes(
            content[: random.integers(len(content))] if attempt % 25 == 24 else content
        )
        tracemalloc.start()
        try:
            volume_facts(path, SILENT)
            saved = open_volume_file(VolumeFile(str(path))).source
            assert open_volume_file(saved).source == saved, attempt
            lithocube.classify_volume(project, tmp_path / "out.sgy", overwrite=True)
        except lithocube.LithocubeError:
            refusals += 1
        finally:
            _, peak_bytes = tracemalloc.get_traced_memory()
            tracemalloc.stop()
        assert peak_bytes < 150e6, attempt
    assert 0.05 * ROUNDS < refusals < 0.95 * ROUNDS
