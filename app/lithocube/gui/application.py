"""Starting the window, and catching what nothing else caught."""

import gc
import logging
import os
import signal as os_signals
import sys
import threading
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType
from typing import NamedTuple

from PyQt6.QtCore import QEvent, QObject, Qt, QTimer
from PyQt6.QtGui import QFileOpenEvent, QIcon
from PyQt6.QtWidgets import QApplication
from pyqtgraph.util.garbage_collector import GarbageCollector

from lithocube.base.bundled import resource_path
from lithocube.base.errors import require
from lithocube.gui.state.preferences import chosen_theme
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.messages import log_path, show_error
from lithocube.gui.widgets.style import Style
from lithocube.gui.widgets.theme import apply_theme
from lithocube.gui.window import MainWindow

_LARGEST_LOG_BYTES = 1024 * 1024
_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
# A tenth of Python's own, so that workers give way to the GUI thread sooner.
_THREAD_SWITCH_SECONDS = 0.0005


class ErrorCatcher(QObject):
    """Logs and shows an uncaught error of any thread, and lets the program go on."""

    caught = signal(BaseException)

    def __init__(self, window: MainWindow) -> None:
        QObject.__init__(self, window)
        self._window = window
        with suppress(OSError):
            _log_to_file()
        self.caught.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._catch
        threading.excepthook = self._catch_from_thread

    def _catch(
        self, _kind: type[BaseException], error: BaseException, _trace: TracebackType | None
    ) -> None:
        self.caught.emit(error)

    def _catch_from_thread(self, details: threading.ExceptHookArgs) -> None:
        if details.exc_value is not None:
            self.caught.emit(details.exc_value)

    def _show(self, error: BaseException) -> None:
        show_error(self._window, error)


def _log_to_file() -> None:
    path = log_path()
    path.parent.mkdir(parents=True, exist_ok=True)
    handler = RotatingFileHandler(
        path, maxBytes=_LARGEST_LOG_BYTES, backupCount=1, encoding="utf-8", delay=True
    )
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    logging.getLogger("lithocube").handlers = [handler]


class _Application(QApplication):
    file_opened = signal(Path)

    def __init__(self) -> None:
        super().__init__(sys.argv[:1])
        self.setApplicationName("Lithocube")
        self.setDesktopFileName("lithocube")
        self.setStyle(Style())
        self.setWindowIcon(QIcon(str(resource_path("icon.png"))))

    def event(self, event: QEvent | None) -> bool:
        if isinstance(event, QFileOpenEvent):  # How macOS passes a double-clicked file.
            self.file_opened.emit(Path(event.file()))
        return super().event(event)


class Started(NamedTuple):
    application: QApplication
    window: MainWindow


def start_window() -> Started:
    """Show an empty window. The caller runs the event loop."""
    _require_display()
    application = _Application()
    apply_theme(chosen_theme())
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    window = MainWindow()
    ErrorCatcher(window)

    # A collection on a worker could destroy Qt objects there, so it runs on a timer instead.
    gc.freeze()
    application.setProperty("collector", GarbageCollector())

    def open_file(path: Path) -> None:
        open_it = guarded(window, lambda: window.open_paths([path]))
        open_it()

    application.file_opened.connect(open_file)
    window.show()
    return Started(application, window)


def _require_display() -> None:
    """Without one, Qt would abort the process."""
    has_display = any(os.environ.get(name) for name in _DISPLAY_VARIABLES)
    require(
        has_display or sys.platform != "linux",
        "There is no display to open the window on.",
        "Run it on a desktop, or use the commands in lithocube --help.",
    )


def run_window(paths: list[Path]) -> int:
    """Open the window on these files, and return the exit status once it has closed."""
    application, window = start_window()
    # Python's handlers never run while Qt waits. The autosave covers a killed window.
    os_signals.signal(os_signals.SIGINT, os_signals.SIG_DFL)
    os_signals.signal(os_signals.SIGTERM, os_signals.SIG_DFL)
    QTimer.singleShot(0, guarded(window, lambda: _begin_work(window, paths)))
    return application.exec()


def _begin_work(window: MainWindow, paths: list[Path]) -> None:
    if window.document.offer_recovery():
        # The recovered work is newer than its file.
        paths = [path for path in paths if path.absolute() != window.document.path]
    else:
        window.session.reload()  # With no data this only prepares the kernels.
    window.open_paths(paths)
