import numpy as np
import pytest

from cubes import SHAPE, lmr_field
from lithocube import load_project
from lithocube.engine import sampler as sampler_module
from lithocube.workflows.loading.inputs import load_inputs


@pytest.mark.parametrize("traces_per_block", [1, 5, 1000])
def test_picks_come_back_in_the_order_asked_across_blocks(tmp_path, monkeypatch, traces_per_block):
    monkeypatch.setattr(sampler_module, "BLOCK_SAMPLES", traces_per_block * SHAPE[2])
    project_path, values, _ = lmr_field(tmp_path)
    mu_rho = values["mu_rho"].reshape(-1, SHAPE[2])
    random = np.random.default_rng(0)
    cells = random.integers(-1, len(mu_rho), 300)
    samples = random.integers(-1, SHAPE[2], 300)

    seismic = load_inputs(load_project(project_path)).seismic
    picked = sampler_module.Sampler(seismic, ["mu_rho"]).pick(cells, samples)

    off_the_volume = (cells < 0) | (samples < 0)
    assert off_the_volume.any()
    expected = np.where(off_the_volume, np.nan, mu_rho[cells, samples])
    np.testing.assert_array_equal(picked.values["mu_rho"], expected)
