"""Messages and questions. Users' text is never read as markup."""

import logging
from pathlib import Path

from PyQt6.QtCore import QObject, Qt
from PyQt6.QtWidgets import QMessageBox, QWidget

from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError, out_of_memory
from lithocube.gui.state.session import Session
from lithocube.rockphysics.unit_system import METRIC, UnitSystem

_UNEXPECTED = "unexpected error"  # The object name of the box that reports one.
_MOST_CHARACTERS = 2500


def log_path() -> Path:
    return user_folder("state") / "lithocube.log"


def units_in(widget: QWidget | None) -> UnitSystem:
    """The units of the project whose window holds this widget."""
    owner: QObject | None = widget
    while owner is not None:
        for child in owner.children():
            if isinstance(child, Session):
                return child.units
        owner = owner.parent()
    return METRIC


def tell(parent: QWidget | None, text: str, warning: bool = False) -> QMessageBox:
    """Show a message, and return without waiting for it to be read."""
    icon = QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information
    box = _box(parent, icon, text)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def ask(parent: QWidget, text: str, *answers: str, cancel: str = "Cancel") -> str | None:
    """Wait for one of the answers, the first being the default. None for cancel."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.addButton(cancel, QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    for answer, button in zip(answers, buttons, strict=True):
        if button is clicked:
            return answer
    return None


def show_error(parent: QWidget, error: BaseException) -> None:
    """Our own errors give their file, cause and remedy. Any other is a bug, and is logged."""
    if isinstance(error, MemoryError):
        error = out_of_memory()
    if isinstance(error, LithocubeError):
        paragraphs = (str(error.path or ""), error.cause, error.remedy)
        tell(parent, "\n\n".join(filter(None, paragraphs)), warning=True)
    else:
        _report_bug(parent, error)


def _report_bug(parent: QWidget, error: BaseException) -> None:
    logging.getLogger("lithocube").error("Uncaught error", exc_info=error)
    # One at a time: an error in painting would otherwise bury the window in messages.
    if parent.findChildren(QMessageBox, _UNEXPECTED):
        return
    text = (
        f"Something went wrong inside Lithocube ({type(error).__name__}: {error}).\n\n"
        f"Your project is still open, and can be saved. The details are in {log_path()}."
    )
    box = _box(parent, QMessageBox.Icon.Critical, text)
    box.setObjectName(_UNEXPECTED)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setModal(False)  # Even if the error repeats, Save stays within reach.
    box.show()


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    if len(text) >= _MOST_CHARACTERS:
        text = text[:_MOST_CHARACTERS] + "…"
    box = QMessageBox(icon, "Lithocube", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(units_in(parent).reworded(text))
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box
