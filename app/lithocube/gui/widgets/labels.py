"""Showing users' text as text, never as markup."""

import html
from collections.abc import Iterable

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QLabel


def plain_label(text: str = "", wrap: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    return label


def tooltip(lines: Iterable[str]) -> str:
    return "".join(f"<p>{html.escape(line)}</p>" for line in lines if line)


def menu_text(name: str) -> str:
    return " ".join(name.replace("&", "&&").split())
