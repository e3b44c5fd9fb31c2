"""The errors that users see."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager


class LithocubeError(Exception):
    """Bad input or an impossible request. The message names the file, cause and remedy."""

    def __init__(
        self, cause: str, remedy: str = "", path: str | os.PathLike[str] | None = None
    ) -> None:
        super().__init__(cause, remedy, path)
        self.cause = cause
        self.remedy = remedy
        self.path = path

    def __str__(self) -> str:
        where = f"{os.fspath(self.path)}: " if self.path else ""
        return f"{where}{self.cause} {self.remedy}".strip()


class CancelledError(Exception):
    """The user stopped a job."""


_USUAL_REMEDY = "Check its permissions, and that no other program holds it open."
_MEMORY_REMEDY = "Close other programs, or use a smaller part of the data."
_REMEDIES: dict[int | None, str] = {
    errno.ENOENT: "Check the name, and that its drive is connected.",
    errno.ENOSPC: "Free some space, or choose another drive.",
    errno.EFBIG: "Choose a drive that can hold a file of this size.",
    errno.EISDIR: "Name a file, not a folder.",
    errno.EROFS: "Choose a folder that you can write to.",
    errno.ENOMEM: _MEMORY_REMEDY,
}


def out_of_memory(path: str | os.PathLike[str] | None = None) -> LithocubeError:
    return LithocubeError("There is not enough memory for this work.", _MEMORY_REMEDY, path)


@contextmanager
def within_memory() -> Iterator[None]:
    """Turn running out of memory into one of our errors. It can decorate a function too."""
    try:
        yield
    except MemoryError:
        raise out_of_memory() from None


@contextmanager
def about_file(path: str | os.PathLike[str], verb: str = "read") -> Iterator[None]:
    """Name `path` in our errors raised inside, and turn system errors into ours."""
    try:
        yield
    except LithocubeError as error:
        if error.path:
            raise
        raise LithocubeError(error.cause, error.remedy, path) from None
    except OSError as error:
        cause = f"Cannot {verb} the file ({error.strerror or error})."
        raise LithocubeError(cause, _REMEDIES.get(error.errno, _USUAL_REMEDY), path) from None
    except MemoryError:
        raise out_of_memory(path) from None


def require(condition: object, cause: str, remedy: str = "") -> None:
    if not condition:
        raise LithocubeError(cause, remedy)
