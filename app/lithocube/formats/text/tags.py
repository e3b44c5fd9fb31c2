"""Columns whose cells carry their own unit or direction, such as 500 m, 6.10 S or S10.5E."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.formats.text.cells import DecimalMark, to_angle, to_number, to_tagged
from lithocube.formats.text.column_names import DEPTH_ROLES, heading_unit, roles_of
from lithocube.formats.text.columns import Column
from lithocube.formats.text.header import Heading
from lithocube.rockphysics.units import Unit, find_unit, parse_unit

_SIGNS = {"N": 1, "E": 1, "S": -1, "W": -1}
_DEGREES = ("°", "º", "deg", "degree", "degrees")
_FOOT_MARKS = ("'", "′")
_ROLES_BY_DIMENSION = {"length": {*DEPTH_ROLES, "east", "north"}, "time": {"time"}}


class _Measure(NamedTuple):
    dimension: str
    unit: Unit


class CellTags:
    """It brings each column to one unit: that of its heading, or else of its first such cell.

    `headings` gain the units that are found.
    """

    def __init__(self, headings: Sequence[Heading] = ()) -> None:
        self.headings = list(headings)
        self.warnings: list[str] = []
        self._roles = [roles_of(heading.name) for heading in headings]
        self.has_known_headings = sum(map(bool, self._roles)) > 1
        self.unit_columns = [at for at, roles in enumerate(self._roles) if "units" in roles]

    def read(
        self, rows: list[list[str]], columns: list[Column], decimal: DecimalMark
    ) -> list[Column]:
        """`columns` are the same rows, with every such cell counted as a word."""
        read = list(columns)
        for at, column in enumerate(columns[: len(self.headings)]):
            holds_names = self._roles[at] and self._roles[at] <= {"well", "name", "units"}
            if holds_names:
                continue
            if beside := self._units_beside(at, rows):
                cells = [
                    f"{row[at]} {unit}".strip() for row, unit in zip(rows, beside, strict=True)
                ]
                read[at] = self._read_column(at, cells, column, decimal)
            elif column.words:
                read[at] = self._read_column(at, [row[at] for row in rows], column, decimal)
        return read

    def _units_beside(self, at: int, rows: list[list[str]]) -> list[str]:
        """The cells of the nearest column of units that suit this one, looking right first."""
        for other in sorted(self.unit_columns, key=lambda other: (other < at, abs(other - at))):
            units = [row[other].strip() for row in rows]
            spellings = set(units) - {""}
            for dimension, roles in _ROLES_BY_DIMENSION.items():
                are_units = spellings and all(find_unit(each, dimension) for each in spellings)
                if are_units and self._roles[at] & roles:
                    names = {each: parse_unit(each, dimension).name for each in spellings}
                    return [names.get(unit, "") for unit in units]
        return []

    def _read_column(
        self, at: int, cells: list[str], column: Column, decimal: DecimalMark
    ) -> Column:
        tagged = {cell: found for cell in dict.fromkeys(cells) if (found := to_tagged(cell))}
        angles = {cell: angle for cell in set(cells) if (angle := to_angle(cell)) is not None}
        if not tagged and not angles:
            return column
        plain = {cell: to_number(cell, decimal) for cell in set(cells)}
        units = {cell: unit for cell in tagged if (unit := self._unit(at, tagged[cell].tag))}
        target = self._target(at, cells, units, plain)

        meanings = plain | angles
        has_directions = False
        for cell, (digits, tag) in tagged.items():
            number = to_number(digits, decimal)
            if number is None:
                continue
            if cell in units:
                meanings[cell] = _converted(number, units[cell], target)
            elif tag.lower() in _DEGREES:
                meanings[cell] = number
            elif tag.upper() in _SIGNS and number >= 0:
                meanings[cell] = number * _SIGNS[tag.upper()]
                has_directions = True
        values = [meanings[cell] for cell in cells]
        words = values.count(None)
        example = cells[values.index(None)] if words else ""
        read = Column(np.array(values, np.float64), words, example, has_directions)
        # Among names, such a cell is a name too. But no number may stay without its unit.
        return column if read.is_text and column.is_text else read

    def _unit(self, at: int, tag: str) -> _Measure | None:
        """A capital S is south, unless the column is named as a time."""
        is_south = tag == "S" or (tag == "s" and not self._roles[at].isdisjoint({"north", "y"}))
        if is_south and "time" not in self._roles[at]:
            return None
        for dimension in _ROLES_BY_DIMENSION:
            if unit := find_unit("ft" if tag in _FOOT_MARKS else tag, dimension):
                return _Measure(dimension, unit)
        return None

    def _target(
        self,
        at: int,
        cells: list[str],
        units: dict[str, _Measure],
        plain: dict[str, float | None],
    ) -> _Measure | None:
        """None if there is no telling what the numbers without a unit are in."""
        if not units:
            return None
        heading = self.headings[at]
        for dimension in _ROLES_BY_DIMENSION:
            if stated := heading_unit(heading.name, heading.unit, dimension):
                return _Measure(dimension, stated)
        first = next(iter(units.values()))
        bare = [cell for cell in cells if abs(plain[cell] or 0) > 0]
        if heading.unit or (bare and (len(set(units.values())) > 1 or len(bare) > len(units))):
            return None
        if bare:
            self.warnings.append(
                f"The numbers of {heading.name or 'a column'} that have no unit are taken to be "
                f"in {first.unit.name}, like the others."
            )
        self.headings[at] = heading._replace(unit=first.unit.name)
        return first


def _converted(number: float, given: _Measure, target: _Measure | None) -> float | None:
    if target is None or given.dimension != target.dimension:
        return None
    return number if given == target else given.unit.convert(number) / target.unit.convert(1.0)
