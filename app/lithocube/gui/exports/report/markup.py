"""Pieces of the HTML that Qt's text documents understand. Users' text is always escaped."""

from collections.abc import Iterable, Sequence
from html import escape

from PyQt6.QtGui import QColor

from lithocube.gui.exports.xml_text import xml_safe


def heading(text: str, level: int = 2, new_page: bool = False) -> str:
    style = ' style="page-break-before: always"' if new_page else ""
    return f"<h{level}{style}>{_text(text)}</h{level}>"


def paragraph(text: str) -> str:
    return f"<p>{_text(text)}</p>"


def table(titles: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A cell that is a QColor is filled with it."""
    head = _row(titles, "th")
    body = "".join(_row(cells, "td") for cells in rows)
    style = "border-collapse: collapse"
    return f'<table cellpadding=3 style="{style}"><thead>{head}</thead>{body}</table>'


def _row(cells: Sequence[object], tag: str) -> str:
    return "<tr>" + "".join(_cell(content, tag) for content in cells) + "</tr>"


def _cell(content: object, tag: str) -> str:
    if isinstance(content, QColor):
        return f'<{tag} bgcolor="{content.name()}" width=24></{tag}>'
    return f"<{tag} align=left>{_text(str(content))}</{tag}>"


def _text(text: str) -> str:
    return escape(xml_safe(text))
