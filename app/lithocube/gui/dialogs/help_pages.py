"""Help > Getting started and Help > About."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDialog, QTextBrowser, QWidget

from lithocube.base.bundled import resource_path
from lithocube.base.version import VERSION
from lithocube.gui.widgets.controls import column
from lithocube.gui.widgets.messages import log_path, tell


def getting_started(parent: QWidget) -> None:
    """The page is not modal, so that its steps can be followed while it is open."""
    page = QTextBrowser()
    page.setMarkdown(resource_path("getting_started.md").read_text(encoding="utf-8"))
    dialog = QDialog(parent)
    dialog.setWindowTitle("Getting started")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setLayout(column(page, margin=6))
    dialog.resize(640, 620)
    dialog.show()


def about(parent: QWidget) -> None:
    paragraphs = (
        f"Lithocube {VERSION}",
        "Lithology cubes from well crossplots and inverted seismic.",
        f"It uses PyQt6, which is licensed under GPL-3. Errors are logged in {log_path()}.",
    )
    tell(parent, "\n\n".join(paragraphs))
