"""The columns of a file of logs, in one form for LAS and for text tables."""

from dataclasses import dataclass

from lithocube.formats.text.columns import Column
from lithocube.formats.text.table import TextOptions


@dataclass
class LogTable:
    """The values are as they are written, nulls included."""

    names: list[str]
    units: list[str]
    columns: list[Column]
    texts: dict[int, list[str]]  # By position: the cells of each column that is text.
    options: TextOptions  # Those that read the file the same way again.
