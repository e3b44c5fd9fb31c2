import numpy as np
import pytest
from segyio import TraceField

import cubes
import lithocube
from lithocube.engine import fused
from lithocube.formats.segy.layout import DEAD, IBM, IEEE

SHAPE = (9, 31, 53)
RANGES = {"rho": (2.0, 2.6), "vs": (900, 2400), "vp": (2400, 3900)}
LIVE = 1
# Each volume has a trace of zeros, a trace marked dead and a negative sample, in its own places.
NO_DATA_SAMPLES = len(RANGES) * (2 * SHAPE[2] + 1)


def write_volumes(folder, **options):
    random = np.random.default_rng(3)
    volumes = []
    for number, (name, (low, high)) in enumerate(RANGES.items()):
        values = random.uniform(low, high, SHAPE).astype(np.float32)
        values[number, 4] = 0
        values[5, 5, number] = -1

        def header(trace, dead_trace=40 + number):
            return {TraceField.TraceIdentificationCode: DEAD if trace == dead_trace else LIVE}

        cubes.write_cube(folder / f"{name}.sgy", values, header=header, **options)
        volumes.append({"path": f"{name}.sgy", "attribute": name})
    return volumes


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize("sample_format", [IBM, IEEE])
def test_the_fused_loop_writes_the_general_paths_bytes(
    tmp_path, monkeypatch, endian, sample_format
):
    volumes = write_volumes(tmp_path, endian=endian, sample_format=sample_format)
    project = cubes.write_project(tmp_path, volumes)
    classify_fused = fused.classify_fused
    was_fused = []

    def watched(*arguments):
        was_fused.append(classify_fused(*arguments))
        return was_fused[-1]

    monkeypatch.setattr(fused, "classify_fused", watched)
    quick = lithocube.classify_volume(project, tmp_path / "fused.sgy")
    monkeypatch.setattr(fused, "classify_fused", lambda *_: False)
    general = lithocube.classify_volume(project, tmp_path / "general.sgy")

    assert was_fused == [True]
    assert quick.counts == general.counts
    assert quick.counts[-1] == NO_DATA_SAMPLES
    assert (tmp_path / "fused.sgy").read_bytes() == (tmp_path / "general.sgy").read_bytes()
