"""Autosaved copies of unsaved work, offered back after a crash. GUI thread only, but `write`."""

import json
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from PyQt6.QtCore import QLockFile

from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError
from lithocube.formats.atomic import StagedFiles
from lithocube.project.files import encode_project, load_project
from lithocube.project.model import SUFFIX, Project

_NEVER_STALE = 0  # However old a lock is, it holds for as long as its process lives.
_DO_NOT_WAIT = 0


class Origin(NamedTuple):
    """The file that work was opened from, and a hash of what it then held."""

    path: str | None = None
    digest: str | None = None


def _recovery_folder() -> Path:
    return user_folder("state") / "recovery"


class RecoverySlot:
    """One window's autosave. Its lock tells a running window from a dead one."""

    def __init__(self, name: str = "") -> None:
        """A new slot, unless the `name` of an old one is given."""
        stem = name or uuid.uuid4().hex
        self.path = _recovery_folder() / f"{stem}{SUFFIX}"
        self._origin_path = self.path.with_suffix(".json")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(_NEVER_STALE)

    def claim(self) -> bool:
        """Take the lock. False if a running window has it, or the folder cannot be written."""
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        return self._lock.isLocked() or self._lock.tryLock(_DO_NOT_WAIT)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, origin: Origin) -> None:
        """Any thread may call."""
        with StagedFiles() as files:
            files.write(self.path, encode_project(project, self.path))
            files.write(self._origin_path, json.dumps(origin).encode())

    def read_origin(self) -> Origin:
        """If that is lost, the work is still worth having, as an untitled project."""
        try:
            fields = json.loads(self._origin_path.read_bytes())
            return Origin(*fields)
        except (OSError, ValueError, TypeError):
            return Origin()

    def clear(self) -> None:
        for path in (self.path, self._origin_path):
            with suppress(OSError):
                path.unlink()


class AbandonedWork(NamedTuple):
    slot: RecoverySlot
    project: Project
    origin: Origin


def abandoned_work() -> Iterator[AbandonedWork]:
    """Autosaves whose window is gone, each locked until the next is asked for.

    One that cannot be read is left where it is.
    """
    for path in sorted(_recovery_folder().glob(f"*{SUFFIX}")):
        slot = RecoverySlot(path.stem)
        if not slot.claim():
            continue
        try:
            with suppress(LithocubeError):
                yield AbandonedWork(slot, load_project(slot.path), slot.read_origin())
        finally:
            slot.release()
