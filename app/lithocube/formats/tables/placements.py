"""Tops, deviation surveys and time-depth tables, for one well or many."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lithocube.base.errors import about_file, require
from lithocube.formats.findings import counted
from lithocube.formats.tables.deviation import read_deviation
from lithocube.formats.tables.layout import DETECT_LAYOUT, TableKind, TableLayout
from lithocube.formats.tables.mapped import MappedTable, map_table
from lithocube.formats.tables.time_depth import read_time_depth
from lithocube.formats.tables.well_names import match_well
from lithocube.formats.text.mnemonics import columns_named
from lithocube.survey.path import DEEPEST
from lithocube.survey.placement import Placement, Top

__all__ = ["PlacementReading", "match_well", "read_placements"]

MOST_ROWS = 1_000_000


@dataclass
class PlacementReading:
    """`wells` is by the name in the file, "" if it gives none, and empty if columns are unknown."""

    wells: dict[str, Placement]
    layout: TableLayout
    summary: str
    warnings: list[str]
    questions: list[str]


def read_placements(
    path: str | Path, kind: TableKind, layout: TableLayout = DETECT_LAYOUT, ask: bool = False
) -> PlacementReading:
    readers = {"tops": _read_tops, "deviation": read_deviation, "time-depth": read_time_depth}
    with about_file(path), np.errstate(all="ignore"):
        require(kind in readers, f"A {kind} does not place a well.", f"Use: {', '.join(readers)}.")
        mapped = map_table(path, kind, layout, ask)
        require(
            mapped.table.row_count <= MOST_ROWS,
            f"A {kind} table may have at most {MOST_ROWS} rows.",
            "Export fewer wells, or a coarser sampling.",
        )
        wells, summary = readers[kind](mapped) if mapped.usable else ({}, "Nothing is read yet.")
    findings = mapped.findings
    return PlacementReading(wells, mapped.layout, summary, findings.warnings, findings.questions)


def _read_tops(mapped: MappedTable) -> tuple[dict[str, Placement], str]:
    md = mapped.depth_unit("md").convert(mapped.numbers("md"))
    vertical = (columns_named(kind, mapped.table.names) for kind in ("tvd", "tvdss"))
    if mapped.guessed and columns_named("depth", [mapped.name("md")]) and not any(vertical):
        mapped.findings.warn(f"{mapped.name('md')} is assumed to be measured depth.")
    names = mapped.table.texts(mapped.columns["name"])[0]
    complete = mapped.complete_rows(md, np.array([0.0 if name else np.nan for name in names]))
    depths = md[complete]
    require(
        np.median(depths) >= 0,
        f"{mapped.name('md')} is negative, like an elevation, and tops need measured depth.",
        "Export the tops with an MD column.",
    )
    require(
        np.abs(depths).max() <= DEEPEST,
        f"{mapped.name('md')} reaches beyond {DEEPEST:.0f} m.",
        "Check the column, its unit and the decimal mark.",
    )
    wells = {}
    for well, rows in mapped.rows_by_well(complete).items():
        rows = rows[np.argsort(md[rows], kind="stable")]
        tops = dict.fromkeys(Top(names[row], round(float(md[row]), 6)) for row in rows)
        wells[well] = Placement(tops=tuple(tops))
    count = sum(len(placement.tops) for placement in wells.values())
    return wells, (
        f"{counted(count, 'top')} in {counted(len(wells), 'well')}, "
        f"from {depths.min():.0f} to {depths.max():.0f} m measured depth."
    )
