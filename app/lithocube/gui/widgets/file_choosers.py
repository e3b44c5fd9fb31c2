"""Asking which file to read or write. `kinds` are Qt's filters, such as "Wells (*.las)"."""

from collections.abc import Mapping
from pathlib import Path

from PyQt6.QtWidgets import QFileDialog, QWidget

from lithocube.formats.atomic import safe_file_name
from lithocube.gui.state.preferences import last_folder, remember_folder
from lithocube.gui.widgets.messages import ask


def choose_files(parent: QWidget, title: str, kinds: str) -> list[Path]:
    filters = f"{kinds};;All files (*)"
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(last_folder()), filters)
    paths = [Path(name) for name in names]
    if paths:
        remember_folder(paths[0].parent)
    return paths


def choose_file(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(last_folder()), kinds)
    return Path(name) if name else None


def choose_folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(last_folder()))
    return Path(name) if name else None


def choose_target(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """A file to write, of one of `kinds` (suffix to description), which may be replaced."""
    suffix_of_filter = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    filters = ";;".join(suffix_of_filter)
    usual_suffix = next(iter(kinds))
    proposal = last_folder() / (safe_file_name(name) + usual_suffix)
    chosen, chosen_filter = QFileDialog.getSaveFileName(parent, title, str(proposal), filters)
    if not chosen:
        return None

    path = Path(chosen)
    if path.suffix.lower() not in kinds:
        suffix = suffix_of_filter.get(chosen_filter, proposal.suffix)
        path = path.with_name(path.name + suffix)
        # The file chooser asked only about the name as it was typed.
        if path.exists() and not ask(parent, f"{path.name} already exists.", "Replace"):
            return None
    remember_folder(path.parent)
    return path
