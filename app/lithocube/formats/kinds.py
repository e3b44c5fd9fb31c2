"""What kind of data a file holds."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Literal

import numpy as np

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.formats.grids.signature import is_surface_file
from lithocube.formats.segy.signature import is_volume_file
from lithocube.formats.tables.columns import (
    Columns,
    guessed_columns,
    has_known_names,
    is_complete,
    named_columns,
)
from lithocube.formats.tables.layout import TableKind
from lithocube.formats.text.column_names import DEPTH_ROLES, columns_named
from lithocube.formats.text.encoding import first_bytes, is_binary
from lithocube.formats.text.mnemonics import curves_named, roles_described
from lithocube.formats.text.table import Table, read_table
from lithocube.formats.wells.roles import ROLES
from lithocube.formats.wells.signature import is_well_file
from lithocube.formats.workbooks.signature import is_workbook

Kind = Literal["well", "volume", "tops", "deviation", "time-depth", "horizon", "project"]

PROJECT_MARK = re.compile(rb'"format"\s*:\s*"lithocube-project"')
# What a file's name may say, for a table whose columns have no known names. The first wins.
_FILE_NAME_HINTS: dict[TableKind, str] = {
    "tops": r"tops|marker|picks",
    "deviation": r"dev|survey|track|path|traj",
    "time-depth": r"check.?shot|time.?depth|(^|[^a-z])(td|tdr|tz|d2t|cs)([^a-z]|$)",
    "horizon": r"horizon|surface|hor$|hrz",
}
_DENSE_ROWS = 500  # A table with more rows than this for one well is a log.
_SMALLEST_COORDINATE = 20_000  # Beyond any depth or line number.

# Tops mostly change their name, and mostly deepen, from row to row, and reach some depth.
_NAME_CHANGE_SHARE = 0.4
_DEEPENING_SHARE = 0.7
_SHALLOWEST_LAST_TOP = 50


def detect_kind(path: str | Path) -> Kind:
    """From the file's start and its name. A file of no known kind is refused."""
    with about_file(path), np.errstate(all="ignore"):
        start = first_bytes(path)
        if Path(path).suffix.lower() == ".lithocube" or PROJECT_MARK.search(start):
            return "project"
        if is_workbook(path):
            return _kind_of_table(path)
        if is_surface_file(Path(path), start):
            return "horizon"
        if is_well_file(Path(path), start):
            return "well"
        if is_volume_file(Path(path), start):
            return "volume"
        require(
            not is_binary(start),
            "This binary file is not SEG-Y, ZGY, DLIS or an Excel workbook.",
            "Export volumes as SEG-Y or ZGY; logs as LAS, DLIS or RMS wells; horizons as ZMAP+, "
            "Irap, CPS-3, IESX or GOCAD TSurf text; and any table as text or as a workbook.",
        )
        return _kind_of_table(path)


def _kind_of_table(path: str | Path) -> Kind:
    def kind_of(table: Table) -> Kind | None:
        if has_known_names(table):
            return _kind_by_names(table)
        return _kind_by_values(table, Path(path).name)

    table = read_table(path, ask=True, whole=False, suits=lambda sheet: bool(kind_of(sheet)))
    kind = kind_of(table)
    if kind is None:
        raise LithocubeError(
            "The file is not recognised as logs, tops, a deviation survey, a time-depth table "
            "or a horizon.",
            "If it is one, name its columns in a header row, or say which kind it is.",
        )
    return kind


def _kind_by_names(table: Table) -> Kind | None:
    """One table can have the columns of several kinds, so the surest signs are tried first."""
    numeric = _numeric_names(table)
    has_depth = any(columns_named(role, numeric) for role in DEPTH_ROLES)
    if (has_depth or _is_along_time(numeric)) and _has_elastic_log(numeric):
        return "well"
    if kind := _table_kind_by_names(table, numeric):
        return kind
    if not has_depth:
        return None
    if columns_named("name", table.names) and table.row_count < _DENSE_ROWS:
        return "tops"  # Its reader says what it lacks.
    return "well" if len(table.names) > 1 else None


def _numeric_names(table: Table) -> list[str]:
    named = zip(table.names, table.columns, strict=True)
    return [name for name, column in named if column.has_numbers]


def _has_elastic_log(names: list[str]) -> bool:
    # In a deviation survey, VS is the vertical section.
    roles = [role for role in ROLES if role != "vs"]
    if any(any(curves_named(role, names)) for role in roles):
        return True
    # Checkshots may have a column of velocity in plain words, so it takes two kinds of log.
    described = {role for name in names for role in roles_described(name)}
    return len(described) >= 2


def _is_along_time(names: list[str]) -> bool:
    """Times with no map position are those of a well, and not of a horizon."""
    has_position = columns_named("x", names) or columns_named("inline", names)
    return bool(columns_named("time", names)) and not has_position


def _table_kind_by_names(table: Table, numeric: list[str]) -> TableKind | None:
    tops = named_columns(table, "tops")
    deviation = named_columns(table, "deviation")
    time_depth = named_columns(table, "time-depth")
    horizon = named_columns(table, "horizon")
    could_be_horizon = is_complete(horizon, "horizon") and not columns_named("md", numeric)

    if could_be_horizon and "inline" in horizon:
        return "horizon"
    is_survey = {"md", "inclination", "azimuth"} <= deviation.keys()
    could_be_other = could_be_horizon or is_survey or is_complete(time_depth, "time-depth")
    if is_complete(tops, "tops") and _are_tops(table, tops, could_be_other):
        return "tops"
    if is_survey:
        return "deviation"
    if is_complete(time_depth, "time-depth"):
        is_surface = could_be_horizon and _covers_an_area(table, horizon)
        return "horizon" if is_surface else "time-depth"
    if could_be_horizon:
        return "horizon"
    # Among many other numbers, three columns of a path are more likely part of a log.
    is_mainly_a_path = len(numeric) <= 3 or len(deviation) > 3
    if is_complete(deviation, "deviation") and is_mainly_a_path:
        return "deviation"
    return None


def _are_tops(table: Table, tops: Columns, could_be_other: bool) -> bool:
    """Stations, shots and picks may each have a label, but it is not called a formation."""
    heading = table.names[tops["name"]]
    is_named = bool(columns_named("name", [heading]))
    if not is_named and (could_be_other or table.row_count > _DENSE_ROWS):
        return False
    if could_be_other and "md" not in tops and heading.casefold() == "name":
        return False
    return _names_vary(table, tops["name"])


def _covers_an_area(table: Table, horizon: Columns) -> bool:
    """Picks spread farther sideways than down, unlike the checkshots of a well."""
    if table.row_count > _DENSE_ROWS:
        return True
    spread = {role: np.ptp(table.columns[horizon[role]].values) for role in ("x", "y", "z")}
    sideways = np.hypot(spread["x"], spread["y"])
    return bool(sideways > spread["z"]) and not columns_named("well", table.names)


def _names_vary(table: Table, column: int) -> bool:
    """Tops change from row to row; a log of zones, or a survey's name, repeats."""
    names = [row[column] for row in table.preview(_DENSE_ROWS)]
    changes = sum(above != below for above, below in pairwise(names))
    if len(names) == 1 or changes > _NAME_CHANGE_SHARE * len(names):
        return True
    # Well, top and depth: one top may be listed for many wells.
    return len(table.names) == 3 and bool(columns_named("well", table.names))


def _kind_by_values(table: Table, file_name: str) -> TableKind | None:
    guesses = {kind: guessed_columns(table, kind) for kind in _FILE_NAME_HINTS}
    possible = [kind for kind, columns in guesses.items() if is_complete(columns, kind)]
    for kind in possible:
        if re.search(_FILE_NAME_HINTS[kind], file_name.lower()):
            return kind
    if "tops" in possible and not _looks_like_tops(table, guesses["tops"]):
        possible.remove("tops")
    if "horizon" in possible and not _looks_like_picks(table, guesses["horizon"]):
        possible.remove("horizon")
    return possible[0] if possible else None


def _looks_like_tops(table: Table, tops: Columns) -> bool:
    """Prose has words and numbers too, but not in order of depth."""
    depths = table.columns[tops["md"]].values
    if depths.size < 2:
        return False
    deepens = np.mean(np.diff(depths) >= 0) > _DEEPENING_SHARE
    is_deep = depths.max() > _SHALLOWEST_LAST_TOP
    return bool(deepens and is_deep) and _names_vary(table, tops["name"])


def _looks_like_picks(table: Table, horizon: Columns) -> bool:
    """Picks cover an area; three logs, or a survey, run one way."""
    first_column, second_column = list(horizon.values())[:2]
    first = table.columns[first_column].values
    second = table.columns[second_column].values
    turns_back = (np.diff(first) < 0).any()
    are_coordinates = np.abs(first).min() > _SMALLEST_COORDINATE
    repeats = np.unique(first).size < first.size or np.unique(second).size < second.size
    lines_repeat = repeats and "inline" in horizon
    return bool(turns_back or are_coordinates or lines_repeat)
