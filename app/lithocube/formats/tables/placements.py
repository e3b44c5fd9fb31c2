"""Tops, deviation surveys and time-depth tables, for one well or many."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lithocube.base.errors import about_file, require
from lithocube.formats.tables.deviation import read_deviation
from lithocube.formats.tables.layout import DETECT_LAYOUT, TableKind, TableLayout
from lithocube.formats.tables.levels import Levels
from lithocube.formats.tables.mapped import MappedTable, map_table
from lithocube.formats.tables.placed import PlacedWells
from lithocube.formats.tables.time_depth import read_time_depth
from lithocube.formats.tables.tops import read_tops
from lithocube.survey.placement import Placement

MOST_ROWS = 1_000_000

_READERS: dict[TableKind, Callable[[MappedTable], PlacedWells]] = {
    "tops": read_tops,
    "deviation": read_deviation,
    "time-depth": read_time_depth,
}


@dataclass
class PlacementReading:
    """`wells` is by the name in the file, "" if it gives none, and empty if columns are unknown."""

    wells: dict[str, Placement]
    layout: TableLayout
    summary: str
    warnings: list[str]
    questions: list[str]
    levels: Levels  # Times are as the file has them: from these, and not from a project's datum.


def read_placements(
    path: str | Path, kind: TableKind, layout: TableLayout = DETECT_LAYOUT, ask: bool = False
) -> PlacementReading:
    """An ambiguity is an error that names its setting or, with `ask`, one of the questions."""
    with about_file(path), np.errstate(all="ignore"):
        require(
            kind in _READERS, f"A {kind} does not place a well.", f"Use: {', '.join(_READERS)}."
        )
        mapped = map_table(path, kind, layout, ask)
        require(
            mapped.table.row_count <= MOST_ROWS,
            f"A {kind} table may have at most {MOST_ROWS} rows.",
            "Export fewer wells, or a coarser sampling.",
        )
        placed = PlacedWells({}, "Nothing is read yet.")
        if mapped.usable:
            placed = _READERS[kind](mapped)
    return PlacementReading(
        wells=placed.wells,
        layout=mapped.layout,
        summary=placed.summary,
        warnings=mapped.findings.warnings,
        questions=mapped.findings.questions,
        levels=placed.levels,
    )
