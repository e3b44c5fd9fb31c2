"""A table whose columns have their roles."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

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
from lithocube.formats.text.encoding import choose_encoding
from lithocube.formats.text.mnemonics import unit_in
from lithocube.formats.text.table import Table, read_table
from lithocube.rockphysics.units import Unit, parse_unit


@dataclass
class MappedTable:
    """`layout` gathers each choice as it is made. `usable` is false while roles are missing."""

    table: Table
    columns: Columns
    layout: TableLayout
    findings: Findings
    usable: bool
    guessed: bool  # The columns were detected, not chosen.

    def name(self, role: str) -> str:
        return self.table.names[self.columns[role]]

    def settle(self, **choices: str | None) -> None:
        self.layout = replace(self.layout, **choices)

    def numbers(self, role: str) -> np.ndarray:
        column = self.table.columns[self.columns[role]]
        require(
            not column.is_text,
            f"{self.name(role)} holds text such as {quote(column.example)}, not numbers.",
            f"Choose another column for '{role}', or set the decimal mark.",
        )
        if column.words:
            self.findings.warn(
                f"{self.name(role)} has {counted(column.words, 'value')} that cannot be read, "
                f"such as {quote(column.example)}."
            )
        return np.where(null_cells(column.values), np.nan, column.values)

    def own_unit(self, role: str, dimension: str) -> Unit | None:
        at = self.columns[role]
        return unit_in(self.table.names[at], self.table.units[at], dimension)

    def stated_unit(self, role: str, dimension: str) -> Unit | None:
        return self.own_unit(role, dimension) or noted_unit(self.table.comments, dimension)

    def depth_unit(self, role: str) -> Unit:
        """The chosen or stated unit of depth; failing those, metres with a warning."""
        chosen = self.layout.depth_unit
        unit = parse_unit(chosen, "length") if chosen else self.stated_unit(role, "length")
        if unit is None:
            self.findings.warn("The file states no unit of depth, and metres are assumed.")
            unit = parse_unit("m", "length")
        self.settle(depth_unit=unit.name)
        return unit

    def coordinates(self, role: str) -> np.ndarray:
        unit = self.own_unit(role, "length") or noted_map_unit(self.table.comments)
        return np.asarray(unit.convert(self.numbers(role)))

    def complete_rows(self, *values: np.ndarray) -> np.ndarray:
        complete = np.all([np.isfinite(part) for part in values], axis=0)
        require(complete.any(), "No row has all its values.", "Check the columns.")
        if lost := int(np.count_nonzero(~complete)):
            self.findings.warn(f"Left out {counted(lost, 'row')} with a missing value.")
        return np.asarray(complete)

    def rows_by_well(self, usable: np.ndarray) -> dict[str, np.ndarray]:
        if "well" not in self.columns:
            return {noted_well(self.table.comments): np.flatnonzero(usable)}
        rows: dict[str, list[int]] = {}
        spellings: dict[str, str] = {}
        well = ""
        for row, name in enumerate(self.table.texts(self.columns["well"])[0]):
            if well and not name:
                self.findings.warn("A row without a well name is given to the well above it.")
            well = spellings.setdefault(name.casefold(), name) or well
            if usable[row]:
                rows.setdefault(well, []).append(row)
        return {well: np.array(positions) for well, positions in rows.items()}


def map_table(path: str | Path, kind: TableKind, layout: TableLayout, ask: bool) -> MappedTable:
    findings = Findings(ask)
    encoding = choose_encoding(path, layout.text.encoding, findings)
    require(
        not is_las(path, encoding),
        f"This is a LAS file, not a {kind} table.",
        "Open it as a well: its own tops and survey come with it.",
    )
    table = read_table(path, replace(layout.text, encoding=encoding), ask)
    findings.warnings += table.warnings
    findings.questions += table.questions
    check_layout(layout, kind, len(table.names))
    columns = named_columns(table, kind) if layout.columns is None else layout.columns
    if layout.columns is None and not has_known_names(table):
        columns = guessed_columns(table, kind)
        if is_complete(columns, kind):
            order = listed(sorted(columns, key=columns.__getitem__))
            names = f"unknown names ({listed(table.names)})" if table.named else "no names"
            findings.warn(f"The columns have {names}, and are taken as {order}.")
    usable = is_complete(columns, kind)
    if not usable:
        findings.doubt(
            f"A {kind} table needs {NEEDS[kind]}; which of {listed(table.names)} are they?",
            '"columns" in the table\'s layout',
        )
    resolved = replace(layout, text=table.options, columns=dict(columns))
    return MappedTable(table, columns, resolved, findings, usable, layout.columns is None)
