"""The items in the header sections of a LAS file: `MNEMONIC.UNIT  VALUE : DESCR`.

lasio parses each line. Its `SectionParser` is not used on the result, because that makes the
number 7 of a well called 007, cuts the outer brackets off the unit (m/s)*(kg/m3), and in
LAS 1.2 swaps value and description whether or not the file's writer did.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lithocube.base.errors import require
from lithocube.formats.findings import quote
from lithocube.formats.las.sections import Section
from lithocube.formats.text.cells import DecimalMark, to_number
from lithocube.formats.text.columns import check_width
from lithocube.formats.text.mnemonics import dimension_of

_LONGEST_ITEM = 400  # lasio's patterns slow down sharply on longer lines.
_MOST_ITEMS = 50_000

_USUAL_DESCRIPTION = re.compile(r"well( name)?|unique well id\w*|location|", re.IGNORECASE)
_IN_TENTHS_OF_INCH = re.compile(r"\s*[^.\s]+\s*\.\.1IN", re.IGNORECASE)  # DEPT..1IN
_VALUE_AND_UNIT = re.compile(r"(?P<number>[-+]?\d[\d.,]*) ?(?P<unit>'|[A-Za-z][A-Za-z .]*)")
_LENGTH_ITEMS = ("E", "KB", "RKB", "DF", "GL", "RT", "APD", "X", "Y", "NORTH", "UTM", "SURF")


@dataclass(frozen=True)
class HeaderItem:
    """The fields of lasio's class of this name, with the value left as it is written."""

    mnemonic: str
    unit: str = ""
    value: str = ""
    descr: str = ""
    decimal: DecimalMark = ","  # The file's, which settles whether 5,280 is 5.28.

    @property
    def numbers(self) -> list[float]:
        """What the value is with either decimal mark, the file's own first."""
        marks: tuple[DecimalMark, ...] = (".", ",")
        if self.decimal == "," and "," in self.value:
            marks = (",", ".")
        readings = (to_number(self.value, mark) for mark in marks)
        return [number for number in readings if number is not None and math.isfinite(number)]

    @property
    def number(self) -> float | None:
        return next(iter(self.numbers), None)


def header_items(section: Section) -> list[HeaderItem]:
    """The items of a version, well or parameter section, less the lines that are not items."""
    items = (_parse_line(line, "Well") for line in _item_lines(section))
    return [_with_unit_in_place(item) for item in items if item]


def _with_unit_in_place(item: HeaderItem) -> HeaderItem:
    """As in `EKB. 5,280 FT`, where a length's unit follows its value."""
    match = _VALUE_AND_UNIT.fullmatch(item.value)
    if match is None or not item.mnemonic.upper().startswith(_LENGTH_ITEMS):
        return item
    unit = "ft" if match["unit"] == "'" else match["unit"]
    if dimension_of(unit) != "length":
        return item
    return replace(item, value=match["number"], unit=unit)


def from_version_1(item: HeaderItem) -> HeaderItem:
    """LAS 1.2 puts a label before the colon and the value after it, though not every writer."""
    if item.number is not None or _USUAL_DESCRIPTION.fullmatch(item.descr):
        return item
    return replace(item, value=item.descr, descr=item.value)


def curve_items(section: Section) -> list[HeaderItem]:
    """An item for every line, however badly written, as each stands for a column."""
    curves = []
    for line in _item_lines(section):
        curves.append(_curve_item(line))
        check_width(len(curves))
    return curves


def _curve_item(line: str) -> HeaderItem:
    item = _parse_line(line, "Curves")
    if item is None:
        words = line.split()
        item = HeaderItem(words[0] if words else "")
    if _IN_TENTHS_OF_INCH.match(line):  # lasio takes the unit's own dot for part of the name.
        return replace(item, mnemonic=item.mnemonic.rstrip(". "), unit=".1IN")
    if not item.unit and dimension_of(item.value):  # A space has crept in after the dot.
        return replace(item, unit=item.value, value="")
    return item


def _item_lines(section: Section) -> Iterator[str]:
    for count, line in enumerate(section.lines()):
        require(
            count < _MOST_ITEMS,
            f"The section {quote('~' + section.title)} has more than {_MOST_ITEMS} lines.",
            "Check that a line starting with ~A stands above the data.",
        )
        yield line


def _parse_line(line: str, section_name: str) -> HeaderItem | None:
    """`section_name` is lasio's own, and chooses its patterns."""
    from lasio.reader import read_header_line

    line = " ".join(line.split())[:_LONGEST_ITEM]
    try:
        fields = read_header_line(line, section_name=section_name)
    except AttributeError:  # How lasio says that no pattern matched.
        return None
    return HeaderItem(fields["name"], fields["unit"], fields["value"], fields["descr"])
