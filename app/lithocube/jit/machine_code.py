"""Compiling LLVM text, for loops whose arithmetic is known only at run time."""

import ctypes
import threading
from functools import lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from llvmlite.binding import TargetMachine

FUNCTION_NAME = "run"
# The addresses of the inputs and of the outputs, and the count of samples.
_SIGNATURE = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64)
_COMPILING = threading.Lock()


class MachineCode:
    """The function `void run(inputs*, outputs*, i64 count)` of a module, for this processor.

    `address` is for kernels, which pass it to `call_machine_code`. It is valid only while this
    object lives.
    """

    def __init__(self, text: str) -> None:
        from llvmlite import binding as llvm

        machine = _this_machine()
        module = llvm.parse_assembly(text)
        module.verify()
        self._engine = llvm.create_mcjit_compiler(module, machine)  # It owns the code.
        self._engine.finalize_object()
        self.address: int = self._engine.get_function_address(FUNCTION_NAME)
        self._function = _SIGNATURE(self.address)

    def __call__(self, inputs_address: int, outputs_address: int, count: int) -> None:
        """It releases the GIL."""
        self._function(inputs_address, outputs_address, count)


def compile_text(text: str) -> MachineCode:
    """Any thread may call. A text that was compiled lately is not compiled again."""
    with _COMPILING:
        return _remembered(text)


_remembered = lru_cache(maxsize=256)(MachineCode)


def _this_machine() -> "TargetMachine":
    from llvmlite import binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # Not every system tells; the processor's name then implies them.
        features = ""
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(llvm.get_host_cpu_name(), features, jit=True)
