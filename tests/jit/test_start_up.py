import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest

from lithocube.jit import start_up

FIRST_KERNEL = """
import sys
import numpy as np
from lithocube.schemes.kernels import tally

assert tally(np.zeros(3, np.uint8))[0] == 3
assert "scipy.linalg" not in sys.modules

import numba
import scipy.linalg

assert numba.njit(lambda values: np.dot(values, values))(np.ones(3)) == 3
"""


def test_the_first_kernel_loads_no_linear_algebra_and_a_script_still_can():
    subprocess.run([sys.executable, "-c", FIRST_KERNEL], check=True)


def test_only_this_threads_next_import_is_refused(tmp_path, monkeypatch):
    (tmp_path / "heavy_module.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(start_up, "_LINEAR_ALGEBRA", "heavy_module")
    with start_up.without_linear_algebra(), ThreadPoolExecutor(1) as other_thread:
        other_thread.submit(import_module, "heavy_module").result()
        del sys.modules["heavy_module"]
        with pytest.raises(ImportError):
            import_module("heavy_module")
        import_module("heavy_module")
        del sys.modules["heavy_module"]
