"""Noticing that an input has changed on disk. GUI thread only; the disk is asked on another.

Network drives send no events, so the files are polled.
"""

import threading
from collections.abc import Iterable, Mapping
from concurrent.futures import Future

from PyQt6.QtCore import QObject, QTimer

from lithocube.formats.source import FileStamp, stamp_if_present
from lithocube.gui.state.signals import signal

POLL_MS = 1000
_LOOKS_TO_SETTLE = 2  # So many more looks must find the files as they were at the last change.

Stamps = Mapping[str, FileStamp | None]  # By path; None for a file that is not there.


class InputWatch(QObject):
    changed = signal()  # `outdated` has.
    settled = signal()  # Some files are outdated, and nothing seems to be writing any.

    def __init__(self, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self.outdated: frozenset[str] = frozenset()  # The files that are not as they were loaded.
        self._loaded: Stamps = {}
        self._last_seen: Stamps = {}
        self._quiet_looks = 0
        self._look: Future[Stamps] | None = None
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._poll)

    def watch(self, loaded: Stamps) -> None:
        """Start afresh, with the files as they were loaded. With none, it stops."""
        self.outdated = frozenset()
        self._loaded = loaded
        self._last_seen = loaded
        self._look = None
        if loaded:
            self._timer.start(POLL_MS)
        else:
            self._timer.stop()

    def _poll(self) -> None:
        look = self._look
        if look is not None and not look.done():
            return
        self._look = _look_at(self._loaded)
        if look is not None:
            self._take(look.result())

    def _take(self, seen: Stamps) -> None:
        self._quiet_looks = self._quiet_looks + 1 if seen == self._last_seen else 0
        self._last_seen = seen
        outdated = frozenset(path for path in seen if seen[path] != self._loaded[path])
        if outdated != self.outdated:
            self.outdated = outdated
            self.changed.emit()
        # Only once, so that a load which the user cancels does not start again.
        if outdated and self._quiet_looks == _LOOKS_TO_SETTLE:
            self.settled.emit()


def _look_at(paths: Iterable[str]) -> Future[Stamps]:
    look: Future[Stamps] = Future()

    def ask_the_disk() -> None:
        look.set_result({path: stamp_if_present(path) for path in paths})

    # A daemon, since a drive that has stopped answering must not keep the program from closing.
    threading.Thread(target=ask_the_disk, name="lithocube-watch", daemon=True).start()
    return look
