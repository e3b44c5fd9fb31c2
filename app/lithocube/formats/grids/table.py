"""Horizons from tables of picks."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, listed
from lithocube.formats.grids.picks import Picks, blank_nulls, require_picks, use_last_picks
from lithocube.formats.grids.wide_rows import LEAST_COLUMNS, wide_columns
from lithocube.formats.grids.wording import Conventions, map_unit_name
from lithocube.formats.tables.columns import has_known_names
from lithocube.formats.tables.layout import TableLayout
from lithocube.formats.tables.mapped import MappedTable, map_table
from lithocube.formats.text.table import read_table


class PickTable(NamedTuple):
    picks: Picks | None  # None while the columns are in question.
    layout: TableLayout  # With the columns and the form of the text filled in.
    findings: Findings


def read_pick_table(path: str, layout: TableLayout, ask: bool) -> PickTable:
    columns = _columns_beside_attributes(path, layout) if layout.columns is None else None
    mapped = map_table(path, "horizon", replace(layout, columns=columns or layout.columns), ask)
    if columns:
        roles = listed(sorted(columns, key=lambda role: columns[role]))
        mapped.findings.warn(
            f"The columns have no known names, and are taken as {roles}, "
            f"with z in column {columns['z'] + 1}; the others are not used."
        )
    picks = _picks(mapped) if mapped.usable else None
    return PickTable(picks, mapped.layout, mapped.findings)


def _columns_beside_attributes(path: str, layout: TableLayout) -> dict[str, int] | None:
    """For unnamed columns that go on, after the usual five, with such as an amplitude."""
    try:
        start = read_table(path, layout.text, ask=True, whole=False)
    except LithocubeError:  # The full reading says why.
        return None
    numeric = [at for at, column in enumerate(start.columns) if column.has_numbers]
    if has_known_names(start) or len(numeric) < LEAST_COLUMNS:
        return None
    found = wide_columns(np.array([start.columns[at].values for at in numeric]))
    return {role: numeric[at] for role, at in found.items()} or None


def _picks(mapped: MappedTable) -> Picks:
    z = mapped.numbers("z")
    blank_nulls(z, mapped.findings)
    picked = np.isfinite(z)
    z = z[picked]
    require_picks(z)
    lines = _pairs(mapped, "inline", "crossline", picked)
    xy = _pairs(mapped, "x", "y", picked)
    positions = xy if lines is None else lines
    assert positions is not None

    placed = mapped.complete_rows(positions[:, 0], positions[:, 1])
    if not placed.all():
        z, positions = z[placed], positions[placed]
        lines = None if lines is None else lines[placed]
        xy = None if xy is None else xy[placed]
    use_last_picks(positions, z, mapped.findings)
    if xy is not None and not np.isfinite(xy).all():
        xy = None  # Beside line numbers, X and Y are kept only if every pick has them.
    notes = _notes(mapped)
    return Picks(z, lines, xy, stated=_units(mapped), heading=mapped.name("z"), notes=notes)


def _notes(mapped: MappedTable) -> list[str]:
    """The lines above the rows, but not the row of headings: it speaks of other columns too."""
    names = [mapped.name(role) for role in mapped.columns]
    return [note for note in mapped.table.comments if not _is_headings(note, names)]


def _is_headings(note: str, names: list[str]) -> bool:
    return "unit" not in note.lower() and all(name in note for name in names)


def _pairs(mapped: MappedTable, first: str, second: str, rows: Mask) -> Floats | None:
    if not {first, second} <= mapped.columns.keys():
        return None
    pairs = np.empty((np.count_nonzero(rows), 2))
    pairs[:, 0] = mapped.numbers(first)[rows]
    pairs[:, 1] = mapped.numbers(second)[rows]
    return pairs


def _units(mapped: MappedTable) -> Conventions:
    """Those in the headings."""
    map_units = [mapped.own_unit(role, "length") for role in ("x", "y") if role in mapped.columns]
    stated = Conventions(xy_unit=next((map_unit_name(unit) for unit in map_units if unit), None))
    if unit := mapped.own_unit("z", "time"):
        return stated._replace(domain="time", time_unit=unit.name)
    if unit := mapped.own_unit("z", "length"):
        return stated._replace(domain="depth", depth_unit=unit.name)
    return stated
