"""Catalogue recipes compiled for volumes.

Running a recipe on `_Term`s instead of arrays records its arithmetic as LLVM instructions on
short vectors. They compile in milliseconds to one loop that keeps every intermediate value in the
processor's registers, with the same float64 operations in the same order as `Catalogue.derive`.
"""

import ctypes
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from lithocube.jit.machine_code import compile_function
from lithocube.rockphysics.attributes import NO_DATA_SIZE, Plan, describe
from lithocube.rockphysics.units import Unit

LANES = 8
_VECTOR = f"<{LANES} x double>"
_ROOT = f"@llvm.sqrt.v{LANES}f64"
_STORED = "STORED"  # Stands for the inputs' type, float or double, until a run says which.
_ARGUMENTS = (ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64)
# Pointers are typed, which old and new LLVM both read.
# `count` is at least one vector. The last vector overlaps the one before, so there is no tail.
_LOOP = """
declare {vector} {root}({vector})
define void @run({stored}* %inputs, double* %outputs, i64 %count) nounwind {{
entry:
  %last = sub i64 %count, {lanes}
  br label %loop
loop:
  %at = phi i64 [0, %entry], [%next, %loop]
{body}
  %ahead = add i64 %at, {lanes}
  %past = icmp sgt i64 %ahead, %last
  %next = select i1 %past, i64 %last, i64 %ahead
  %more = icmp slt i64 %at, %last
  br i1 %more, label %loop, label %done
done:
  ret void
}}
"""


@dataclass(frozen=True)
class Conversion:
    """From a file's values to internal ones: unit first, then the scaling to the wells."""

    unit: Unit
    gain: float = 1.0
    offset: float = 0.0


def _constant(value: float) -> str:
    return "<" + ", ".join([f"double 0x{struct.pack('>d', value).hex()}"] * LANES) + ">"


class _Recorder:
    def __init__(self) -> None:
        self.lines: list[str] = []

    def emit(self, instruction: str) -> "_Term":
        self.lines.append(f"%v{len(self.lines)} = {instruction}")
        return _Term(self, f"%v{len(self.lines) - 1}")

    def address(self, array: str, kind: str, row: int) -> "_Term":
        start = self.emit(f"mul i64 %count, {row}")
        position = self.emit(f"add i64 {start}, %at")
        first = self.emit(f"getelementptr {kind}, {kind}* %{array}, i64 {position}")
        return self.emit(f"bitcast {kind}* {first} to <{LANES} x {kind}>*")

    def load(self, row: int) -> "_Term":
        stored = f"<{LANES} x {_STORED}>"
        source = self.address("inputs", _STORED, row)
        values = self.emit(f"load {stored}, {stored}* {source}, align 4")
        return self.emit(f"fpext {stored} {values} to {_VECTOR}")

    def store(self, term: "_Term", row: int) -> None:
        target = self.address("outputs", "double", row)
        self.lines.append(f"store {_VECTOR} {term}, {_VECTOR}* {target}, align 8")


def _operator(operation: str, reflected: bool = False) -> Any:
    def apply(self: "_Term", other: Any) -> "_Term":
        other = other if isinstance(other, _Term) else _constant(other)
        left, right = (other, self) if reflected else (self, other)
        return self.recorder.emit(f"{operation} {_VECTOR} {left}, {right}")

    return apply


class _Term:
    def __init__(self, recorder: _Recorder, register: str) -> None:
        self.recorder, self.register = recorder, register

    def __str__(self) -> str:
        return self.register

    __add__, __radd__ = _operator("fadd"), _operator("fadd", True)
    __sub__, __rsub__ = _operator("fsub"), _operator("fsub", True)
    __mul__, __rmul__ = _operator("fmul"), _operator("fmul", True)
    __truediv__, __rtruediv__ = _operator("fdiv"), _operator("fdiv", True)

    def sqrt(self) -> "_Term":  # np.sqrt calls this on objects.
        return self.recorder.emit(f"call {_VECTOR} {_ROOT}({_VECTOR} {self})")

    def blanked(self, name: str) -> "_Term":
        emit, mask = self.recorder.emit, f"<{LANES} x i1>"
        lowest = 0.0 if describe(name).positive else -NO_DATA_SIZE
        above = emit(f"fcmp ogt {_VECTOR} {self}, {_constant(lowest)}")
        below = emit(f"fcmp olt {_VECTOR} {self}, {_constant(NO_DATA_SIZE)}")
        valid = emit(f"and {mask} {above}, {below}")
        return emit(f"select {mask} {valid}, {_VECTOR} {self}, {_VECTOR} {_constant(np.nan)}")


class Program:
    """Turns the rows `sources`, as decoded from files, into the rows `wanted`.

    It holds only text, so it pickles, and each machine compiles it for its own processor.
    """

    def __init__(
        self, plan: Plan, wanted: Sequence[str], conversions: Mapping[str, Conversion]
    ) -> None:
        self.sources, self.wanted = tuple(plan.sources.values()), tuple(wanted)
        recorder = _Recorder()
        terms = {}
        for row, (name, source) in enumerate(plan.sources.items()):
            conversion = conversions[source]
            given = recorder.load(row).blanked(source)
            term = conversion.unit.convert(given)
            if (conversion.gain, conversion.offset) != (1, 0):
                term = term * conversion.gain + conversion.offset
            terms[name] = term if term is given else term.blanked(source)
        for step in plan.steps:
            result = step.compute(*(terms[name] for name in step.inputs))
            terms[step.output] = result.blanked(step.output)
        for row, name in enumerate(wanted):
            recorder.store(terms[name], row)
        body = "\n".join(recorder.lines)
        text = _LOOP.format(vector=_VECTOR, root=_ROOT, lanes=LANES, stored=_STORED, body=body)
        self._texts = {
            "f": text.replace(_STORED, "float"),
            "d": text.replace(_STORED, "double").replace("fpext", "bitcast"),
        }

    def run(self, inputs: np.ndarray, outputs: np.ndarray) -> None:
        """`inputs` is [source, sample], float32 or float64; `outputs` is [wanted, sample]."""
        count = inputs.shape[1]
        # Machine code checks nothing itself.
        if (inputs.shape[0], *outputs.shape) != (
            len(self.sources),
            len(self.wanted),
            count,
        ) or not (
            inputs.flags.c_contiguous and outputs.flags.carray and outputs.dtype == np.float64
        ):
            raise ValueError("A program needs whole arrays, with a row for each attribute.")
        if count < LANES:
            padded = np.empty((len(outputs), LANES))
            self.run(np.pad(inputs, ((0, 0), (0, LANES - count))), padded)
            outputs[:] = padded[:, :count]
            return
        self.compiled(inputs.dtype)(inputs.ctypes.data, outputs.ctypes.data, count)

    def compiled(self, stored: Any) -> Any:
        """The bare loop for inputs of a type; its `address` is for kernels to call."""
        return compile_function(self._texts[np.dtype(stored).char], "run", _ARGUMENTS)
