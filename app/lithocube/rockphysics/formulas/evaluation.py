"""Working out a formula's steps, on arrays or on the terms of compiled code."""

from collections.abc import Mapping, Sequence

import numpy as np

from lithocube.rockphysics.formulas import functions
from lithocube.rockphysics.formulas.functions import Values
from lithocube.rockphysics.formulas.parser import NEGATE, Name, Operation, Step


def evaluate(steps: Sequence[Step], known: Mapping[str, Values]) -> Values | float:
    """A formula of numbers alone gives a number."""
    stack: list[Values | float] = []
    with np.errstate(all="ignore"):
        for step in steps:
            if isinstance(step, Name):
                stack.append(known[step.text])
            elif isinstance(step, Operation):
                operands = stack[-step.operands :]
                stack[-step.operands :] = [_result(step.symbol, operands)]
            else:
                stack.append(step)
    return stack.pop()


def _result(symbol: str, operands: Sequence[Values | float]) -> Values | float:
    first = operands[0]
    last = operands[-1]
    if isinstance(first, float):
        if isinstance(last, float):
            return _of_numbers(symbol, first, last)
        return _of_values(symbol, functions.constant(first, last), last)
    if not isinstance(last, float):
        return _of_values(symbol, first, last)
    if symbol == "**":
        return functions.fixed_power(first, last)
    return _of_values(symbol, first, functions.constant(last, first))


def _of_numbers(symbol: str, first: float, last: float) -> float:
    if symbol == "**":
        return float(functions.fixed_power(np.asarray(first), last))
    return float(_of_values(symbol, np.asarray(first), np.asarray(last)))


def _of_values(symbol: str, first: Values, last: Values) -> Values:
    """For an operation on one value, `last` is `first`."""
    match symbol:
        case "+":
            return first + last
        case "-":
            return first - last
        case "*":
            return first * last
        case "/":
            return functions.divide(first, last)
        case "**":
            return functions.power(first, last)
        case "min":
            return functions.minimum(first, last)
        case "max":
            return functions.maximum(first, last)
    return _of_one_value(symbol, first)


def _of_one_value(symbol: str, values: Values) -> Values:
    match symbol:
        case "sqrt":
            return functions.sqrt(values)
        case "log":
            return functions.log(values)
        case "exp":
            return functions.exp(values)
        case "abs":
            return functions.absolute(values)
    assert symbol == NEGATE, symbol
    return values * -1.0
