import struct
import tracemalloc

import numpy as np
import pytest
from segyio import BinField, TraceField

import lithocube
from cubes import patch, rocks, write_cube, write_project
from lithocube.formats.segy.layout import FILE_HEADER, TRACE_HEADER
from lithocube.workflows.inspection.any_file import inspect_file

VALUES = rocks((3, 4, 10))["mu_rho"]
TRACES = 12
TRACE_BYTES = TRACE_HEADER + 10 * 4
EXTRA_TRACE_HEADERS = 3507
REVISION_1 = b"\1\0"
REVISION_2 = b"\2\0"
NO_TRACE_LENGTH = {FILE_HEADER + TraceField.TRACE_SAMPLE_COUNT: b"\0\0"}
FILE_FIELDS = (
    BinField.Interval,
    BinField.Samples,
    BinField.Format,
    BinField.MeasurementSystem,
    BinField.ExtSamples,
    BinField.SEGYRevision,
    BinField.TraceFlag,
    BinField.ExtendedHeaders,
    EXTRA_TRACE_HEADERS,
)
TRACE_FIELDS = (
    TraceField.FieldRecord,
    TraceField.CDP,
    TraceField.TraceIdentificationCode,
    TraceField.offset,
    TraceField.SourceGroupScalar,
    TraceField.SourceX,
    TraceField.LagTimeA,
    TraceField.DelayRecordingTime,
    TraceField.TRACE_SAMPLE_COUNT,
    TraceField.TRACE_SAMPLE_INTERVAL,
    TraceField.CDP_X,
    TraceField.CDP_Y,
    TraceField.INLINE_3D,
    TraceField.INLINE_3D + 2,  # Its low half.
    TraceField.CROSSLINE_3D,
    TraceField.CROSSLINE_3D + 2,
    TraceField.ScalarTraceHeader,
    TRACE_HEADER + 1,  # The first sample.
)
AWKWARD_WORDS = [0, 1, 2, 3, 6, 255, 256, 512, 32767, 32768, 65535, 0x7FA0]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({BinField.Samples: struct.pack(">H", 65535), **NO_TRACE_LENGTH}, "cut short"),
        (
            {
                BinField.SEGYRevision: REVISION_2,
                BinField.ExtSamples: struct.pack(">I", 2**31),
                **NO_TRACE_LENGTH,
            },
            "samples a trace",
        ),
        (
            {BinField.SEGYRevision: REVISION_1, BinField.ExtendedHeaders: struct.pack(">h", 32000)},
            "no traces",
        ),
        ({BinField.SEGYRevision: REVISION_2, EXTRA_TRACE_HEADERS: b"\xff\xff"}, "cut short"),
        ({BinField.Format: b"\0\x63"}, "not SEG-Y's"),
        (
            {FILE_HEADER + TraceField.INLINE_3D: struct.pack(">ii", 2**31 - 1, -(2**31))},
            "no survey",
        ),
    ],
)
def test_absurd_headers_are_refused_in_little_memory(tmp_path, changes, cause):
    path = write_cube(tmp_path / "cube.sgy", VALUES)
    for byte, content in changes.items():
        patch(path, byte, content)
    refuse = pytest.raises(lithocube.LithocubeError, match=cause)
    open_volume = lithocube.open_volume  # Its imports are not to be counted.
    tracemalloc.start()
    try:
        with refuse:
            open_volume(path)
        _, peak_bytes = tracemalloc.get_traced_memory()
        assert peak_bytes < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("size", [0, 100, 3600, 3700, 3600 + 5 * TRACE_BYTES + 17])
def test_a_truncated_file_is_refused(tmp_path, size):
    path = write_cube(tmp_path / "cube.sgy", VALUES)
    path.write_bytes(path.read_bytes()[:size])
    with pytest.raises(lithocube.LithocubeError, match=r"cube\.sgy"):
        inspect_file(path)


def random_places(random):
    """One field of the binary header, or one field in one or all of the traces."""
    if random.random() < 0.4:
        return [random.choice(FILE_FIELDS)]
    traces = range(TRACES) if random.random() < 0.5 else [random.integers(TRACES)]
    byte = random.choice(TRACE_FIELDS)
    return [FILE_HEADER + trace * TRACE_BYTES + byte for trace in traces]


def mutated(clean, random):
    content = bytearray(clean)
    for _ in range(random.integers(1, 4)):
        word = random.choice(AWKWARD_WORDS)
        for place in random_places(random):
            struct.pack_into(">H", content, place - 1, word)
    return content


def test_mutated_headers_give_success_or_our_error(tmp_path):
    random = np.random.default_rng(8)
    path = write_cube(tmp_path / "mu_rho.sgy", VALUES)
    write_cube(tmp_path / "lambda_rho.sgy", VALUES)
    clean = path.read_bytes()
    refusals = 0
    for attempt in range(250):
        path.write_bytes(mutated(clean, random))
        volumes = ["mu_rho", "lambda_rho"] if attempt % 2 else ["lambda_rho", "mu_rho"]
        project = write_project(tmp_path, volumes)
        try:
            inspect_file(path)
            lithocube.classify_volume(project, tmp_path / "out.sgy", overwrite=True)
        except lithocube.LithocubeError:
            refusals += 1
        else:
            assert lithocube.open_volume(tmp_path / "out.sgy").z.size
    assert 25 < refusals < 225
