"""The project as a file: new, open, save, autosave and recovery."""

import hashlib
from pathlib import Path

from PyQt6.QtCore import QObject, QTimer
from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import LithocubeError, about_file
from lithocube.gui.state.preferences import remember_project
from lithocube.gui.state.recovery import Origin, RecoverySlot, abandoned_work
from lithocube.gui.state.session import Session
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.file_choosers import choose_file, choose_target
from lithocube.gui.widgets.messages import ask, show_error
from lithocube.project.files import decode_project, read_project_bytes, save_project
from lithocube.project.model import SUFFIX, Project

AUTOSAVE_DELAY_MS = 2000


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Document(QObject):
    changed = signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        QObject.__init__(self, window)
        self._session, self._window, self._origin = session, window, Origin()
        self._slot, self._timer = RecoverySlot(), QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._autosave)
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

    def _edited(self) -> None:
        if not self._timer.isActive():
            self._timer.start(AUTOSAVE_DELAY_MS)
        self.changed.emit()

    def _autosave(self) -> None:
        project, origin, slot = self._session.snapshot(), self._origin, self._slot
        keep = self.modified
        if keep and not slot.claim():
            self._session.notice.emit(f"Autosave failed: {slot.path.parent} cannot be written to.")
            return
        self._session.jobs.run(
            "autosave",
            lambda _: slot.write(project, origin) if keep else slot.clear(),
            failed=lambda error: self._session.notice.emit(f"Autosave failed: {error}"),
        )

    def _replace(self, project: Project, origin: Origin) -> None:
        self._origin = origin
        self._session.open(project)
        self.changed.emit()

    def may_discard(self) -> bool:
        """Ask about unsaved work; False if the user would rather stay."""
        if not self.modified:
            return True
        answer = ask(self._window, f"Save the changes to {self.name}?", "Save", "Discard")
        return answer == "Discard" or (answer == "Save" and self.save())

    def new(self) -> None:
        if self.may_discard():
            self._replace(Project(), Origin())

    def open(self, path: Path | None = None) -> None:
        """A file that cannot be read leaves the open project as it was."""
        if path := path or choose_file(
            self._window, "Open project", f"Lithocube projects (*{SUFFIX})"
        ):
            path = path.absolute()
            self._read(path)
            if self.may_discard():
                self._replace(*self._read(path))  # Again: the question may have saved to it.
                remember_project(path)

    @staticmethod
    def _read(path: Path) -> tuple[Project, Origin]:
        with about_file(path):
            content = read_project_bytes(path)
            return decode_project(content, path), Origin(str(path), _digest(content))

    def save(self) -> bool:
        if self.path is None:
            return self.save_as()
        try:
            theirs = (
                self.path.exists() and _digest(read_project_bytes(self.path)) != self._origin.digest
            )
        except (LithocubeError, OSError):
            theirs = True
        if theirs:
            text = f"{self.path.name} has been changed on disk since you opened or saved it."
            answer = ask(self._window, text, "Save as…", "Overwrite")
            if answer != "Overwrite":
                return answer is not None and self.save_as()
        return self._write(self.path)

    def save_as(self) -> bool:
        path = choose_target(
            self._window, "Save project", self.name, {SUFFIX: "Lithocube projects"}
        )
        return path is not None and self._write(path.absolute())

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

    def offer_recovery(self) -> bool:
        """Whether unsaved work of a window that was killed has been opened."""
        for slot, project, origin in abandoned_work():
            name = Path(origin.path).name if origin.path else "an untitled project"
            answer = ask(
                self._window,
                f"Lithocube stopped with unsaved changes to {name}.",
                "Recover",
                "Discard",
                cancel="Later",
            )
            if answer == "Recover":
                self._replace(project, origin)
                self._session.undo_stack.resetClean()
                if self._slot.claim():
                    self._slot.write(project, origin)
            if answer:
                slot.clear()
            if answer == "Recover":
                return True
        return False

    def close(self) -> None:
        """Call once the session's jobs have stopped."""
        self._timer.stop()
        self._session.undo_stack.indexChanged.disconnect(self._edited)
        self._session.undo_stack.cleanChanged.disconnect(self._edited)
        self._slot.clear()
        self._slot.release()
