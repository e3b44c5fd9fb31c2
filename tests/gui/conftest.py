import gc
import shutil

import pytest
from PyQt6.QtCore import QEvent
from PyQt6.QtWidgets import QApplication

from driver import settle
from lithocube.base.bundled import user_folder
from lithocube.gui.window import MainWindow

SMALL_LAPTOP = (1366, 740)


@pytest.fixture
def window(qtbot):
    """An empty window, with nothing remembered from other tests."""
    shutil.rmtree(user_folder("state"), ignore_errors=True)
    gc.disable()  # As in the application: a worker must never collect Qt objects.
    made = MainWindow()
    made.showNormal()
    made.resize(*SMALL_LAPTOP)
    made.reset_layout()
    qtbot.waitExposed(made)
    made.activateWindow()
    QApplication.processEvents()
    yield made
    destroy(made)
    gc.collect()
    gc.enable()


def destroy(window):
    """With no job running and nothing unsaved, closing asks no question."""
    window.session.jobs.close()
    QApplication.processEvents()
    window.session.undo_stack.setClean()
    window.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def demo_window(qtbot, window, demo):
    """The window on the demo field. Save it elsewhere, or not at all."""
    window.document.open(demo)
    settle(qtbot, window)
    return window
