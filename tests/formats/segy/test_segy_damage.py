import struct
import tracemalloc

import numpy as np
import pytest

import lithocube
from cubes import patch, rocks, write_cube, write_project
from lithocube.workflows.loading.inspection import inspect_file

VALUES = rocks((3, 4, 10))["mu_rho"]
TRACE_BYTES = 280
FILE_FIELDS = (3217, 3221, 3225, 3255, 3269, 3501, 3503, 3505, 3507)
TRACE_FIELDS = (9, 21, 29, 37, 71, 73, 105, 109, 115, 117, 181, 185, 189, 191, 193, 195, 215, 241)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({3221: struct.pack(">H", 65535)}, "cut short"),
        ({3501: b"\2\0", 3269: struct.pack(">I", 2**31)}, "samples a trace"),
        ({3501: b"\1\0", 3505: struct.pack(">h", 32000)}, "no traces"),
        ({3501: b"\2\0", 3507: b"\xff\xff"}, "cut short"),
        ({3225: b"\0\x63"}, "not SEG-Y's"),
        ({3600 + 189: struct.pack(">ii", 2**31 - 1, -(2**31))}, "no survey"),
    ],
)
def test_absurd_headers_are_refused_in_little_memory(tmp_path, changes, cause):
    path = write_cube(tmp_path / "cube.sgy", VALUES)
    for byte, content in changes.items():
        patch(path, byte, content)
    refuse = pytest.raises(lithocube.LithocubeError, match=cause)
    open_volume = lithocube.open_volume
    tracemalloc.start()
    try:
        with refuse:
            open_volume(path)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("size", [0, 100, 3600, 3700, 3600 + 5 * TRACE_BYTES + 17])
def test_a_truncated_file_is_refused(tmp_path, size):
    path = write_cube(tmp_path / "cube.sgy", VALUES)
    path.write_bytes(path.read_bytes()[:size])
    with pytest.raises(lithocube.LithocubeError, match=r"cube\.sgy"):
        inspect_file(path)


def test_mutated_headers_give_success_or_our_error(tmp_path):
    random, outcomes = np.random.default_rng(8), []
    path = write_cube(tmp_path / "mu_rho.sgy", VALUES)
    write_cube(tmp_path / "lambda_rho.sgy", VALUES)
    clean = path.read_bytes()
    for attempt in range(250):
        content = bytearray(clean)
        for _ in range(random.integers(1, 4)):
            word = random.choice([0, 1, 2, 3, 6, 255, 256, 512, 32767, 32768, 65535, 0x7FA0])
            if random.random() < 0.4:
                places = [random.choice(FILE_FIELDS)]
            else:
                traces = range(12) if random.random() < 0.5 else [random.integers(12)]
                byte = random.choice(TRACE_FIELDS)
                places = [3600 + trace * TRACE_BYTES + byte for trace in traces]
            for place in places:
                struct.pack_into(">H", content, place - 1, word)
        path.write_bytes(content)
        project = write_project(tmp_path, ["mu_rho", "lambda_rho"][:: 1 if attempt % 2 else -1])
        try:
            inspect_file(path)
            lithocube.classify_volume(project, tmp_path / "out.sgy", overwrite=True)
        except lithocube.LithocubeError as error:
            outcomes.append(error.cause)
        else:
            assert lithocube.open_volume(tmp_path / "out.sgy").z.size
    assert 25 < len(outcomes) < 225
