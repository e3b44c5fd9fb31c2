"""The project as a file: new, open, save, autosave and recovery. GUI thread only."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from PyQt6.QtCore import QObject, QTimer
from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import LithocubeError, about_file
from lithocube.base.progress import Monitor
from lithocube.gui.state.preferences import remember_project
from lithocube.gui.state.recovery import AbandonedWork, Origin, RecoverySlot, abandoned_work
from lithocube.gui.state.session import Session
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.file_choosers import choose_file, choose_target
from lithocube.gui.widgets.messages import ask, show_error
from lithocube.project.files import decode_project, read_project_bytes, save_project
from lithocube.project.model import SUFFIX, Project

AUTOSAVE_DELAY_MS = 2000
_FILE_KIND = "Lithocube projects"


class _ProjectFile(NamedTuple):
    project: Project
    origin: Origin


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read(path: Path) -> _ProjectFile:
    with about_file(path):
        content = read_project_bytes(path)
        project = decode_project(content, path)
    return _ProjectFile(project, Origin(str(path), _digest(content)))


class Document(QObject):
    """Nothing is lost or overwritten unasked. The saving methods return whether they saved."""

    changed = signal()  # The name, or whether there is unsaved work.

    def __init__(self, session: Session, window: QWidget) -> None:
        QObject.__init__(self, window)
        self._session = session
        self._window = window
        self._origin = Origin()
        self._slot = RecoverySlot()
        self._autosave_timer = QTimer(self)
        self._autosave_timer.setSingleShot(True)
        self._autosave_timer.timeout.connect(self._autosave)
        session.undo_stack.indexChanged.connect(self._edited)
        session.undo_stack.cleanChanged.connect(self._edited)

    @property
    def path(self) -> Path | None:
        return Path(self._origin.path) if self._origin.path else None

    @property
    def name(self) -> str:
        return self.path.stem if self.path else "Untitled"

    @property
    def modified(self) -> bool:
        return not self._session.undo_stack.isClean()

    def close(self) -> None:
        """Call once the session's jobs have stopped."""
        self._autosave_timer.stop()
        self._session.watch.watch({})
        self._session.undo_stack.indexChanged.disconnect(self._edited)
        self._session.undo_stack.cleanChanged.disconnect(self._edited)
        self._slot.clear()
        self._slot.release()

    # Opening.

    def may_discard(self) -> bool:
        """Ask about unsaved work; False if the user would rather stay."""
        if not self.modified:
            return True
        answer = ask(self._window, f"Save the changes to {self.name}?", "Save", "Discard")
        if answer == "Save":
            return self.save()
        return answer == "Discard"

    def new(self) -> None:
        if self.may_discard():
            self._switch_to(Project(), Origin())

    def open(self, path: Path | None = None) -> None:
        """Asks for the file if none is given. One that cannot be read changes nothing."""
        path = path or choose_file(self._window, "Open project", f"{_FILE_KIND} (*{SUFFIX})")
        if path is None:
            return
        path = path.absolute()
        _read(path)  # A bad file is refused before any question is asked.
        if not self.may_discard():
            return
        opened = _read(path)  # Again: the question may have saved to it.
        self._switch_to(opened.project, opened.origin)
        remember_project(path)

    def _switch_to(self, project: Project, origin: Origin) -> None:
        self._origin = origin
        self._session.open(project)
        self.changed.emit()

    # Saving.

    def save(self) -> bool:
        path = self.path
        if path is None:
            return self.save_as()
        if not self._changed_on_disk(path):
            return self._write(path)
        question = f"{path.name} has been changed on disk since you opened or saved it."
        answer = ask(self._window, question, "Save as…", "Overwrite")
        if answer == "Overwrite":
            return self._write(path)
        if answer == "Save as…":
            return self.save_as()
        return False

    def save_as(self) -> bool:
        path = choose_target(self._window, "Save project", self.name, {SUFFIX: _FILE_KIND})
        if path is None:
            return False
        return self._write(path.absolute())

    def _changed_on_disk(self, path: Path) -> bool:
        """A file that has gone has nothing to lose. One that cannot be read may have."""
        try:
            if not path.exists():
                return False
            return _digest(read_project_bytes(path)) != self._origin.digest
        except (LithocubeError, OSError):
            return True

    def _write(self, path: Path) -> bool:
        try:
            content = save_project(self._session.snapshot(), path)
        except LithocubeError as error:
            show_error(self._window, error)
            return False
        self._origin = Origin(str(path), _digest(content))
        self._session.undo_stack.setClean()
        self._autosave()
        remember_project(path)
        self._session.notice.emit(f"Saved {path}")
        self.changed.emit()
        return True

    # Autosave and recovery.

    def _edited(self) -> None:
        # Restarting the timer would let a run of quick edits put the autosave off for ever.
        if not self._autosave_timer.isActive():
            self._autosave_timer.start(AUTOSAVE_DELAY_MS)
        self.changed.emit()

    def _autosave(self) -> None:
        """Keep a copy of unsaved work or, if there is none, delete the last copy."""
        slot = self._slot
        project = self._session.snapshot()
        origin = self._origin
        modified = self.modified
        if modified and not slot.claim():
            self._autosave_failed(f"{slot.path.parent} cannot be written to.")
            return

        def update_slot(_monitor: Monitor) -> None:
            if modified:
                slot.write(project, origin)
            else:
                slot.clear()

        self._session.jobs.run("autosave", update_slot, failed=self._autosave_failed)

    def _autosave_failed(self, reason: Exception | str) -> None:
        self._session.notice.emit(f"Autosave failed: {reason}")

    def offer_recovery(self) -> bool:
        """Whether unsaved work of a window that was killed has been opened."""
        for work in abandoned_work():
            name = Path(work.origin.path).name if work.origin.path else "an untitled project"
            question = f"Lithocube stopped with unsaved changes to {name}."
            answer = ask(self._window, question, "Recover", "Discard", cancel="Later")
            if answer == "Recover":
                self._recover(work)
                return True
            if answer == "Discard":
                work.slot.clear()
        return False

    def _recover(self, work: AbandonedWork) -> None:
        self._switch_to(work.project, work.origin)
        self._session.undo_stack.resetClean()  # It is unsaved, though there is nothing to undo.
        # Our own copy comes first, so that another crash cannot lose the work.
        if self._slot.claim():
            self._slot.write(work.project, work.origin)
        work.slot.clear()
