"""A LAS file, of version 1.2 to 3.0: its header, and its data sections with their curves."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from lithocube.formats.las.items import HeaderItem, curve_items, from_version_1, header_items
from lithocube.formats.las.sections import TITLE_LINE, Section, read_sections
from lithocube.formats.text.cells import DecimalMark
from lithocube.formats.text.encoding import text_blocks

# ~Version, ~Well, ~Curve, ~ASCII, or one of the ~Log_ sections of LAS 3.
_STANDARD_TITLE = re.compile(r"[vwca]|log_", re.IGNORECASE)
_NAME_ITEMS = ("WELL", "WN", "UWI")
_NOT_NAMES = ("", "UNKNOWN", "WELL")
_NUMBER_ITEMS = ("STRT", "STOP", "STEP", "NULL")
_ONLY_DECIMAL_COMMA = re.compile(r"(^-?0|\d{4}),\d+$|,(\d{1,2}|\d{4,})$")  # Not 5,280.


@dataclass(frozen=True)
class DataSet:
    """A data section, still as text, and the curves that are listed for it."""

    curves: list[HeaderItem]
    section: Section


@dataclass(frozen=True)
class LasFile:
    """`header` holds the version, well and parameter items by upper-case mnemonic."""

    header: dict[str, HeaderItem]
    data_sets: list[DataSet]

    def text(self, mnemonic: str) -> str:
        """The value of a header item; empty if there is none."""
        item = self.header.get(mnemonic)
        return item.value if item else ""

    def number(self, mnemonic: str) -> float | None:
        item = self.header.get(mnemonic)
        return item.number if item else None

    @property
    def null(self) -> float | None:
        """It is never written with its thousands grouped."""
        item = self.header.get("NULL")
        return replace(item, decimal=",").number if item else None

    @property
    def well_name(self) -> str:
        names = (self.text(mnemonic) for mnemonic in _NAME_ITEMS)
        return next((name for name in names if name.upper() not in _NOT_NAMES), "")


def is_las(path: str | Path, encoding: str) -> bool:
    first_block = next(text_blocks(path, encoding), "")
    titles = TITLE_LINE.findall(first_block)
    return any(_STANDARD_TITLE.match(title) for title in titles)


def read_las(path: str | Path, encoding: str) -> list[LasFile]:
    """One for each well: some exports write the files of several end to end."""
    wells = _sections_by_well(read_sections(path, encoding))
    return [LasFile(_header(sections), _data_sets(sections)) for sections in wells]


def _sections_by_well(sections: list[Section]) -> list[list[Section]]:
    files: list[list[Section]] = [[]]
    has_data = False
    for section in sections:
        if has_data and (section.is_called("V") or section.is_called("W")):
            files.append([])
            has_data = False
        files[-1].append(section)
        has_data = has_data or section.holds_data
    if len(files) == 1 or not has_data:
        return [sections]
    by_name: dict[str, list[Section]] = {}
    for file in files:
        by_name.setdefault(LasFile(_header(file), []).well_name, []).extend(file)
    return [sections] if "" in by_name else list(by_name.values())


def _header(sections: list[Section]) -> dict[str, HeaderItem]:
    header: dict[str, HeaderItem] = {}
    for section in sections:
        if section.is_called("V"):
            _add_items(header, header_items(section))
    for section in sections:
        if section.is_called("W"):
            items = header_items(section)
            if "VERS" in header and header["VERS"].value.startswith("1"):
                items = [from_version_1(item) for item in items]
            _add_items(header, items)
    for section in sections:
        if section.holds_parameters:
            _add_items(header, header_items(section))
    decimal = _decimal_mark(header, sections)
    return {mnemonic: replace(item, decimal=decimal) for mnemonic, item in header.items()}


def _decimal_mark(header: dict[str, HeaderItem], sections: list[Section]) -> DecimalMark:
    """That of the numbers which every header has or, if they show none, of the first row."""
    numbers = [header[mnemonic].value for mnemonic in _NUMBER_ITEMS if mnemonic in header]
    if any(_ONLY_DECIMAL_COMMA.search(number) for number in numbers):
        return ","
    data = next((section for section in sections if section.holds_logs), None)
    first_row = next(data.lines(), "") if data else ""
    return "." if any("." in text for text in [*numbers, first_row]) else ","


def _add_items(header: dict[str, HeaderItem], items: list[HeaderItem]) -> None:
    """Of several items with one mnemonic, the first that says anything counts."""
    for item in items:
        if item.value or item.unit:
            header.setdefault(item.mnemonic.upper(), item)


def _data_sets(sections: list[Section]) -> list[DataSet]:
    # Logs that name no definition take the latest; before any, the curves may follow their data.
    for_logs = next((section for section in sections if section.defines_curves), None)
    definitions: dict[str, Section] = {}
    data_sets = []
    for section in sections:
        if section.defines_curves:
            definitions[section.name] = section
            for_logs = section
        elif section.holds_data:
            usual_name = section.name.replace("_DATA", "_DEFINITION")
            definition = definitions.get(section.linked_name) or definitions.get(usual_name)
            if definition is None and section.holds_logs:
                definition = for_logs
            curves = curve_items(definition) if definition else []
            data_sets.append(DataSet(curves, section))
    return data_sets
