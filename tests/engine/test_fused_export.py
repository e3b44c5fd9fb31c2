import numpy as np
import pytest

import cubes
import lithocube
from lithocube.engine import fused


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize("sample_format", [1, 5])
def test_the_fused_loop_writes_the_general_paths_bytes(
    tmp_path, monkeypatch, endian, sample_format
):
    random, volumes = np.random.default_rng(3), []
    for name, low, high in (("rho", 2.0, 2.6), ("vs", 900, 2400), ("vp", 2400, 3900)):
        values = random.uniform(low, high, (9, 31, 53)).astype(np.float32)
        values[len(volumes), 4], values[5, 5, len(volumes)] = 0, -1
        dead = 40 + len(volumes)
        cubes.write_cube(
            tmp_path / f"{name}.sgy",
            values,
            endian=endian,
            sample_format=sample_format,
            header=lambda trace, dead=dead: {29: 2 if trace == dead else 1},
        )
        volumes.append({"path": f"{name}.sgy", "attribute": name})
    project = cubes.write_project(tmp_path, volumes)
    real, taken = fused.classify_fused, []
    monkeypatch.setattr(fused, "classify_fused", lambda *a: taken.append(real(*a)) or taken[-1])
    quick = lithocube.classify_volume(project, tmp_path / "fused.sgy")
    monkeypatch.setattr(fused, "classify_fused", lambda *_: False)
    general = lithocube.classify_volume(project, tmp_path / "general.sgy")
    assert taken == [True]
    assert quick.counts == general.counts
    assert quick.counts[-1] == 6 * 53 + 3
    assert (tmp_path / "fused.sgy").read_bytes() == (tmp_path / "general.sgy").read_bytes()
