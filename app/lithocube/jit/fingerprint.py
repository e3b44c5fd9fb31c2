"""A digest of all that goes into a kernel's machine code.

numba builds into a kernel the kernels that it calls, the constants that it reads and the order of
its records' fields, wherever they are defined. Yet it renews a cached kernel only when the kernel's
own file changes. So we follow every name that the kernel uses, and describe what we find.

It reads bytecode, not source: a bundle has no source, and a comment should not cost a compilation.
"""

import hashlib
import sys
from collections.abc import Iterable, Iterator, Mapping
from enum import EnumType
from types import CodeType, FunctionType, ModuleType
from typing import get_args, get_type_hints

import llvmlite
import numba
import numpy as np
from numba.extending import is_jitted

# Their functions are not followed: the versions below stand for them.
_LIBRARIES = {"numba", "llvmlite", "numpy", *sys.stdlib_module_names}
_VERSIONS = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
_DIGEST_BYTES = 10  # It goes into a path, and those must be short on Windows.


def fingerprint(*used: object) -> str:
    """Hexadecimal digits that change whenever these values, or anything they use, change."""
    digest = hashlib.blake2b(digest_size=_DIGEST_BYTES)
    for line in _Describer().describe((_VERSIONS, *used)):
        digest.update(line.encode() + b"\n")
    return digest.hexdigest()


class _Describer:
    """Turns values into lines of text that are the same in every process."""

    def __init__(self) -> None:
        self._functions_met: list[FunctionType] = []

    def describe(self, value: object) -> Iterator[str]:
        if is_jitted(value):
            yield from self.describe(vars(value)["targetoptions"])
        if isinstance(value, FunctionType):
            yield from self._function(value)
        elif isinstance(value, CodeType):
            yield from self._code(value)
        elif isinstance(value, type):
            yield from self._class(value)
        elif isinstance(value, ModuleType):
            yield value.__name__
        elif callable(value) and hasattr(value, "__wrapped__"):  # A kernel or an intrinsic.
            yield from self.describe(value.__wrapped__)
        else:
            yield from self._constant(value)

    def _each(self, values: Iterable[object]) -> Iterator[str]:
        yield "("
        for value in values:
            yield from self.describe(value)
        yield ")"

    def _constant(self, value: object) -> Iterator[str]:
        yield from self._class(type(value))
        if isinstance(value, tuple | list):
            yield from self._each(value)
        elif isinstance(value, Mapping):
            yield from self._each(value.items())
        elif isinstance(value, set | frozenset):
            yield from self._each(sorted(value, key=repr))
        elif isinstance(value, np.ndarray | np.generic):  # noqa: TID251  Their repr drops digits.
            yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
        else:
            yield repr(value)

    def _function(self, function: FunctionType) -> Iterator[str]:
        yield f"{function.__module__}.{function.__qualname__}"
        if _is_from_library(function.__module__):
            return
        if function in self._functions_met:
            yield f"function number {self._functions_met.index(function)}"
            return
        self._functions_met.append(function)
        yield from self._code(function.__code__)
        yield from self.describe(function.__defaults__)
        yield from self._annotated_records(function)
        names = _names_in(function.__code__)
        closure = [cell.cell_contents for cell in function.__closure__ or ()]
        for value in closure + _values_named(names, function.__globals__):
            yield from self.describe(value)
            if isinstance(value, ModuleType):
                yield from self._each(_attributes_named(names, value))

    def _code(self, code: CodeType) -> Iterator[str]:
        yield code.co_code.hex()
        yield repr((code.co_argcount, code.co_varnames, code.co_names))
        yield from self._each(code.co_consts)

    def _class(self, kind: type) -> Iterator[str]:
        yield f"{kind.__module__}.{kind.__qualname__}"
        if isinstance(kind, EnumType):
            yield repr(kind.__members__)
        elif hasattr(kind, "_fields"):  # A NamedTuple, which numba reads by position.
            yield repr(kind._fields)
            yield repr(getattr(kind, "_field_defaults", None))
            yield from self._annotated_records(kind)

    def _annotated_records(self, owner: FunctionType | type) -> Iterator[str]:
        """The records among a function's arguments or a record's fields, which no code names."""
        try:
            annotations = list(get_type_hints(owner).values())
        except (NameError, TypeError):  # One is in quotes, and means something only to mypy.
            annotations = list(owner.__annotations__.values())
        while annotations:
            annotation = annotations.pop()
            annotations.extend(get_args(annotation))  # As in tuple[Record, ...].
            if isinstance(annotation, type):
                yield from self._class(annotation)


def _is_from_library(module_name: str) -> bool:
    return module_name.partition(".")[0] in _LIBRARIES


def _names_in(code: CodeType) -> list[str]:
    """The global and attribute names in some code and in the functions nested in it."""
    names = list(code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names += _names_in(constant)
    return names


def _values_named(names: list[str], namespace: Mapping[str, object]) -> list[object]:
    return [namespace[name] for name in names if name in namespace]


def _attributes_named(names: list[str], module: ModuleType) -> list[object]:
    """What code with these names may read as `module.name` or `module.submodule.name`."""
    if _is_from_library(module.__name__):
        return []
    values = _values_named(names, vars(module))
    for value in list(values):
        if isinstance(value, ModuleType) and value.__name__.startswith(f"{module.__name__}."):
            values += _attributes_named(names, value)
    return values
