"""A LAS file cut into its sections, at the lines that start with ~.

lasio's `find_sections_in_file` finds the same ones, but takes as long as all the rest of reading.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from lithocube.base.errors import require
from lithocube.formats.text.encoding import text_blocks

TITLE_LINE = re.compile(r"^[ \t]*~(.*)$", re.MULTILINE)

_END_OF_NAME = re.compile(r"[\s|\[]")  # ~Log_Data[2] | Log_Definition
_LAS3_SUFFIXES = ("_DATA", "_DEFINITION", "_PARAMETER")
_MOST_SECTIONS = 2000
_FILLER = " \t,;\xa0"  # All that a spreadsheet leaves of an empty line.


@dataclass
class Section:
    title: str  # The rest of the line after the ~.
    blocks: list[str] = field(default_factory=list)  # Its text, in pieces of whole lines.

    @property
    def name(self) -> str:
        """The title's first word in upper case; empty for a title that starts with a space."""
        return _END_OF_NAME.split(self.title, maxsplit=1)[0].upper()

    @property
    def linked_name(self) -> str:
        """In LAS 3, the title of some data may name their definition, after a bar."""
        _, _, link = self.title.partition("|")
        return link.strip().upper()

    @property
    def defines_curves(self) -> bool:
        return "_DEFINITION" in self.name or self.is_called("C")

    @property
    def holds_parameters(self) -> bool:
        return self.is_called("P") or self.name == "LOG_PARAMETER"

    @property
    def holds_logs(self) -> bool:
        return self.is_called("A") or self.name in ("LOG_DATA", "LOG", "")

    @property
    def holds_data(self) -> bool:
        """Logs or, in LAS 3, any other table, such as tops."""
        return self.holds_logs or "_DATA" in self.name

    def is_called(self, letter: str) -> bool:
        """Before LAS 3, only a title's first letter counts."""
        is_las3 = any(suffix in self.name for suffix in _LAS3_SUFFIXES)
        return self.name.startswith(letter) and not is_las3

    def lines(self) -> Iterator[str]:
        for block in self.blocks:
            yield from content_lines(block)


def content_lines(block: str) -> list[str]:
    """Those that are neither empty nor comments."""
    return [line for line in block.split("\n") if line.strip(_FILLER)[:1] not in ("", "#")]


def read_sections(path: str | Path, encoding: str) -> list[Section]:
    sections = [Section("OTHER")]  # For any text above the first title.
    for block in text_blocks(path, encoding):
        # Text and titles alternate in `parts`. Most blocks are only data, and need no search.
        parts = TITLE_LINE.split(block) if "~" in block else [block]
        sections[-1].blocks.append(parts[0])
        for title, text in zip(parts[1::2], parts[2::2], strict=True):
            sections.append(Section(title.rstrip(), [text]))
        require(
            len(sections) <= _MOST_SECTIONS,
            f"The file has more than {_MOST_SECTIONS} sections.",
            "Export one set of logs to a file.",
        )
    return sections
