"""The roles of a table's columns: from their names or, without a header, from their values."""

import re
from collections.abc import Callable

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.formats.tables.layout import TableKind
from lithocube.formats.tables.notes import noted_depth_kind, time_kind_in
from lithocube.formats.tables.usual_orders import (
    Order,
    deviation_order,
    horizon_order,
    time_depth_order,
    tops_order,
)
from lithocube.formats.text.cells import null_cells
from lithocube.formats.text.column_names import DEPTH_ROLES, columns_named
from lithocube.formats.text.columns import Column
from lithocube.formats.text.table import Table
from lithocube.rockphysics.units import find_unit

Columns = dict[str, int]  # By role: the position of its column.

# The sets of roles of which a table needs one, and the same in words.
_SUFFICIENT_ROLES: dict[TableKind, list[set[str]]] = {
    "tops": [{"name", role} for role in ("md", "tvd", "tvdss", "tvdsrd", "time")],
    "deviation": [{"md", "inclination", "azimuth"}, {"md", "tvd"}, {"md", "z"}],
    "time-depth": [{"depth", "time"}],
    "horizon": [{"inline", "crossline", "z"}, {"x", "y", "z"}],
}
NEEDS: dict[TableKind, str] = {
    "tops": "a name, and a depth or a time",
    "deviation": "measured depth, with inclination and azimuth or with a vertical depth",
    "time-depth": "a depth and a time",
    "horizon": "z, with inline and crossline or with x and y",
}

# For each role, the kinds of name that can fill it, best first. Earlier roles choose first.
_NAMES_FOR_ROLES: dict[TableKind, dict[str, list[str]]] = {
    "tops": {
        "md": ["md", "depth"],
        "tvd": ["tvd"],
        "tvdss": ["tvdss"],
        "tvdsrd": ["tvdsrd"],
        "time": ["time"],
        "well": ["well"],
        "name": ["name"],
    },
    "deviation": {
        "md": ["md", "depth"],
        "z": ["tvdss"],
        "inclination": ["inclination"],
        "azimuth": ["azimuth"],
        "x": ["x"],
        "y": ["y"],
        "tvd": ["tvd"],
        "east": ["east"],
        "north": ["north"],
        "well": ["well"],
    },
    "time-depth": {
        "depth": ["md", "depth", "tvdss", "tvdsrd", "tvd", "below_datum"],
        "time": ["time"],
        "well": ["well"],
    },
    "horizon": {
        "inline": ["inline"],
        "crossline": ["crossline"],
        "x": ["x"],
        "y": ["y"],
        "z": ["time", "tvdss", "tvdsrd", "depth", "tvd"],
    },
}
_TELLING_NAMES = (*DEPTH_ROLES, "time", "inline", "crossline", "x", "y", "azimuth")
_TEXT_ROLES = ("well", "name")

_ORDER_GUESSERS: dict[TableKind, Callable[[Floats], Order]] = {
    "tops": tops_order,
    "deviation": deviation_order,
    "time-depth": time_depth_order,
    "horizon": horizon_order,
}
_MOST_GUESSED_COLUMNS = 7  # No usual order has more numbers.
_SAMPLE_ROWS = 20_000
# In a name that is not understood, these show that the column is not plain measured depth.
_NOT_MEASURED = re.compile(r"tvd|vert|sea|ss\b|msl|srd|elev|time|twt|owt|thick|base|bottom|ground")


def is_complete(columns: Columns, kind: TableKind) -> bool:
    """Whether these roles are enough to read such a table."""
    return any(roles.issubset(columns) for roles in _SUFFICIENT_ROLES[kind])


def has_known_names(table: Table) -> bool:
    """Whether the header is one to go by."""
    return any(columns_named(meaning, table.names) for meaning in _TELLING_NAMES)


def named_columns(table: Table, kind: TableKind) -> Columns:
    columns: Columns = {}
    for role, meanings in _NAMES_FOR_ROLES[kind].items():
        named = []
        for meaning in meanings:
            named += columns_named(meaning, table.names)
        if role == "name":  # "Top" may head the depths, and "Unit" their unit.
            named.sort(key=lambda at: not _holds_names(table, at))
        for at in named:
            if at not in columns.values() and _can_fill(table.columns[at], role, kind):
                columns[role] = at
                break
    if kind == "tops":
        return _refined_for_tops(table, columns)
    if kind == "horizon" and columns and "z" not in columns:  # It may bear the horizon's name.
        spare = [at for at in _numeric_columns(table) if at not in columns.values()]
        if len(spare) == 1:
            columns["z"] = spare[0]
    return columns


def _holds_names(table: Table, at: int) -> bool:
    column = table.columns[at]
    is_unit = find_unit(column.example, "length") and columns_named("units", [table.names[at]])
    return column.is_text and not is_unit


def _refined_for_tops(table: Table, named: Columns) -> Columns:
    columns = dict(named)
    has_depth = any(role in columns for role in DEPTH_ROLES)
    if has_depth and "time" in columns and not time_kind_in([table.names[columns["time"]]]):
        del columns["time"]  # It may be an age, or the hour of drilling.
    if "md" in columns and columns_named("depth", [table.names[columns["md"]]]):
        kind = noted_depth_kind(table.titles)
        if kind and kind not in columns:
            columns[kind] = columns.pop("md")
    if "name" not in columns:
        spare = [at for at in range(len(table.names)) if at not in columns.values()]
        worded = [at for at in spare if _holds_names(table, at)]
        if len(worded) == 1 and not columns_named("remarks", [table.names[worded[0]]]):
            columns["name"] = worded[0]
    return columns


def _can_fill(column: Column, role: str, kind: TableKind) -> bool:
    if role in _TEXT_ROLES:
        return True
    if kind == "horizon" and role == "z":  # A horizon may begin with any number of nulls.
        return True
    return column.has_numbers and not null_cells(column.values[:_SAMPLE_ROWS]).all()


def _numeric_columns(table: Table) -> list[int]:
    return [at for at, column in enumerate(table.columns) if column.has_numbers]


def guessed_columns(table: Table, kind: TableKind) -> Columns:
    """By the usual orders of columns, where the values bear them out. Empty if they do not."""
    numeric = _numeric_columns(table)
    if not 0 < len(numeric) <= _MOST_GUESSED_COLUMNS:
        return {}
    worded = [at for at, column in enumerate(table.columns) if column.is_text]
    text_roles = _text_roles(kind, len(worded))
    # A horizon may have any labels, such as Charisma's "INLINE :".
    if kind != "horizon" and len(worded) > len(text_roles):
        return {}
    values = _complete_sample(table, numeric)
    order = _ORDER_GUESSERS[kind](values) if values.size else ()
    if not order:
        return {}
    number_columns = dict(zip(order, numeric, strict=False))
    text_columns = dict(zip(text_roles, worded, strict=False))
    columns = number_columns | text_columns
    return {} if _names_contradict(table, columns) else columns


def _names_contradict(table: Table, columns: Columns) -> bool:
    if "name" in columns and columns_named("well", [table.names[columns["name"]]]):
        return True
    depths = [table.names[columns[role]] for role in ("md", "depth") if role in columns]
    return any(_NOT_MEASURED.search(name.lower()) for name in depths)


def _text_roles(kind: TableKind, text_columns: int) -> Order:
    if kind == "horizon":
        return ()
    if kind != "tops":
        return ("well",)
    return ("name",) if text_columns == 1 else ("well", "name")


def _complete_sample(table: Table, positions: list[int]) -> Floats:
    """These columns, one in each row of the result, at table rows in which none is missing."""
    stride = max(1, table.row_count // _SAMPLE_ROWS)
    values = np.array([table.columns[at].values[::stride] for at in positions])
    missing = [np.isnan(column) | null_cells(column) for column in values]
    return values[:, ~np.any(missing, axis=0)]
