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

from PyQt6.QtCore import QEvent, QObject, Qt, QTimer
from PyQt6.QtGui import QFileOpenEvent, QIcon
from PyQt6.QtWidgets import QApplication
from pyqtgraph.util.garbage_collector import GarbageCollector

from lithocube.base.bundled import resource_path
from lithocube.base.errors import require
from lithocube.gui.state.preferences import preferences
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.messages import log_path, show_error
from lithocube.gui.widgets.style import Style
from lithocube.gui.widgets.theme import apply_theme
from lithocube.gui.window import MainWindow


class ErrorCatcher(QObject):
    """Logs and shows an uncaught error of any thread, and lets the program go on."""

    caught = signal(object)

    def __init__(self, window: MainWindow) -> None:
        QObject.__init__(self, window)
        self._window = window
        with suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(
                log_path(), maxBytes=1 << 20, backupCount=1, encoding="utf-8", delay=True
            )
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            logging.getLogger("lithocube").handlers = [handler]
        self.caught.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = lambda _kind, error, _trace: self.caught.emit(error)
        threading.excepthook = lambda details: self.caught.emit(details.exc_value)

    def _show(self, error: BaseException) -> None:
        show_error(self._window, error)


class _Application(QApplication):
    opened = signal(object)

    def event(self, event: QEvent | None) -> bool:
        if isinstance(event, QFileOpenEvent):  # How macOS passes a double-clicked file.
            self.opened.emit(Path(event.file()))
        return super().event(event)


def start_window() -> tuple[QApplication, MainWindow]:
    display = any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    )
    require(
        display or sys.platform != "linux",
        "There is no display to open the window on.",
        "Run it on a desktop, or use the commands in lithocube --help.",
    )
    application = _Application(sys.argv[:1])
    application.setApplicationName("Lithocube")
    application.setDesktopFileName("lithocube")
    application.setStyle(Style())
    application.setWindowIcon(QIcon(str(resource_path("icon.png"))))
    apply_theme(preferences().value("theme", "system"))
    # Workers then give way to the GUI thread sooner.
    sys.setswitchinterval(0.0005)
    window = MainWindow()
    ErrorCatcher(window)
    # A collection on a worker could destroy Qt objects there, so it runs on a timer instead.
    gc.freeze()
    application.setProperty("collector", GarbageCollector())
    application.opened.connect(lambda path: guarded(window, lambda: window.open_paths([path]))())
    window.show()
    return application, window


def run_window(paths: list[Path]) -> int:
    application, window = start_window()
    # Python's handlers never run while Qt waits. The autosave covers a killed window.
    for number in (os_signals.SIGINT, os_signals.SIGTERM):
        os_signals.signal(number, os_signals.SIG_DFL)

    def begin() -> None:
        recovered = window.document.offer_recovery()
        if not recovered:
            window.session.reload()  # With no data this only prepares the kernels.
        # The recovered work is newer than its file.
        window.open_paths(
            [p for p in paths if not (recovered and p.absolute() == window.document.path)]
        )

    QTimer.singleShot(0, guarded(window, begin))
    return application.exec()
