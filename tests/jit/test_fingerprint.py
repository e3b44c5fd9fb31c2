import sys
from types import ModuleType

import numba
import pytest

from lithocube.engine import fused
from lithocube.jit.fingerprint import fingerprint
from lithocube.schemes.polygons import point_in_polygon, table

SOURCE = """
from enum import IntEnum
from typing import NamedTuple

import numba
import numpy as np
from numba.extending import intrinsic

from lithocube.jit.kernels import inner_kernel, kernel

UNUSED = 1
WEIGHTS = np.linspace(0, 1, 5000)
elsewhere.GAIN = 1.5

class Kind(IntEnum):
    SAND = 1

class Span(NamedTuple):
    low: float
    high: float

class Frame(NamedTuple):
    spans: tuple[Span, ...]

@kernel
def outer(frame: Frame, power=2):
    return defined_later(frame.spans[0].low) ** power * WEIGHTS[2500] * elsewhere.GAIN

@inner_kernel
def defined_later(value):
    return plain(value) + Kind.SAND + defined_later(0.25)

@numba.njit(fastmath=False)
def plain(value):
    return instruction(value)

@intrinsic
def instruction(context, value):
    return value(value), lambda context, builder, signature, values: builder.fneg(values[0])
"""


@pytest.fixture
def fingerprint_of(monkeypatch):
    def of_source(source):
        module = ModuleType("made")
        module.elsewhere = ModuleType("elsewhere")
        monkeypatch.setitem(sys.modules, "made", module)
        exec(source, vars(module))
        return fingerprint(module.outer)

    return of_source


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.25", "0.26"),
        ("power=2", "power=3"),
        ("GAIN = 1.5", "GAIN = 2.5"),
        ("5000)", "5000); WEIGHTS[2500] = 7"),
        ("SAND = 1", "SAND = 2"),
        ("low: float\n    high: float", "high: float\n    low: float"),
        ("fastmath=False", "fastmath=True"),
        ("builder.fneg", "builder.not_"),
    ],
)
def test_it_changes_with_anything_that_the_kernel_uses(fingerprint_of, old, new):
    assert fingerprint_of(SOURCE.replace(old, new)) != fingerprint_of(SOURCE)


def test_it_ignores_what_the_kernel_does_not_use(fingerprint_of):
    edited = SOURCE.replace("UNUSED = 1", "# A comment.\nUNUSED = 2")
    assert fingerprint_of(edited) == fingerprint_of(SOURCE)


def test_it_reaches_from_the_export_loop_to_the_exact_polygon_test(monkeypatch):
    before = fingerprint(fused._classify)
    monkeypatch.setattr(point_in_polygon, "_SPLITTER", 3.0)
    assert fingerprint(fused._classify) != before


def test_a_scripts_own_kernels_keep_numbas_usual_cache():
    table.table_for((((0, 0), (1, 0), (0, 1)),), (1,), False, 64)
    assert "lithocube" not in numba.config.CACHE_LOCATOR_CLASSES
