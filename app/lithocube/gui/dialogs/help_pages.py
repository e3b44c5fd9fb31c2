"""Help > Getting started and Help > About."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDialog, QTextBrowser, QWidget

from lithocube.base.bundled import resource_path
from lithocube.base.version import VERSION
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.messages import log_path, tell


def getting_started(parent: QWidget) -> None:
    dialog, text = QDialog(parent), QTextBrowser()
    text.setMarkdown(resource_path("getting_started.md").read_text(encoding="utf-8"))
    dialog.setWindowTitle("Getting started")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setLayout(column(text, margin=6))
    dialog.resize(640, 620)
    dialog.show()


def about(parent: QWidget) -> None:
    tell(
        parent,
        f"Lithocube {VERSION}\n\nLithology cubes from well crossplots and inverted seismic.\n\n"
        f"It uses PyQt6, which is licensed under GPL-3. Errors are logged in {log_path()}.",
    )
