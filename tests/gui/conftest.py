import gc
import shutil

import pytest
from PyQt6.QtCore import QEvent
from PyQt6.QtWidgets import QApplication

from driver import settle
from lithocube.base.bundled import user_folder
from lithocube.gui.window import MainWindow


@pytest.fixture
def window(qtbot):
    """An empty window, with nothing remembered from other tests."""
    shutil.rmtree(user_folder("state"), ignore_errors=True)
    gc.disable()  # As in the application: a worker must never collect Qt objects.
    made = MainWindow()
    made.showNormal()
    made.resize(1366, 740)
    made.reset_layout()
    qtbot.waitExposed(made)
    made.activateWindow()
    QApplication.processEvents()
    yield made
    made.session.jobs.cancel("export")
    made.session.jobs.close()
    QApplication.processEvents()
    made.session.undo_stack.setClean()
    made.close()
    made.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.enable()


@pytest.fixture
def demo_window(qtbot, window, demo):
    """The window on the demo field. Save it elsewhere, or not at all."""
    window.document.open(demo)
    settle(qtbot, window)
    return window
