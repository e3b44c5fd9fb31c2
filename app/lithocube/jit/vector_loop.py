"""Arithmetic on samples, recorded as LLVM text and run as one loop.

Doing arithmetic on `Term`s instead of arrays writes an instruction for each operation, on vectors
of `LANES` samples. They compile in milliseconds to a loop that keeps every intermediate value in
the processor's registers, with the same float64 operations in the same order.
"""

import math
import struct

import numpy as np
from numpy.typing import DTypeLike

from lithocube.base.arrays import AnyFloats, Floats
from lithocube.jit.machine_code import FUNCTION_NAME, MachineCode, compile_text

LANES = 8
_VECTOR = f"<{LANES} x double>"
_FLAGS = f"<{LANES} x i1>"
_BITS = f"<{LANES} x i64>"
_SHORT_BITS = f"<{LANES} x i32>"
# A double is a sign, an exponent with a bias, and a fraction.
_FRACTION_BITS = 52
_EXPONENT_BIAS = 1023
_SQUARE_ROOT = f"@llvm.sqrt.v{LANES}f64"
# These stand in the text until a run says whether its inputs are float or double.
_INPUT_TYPE = "INPUT_TYPE"
_WIDEN = "WIDEN"
_BODY = "BODY"

# Pointers are typed, which old and new LLVM both read.
# `count` is at least one vector. The last vector overlaps the one before, so there is no tail.
_LOOP = f"""
declare {_VECTOR} {_SQUARE_ROOT}({_VECTOR})
define void @{FUNCTION_NAME}({_INPUT_TYPE}* %inputs, double* %outputs, i64 %count) nounwind {{
entry:
  %last = sub i64 %count, {LANES}
  br label %loop
loop:
  %at = phi i64 [0, %entry], [%next, %loop]
{_BODY}
  %ahead = add i64 %at, {LANES}
  %past = icmp sgt i64 %ahead, %last
  %next = select i1 %past, i64 %last, i64 %ahead
  %more = icmp slt i64 %at, %last
  br i1 %more, label %loop, label %done
done:
  ret void
}}
"""


class VectorLoop:
    """Turns rows of inputs into rows of outputs.

    It holds only text, so it pickles, and each machine compiles it for its own processor.
    """

    def __init__(self, body: str, input_rows: int, output_rows: int) -> None:
        self._input_rows = input_rows
        self._output_rows = output_rows
        text = _LOOP.replace(_BODY, body)
        self._texts = {
            "f": text.replace(_INPUT_TYPE, "float").replace(_WIDEN, "fpext"),
            "d": text.replace(_INPUT_TYPE, "double").replace(_WIDEN, "bitcast"),  # A plain copy.
        }

    def compiled(self, input_type: DTypeLike) -> MachineCode:
        """The bare loop, for float32 or float64 inputs. It needs at least `LANES` samples."""
        return compile_text(self._texts[np.dtype(input_type).char])

    def run(self, inputs: AnyFloats, outputs: Floats) -> None:
        """Both are [row, sample]."""
        self._check(inputs, outputs)
        count = inputs.shape[1]
        if count < LANES:
            self._run_padded(inputs, outputs)
        else:
            self.compiled(inputs.dtype)(inputs.ctypes.data, outputs.ctypes.data, count)

    def _check(self, inputs: AnyFloats, outputs: Floats) -> None:
        """Machine code checks nothing itself."""
        rows, count = inputs.shape
        shapes_fit = rows == self._input_rows and outputs.shape == (self._output_rows, count)
        contiguous = inputs.flags.c_contiguous and outputs.flags.carray
        if not (shapes_fit and contiguous and outputs.dtype == np.float64):
            raise ValueError("A program needs whole arrays, with a row for each attribute.")

    def _run_padded(self, inputs: AnyFloats, outputs: Floats) -> None:
        count = inputs.shape[1]
        padded_inputs = np.pad(inputs, ((0, 0), (0, LANES - count)))
        padded_outputs = np.empty((len(outputs), LANES))
        self.run(padded_inputs, padded_outputs)
        outputs[:] = padded_outputs[:, :count]


class Recorder:
    """Writes the body of a loop: take inputs, do arithmetic on them, give outputs, `finish`."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._input_rows = 0
        self._output_rows = 0

    def next_input(self) -> "Term":
        """The next row of the inputs, as float64."""
        stored = f"<{LANES} x {_INPUT_TYPE}>"
        source = self._address("%inputs", _INPUT_TYPE, self._input_rows)
        self._input_rows += 1
        values = self.emit(f"load {stored}, {stored}* {source}, align 4")
        return Term(self, self.emit(f"{_WIDEN} {stored} {values} to {_VECTOR}"))

    def constant(self, number: float) -> "Term":
        return Term(self, _operand(number))

    def add_output(self, term: "Term") -> None:
        target = self._address("%outputs", "double", self._output_rows)
        self._output_rows += 1
        self._lines.append(f"store {_VECTOR} {term.register}, {_VECTOR}* {target}, align 8")

    def finish(self) -> VectorLoop:
        return VectorLoop("\n".join(self._lines), self._input_rows, self._output_rows)

    def emit(self, instruction: str) -> str:
        """Add an instruction, and return the name of the register that holds its result."""
        register = f"%v{len(self._lines)}"
        self._lines.append(f"{register} = {instruction}")
        return register

    def _address(self, array: str, element: str, row: int) -> str:
        """A pointer to the vector that starts at array[row, at]."""
        row_start = self.emit(f"mul i64 %count, {row}")
        position = self.emit(f"add i64 {row_start}, %at")
        first = self.emit(f"getelementptr {element}, {element}* {array}, i64 {position}")
        return self.emit(f"bitcast {element}* {first} to <{LANES} x {element}>*")


class Term:
    """Stands for an array of samples in `+ - * /` and `np.sqrt`, and records what is done to it."""

    def __init__(self, recorder: Recorder, register: str) -> None:
        self._recorder = recorder
        self.register = register

    def __add__(self, other: "Term | float") -> "Term":
        return self._result("fadd", self, other)

    def __radd__(self, other: float) -> "Term":
        return self._result("fadd", other, self)

    def __sub__(self, other: "Term | float") -> "Term":
        return self._result("fsub", self, other)

    def __rsub__(self, other: float) -> "Term":
        return self._result("fsub", other, self)

    def __mul__(self, other: "Term | float") -> "Term":
        return self._result("fmul", self, other)

    def __rmul__(self, other: float) -> "Term":
        return self._result("fmul", other, self)

    def __truediv__(self, other: "Term | float") -> "Term":
        return self._result("fdiv", self, other)

    def __rtruediv__(self, other: float) -> "Term":
        return self._result("fdiv", other, self)

    def sqrt(self) -> "Term":
        """`np.sqrt` calls this on what is not an array."""
        root = self._recorder.emit(f"call {_VECTOR} {_SQUARE_ROOT}({_VECTOR} {self.register})")
        return Term(self._recorder, root)

    def constant(self, number: float) -> "Term":
        """Another term of the same loop."""
        return self._recorder.constant(number)

    def where_less(
        self, limit: "Term | float", then: "Term | float", otherwise: "Term | float"
    ) -> "Term":
        """As `np.where(self < limit, then, otherwise)`."""
        emit = self._recorder.emit
        less = emit(f"fcmp olt {_VECTOR} {self.register}, {_operand(limit)}")
        choices = f"{_VECTOR} {_operand(then)}, {_VECTOR} {_operand(otherwise)}"
        return Term(self._recorder, emit(f"select {_FLAGS} {less}, {choices}"))

    def frexp(self) -> tuple["Term", "Term"]:
        """As `np.frexp`, for positive normal numbers."""
        emit = self._recorder.emit
        bias_of_half = _EXPONENT_BIAS - 1
        bits = emit(f"bitcast {_VECTOR} {self.register} to {_BITS}")
        kept = emit(f"and {_BITS} {bits}, {_bits((1 << _FRACTION_BITS) - 1)}")
        below_one = emit(f"or {_BITS} {kept}, {_bits(bias_of_half << _FRACTION_BITS)}")
        fraction = emit(f"bitcast {_BITS} {below_one} to {_VECTOR}")

        biased = emit(f"lshr {_BITS} {bits}, {_bits(_FRACTION_BITS)}")
        short = emit(f"trunc {_BITS} {biased} to {_SHORT_BITS}")  # Most processors convert these.
        exponent = Term(self._recorder, emit(f"sitofp {_SHORT_BITS} {short} to {_VECTOR}"))
        return Term(self._recorder, fraction), exponent - bias_of_half

    def power_of_two(self) -> "Term":
        """2 to the power of whole numbers from -1022 to 1023."""
        emit = self._recorder.emit
        # The sum's lowest bits are the biased exponent, and a shift moves them to their place.
        in_low_bits = self + float(2**_FRACTION_BITS + _EXPONENT_BIAS)
        bits = emit(f"bitcast {_VECTOR} {in_low_bits.register} to {_BITS}")
        shifted = emit(f"shl {_BITS} {bits}, {_bits(_FRACTION_BITS)}")
        return Term(self._recorder, emit(f"bitcast {_BITS} {shifted} to {_VECTOR}"))

    def nan_unless_between(self, low: float, high: float) -> "Term":
        """The value where low < value < high, and NaN elsewhere."""
        emit = self._recorder.emit
        values = f"{_VECTOR} {self.register}"
        above = emit(f"fcmp ogt {values}, {_operand(low)}")
        below = emit(f"fcmp olt {values}, {_operand(high)}")
        between = emit(f"and {_FLAGS} {above}, {below}")
        chosen = emit(f"select {_FLAGS} {between}, {values}, {_VECTOR} {_operand(math.nan)}")
        return Term(self._recorder, chosen)

    def _result(self, operation: str, left: "Term | float", right: "Term | float") -> "Term":
        register = self._recorder.emit(f"{operation} {_VECTOR} {_operand(left)}, {_operand(right)}")
        return Term(self._recorder, register)


def _bits(number: int) -> str:
    lanes = ", ".join([f"i64 {number}"] * LANES)
    return f"<{lanes}>"


def _operand(value: Term | float) -> str:
    if isinstance(value, Term):
        return value.register
    bits = struct.pack(">d", value).hex()  # LLVM reads a double exactly only from its bits.
    lanes = ", ".join([f"double 0x{bits}"] * LANES)
    return f"<{lanes}>"
