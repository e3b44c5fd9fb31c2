"""The functions of a formula, alike to the last bit on arrays and in compiled code.

The libraries' own log and exp round differently in numpy, in LLVM and from one processor to the
next, which could put a sample on either side of a polygon's edge. So they are built here from
+ - * / alone, which also lets the compiled loop do a whole vector of samples at a time.

No data (NaN) in any operand gives no data. So does an infinite operand, which could otherwise
come out looking like a value: 1 / (1 / 0) is not 0.
"""

import math
import sys
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.jit.vector_loop import Term

Values = TypeVar("Values", Floats, Term)

# ln 2 in two parts. The first has so few bits that its product with any exponent is exact.
_LN2_HIGH = math.ldexp(round(math.ldexp(math.log(2), 32)), -32)
_LN2_LOW = -4.2009150726810846e-11
_ROUNDER = 1.5 * 2**52  # A double of this size holds no fraction.
_LARGEST_EXPONENT = 708.0  # Beyond this, either way, e to the power is not a normal double.
_MOST_MULTIPLIED = 64  # Whole powers up to this are repeated products.
# Highest power first. On the ranges below, the next terms are under 1e-17.
_ATANH_SERIES = tuple(1 / (2 * n + 1) for n in reversed(range(11)))
_EXP_SERIES = tuple(1 / math.factorial(n) for n in reversed(range(14)))


def constant(number: float, like: Values) -> Values:
    if isinstance(like, Term):
        return like.constant(number)
    return np.asarray(number, np.float64)


def sqrt(values: Values) -> Values:
    if isinstance(values, Term):
        return values.sqrt()
    return np.sqrt(values)


def absolute(values: Values) -> Values:
    return _where_less(values, 0.0, values * -1.0, values)


def divide(dividend: Values, divisor: Values) -> Values:
    return dividend / (divisor + _zero_if_finite(divisor))


def minimum(first: Values, second: Values) -> Values:
    least = _where_less(first, second, first, second)
    return least + _zero_if_finite(first) + _zero_if_finite(second)


def maximum(first: Values, second: Values) -> Values:
    greatest = _where_less(first, second, second, first)
    return greatest + _zero_if_finite(first) + _zero_if_finite(second)


def log(values: Values) -> Values:
    """With x = m 2ⁿ and m near 1, ln x = n ln 2 + 2 atanh((m − 1) / (m + 1))."""
    fraction, exponent = _split(values)
    mantissa = _where_less(fraction, math.sqrt(0.5), fraction * 2.0, fraction)
    exponent = _where_less(fraction, math.sqrt(0.5), exponent - 1.0, exponent)
    ratio = (mantissa - 1.0) / (mantissa + 1.0)
    of_mantissa = 2.0 * ratio * _polynomial(_ATANH_SERIES, ratio * ratio)
    whole = exponent * _LN2_HIGH + (exponent * _LN2_LOW + of_mantissa)
    return _where_less(values, sys.float_info.min, math.nan, whole + _zero_if_finite(values))


def exp(values: Values) -> Values:
    """With x = n ln 2 + r and r small, eˣ = 2ⁿ eʳ."""
    doublings = _rounded(values * (1 / math.log(2)))
    rest = values - doublings * _LN2_HIGH - doublings * _LN2_LOW
    whole = _polynomial(_EXP_SERIES, rest) * _power_of_two(doublings)
    whole = _where_less(values, -_LARGEST_EXPONENT, _zero_if_finite(values), whole)
    return _where_less(values, _LARGEST_EXPONENT, whole, math.nan)


def power(base: Values, exponent: Values) -> Values:
    """A negative base needs a whole exponent, and zero one that is not negative."""
    size = absolute(base)
    whole = exp(exponent * log(size))
    of_zero = _where_less(exponent, 0.0, math.nan, _where_zero(exponent, 1.0, 0.0))
    whole = _where_zero(size, of_zero + _zero_if_finite(exponent), whole)

    half = exponent * 0.5
    sign = _where_zero(half - _rounded(half), 1.0, -1.0)
    sign = _where_zero(exponent - _rounded(exponent), sign, math.nan)
    return _where_less(base, 0.0, sign * whole, whole)


def fixed_power(base: Values, exponent: float) -> Values:
    """As `power`, but quicker for the usual exponents, and ip**2 is just ip * ip."""
    if exponent == 0.5:
        return sqrt(base)
    if not (exponent.is_integer() and abs(exponent) <= _MOST_MULTIPLIED):
        return power(base, constant(exponent, base))
    if exponent == 0:
        return _zero_if_finite(base) + 1.0
    if exponent < 0:
        return divide(constant(1.0, base), fixed_power(base, -exponent))
    if exponent == 1:
        return base
    root = fixed_power(base, exponent // 2)
    square = root * root
    return square * base if exponent % 2 else square


def _zero_if_finite(values: Values) -> Values:
    """NaN elsewhere, so adding it makes no data of whatever came from these."""
    return values * 0.0


def _rounded(values: Values) -> Values:
    return (values + _ROUNDER) - _ROUNDER


def _polynomial(coefficients: Sequence[float], values: Values) -> Values:
    highest, *others = coefficients
    total = constant(highest, values)
    for coefficient in others:
        total = total * values + coefficient
    return total


def _where_zero(values: Values, then: Values | float, otherwise: Values | float) -> Values:
    return _where_less(absolute(values), sys.float_info.min, then, otherwise)


def _where_less(
    values: Values, limit: Values | float, then: Values | float, otherwise: Values | float
) -> Values:
    """NaN is not less than anything."""
    if isinstance(values, Term):
        return values.where_less(limit, then, otherwise)
    return np.where(values < limit, then, otherwise)


def _split(values: Values) -> tuple[Values, Values]:
    """Of positive numbers, a fraction from a half to 1, and the power of two that it lacks."""
    if isinstance(values, Term):
        return values.frexp()
    fraction, exponent = np.frexp(values)
    return fraction, exponent.astype(np.float64)


def _power_of_two(exponents: Values) -> Values:
    """For whole exponents that give a normal double; any other gives any value."""
    if isinstance(exponents, Term):
        return exponents.power_of_two()
    return np.asarray(np.ldexp(1.0, exponents.astype(np.int32)))
