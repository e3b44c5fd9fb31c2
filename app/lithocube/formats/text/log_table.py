"""The columns of a file of logs, in one form for every format."""

from dataclasses import dataclass, field, replace

from lithocube.base.arrays import Integers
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
    descriptions: dict[int, str] = field(default_factory=dict)  # By position.
    code_names: dict[int, dict[int, str]] = field(default_factory=dict)  # Of discrete logs.

    def description(self, at: int) -> str:
        return self.descriptions.get(at, "")

    def at_rows(self, rows: Integers) -> "LogTable":
        columns = [replace(column, values=column.values[rows]) for column in self.columns]
        texts = {at: [cells[row] for row in rows.tolist()] for at, cells in self.texts.items()}
        return replace(self, columns=columns, texts=texts)
