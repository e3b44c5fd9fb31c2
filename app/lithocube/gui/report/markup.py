"""Pieces of the HTML that Qt's text documents understand. Users' text is always escaped."""

from collections.abc import Iterable, Sequence
from html import escape

from PyQt6.QtGui import QColor

from lithocube.gui.exports.xml_text import xml_safe

STYLE_SHEET = """
h1 { margin-bottom: 2px } h2 { margin-top: 16px; margin-bottom: 5px }
h3 { margin-top: 10px; margin-bottom: 4px } p { margin-top: 3px; margin-bottom: 5px }
td, th { border: 1px solid #c4c8cc; padding: 2px 6px } th { background-color: #eef0f2 }
table { margin-top: 2px; margin-bottom: 8px; border-collapse: collapse }
.lead { font-weight: bold } .warning { color: #a33c00 } .aside { color: #555b62 }
"""


def heading(text: str, level: int = 2) -> str:
    return f"<h{level}>{_text(text)}</h{level}>"


def section(title: str, *parts: str, level: int = 2) -> str:
    """Nothing, if there is nothing under the title."""
    return heading(title, level) + "".join(parts) if any(parts) else ""


def paragraph(text: str, style: str = "") -> str:
    """`style` is a class of the style sheet."""
    return f'<p class="{style}">{_text(text)}</p>' if text else ""


def warnings(texts: Iterable[str]) -> str:
    return "".join(paragraph(f"Warning: {text}", "warning") for text in dict.fromkeys(texts))


def table(titles: Sequence[str], rows: Iterable[Sequence[object]], wide: bool = False) -> str:
    """A cell that is a QColor is filled with it, and one that is a list has a line an item."""
    head = f"<thead>{_row(titles, 'th')}</thead>" if titles else ""
    body = "".join(_row(cells, "td") for cells in rows)
    width = ' width="100%"' if wide else ""
    return f"<table{width}>{head}{body}</table>" if body else ""


def listed(names: Iterable[str]) -> str:
    """As "A, B and C"."""
    *others, last = list(names) or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def _row(cells: Sequence[object], tag: str) -> str:
    return "<tr>" + "".join(_cell(content, tag) for content in cells) + "</tr>"


def _cell(content: object, tag: str) -> str:
    if isinstance(content, QColor):
        return f'<{tag} bgcolor="{content.name()}" width=24></{tag}>'
    lines = content if isinstance(content, list) else [content]
    return f"<{tag} align=left>{'<br>'.join(_text(str(line)) for line in lines)}</{tag}>"


def _text(text: str) -> str:
    return escape(xml_safe(text))
