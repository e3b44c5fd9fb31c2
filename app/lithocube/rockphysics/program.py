"""Catalogue recipes compiled for volumes.

Running a recipe on `_Term`s instead of arrays records its arithmetic as instructions. One kernel
then runs them on pieces small enough to stay in the processor's first cache, with the same
float64 operations in the same order as `Catalogue.derive`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lithocube.base.kernels import kernel
from lithocube.rockphysics.attributes import NO_DATA_SIZE, Plan, describe
from lithocube.rockphysics.units import Unit

_LOAD, _CONSTANT, _ADD, _SUBTRACT, _MULTIPLY, _DIVIDE, _ROOT, _BLANK, _STORE = range(9)
_PIECE = 512


@dataclass(frozen=True)
class Conversion:
    """From a file's values to internal ones: unit first, then the scaling to the wells."""

    unit: Unit
    gain: float = 1.0
    offset: float = 0.0


class _Recorder:
    def __init__(self) -> None:
        self.instructions: list[tuple[int, int, int]] = []
        self.constants: list[float] = []

    def emit(self, operation: int, left: int = 0, right: int = 0, constant: float = 0) -> "_Term":
        self.instructions.append((operation, left, right))
        self.constants.append(constant)
        return _Term(self, len(self.instructions) - 1)

    def combine(self, operation: int, *operands: Any) -> "_Term":
        terms = [o if isinstance(o, _Term) else self.emit(_CONSTANT, constant=o) for o in operands]
        return self.emit(operation, *(term.register for term in terms))


def _operator(operation: int, reflected: bool = False) -> Any:
    def apply(self: "_Term", other: Any) -> "_Term":
        return self.recorder.combine(operation, *((other, self) if reflected else (self, other)))

    return apply


class _Term:
    def __init__(self, recorder: _Recorder, register: int) -> None:
        self.recorder, self.register = recorder, register

    __add__, __radd__ = _operator(_ADD), _operator(_ADD, True)
    __sub__, __rsub__ = _operator(_SUBTRACT), _operator(_SUBTRACT, True)
    __mul__, __rmul__ = _operator(_MULTIPLY), _operator(_MULTIPLY, True)
    __truediv__, __rtruediv__ = _operator(_DIVIDE), _operator(_DIVIDE, True)

    def sqrt(self) -> "_Term":  # np.sqrt calls this on objects.
        return self.recorder.combine(_ROOT, self)

    def blanked(self, name: str) -> "_Term":
        return self.recorder.emit(_BLANK, self.register, constant=_lowest(name))


def _lowest(name: str) -> float:
    return 0.0 if describe(name).positive else -NO_DATA_SIZE


class Program:
    """Turns the rows `sources`, as decoded from files, into the rows `wanted`."""

    def __init__(
        self, plan: Plan, wanted: Sequence[str], conversions: Mapping[str, Conversion]
    ) -> None:
        self.sources, self.wanted = tuple(plan.sources.values()), tuple(wanted)
        recorder = _Recorder()
        terms = {}
        for row, (name, source) in enumerate(plan.sources.items()):
            conversion = conversions[source]
            term = recorder.emit(_LOAD, row, constant=_lowest(source))
            term = conversion.unit.convert(term)
            if (conversion.gain, conversion.offset) != (1, 0):
                term = (term * conversion.gain + conversion.offset).blanked(source)
            terms[name] = term
        for step in plan.steps:
            result = step.compute(*(terms[name] for name in step.inputs))
            terms[step.output] = result.blanked(step.output)
        for row, name in enumerate(wanted):
            recorder.emit(_STORE, terms[name].register, row)
        self._instructions = np.array(recorder.instructions, np.int64).reshape(-1, 3)
        self._constants = np.array(recorder.constants, np.float64)

    def run(self, inputs: np.ndarray, outputs: np.ndarray) -> None:
        """`inputs` is [source, sample], float32 or float64; `outputs` is [wanted, sample]."""
        _run(self._instructions, self._constants, inputs, outputs)


@kernel
def _run(
    instructions: np.ndarray, constants: np.ndarray, inputs: np.ndarray, outputs: np.ndarray
) -> None:
    registers = np.empty((len(constants), _PIECE))
    for step in range(len(constants)):
        for i in range(_PIECE):
            registers[step, i] = constants[step]
    for start in range(0, inputs.shape[1], _PIECE):
        count = min(_PIECE, inputs.shape[1] - start)
        for step in range(len(constants)):
            operation, left, right = (
                instructions[step, 0],
                instructions[step, 1],
                instructions[step, 2],
            )
            lowest = constants[step]
            if operation == _LOAD:
                source = inputs[left, start : start + count]
                for i in range(count):
                    value = np.float64(source[i])
                    valid = (value > lowest) & (value < NO_DATA_SIZE)
                    registers[step, i] = value if valid else np.nan
            elif operation == _BLANK:
                for i in range(count):
                    value = registers[left, i]
                    valid = (value > lowest) & (value < NO_DATA_SIZE)
                    registers[step, i] = value if valid else np.nan
            elif operation == _ADD:
                for i in range(count):
                    registers[step, i] = registers[left, i] + registers[right, i]
            elif operation == _SUBTRACT:
                for i in range(count):
                    registers[step, i] = registers[left, i] - registers[right, i]
            elif operation == _MULTIPLY:
                for i in range(count):
                    registers[step, i] = registers[left, i] * registers[right, i]
            elif operation == _DIVIDE:
                for i in range(count):
                    registers[step, i] = registers[left, i] / registers[right, i]
            elif operation == _ROOT:
                for i in range(count):
                    registers[step, i] = np.sqrt(registers[left, i])
            elif operation == _STORE:
                target = outputs[right, start : start + count]
                for i in range(count):
                    target[i] = registers[left, i]
