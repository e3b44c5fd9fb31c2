"""Telling the wells in one table apart: by a column that names them, or by their depths."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.formats.findings import Findings
from lithocube.formats.text.cells import is_blank, null_cells
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.mnemonics import dimension_of, words_of
from lithocube.formats.wells.curves import find_curve
from lithocube.formats.wells.meanings import meaning_of

CellsOf = Callable[[int], list[str]]  # The cells of a column as they are written.

_WELL_HEADING = re.compile(
    r"""
    (well(bore)?|bore(hole)?|(drill)?hole|bohrung|puits|pozo|po[cç]o|br[oø]nn(bane)?|скважина|井)
    (s|name|navn|no|nr|num|number|id|ident(ifier)?|code|label|alias|名|号)?
    | (well|common|short|unique)+(well(bore)?)?(name|id|identifier|api|uwi)
    | (name|no|nr|number|id)(of)?well | wn | wellnm | wlbwellborename | bhid
    | (uwb?i|api)(no|nr|num|number|id|1[024])?
    """,
    re.VERBOSE,
)
# Such columns part the rows of one well.
_PART_OF_A_WELL = re.compile(
    r"run|pass|core|plug|tool|section|interval|zone|formation|fm\b|group|member|unit|strat|horizon"
    r"|facies|lith|class|label|rock|case|fluid|scenario|date|time|comment|remark|note|flag|bit|^bs$"
    r"|source|type|status|method|suite|trip|quality"
)
_LEAST_ROWS_A_WELL = 2  # On average. A column with more values numbers the rows.
_LEAST_ROWS_A_RUN = 3
_JUMP = 10  # Usual steps. A wider gap, or a step back, can be the start of another well.
_MOST_UNNAMED_WELLS = 1000
_MANY_REPEATS = 0.2  # The share of repeated depths that calls for an explanation.
_SHARED_DEPTHS = 0.5  # Runs of one well overlap by less than this share of the shorter.
_SAME_ROCK = 0.8  # The least correlation of a repeat section with its main pass.
_LEAST_IDENTIFIER = 1e7  # Larger whole numbers are no measurement.


class Split(NamedTuple):
    rows: dict[str, Integers]  # By well, in the order of the file. Empty if nothing names one.
    column: str | None = None
    is_numbered: bool = False  # The wells have no names but "#1", "#2" and so on.


def split_by_column(table: LogTable, chosen: str, cells_of: CellsOf) -> Split:
    name = find_curve(chosen, table.names, '"well_column"')
    return Split(_rows_by_name(cells_of(table.names.index(name))), name)


def split_by_heading(table: LogTable, cells_of: CellsOf) -> Split:
    """Of columns such as Well and Wellbore, the one that tells most apart; text before numbers."""
    best = Split({})
    for at in sorted(_headed_as_wells(table), key=lambda at: at not in table.texts):
        rows = _rows_by_name(cells_of(at))
        if len(rows) > len(best.rows) and _names_wells(table, at, rows):
            best = Split(rows, table.names[at])
    return best


def _headed_as_wells(table: LogTable) -> list[int]:
    keys = ["".join(words_of(name)).lower() for name in table.names]
    known = [at for at, key in enumerate(keys) if _WELL_HEADING.fullmatch(key)]
    headed = dict.fromkeys([*columns_named("well", table.names), *known])
    return [at for at in headed if not dimension_of(table.units[at])]


def _names_wells(table: LogTable, at: int, rows: dict[str, Integers]) -> bool:
    """An ID may number the samples, and API may head a gamma ray."""
    heading = table.names[at].casefold()
    if "well" in heading or len(rows) == 1:
        return True
    values = table.columns[at].values
    if at not in table.texts and "api" in heading:
        return bool(np.nanmin(values) >= _LEAST_IDENTIFIER) or _is_in_blocks(rows)
    return len(rows) * _LEAST_ROWS_A_WELL <= values.size


def _is_in_blocks(rows: dict[str, Integers]) -> bool:
    return all(own.size == own[-1] - own[0] + 1 >= _LEAST_ROWS_A_RUN for own in rows.values())


def _rows_by_name(cells: Sequence[str]) -> dict[str, Integers]:
    """A blank cell belongs to the well above it, as under a spreadsheet's merged cells."""
    names = [name for name in dict.fromkeys(cells) if not is_blank(name)]
    if not names:
        return {}
    numbers = {name: number for number, name in enumerate(names)}
    wells = np.array([numbers.get(cell, -1) for cell in cells])
    last_named = np.maximum.accumulate(np.where(wells >= 0, np.arange(wells.size), 0))
    wells = np.maximum(wells[last_named], 0)
    ends = np.cumsum(np.bincount(wells))[:-1]
    return dict(zip(names, np.split(np.argsort(wells, kind="stable"), ends), strict=True))


def split_by_depths(table: LogTable, depth_at: int, cells_of: CellsOf, findings: Findings) -> Split:
    """For a table in which no heading speaks of wells."""
    depths = table.columns[depth_at].values
    depths = np.where(null_cells(depths), np.nan, depths)
    known = np.flatnonzero(np.isfinite(depths))
    if np.unique(depths[known]).size < _LEAST_ROWS_A_RUN:
        return Split({})
    steps = _Steps(depths, known)
    if not steps.jumps.size and steps.repeated < _MANY_REPEATS:
        return Split({})

    splits = [
        Split(_rows_by_name(cells_of(at)), table.names[at])
        for at in range(len(table.names))
        if at != depth_at and _could_name_wells(table, at)
    ]
    fitting = [split for split in splits if _explains(split, table, depth_at, steps)]
    if fitting:
        best = min(fitting, key=lambda split: len(split.rows))
        findings.warn(f"{best.column} is taken to name the wells, as the depths start afresh.")
        return best
    wells = _runs_of_different_wells(table, depth_at, steps)
    if len(wells) < 2:
        return Split({})
    findings.warn(
        f"No column names the wells, but the same depths come again with other values, so the "
        f"rows are taken as {len(wells)} wells."
    )
    numbered = {f"#{number}": rows for number, rows in enumerate(wells, start=1)}
    return Split(numbered, is_numbered=True)


class _Steps:
    """How the depths go from row to row. `jumps` and `restarts` are the rows after one."""

    def __init__(self, depths: Floats, known: Integers) -> None:
        self.depths = depths
        steps = np.diff(depths[known])
        usual = float(np.median(np.abs(steps[steps != 0])))
        forward = steps if (steps > 0).sum() >= (steps < 0).sum() else -steps
        self.restarts = known[1:][forward < 0]
        self.jumps = known[1:][(forward < 0) | (forward > _JUMP * usual)]
        self.repeated = _repeated_share(depths)


def _repeated_share(depths: Floats) -> float:
    known = depths[np.isfinite(depths)]
    return 1 - np.unique(known).size / known.size if known.size else 0.0


def _could_name_wells(table: LogTable, at: int) -> bool:
    if _PART_OF_A_WELL.search(" ".join(words_of(table.names[at])).lower()):
        return False
    if at in table.texts:
        return True
    values = table.columns[at].values
    is_whole = bool(np.all(values == np.round(values)))
    is_position = any(columns_named(role, [table.names[at]]) for role in ("x", "y"))
    is_few = np.unique(values).size * _LEAST_ROWS_A_RUN <= values.size
    return is_whole and is_few and not is_position and not table.units[at]


def _explains(split: Split, table: LogTable, depth_at: int, steps: _Steps) -> bool:
    """Whether the column changes just where the depths jump, or parts the depths that repeat."""
    groups = list(split.rows.values())
    if len(groups) < 2 or len(groups) * _LEAST_ROWS_A_RUN > steps.depths.size:
        return False
    at = table.names.index(split.column or "")
    if _is_in_blocks(split.rows):
        starts = [rows[0] for rows in groups[1:]]
        if not np.isin(starts, steps.jumps).all():
            return False
        # A number, such as a bit size, also changes in the gap between two runs.
        is_name = at in table.texts or table.columns[at].values.min() >= _LEAST_IDENTIFIER
        return is_name or any(
            _are_different_wells(table, depth_at, *pair) for pair in pairwise(groups)
        )
    are_parted = all(_repeated_share(steps.depths[rows]) == 0 for rows in groups)
    _, uses = np.unique(steps.depths, return_counts=True)
    is_name = at in table.texts or len(groups) == uses.max()
    return steps.repeated >= _MANY_REPEATS and are_parted and is_name


def _runs_of_different_wells(table: LogTable, depth_at: int, steps: _Steps) -> list[Integers]:
    """Runs that are spliced or repeated stay together. Shuffled rows make no runs."""
    row_count = steps.depths.size
    most_runs = min(_MOST_UNNAMED_WELLS, row_count // _LEAST_ROWS_A_RUN)
    if not 0 < steps.restarts.size < most_runs:
        return []
    first, *others = np.split(np.arange(row_count), steps.restarts)
    wells = [first]
    for run in others:
        if _are_different_wells(table, depth_at, wells[-1], run):
            wells.append(run)
        else:
            wells[-1] = np.concatenate([wells[-1], run])
    return wells


def _are_different_wells(table: LogTable, depth_at: int, first: Integers, second: Integers) -> bool:
    """Whether two runs cover much the same depths, and find other rock there."""
    depths = table.columns[depth_at].values
    first = first[np.isfinite(depths[first])]
    second = second[np.isfinite(depths[second])]
    if min(first.size, second.size) < _LEAST_ROWS_A_RUN:
        return False
    first = first[np.argsort(depths[first])]
    shared = second[(depths[second] >= depths[first[0]]) & (depths[second] <= depths[first[-1]])]
    shorter = min(np.ptp(depths[first]), np.ptp(depths[second]))
    if shared.size < _LEAST_ROWS_A_RUN or np.ptp(depths[shared]) < _SHARED_DEPTHS * shorter:
        return False

    agreements = []
    for at, column in enumerate(table.columns):
        if at in table.texts or meaning_of(table.names[at], table.units[at]) or at == depth_at:
            continue
        values = np.where(null_cells(column.values), np.nan, column.values)
        earlier = np.interp(depths[shared], depths[first], values[first])
        both = np.isfinite(earlier) & np.isfinite(values[shared])
        if both.sum() >= _LEAST_ROWS_A_RUN:
            agreements += _agreement(earlier[both], values[shared][both])
    return bool(agreements) and 2 * sum(agreements) < len(agreements)


def _agreement(first: Floats, second: Floats) -> list[bool]:
    """Whether two logs show the same rock. Equal constants, such as a bit size, say nothing."""
    if not np.ptp(first) or not np.ptp(second):
        return [] if np.array_equal(first, second) else [False]
    is_correlated = np.corrcoef(first, second)[0, 1] >= _SAME_ROCK
    is_level = abs(np.mean(first - second)) <= np.std(first)
    return [bool(is_correlated and is_level)]
