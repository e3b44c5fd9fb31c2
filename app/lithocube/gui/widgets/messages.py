"""Messages, questions, file choosers and actions. Users' text is never read as markup."""

import html
import logging
from collections.abc import Callable, Iterable
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction, QKeySequence
from PyQt6.QtWidgets import QFileDialog, QLabel, QMenu, QMessageBox, QPushButton, QWidget

from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError
from lithocube.formats.atomic import safe_file_name
from lithocube.gui.state.preferences import last_folder, remember_folder

_UNEXPECTED = "unexpected error"


def log_path() -> Path:
    return user_folder("state") / "lithocube.log"


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    return label


def tooltip(lines: Iterable[str]) -> str:
    return "".join(f"<p>{html.escape(line)}</p>" for line in lines if line)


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


def choose_files(parent: QWidget, title: str, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(
        parent, title, str(last_folder()), f"{kinds};;All files (*)"
    )
    if names:
        remember_folder(Path(names[0]).parent)
    return [Path(name) for name in names]


def choose_file(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(last_folder()), kinds)
    return Path(name) if name else None


def choose_target(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """A file to write, of one of `kinds` (suffix to description), which may be replaced."""
    filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    proposal = last_folder() / (safe_file_name(name) + next(iter(kinds)))
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(proposal), ";;".join(filters))
    if not chosen:
        return None
    path = Path(chosen)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(kind, proposal.suffix))
        if path.exists() and not ask(parent, f"{path.name} already exists.", "Replace"):
            return None
    remember_folder(path.parent)
    return path


def guarded(owner: QWidget, action: Callable[[], object]) -> Callable[..., None]:
    """A slot that shows our own errors instead of raising them."""

    def slot(*_: object) -> None:
        try:
            action()
        except LithocubeError as error:
            show_error(owner.window() or owner, error)

    return slot


def add_action(
    menu: QMenu,
    text: str,
    action: Callable[[], object],
    shortcut: QKeySequence.StandardKey | str | None = None,
    tip: str = "",
    checked: bool | None = None,
) -> QAction:
    item = QAction(text, menu)
    if shortcut is not None:
        item.setShortcut(QKeySequence(shortcut))
    item.setToolTip(tip)
    item.setCheckable(checked is not None)
    item.setChecked(bool(checked))
    owner: QWidget = menu
    while isinstance(owner, QMenu) and (above := owner.parentWidget()):
        owner = above
    item.triggered.connect(guarded(owner, action))
    menu.setToolTipsVisible(True)
    menu.addAction(item)
    return item


def submenu(menu: QMenu, title: str) -> QMenu:
    child = QMenu(title, menu)
    menu.addMenu(child)
    return child


def popup_menu(owner: QWidget) -> QMenu:
    menu = QMenu(owner)
    menu.aboutToHide.connect(menu.deleteLater)
    return menu


def menu_text(name: str) -> str:
    return " ".join(name.replace("&", "&&").split())


def button(text: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    item = QPushButton(text)
    item.setToolTip(tip)
    item.setAutoDefault(False)
    item.clicked.connect(guarded(item, action))
    return item
