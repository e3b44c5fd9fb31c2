"""Asking which file to read or write."""

from pathlib import Path

from PyQt6.QtWidgets import QFileDialog, QWidget

from lithocube.formats.atomic import safe_file_name
from lithocube.gui.state.preferences import last_folder, remember_folder
from lithocube.gui.widgets.messages import ask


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
