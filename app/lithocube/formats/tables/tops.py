"""Tables of formation tops, in any kind of depth or in time."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import Floats, Integers, Mask
from lithocube.base.errors import require
from lithocube.formats.findings import counted, listed
from lithocube.formats.tables.levels import Levels, noted_levels
from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.tables.notes import time_kind_in
from lithocube.formats.tables.placed import DEPTH_WORDS, PlacedWells
from lithocube.formats.tables.signs import positive_direction
from lithocube.formats.tables.track import DECIMALS
from lithocube.formats.text.column_names import columns_named
from lithocube.rockphysics.units import LONGEST_RECORD_SECONDS, parse_unit
from lithocube.survey.frame import SEA_LEVEL
from lithocube.survey.path import DEEPEST
from lithocube.survey.placement import Placement, Top

_POSITIONS = ("md", "tvd", "tvdss", "tvdsrd", "time")  # The surest first.
_LONGEST_MS = 30_000

Wells = dict[str, Integers]


def read_tops(mapped: MappedTable) -> PlacedWells:
    """Each top keeps the surest position that its row has."""
    names = mapped.texts("name")
    roles = _role_of_each_row(mapped)
    is_usable = np.array([bool(name and role) for name, role in zip(names, roles, strict=True)])
    complete = mapped.complete_rows(np.where(is_usable, 0.0, np.nan))
    rows_by_well = mapped.rows_by_well(complete)
    if len(rows_by_well) == 1:
        _check_for_hidden_wells(mapped, names, complete)

    used = [role for role in _POSITIONS if role in roles[complete]]
    values = {role: _positions(mapped, role, rows_by_well) for role in used}
    levels = Levels()
    if "time" in used or "tvdsrd" in used:
        levels = noted_levels(mapped, parse_unit(mapped.layout.depth_unit or "m", "length"))

    wells = {}
    for well, rows in rows_by_well.items():
        places = sorted((used.index(roles[row]), values[roles[row]][row], row) for row in rows)
        tops = [_top(names[row], roles[row], value) for _, value, row in places]
        wells[well] = Placement(tops=tuple(dict.fromkeys(tops)))
    count = sum(len(placement.tops) for placement in wells.values())
    ranges = [_range(role, values[role][complete & (roles == role)]) for role in used]
    summary = f"{counted(count, 'top')} in {counted(len(wells), 'well')}, {listed(ranges)}."
    return PlacedWells(wells, summary, levels)


def _role_of_each_row(mapped: MappedTable) -> NDArray[np.str_]:
    """Empty for a row that has no position."""
    roles = np.full(mapped.table.row_count, "", "U8")
    for rank, role in enumerate(role for role in _POSITIONS if role in mapped.columns):
        if roles.all():
            break
        values = mapped.numbers(role)
        # Beside a missing depth, a zero only fills the cell.
        is_given = np.isfinite(values) & ((values != 0) | (rank == 0))
        roles[is_given & (roles == "")] = role
    return roles


def _top(name: str, role: str, value: float) -> Top:
    field = "tvdss" if role == "tvdsrd" else role
    return Top(name, **{field: round(float(value), DECIMALS) + 0.0})


def _range(role: str, values: Floats) -> str:
    kind = "tvdss" if role == "tvdsrd" else role
    measure = "ms two-way time" if kind == "time" else f"m {DEPTH_WORDS[kind]}"
    return f"from {values.min():.0f} to {values.max():.0f} {measure}"


def _positions(mapped: MappedTable, role: str, wells: Wells) -> Floats:
    """In metres or two-way ms, positive down. Depths below the seismic datum become TVDSS."""
    if role == "time":
        return _times(mapped)
    values = mapped.lengths(role)
    name = mapped.name(role)
    require(
        np.nanmax(np.abs(values)) <= DEEPEST,
        f"{name} reaches beyond {DEEPEST:.0f} m.",
        "Check the column, its unit and the decimal mark.",
    )
    if role == "md":
        _check_is_measured(mapped, values)
        return values
    if role == "tvdss":
        direction = positive_direction(mapped, role, values, _along(mapped), wells.values())
        return -values if direction == "up" else values
    # No top lies above the well's datum, and few above the seismic's.
    depths = -values if np.nanmedian(values) < 0 else values
    return depths - _seismic_datum(mapped) if role == "tvdsrd" else depths


def _along(mapped: MappedTable) -> Floats | None:
    """Another column, whose size grows down each well."""
    others = [role for role in ("md", "tvd", "time") if role in mapped.columns]
    return np.abs(mapped.numbers(others[0])) if others else None


def _seismic_datum(mapped: MappedTable) -> float:
    datum = mapped.layout.seismic_datum
    if datum is None:
        datum = noted_levels(mapped, mapped.depth_unit("tvdsrd")).seismic_datum
    if datum is None:
        mapped.findings.doubt(
            f"{mapped.name('tvdsrd')} is measured from a seismic datum of unknown height.",
            '"seismic_datum" in the table\'s layout',
        )
    return SEA_LEVEL if datum is None else datum


def _times(mapped: MappedTable) -> Floats:
    layout = mapped.layout
    name = mapped.name("time")
    times = mapped.numbers("time")
    if np.nanmedian(times) < 0:
        times = -times
    likely = parse_unit("s" if np.nanmax(times) < LONGEST_RECORD_SECONDS else "ms", "time")
    stated = mapped.stated_unit("time", "time")
    unit = parse_unit(layout.time_unit, "time") if layout.time_unit else likely
    if not layout.time_unit and likely != (stated or parse_unit("ms", "time")):
        mapped.findings.warn(f"The times reach {np.nanmax(times):g}, so are read as {unit.name}.")
    kind = layout.time_kind or time_kind_in([name]) or time_kind_in(mapped.table.titles)
    if kind is None:
        mapped.findings.warn(f"{name} is assumed to be two-way time.")
    mapped.settle(time_unit=unit.name, time_kind=kind or "two-way")
    two_way_ms: Floats = unit.convert(times) * (2 if kind == "one-way" else 1)
    require(
        np.nanmax(np.abs(two_way_ms)) <= _LONGEST_MS,
        f"{name} reaches beyond {_LONGEST_MS} ms.",
        "Check the column, its unit and the decimal mark.",
    )
    return two_way_ms


def _check_is_measured(mapped: MappedTable, depths: Floats) -> None:
    name = mapped.name("md")
    require(
        np.nanmedian(depths) >= 0,
        f"{name} is negative, like an elevation, so it is not measured depth.",
        "Choose it as the TVDSS column, or name it so.",
    )
    # A plain "depth" could be of any kind, unless a vertical depth stands beside it.
    is_plain_depth = columns_named("depth", [name])
    if mapped.guessed and is_plain_depth and not mapped.has_vertical_depth():
        mapped.findings.warn(f"{name} is assumed to be measured depth.")


def _check_for_hidden_wells(mapped: MappedTable, names: list[str], usable: Mask) -> None:
    """Tops that repeat, but not within the groups of another column, are of several wells."""
    if "well" in mapped.columns or not mapped.guessed:
        return
    table = mapped.table
    rows = np.flatnonzero(usable)
    distinct_names = len({names[row] for row in rows})
    if distinct_names == rows.size:
        return
    spare = [at for at in range(len(table.names)) if at not in mapped.columns.values()]
    for at, cells in zip(spare, table.texts(*spare), strict=True):
        groups = [cells[row] for row in rows]
        runs = 1 + sum(above != below for above, below in pairwise(groups))
        stand_together = runs == len(set(groups)) < rows.size
        parts_repeats = len({(cells[row], names[row]) for row in rows}) > distinct_names
        is_name = table.columns[at].is_text or stand_together
        if parts_repeats and is_name and len(set(groups)) < rows.size:
            mapped.findings.doubt(
                f"The same tops occur under each {table.names[at]}: does it name the wells?",
                '"columns" in the table\'s layout',
            )
            return
    # One hole may meet a formation twice, but its depths do not start again.
    if "md" in mapped.columns and not (np.diff(mapped.numbers("md")[rows]) < 0).any():
        return
    mapped.findings.warn(
        "Some tops occur more than once, and all are given to one well. "
        "If there are several wells, name them in a column."
    )
