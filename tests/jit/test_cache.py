"""The cache on disk, as one process leaves it for the next."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import pytest

import lithocube

CALLER = """
from callee import scaled
from lithocube.jit.kernels import kernel

@kernel
def answer(value):
    return scaled(value) + 1
"""
CALLEE = """
from constants import FACTOR
from lithocube.jit.kernels import kernel

@kernel
def scaled(value):
    return value * FACTOR
"""
ASK = "import caller; print(caller.answer(10))"
MONTH = 31 * 24 * 3600


class Run(NamedTuple):
    answer: int
    compiled: bool


class Program:
    """Three modules: a kernel, the kernel that it calls, and a constant which that one reads."""

    def __init__(self, folder):
        self.source = folder / "source"
        self.home = folder / "home"
        self.source.mkdir()
        (self.source / "caller.py").write_text(CALLER)
        (self.source / "callee.py").write_text(CALLEE)
        (self.source / "constants.py").write_text("FACTOR = 2\n")

    def edit(self, name, old, new):
        path = self.source / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def run(self, script=ASK, folder=None):
        package_parent = str(Path(lithocube.__file__).parents[1])
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join([str(self.source), package_parent]),
            "PYTHONDONTWRITEBYTECODE": "1",  # Python's own cache misses an edit within a second.
            "LITHOCUBE_HOME": str(self.home),
            "NUMBA_CACHE_DIR": "",
            "NUMBA_DEBUG_CACHE": "1",
        }
        command = [sys.executable, "-c", script]
        printed = subprocess.check_output(command, env=environment, cwd=folder, text=True)
        loaded = re.search(r"data loaded from .*caller\.answer", printed)
        return Run(int(printed.splitlines()[-1]), compiled=not loaded)


@pytest.fixture
def program(tmp_path):
    return Program(tmp_path)


def test_a_kernel_is_compiled_again_only_when_what_it_uses_changes(program):
    assert program.run() == Run(21, compiled=True)

    program.edit("constants.py", "FACTOR", "UNRELATED = 5\nFACTOR")
    program.edit("caller.py", "@kernel", "# A comment moves it down.\n@kernel")
    assert program.run() == Run(21, compiled=False)

    program.edit("constants.py", "FACTOR = 2", "FACTOR = 3")
    assert program.run() == Run(31, compiled=True)

    program.edit("callee.py", "value * FACTOR", "value - FACTOR")
    assert program.run() == Run(8, compiled=True)


def test_kernels_unused_for_a_month_are_removed(program):
    cache = program.source / "__pycache__" / "kernels"
    abandoned = cache / "abandoned-0123"
    recent = cache / "recent-0123"
    abandoned.mkdir(parents=True)
    recent.mkdir()
    long_ago = time.time() - MONTH
    os.utime(abandoned, (long_ago, long_ago))
    program.run()
    assert not abandoned.exists()
    assert recent.exists()


def test_a_read_only_install_uses_the_users_cache_or_else_none(program):
    # A file in a folder's place stops even an administrator from writing there.
    (program.source / "__pycache__").touch()
    program.home.touch()
    assert program.run() == Run(21, compiled=True)

    program.home.unlink()
    program.run()
    assert list(program.home.glob("cache/kernels/answer-*/*.nbc"))


def test_a_bundle_finds_its_kernels_from_any_folder(program, tmp_path):
    # A bundle's code has relative file names, and no source.
    bundle = f"""
import sys
sys.frozen = True
exec(compile({CALLER!r}, "bundled/caller.py", "exec"))
print(answer(10))
"""
    assert program.run(bundle, folder=tmp_path) == Run(21, compiled=True)
    assert program.run(bundle, folder=program.home) == Run(21, compiled=False)
    assert not (tmp_path / "bundled").exists()
