"""Compiling LLVM text, for loops whose arithmetic is known only at run time."""

import ctypes
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any

_COMPILING = threading.Lock()


def compile_function(text: str, name: str, arguments: tuple[Any, ...]) -> Callable[..., None]:
    """A function of the module `text`, for this processor. Calling it releases the GIL."""
    with _COMPILING:
        return _compiled(text, name, arguments)


@lru_cache(maxsize=256)
def _compiled(text: str, name: str, arguments: tuple[Any, ...]) -> Callable[..., None]:
    from llvmlite import binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # Not every system tells; the processor's name then implies them.
        features = ""
    target = llvm.Target.from_triple(llvm.get_process_triple())
    machine = target.create_target_machine(llvm.get_host_cpu_name(), features, jit=True)
    module = llvm.parse_assembly(text)
    module.verify()
    engine = llvm.create_mcjit_compiler(module, machine)
    engine.finalize_object()
    address = engine.get_function_address(name)
    function: Any = ctypes.CFUNCTYPE(None, *arguments)(address)
    function.address = address
    function.engine = engine  # It owns the code, so it must live as long as any caller.
    return function
