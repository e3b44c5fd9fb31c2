import numpy as np
import pytest

from cubes import rocks
from lithocube.rockphysics.attributes import blank_invalid, describe, stack_name
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.program import Conversion, Program
from lithocube.rockphysics.units import AS_IN_FILE, parse_unit

SAMPLES = 1337  # Not a whole number of vectors.
AWKWARD = [np.nan, np.inf, -np.inf, 0, -1, 1e30, -1e31, 9e29, 1e-40, 0.5, 1]
ANGLES = (8.0, 19.0, 30.0)
SUPPLIES = [
    ("lambda_rho", "mu_rho"),
    ("ip", "is"),
    ("ip", "vp_vs"),
    ("vp", "vs", "rho"),
    ("ip", "poisson", "rho"),
    ("lambda", "mu", "rho"),
    tuple(map(stack_name, ANGLES)),
]


def spoiled(name, seed, dtype):
    """Plausible values of an attribute, with each awkward one in five places."""
    random = np.random.default_rng(seed)
    small_numbers = random.uniform(-0.2, 0.6, SAMPLES)
    values = rocks((SAMPLES,), seed).get(name, small_numbers).astype(dtype)
    awkward = np.tile(AWKWARD, 5)
    values[random.choice(SAMPLES, awkward.size, replace=False)] = awkward
    return values


def run(catalogue, wanted, supplied, conversions):
    program = Program(catalogue.plan(wanted, supplied), wanted, conversions)
    inputs = np.array([supplied[name] for name in program.sources])
    outputs = np.empty((len(wanted), SAMPLES))
    program.run(inputs, outputs)
    return outputs


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("c", [2.0, 2.233])
@pytest.mark.parametrize("names", SUPPLIES, ids="+".join)
def test_a_program_equals_the_catalogue_bit_for_bit(names, c, dtype):
    catalogue = Catalogue(c, angles=ANGLES)
    supplied = {name: spoiled(name, seed, dtype) for seed, name in enumerate(names)}
    reachable = sorted(catalogue.reachable(names))
    one_twice = [reachable[0], reachable[0]]
    each_alone = [[name] for name in reachable]
    no_conversions = dict.fromkeys(names, Conversion(AS_IN_FILE))
    for wanted in (reachable, one_twice, *each_alone):
        found = run(catalogue, wanted, supplied, no_conversions)
        expected = catalogue.derive(wanted, supplied)
        for name, values in zip(wanted, found, strict=True):
            np.testing.assert_array_equal(values, expected[name], err_msg=name)


@pytest.mark.parametrize(
    ("name", "unit", "convert"),
    [
        ("ip", "m/s*g/cm3", lambda v: v / 1000),
        ("ip", "ft/s*g/cm3", lambda v: v * 0.3048 / 1000),
        ("vp", "km/s", lambda v: v * 1000),
        ("vp", "us/ft", lambda v: 304800 / v),
    ],
)
@pytest.mark.parametrize(("gain", "offset"), [(1, 0), (1.1, -0.007)])
def test_units_come_before_the_scaling_to_wells(name, unit, convert, gain, offset):
    values = spoiled(name, 0, np.float32)
    conversion = Conversion(parse_unit(unit, describe(name).dimension), gain, offset)
    (found,) = run(Catalogue(), [name], {name: values}, {name: conversion})
    in_internal_unit = convert(blank_invalid(values, positive=True))
    expected = blank_invalid(in_internal_unit * gain + offset, positive=True)
    np.testing.assert_array_equal(found, expected)
