"""Showing users' text as text, never as markup."""

import html
from collections.abc import Iterable, Sequence

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QLabel


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    return label


def tooltip(lines: Iterable[str]) -> str:
    """A paragraph for each line that is not empty."""
    return "".join(f"<p>{html.escape(line)}</p>" for line in lines if line)


def on_one_line(text: str) -> str:
    return " ".join(text.split())


def menu_text(name: str) -> str:
    """A name for a menu, tab or button, where Qt would take a lone & to mark a shortcut."""
    return on_one_line(name.replace("&", "&&"))


def first_lines(lines: Sequence[str], most: int) -> str:
    """Up to `most` lines, and then a count of the rest."""
    shown = list(lines[:most])
    if len(lines) > most:
        shown.append(f"… and {len(lines) - most} more.")
    return "\n".join(shown)
