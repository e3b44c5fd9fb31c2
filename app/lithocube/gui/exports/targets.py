"""Asking before an export replaces files."""

from collections.abc import Iterable
from pathlib import Path

from PyQt6.QtWidgets import QWidget

from lithocube.gui.widgets.messages import ask


def may_replace(parent: QWidget, paths: Iterable[Path]) -> bool:
    """True if none of the files exists yet, or the user agrees to lose those that do."""
    existing = [path.name for path in paths if path.exists()]
    if not existing:
        return True
    return ask(parent, f"Replace {', '.join(existing)}?", "Replace") is not None
