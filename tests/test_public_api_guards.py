"""The public API on a file that changes, and without memory."""

import numpy as np
import pytest

import lithocube
from cubes import lmr_field, write_cube


def test_an_open_volume_is_not_read_through_its_old_index(tmp_path):
    lmr_field(tmp_path)
    volume = lithocube.open_volume(tmp_path / "mu_rho.sgy")
    write_cube(tmp_path / "mu_rho.sgy", np.ones((9, 9, 40)))
    with pytest.raises(lithocube.LithocubeError, match=r"mu_rho\.sgy: The file changed"):
        volume.inline(102)


def test_arrays_too_large_for_memory_give_a_message(tmp_path):
    project = lithocube.load_project(lmr_field(tmp_path)[0])
    huge = np.broadcast_to(np.float32(10), 1 << 55)  # It takes no room until it is widened.
    with pytest.raises(lithocube.LithocubeError, match="not enough memory"):
        lithocube.classify_arrays(project, {"lambda_rho": huge, "mu_rho": huge})
