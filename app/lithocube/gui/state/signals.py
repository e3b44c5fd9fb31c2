"""Qt signals whose arguments mypy checks."""

from collections.abc import Callable
from typing import Protocol, TypeVar, TypeVarTuple, overload

from PyQt6.QtCore import Qt, pyqtSignal

Arguments = TypeVarTuple("Arguments")
First = TypeVar("First")
Second = TypeVar("Second")


class Signal(Protocol[*Arguments]):
    """A signal as its object offers it. A slot takes all of its arguments, or none."""

    def connect(
        self,
        slot: Callable[[*Arguments], object] | Callable[[], object],
        connection: Qt.ConnectionType = ...,
        /,
    ) -> object: ...

    def disconnect(
        self, slot: Callable[[*Arguments], object] | Callable[[], object] = ...
    ) -> None: ...

    def emit(self, *arguments: *Arguments) -> None: ...


@overload
def signal() -> Signal[()]: ...
@overload
def signal(first: type[First], /) -> Signal[First]: ...
@overload
def signal(first: type[First], second: type[Second], /) -> Signal[First, Second]: ...
def signal(*kinds: type) -> object:
    """Declare a signal in the body of a QObject's class: `failed = signal(LithocubeError)`."""
    # Qt carries each argument as a Python object: its own int would wrap at 32 bits.
    return pyqtSignal(*(object for _ in kinds))  # type: ignore[call-arg]
