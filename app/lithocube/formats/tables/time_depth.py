"""Checkshots and other time-depth tables."""

import re
from bisect import bisect_left

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.errors import require
from lithocube.formats.findings import Findings, counted, listed
from lithocube.formats.tables.conventions import choose_convention
from lithocube.formats.tables.levels import noted_levels, noted_well_datum
from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.tables.notes import noted_depth_kind
from lithocube.formats.tables.placed import DEPTH_WORDS, PlacedWells
from lithocube.formats.tables.track import (
    DECIMALS,
    HEAD_DECIMALS,
    MOST_SAVED_ROWS,
    evenly_spread_rows,
    rounded_rows,
)
from lithocube.formats.text.cells import null_cells
from lithocube.formats.text.column_names import columns_named, heading_unit
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.frame import DepthKind, VerticalKind
from lithocube.survey.placement import Placement, TimeDepth

_ROWS_PER_FALL = 10  # If time falls more often, that is not noise in the picks.
_DATUM_SPREAD = 0.5  # Metres by which TVD less TVDSS may vary, as both are rounded.
# A level is shot several times at nearly one depth: within this share of the usual step,
_SAME_LEVEL_SHARE = 0.02
_SAME_LEVEL_LIMITS = (1e-5, 0.5)  # which is kept between these, in metres.

_KINDS: tuple[DepthKind, ...] = ("md", "tvd", "tvdss", "tvdsrd")
_NOT_VERTICAL = re.compile(r"observed|raw|slant|uncorr|measured|first", re.IGNORECASE)


def read_time_depth(mapped: MappedTable) -> PlacedWells:
    depth = mapped.numbers("depth")
    time = mapped.numbers("time")
    complete = mapped.complete_rows(depth, time)
    if np.median(time[complete]) < 0:
        time = -time
    rows_by_well = _without_lone_times(mapped.rows_by_well(complete), time, mapped.findings)
    slopes = []
    for rows in rows_by_well.values():
        depth[rows] = _deepening(depth[rows], time[rows])
        slopes.append(np.ptp(depth[rows]) / np.ptp(time[rows]))
    slope = float(np.median(slopes))

    kind = _depth_kind(mapped)
    convention = choose_convention(mapped, slope)
    depth_unit = parse_unit(convention.depth_unit, "length")
    if _NOT_VERTICAL.search(mapped.name("time")):
        mapped.findings.warn(f"{mapped.name('time')} may not be corrected to vertical time.")
    noted_datum = noted_well_datum(mapped, depth_unit) if len(rows_by_well) == 1 else None
    wells = {}
    count = 0
    for well, rows in rows_by_well.items():
        metres = convention.metres(depth[rows])
        two_way_ms = convention.two_way_ms(time[rows])
        pairs = _rising_pairs(metres, two_way_ms, mapped.findings)
        datum = _height_of("tvd", mapped, rows, time, depth_unit)
        datum = noted_datum if datum is None else datum
        wells[well] = Placement(datum=datum, time_depth=TimeDepth(pairs, kind))
        count += len(pairs)
    summary = (
        f"{counted(count, 'row')} in {counted(len(wells), 'well')}: {convention.time_kind} time "
        f"in {convention.time_unit} against {DEPTH_WORDS[kind]} in {convention.depth_unit}. "
        f"That implies an average velocity of {convention.velocity(slope):.0f} m/s."
    )
    levels = noted_levels(mapped, depth_unit)
    if levels.seismic_datum is None:
        rows = next(iter(rows_by_well.values()))
        levels = levels._replace(seismic_datum=_height_of("tvdsrd", mapped, rows, time, depth_unit))
    return PlacedWells(wells, summary, levels)


def _deepening(z: Floats, time: Floats) -> Floats:
    """Depths or heights as depths. On land either may have either sign, but time tells."""
    known = np.isfinite(z)
    by_time = z[known][np.argsort(time[known], kind="stable")]
    half = by_time.size // 2
    are_heights = half > 0 and np.median(by_time[-half:]) < np.median(by_time[:half])
    return -z if are_heights else z


def _without_lone_times(
    rows_by_well: dict[str, Integers], time: Floats, findings: Findings
) -> dict[str, Integers]:
    lone = [well for well, rows in rows_by_well.items() if np.ptp(time[rows]) == 0]
    require(
        len(lone) < len(rows_by_well),
        "A time-depth table needs at least two different times.",
        "Check the columns.",
    )
    if lone:
        findings.warn(f"Left out {listed(lone)}, with only one time each.")
    return {well: rows for well, rows in rows_by_well.items() if well not in lone}


def _depth_kind(mapped: MappedTable) -> DepthKind:
    """The chosen kind, or the one that the column is named as; else measured depth."""
    chosen = [kind for kind in _KINDS if kind == mapped.layout.depth_kind]
    named = [kind for kind in _KINDS if columns_named(kind, [mapped.name("depth")])]
    noted = [kind for kind in _KINDS if kind == noted_depth_kind(mapped.table.titles)]
    if mapped.name("depth").upper() == "TVD" and noted and noted != ["md"]:
        named = noted  # A note says from where it is measured.
    known = chosen or named or noted
    if not known and columns_named("below_datum", [mapped.name("depth")]):
        mapped.findings.warn(f"{mapped.name('depth')} is assumed to be from the seismic datum.")
        known = ["tvdsrd"]
    # Beside a vertical depth, a plain "depth" is along the hole.
    if not known and not mapped.has_vertical_depth():
        mapped.findings.warn("The file does not say which depth it holds; measured is assumed.")
    kind: DepthKind = known[0] if known else "md"
    mapped.settle(depth_kind=kind)
    return kind


def _rising_pairs(
    depth: Floats, time: Floats, findings: Findings
) -> tuple[tuple[float, float], ...]:
    """Rows in which depth and time both increase."""
    order = np.argsort(depth, kind="stable")
    depth, time = _averaged_by_level(depth[order], time[order], findings)
    spread = evenly_spread_rows(depth.size, MOST_SAVED_ROWS)
    depth = depth[spread]
    time = time[spread].round(DECIMALS)  # Times must still differ as they are saved.

    kept = _longest_rise(time.tolist())
    falls = np.count_nonzero(np.diff(time) < 0)
    require(
        len(kept) >= 2 and falls <= max(1, time.size // _ROWS_PER_FALL),
        "Time does not increase with depth.",
        "Check the columns, and choose the one that names the wells if there are several.",
    )
    if len(kept) < time.size:
        findings.warn(f"Left out {counted(time.size - len(kept), 'row')} where time does not rise.")
    return tuple((row[0], row[1]) for row in rounded_rows(depth[kept], time[kept]))


def _averaged_by_level(depth: Floats, time: Floats, findings: Findings) -> tuple[Floats, Floats]:
    """The mean depth and time of the shots at each level. `depth` is sorted."""
    steps = np.diff(depth)
    usual_step = np.median(steps[steps > 0]) if steps.any() else 0.0
    same_level = np.clip(_SAME_LEVEL_SHARE * usual_step, *_SAME_LEVEL_LIMITS)
    starts_level = np.insert(steps > same_level, 0, True)
    level = starts_level.cumsum() - 1
    shots = np.bincount(level)
    repeated = int(np.count_nonzero(shots > 1))
    if repeated:
        findings.warn(f"Averaged the repeated times at {counted(repeated, 'depth')}.")
    mean_depth = np.bincount(level, weights=depth) / shots
    mean_time = np.bincount(level, weights=time) / shots
    return mean_depth, mean_time


def _longest_rise(values: list[float]) -> list[int]:
    """Positions of the longest increasing run with skips, so that a spike costs only itself."""
    ends: list[int] = []  # ends[n] is where the lowest-ending run of n + 1 values ends.
    previous: list[int | None] = []  # For each position, the one before it in its run.
    for at, value in enumerate(values):
        length = bisect_left(ends, value, key=values.__getitem__)  # Of the run that it extends.
        previous.append(ends[length - 1] if length else None)
        if length == len(ends):
            ends.append(at)
        elif value < values[ends[length]]:
            ends[length] = at
    kept = []
    position: int | None = ends[-1]
    while position is not None:
        kept.append(position)
        position = previous[position]
    return kept[::-1]


def _height_of(
    kind: VerticalKind, mapped: MappedTable, rows: Integers, time: Floats, depth_unit: Unit
) -> float | None:
    """That of the level from which a kind of depth starts, if it stands beside a TVDSS column."""
    table = mapped.table
    tvd_columns = columns_named(kind, table.names)
    tvdss_columns = columns_named("tvdss", table.names)
    if not tvd_columns or not tvdss_columns:
        return None

    def depths(column: int) -> Floats:
        values = table.columns[column].values[rows]
        unit = heading_unit(table.names[column], table.units[column], "length")
        if unit is None or unit == mapped.own_unit("depth", "length"):
            unit = depth_unit
        return _deepening(unit.convert(np.where(null_cells(values), np.nan, values)), time[rows])

    heights = depths(tvd_columns[0]) - depths(tvdss_columns[0])
    heights = heights[np.isfinite(heights)]
    if not heights.size or np.ptp(heights) > _DATUM_SPREAD:
        return None
    datum = float(np.median(heights))
    if datum == 0 and kind == "tvd":  # One column is only a copy of the other.
        return None
    return round(datum, HEAD_DECIMALS)
