"""Asking before an export replaces files."""

from collections.abc import Collection, Iterable
from pathlib import Path

from PyQt6.QtWidgets import QWidget

from lithocube.gui.widgets.messages import ask


def may_replace(parent: QWidget, paths: Iterable[Path], removed: Collection[Path] = ()) -> bool:
    """True if none of the files exists yet, or the user agrees to lose those that do.

    `removed` are an earlier export's files, which would go with them.
    """
    existing = [path.name for path in paths if path.exists()]
    if not existing:
        return True
    question = f"Replace {', '.join(existing)}?"
    if removed:
        names = ", ".join(path.name for path in removed)
        question += f"\n\nThe rest of that export is then removed: {names}."
    return ask(parent, question, "Replace") is not None
