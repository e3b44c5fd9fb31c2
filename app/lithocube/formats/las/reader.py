"""The sections and header items of a LAS file, versions 1.2 to 3.0."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from lithocube.base.errors import require
from lithocube.formats.findings import quote
from lithocube.formats.text.cells import check_width, to_number
from lithocube.formats.text.encoding import text_blocks
from lithocube.formats.text.mnemonics import dimension_of

_TITLE = re.compile(r"^[ \t]*~(.*)$", re.MULTILINE)
_LONGEST_ITEM = 400  # lasio's patterns slow down sharply on longer lines.
_MOST_ITEMS = 50_000
_MOST_SECTIONS = 2000


@dataclass(frozen=True)
class Item:
    name: str
    unit: str = ""
    value: str = ""
    note: str = ""

    @property
    def number(self) -> float | None:
        value = to_number(self.value.replace(",", "."))
        return value if value is not None and math.isfinite(value) else None


@dataclass
class Section:
    title: str
    blocks: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        """Upper case; empty for a title that starts with a space."""
        return re.split(r"[\s|\[]", self.title, maxsplit=1)[0].upper()

    @property
    def defines_curves(self) -> bool:
        return "_DEFINITION" in self.name or self.is_called("C")

    @property
    def holds_logs(self) -> bool:
        return self.is_called("A") or self.name in ("LOG_DATA", "LOG", "")

    def is_called(self, letter: str) -> bool:
        """Before LAS 3, only a title's first letter counts."""
        las3 = any(part in self.name for part in ("_DATA", "_DEFINITION", "_PARAMETER"))
        return self.name.startswith(letter) and not las3

    def lines(self) -> Iterable[str]:
        for block in self.blocks:
            yield from data_lines(block)


@dataclass(frozen=True)
class DataSet:
    curves: list[Item]
    data: Section


@dataclass(frozen=True)
class LasFile:
    """`header` holds the version, well and parameter items by upper-case name."""

    header: dict[str, Item]
    sets: list[DataSet]

    def text(self, name: str) -> str:
        return self.header[name].value if name in self.header else ""


def data_lines(block: str) -> list[str]:
    return [line for line in block.split("\n") if line.strip(" \t,;\xa0")[:1] not in ("", "#")]


def is_las(path: str | Path, encoding: str) -> bool:
    titles = _TITLE.findall(next(text_blocks(path, encoding), ""))
    return any(re.match(r"(?i)[vwca]|log_", title) for title in titles)


def read_las(path: str | Path, encoding: str) -> LasFile:
    sections = _sections(path, encoding)
    header: dict[str, Item] = {}
    for letter in "VWP":
        for section in sections:
            if section.is_called(letter) or (letter == "P" and section.name == "LOG_PARAMETER"):
                old = letter == "W" and "VERS" in header and header["VERS"].value.startswith("1")
                for item in filter(None, map(_item, _header_lines(section))):
                    item = _from_version_1(item) if old else item
                    if item.value or item.unit:
                        header.setdefault(item.name.upper(), item)
    sets = []
    latest: Section | None = None
    named: dict[str, Section] = {}
    for section in sections:
        if section.defines_curves:
            latest = named[section.name] = section
        elif section.holds_logs or "_DATA" in section.name:
            link = section.title.partition("|")[2].strip().upper()
            usual = named.get(section.name.replace("_DATA", "_DEFINITION"))
            definition = named.get(link) or usual or (latest if section.holds_logs else None)
            if definition is None and section.holds_logs:  # The curves may follow their data.
                definition = next((other for other in sections if other.defines_curves), None)
            sets.append(DataSet(_curves(definition) if definition else [], section))
    return LasFile(header, sets)


def _sections(path: str | Path, encoding: str) -> list[Section]:
    sections = [Section("OTHER")]
    for block in text_blocks(path, encoding):
        first, *rest = _TITLE.split(block) if "~" in block else [block]
        sections[-1].blocks.append(first)
        sections += [
            Section(title.rstrip(), [text])
            for title, text in zip(rest[::2], rest[1::2], strict=True)
        ]
        require(
            len(sections) <= _MOST_SECTIONS,
            f"The file has more than {_MOST_SECTIONS} sections.",
            "Export one set of logs to a file.",
        )
    return sections


def _header_lines(section: Section) -> Iterable[str]:
    for count, line in enumerate(section.lines()):
        require(
            count < _MOST_ITEMS,
            f"The section {quote('~' + section.title)} has more than {_MOST_ITEMS} lines.",
            "Check that a line starting with ~A stands above the data.",
        )
        yield line


def _item(line: str, section: str = "Well") -> Item | None:
    from lasio.reader import read_header_line

    line = " ".join(line.split())[:_LONGEST_ITEM]
    try:
        parts = read_header_line(line, section_name=section)
    except AttributeError:  # How lasio says that no pattern matched.
        return None
    return Item(parts["name"], parts["unit"], parts["value"], parts["descr"])


def _from_version_1(item: Item) -> Item:
    """LAS 1.2 puts a label before the colon and the value after it, though not every writer."""
    label = re.fullmatch(r"(?i)well( name)?|unique well id\w*|location|", item.note)
    if item.number is not None or label:
        return item
    return Item(item.name, item.unit, item.note, item.value)


def _curves(section: Section) -> list[Item]:
    curves = []
    for line in _header_lines(section):
        item = _item(line, "Curves") or Item(line.split(maxsplit=1)[0] if line.strip() else "")
        if re.match(r"\s*[^.\s]+\s*\.\.1IN", line, re.IGNORECASE):
            item = Item(item.name.rstrip(". "), ".1IN", item.value, item.note)
        elif not item.unit and dimension_of(item.value):  # A space has crept in after the dot.
            item = Item(item.name, item.value, "", item.note)
        curves.append(item)
        check_width(len(curves))
    return curves
