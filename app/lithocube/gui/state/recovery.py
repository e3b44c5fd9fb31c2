"""Autosaved copies of unsaved work, offered back after a crash."""

import json
import uuid
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from PyQt6.QtCore import QLockFile

from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError
from lithocube.formats.atomic import StagedFiles
from lithocube.project.files import encode_project, load_project
from lithocube.project.model import SUFFIX, Project


class Origin(NamedTuple):
    """The file that work was opened from, and a hash of what it then held."""

    path: str | None = None
    digest: str | None = None


class RecoverySlot:
    """One window's autosave. Its lock tells a running window from a dead one."""

    def __init__(self, name: str = "") -> None:
        self.path = user_folder("state") / "recovery" / f"{name or uuid.uuid4().hex}{SUFFIX}"
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        return self._lock.isLocked() or self._lock.tryLock(0)

    def write(self, project: Project, origin: Origin) -> None:
        """Any thread may call."""
        with StagedFiles() as files:
            files.write(self.path, encode_project(project, self.path))
            files.write(self.path.with_suffix(".json"), json.dumps(origin).encode())

    def read(self) -> tuple[Project, Origin]:
        try:
            origin = Origin(*json.loads(self.path.with_suffix(".json").read_bytes()))
        except (OSError, ValueError, TypeError):
            origin = Origin()
        return load_project(self.path), origin

    def clear(self) -> None:
        for path in (self.path, self.path.with_suffix(".json")):
            with suppress(OSError):
                path.unlink()

    def release(self) -> None:
        self._lock.unlock()


def abandoned_work() -> Iterator[tuple[RecoverySlot, Project, Origin]]:
    """Autosaves whose window is gone. One that cannot be read is left where it is."""
    for path in sorted((user_folder("state") / "recovery").glob(f"*{SUFFIX}")):
        slot = RecoverySlot(path.stem)
        if slot.claim():
            try:
                with suppress(LithocubeError):
                    yield slot, *slot.read()
            finally:
                slot.release()
