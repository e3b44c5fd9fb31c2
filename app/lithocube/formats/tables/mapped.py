"""A table whose columns have their roles."""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, counted, listed, quote
from lithocube.formats.las.reader import is_las
from lithocube.formats.tables.columns import (
    NEEDS,
    Columns,
    guessed_columns,
    has_known_names,
    is_complete,
    named_columns,
)
from lithocube.formats.tables.layout import TableKind, TableLayout, check_layout
from lithocube.formats.tables.notes import noted_map_unit, noted_unit, noted_well
from lithocube.formats.text.cells import null_cells
from lithocube.formats.text.column_names import columns_named, heading_unit
from lithocube.formats.text.encoding import choose_encoding
from lithocube.formats.text.mnemonics import dimension_of
from lithocube.formats.text.table import Table, TextOptions, read_table
from lithocube.rockphysics.units import AS_IN_FILE, Unit, parse_unit

_DEPTHS = ("md", "depth", "tvd", "tvdss", "tvdsrd", "z")
_SPEAKS_OF_WELL = re.compile(r"well", re.IGNORECASE)


@dataclass
class MappedTable:
    """Its methods name a column by its role, such as "md"."""

    table: Table
    columns: Columns
    layout: TableLayout  # It gathers each choice as it is made.
    findings: Findings
    usable: bool  # False while roles are missing.
    guessed: bool  # The columns were detected, not chosen.

    def name(self, role: str) -> str:
        """The column's name in the file."""
        return self.table.names[self.columns[role]]

    def has_vertical_depth(self) -> bool:
        """Whether any column, with a role or without, is named as one."""
        return any(columns_named(kind, self.table.names) for kind in ("tvd", "tvdss", "tvdsrd"))

    def settle(self, **choices: str | None) -> None:
        """Record choices in the layout, so that the file is read the same way again."""
        self.layout = replace(self.layout, **choices)

    def numbers(self, role: str) -> Floats:
        """In the file's own unit, with NaN for the usual nulls."""
        column = self.table.columns[self.columns[role]]
        require(
            not column.is_text,
            f"{self.name(role)} holds text such as {quote(column.example)}, not numbers.",
            f"Choose another column for '{role}', or set the decimal mark.",
        )
        require(
            not column.has_directions or role in ("x", "y", "east", "north"),
            f"{self.name(role)} has directions such as N or W, which do not suit '{role}'.",
            "Choose another column, or write whole bearings, such as N45E.",
        )
        if column.words:
            self.findings.warn(
                f"{self.name(role)} has {counted(column.words, 'value')} that cannot be read, "
                f"such as {quote(column.example)}."
            )
        return np.where(null_cells(column.values), np.nan, column.values)

    def texts(self, role: str) -> list[str]:
        (cells,) = self.table.texts(self.columns[role])
        return cells

    def own_unit(self, role: str, dimension: str) -> Unit | None:
        """The unit in the column's heading."""
        at = self.columns[role]
        return heading_unit(self.table.names[at], self.table.units[at], dimension)

    def stated_unit(self, role: str, dimension: str) -> Unit | None:
        """The unit in the column's heading, or else in the notes above the table."""
        return self.own_unit(role, dimension) or noted_unit(self.table.comments, dimension)

    def depth_unit(self, role: str) -> Unit:
        """The chosen or stated unit of depth; failing those, metres with a warning."""
        chosen = self.layout.depth_unit
        unit = parse_unit(chosen, "length") if chosen else self.stated_unit(role, "length")
        written = self.table.units[self.columns[role]]
        if unit is None and dimension_of(written):
            cause = f"{self.name(role)} is in {quote(written)}, which is no unit of depth."
            self.findings.doubt(cause, '"depth_unit" in the table\'s layout')
        if unit is None:
            self.findings.warn("The file states no unit of depth, and metres are assumed.")
            unit = parse_unit("m", "length")
        self.settle(depth_unit=unit.name)
        return unit

    def lengths(self, role: str) -> Floats:
        """In metres. A column in the unit of the main depth follows it when that is corrected."""
        main = next(each for each in _DEPTHS if each in self.columns)
        unit = self.own_unit(role, "length")
        if unit is None or unit == self.own_unit(main, "length"):
            unit = self.depth_unit(main)
        return np.asarray(unit.convert(self.numbers(role)))

    def map_unit(self, role: str) -> Unit | None:
        """The chosen or stated unit of a map coordinate."""
        if self.layout.xy_unit:
            return parse_unit(self.layout.xy_unit, "length")
        own = self.own_unit(role, "length") if role in self.columns else None
        unit = own or noted_map_unit(self.table.comments)
        return None if unit == AS_IN_FILE else unit

    def coordinates(self, role: str) -> Floats:
        """Map coordinates: in metres if their unit is known, else as they are."""
        unit = self.map_unit(role) or AS_IN_FILE
        return np.asarray(unit.convert(self.numbers(role)))

    def complete_rows(self, *columns: Floats) -> Mask:
        """The rows in which all of these have a value. The others get a warning."""
        known = [np.isfinite(values) for values in columns]
        complete = np.asarray(np.all(known, axis=0))
        require(complete.any(), "No row has all its values.", "Check the columns.")
        lost = int(np.count_nonzero(~complete))
        if lost:
            self.findings.warn(f"Left out {counted(lost, 'row')} with a missing value.")
        return complete

    def rows_by_well(self, usable: Mask) -> dict[str, Integers]:
        """The usable rows of each well, under the first spelling of its name."""
        rows: dict[str, list[int]] = {}
        spellings: dict[str, str] = {}
        well = ""
        for row, name in enumerate(self._well_of_each_row()):
            if name:
                well = spellings.setdefault(name.casefold(), name)
            elif well:
                self.findings.warn("A row without a well name is given to the well above it.")
            if usable[row]:
                rows.setdefault(well, []).append(row)
        return {well: np.array(positions) for well, positions in rows.items()}

    def _well_of_each_row(self) -> list[str]:
        """From their column, or from notes above each well's rows."""
        if "well" in self.columns:
            return self.texts("well")
        remarks = self.table.remarks(_SPEAKS_OF_WELL)
        well = noted_well(self.table.comments)
        wells = []
        for row in range(self.table.row_count):
            if row in remarks:
                well = noted_well(remarks[row]) or well
            wells.append(well)
        return wells


def map_table(path: str | Path, kind: TableKind, layout: TableLayout, ask: bool) -> MappedTable:
    """Read a table, and give its columns the roles in `layout` or else those that are detected."""
    findings = Findings(ask)
    encoding = choose_encoding(path, layout.text.encoding, findings)
    require(
        not is_las(path, encoding),
        f"This is a LAS file, not a {kind} table.",
        "Open it as a well: its own tops and survey come with it.",
    )
    options = replace(layout.text, encoding=encoding)
    table = read_table(path, options, ask, suits=partial(_is_of_kind, kind))
    findings.extend(table.warnings, table.questions)
    check_layout(layout, kind, len(table.names))

    columns = layout.columns
    if columns is None:
        columns = _detected_columns(table, kind, findings)
    usable = is_complete(columns, kind)
    if not usable:
        findings.doubt(
            f"A {kind} table needs {NEEDS[kind]}; which of {listed(table.names)} are they?",
            '"columns" in the table\'s layout',
        )
    resolved = replace(layout, text=table.options, columns=dict(columns))
    return MappedTable(table, columns, resolved, findings, usable, guessed=layout.columns is None)


def read_start(path: str | Path, kind: TableKind, options: TextOptions) -> Table:
    """The first rows, of the same sheet that `map_table` reads."""
    return read_table(path, options, ask=True, whole=False, suits=partial(_is_of_kind, kind))


def _is_of_kind(kind: TableKind, table: Table) -> bool:
    return is_complete(_detected_columns(table, kind, Findings()), kind)


def _detected_columns(table: Table, kind: TableKind, findings: Findings) -> Columns:
    if has_known_names(table):
        columns = named_columns(table, kind)
        for name in (table.names[at] for at in columns.values()):
            if f"{name}:2" in table.names:
                findings.warn(f"Several columns are named {name}, and the first is used.")
        return columns
    columns = guessed_columns(table, kind)
    if is_complete(columns, kind):
        left_to_right = sorted(columns, key=lambda role: columns[role])
        names = f"unknown names ({listed(table.names)})" if table.named else "no names"
        findings.warn(f"The columns have {names}, and are taken as {listed(left_to_right)}.")
    return columns
