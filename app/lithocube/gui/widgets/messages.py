"""Messages, questions, file choosers and actions. Users' text is never read as markup."""

import logging
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QMessageBox, QWidget

from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError

_UNEXPECTED = "unexpected error"


def log_path() -> Path:
    return user_folder("state") / "lithocube.log"


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Lithocube", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text if len(text) < 2500 else text[:2500] + "…")
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def tell(parent: QWidget | None, text: str, warning: bool = False) -> QMessageBox:
    box = _box(parent, QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information, text)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def show_error(parent: QWidget, error: BaseException) -> None:
    if isinstance(error, LithocubeError):
        parts = (str(error.path or ""), error.cause, error.remedy)
        tell(parent, "\n\n".join(filter(None, parts)), warning=True)
        return
    logging.getLogger("lithocube").error("Uncaught error", exc_info=error)
    # One at a time: an error in painting would otherwise bury the window in messages.
    if parent.findChild(QMessageBox, _UNEXPECTED) is None:
        text = (
            f"Something went wrong inside Lithocube ({type(error).__name__}: {error}).\n\n"
            f"Your project is still open, and can be saved. The details are in {log_path()}."
        )
        box = _box(parent, QMessageBox.Icon.Critical, text)
        box.setObjectName(_UNEXPECTED)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.setModal(False)  # Even if the error repeats, Save stays within reach.
        box.show()


def ask(parent: QWidget, text: str, *answers: str, cancel: str = "Cancel") -> str | None:
    """The answer chosen, the first being the default; None for cancel."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.addButton(cancel, QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((a for a, item in zip(answers, buttons, strict=True) if item is clicked), None)
