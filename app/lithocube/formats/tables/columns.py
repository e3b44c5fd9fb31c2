"""The roles of a table's columns: from their names or, without a header, from their values."""

import numpy as np

from lithocube.formats.tables.layout import TableKind
from lithocube.formats.text.cells import null_cells
from lithocube.formats.text.mnemonics import columns_named
from lithocube.formats.text.table import Table

Columns = dict[str, int]

NEEDS: dict[TableKind, str] = {
    "tops": "a name and a measured depth",
    "deviation": "measured depth, with inclination and azimuth or with a vertical depth",
    "time-depth": "a depth and a time",
    "horizon": "z, with inline and crossline or with x and y",
}
_LARGEST_LINE = 100_000  # Map coordinates are nearly always larger.
_SAMPLE = 20_000


def is_complete(columns: Columns, kind: TableKind) -> bool:
    needs: dict[TableKind, list[set[str]]] = {
        "tops": [{"name", "md"}],
        "deviation": [{"md", "inclination", "azimuth"}, {"md", "tvd"}, {"md", "z"}],
        "time-depth": [{"depth", "time"}],
        "horizon": [{"inline", "crossline", "z"}, {"x", "y", "z"}],
    }
    return any(need <= columns.keys() for need in needs[kind])


def named_columns(table: Table, kind: TableKind) -> Columns:
    # For each role, the kinds of name that can fill it, best first.
    wanted: dict[TableKind, dict[str, tuple[str, ...]]] = {
        "tops": {"md": ("md", "depth"), "well": (), "name": ()},
        "deviation": {
            "md": ("md", "depth"),
            "z": ("tvdss",),
            **dict.fromkeys(("inclination", "azimuth", "x", "y", "tvd", "east", "north"), ()),
            "well": (),
        },
        "time-depth": {"depth": ("md", "depth", "tvdss", "tvd"), "time": (), "well": ()},
        "horizon": {
            **dict.fromkeys(("inline", "crossline", "x", "y"), ()),
            "z": ("time", "tvdss", "depth", "tvd"),
        },
    }
    columns: Columns = {}
    for role, meanings in wanted[kind].items():
        for at in (at for word in meanings or (role,) for at in columns_named(word, table.names)):
            column = table.columns[at]
            usable = role in ("well", "name") or (
                column.has_numbers and not null_cells(column.values[:_SAMPLE]).all()
            )
            if at not in columns.values() and (usable or (role == "z" and kind == "horizon")):
                columns[role] = at
                break
    spare = [at for at in range(len(table.names)) if at not in columns.values()]
    if kind == "horizon" and "z" not in columns and columns:  # It may bear the horizon's name.
        spare = [at for at in spare if table.columns[at].has_numbers]
        columns |= {"z": spare[0]} if len(spare) == 1 else {}
    return columns


def has_known_names(table: Table) -> bool:
    roles = ("md", "depth", "tvd", "tvdss", "time", "inline", "crossline", "x", "y", "azimuth")
    return any(columns_named(role, table.names) for role in roles)


def guessed_columns(table: Table, kind: TableKind) -> Columns:
    """By the usual orders of columns, where the values bear them out. Empty if they do not."""
    numeric = [at for at, column in enumerate(table.columns) if column.has_numbers]
    worded = [at for at, column in enumerate(table.columns) if column.is_text]
    if not numeric or len(numeric) > 7:
        return {}
    stride = max(1, table.row_count // _SAMPLE)
    values = np.array([table.columns[at].values[::stride] for at in numeric])
    complete = ~np.any([np.isnan(part) | null_cells(part) for part in values], axis=0)
    values = values[:, complete]
    if not values.size or (len(worded) > (2 if kind == "tops" else 1) and kind != "horizon"):
        return {}
    guess = {"tops": _tops, "deviation": _deviation, "time-depth": _time_depth}.get(kind, _horizon)
    roles = guess(values)
    columns = dict(zip(roles, numeric, strict=False))
    if not roles or kind == "horizon":
        return columns
    names = ("well", "name")[-len(worded) :] if kind == "tops" else ("well",)
    return columns | dict(zip(names, worded, strict=False))


def _tops(values: np.ndarray) -> tuple[str, ...]:
    is_top_and_base = len(values) == 2 and np.all(values[1] >= values[0])
    return ("md",) if len(values) == 1 or is_top_and_base else ()


def _mostly_rises(values: np.ndarray) -> bool:
    return values.size > 1 and bool(np.mean(np.diff(values) > 0) > 0.7)


def _deviation(values: np.ndarray) -> tuple[str, ...]:
    if len(values) == 3 and _mostly_rises(values[0]) and np.abs(values[1:]).max() <= 360:
        if values[1].min() >= 0 and values[1].max() <= 120:
            return ("md", "inclination", "azimuth")
        if values[2].min() >= 0 and values[2].max() <= 120:
            return ("md", "azimuth", "inclination")
    if len(values) == 4:
        for order in (("x", "y", "z", "md"), ("md", "x", "y", "z")):
            md = values[order.index("md")]
            chords = np.linalg.norm(np.diff(np.delete(values, order.index("md"), 0)), axis=0)
            if _mostly_rises(md) and 0.8 * np.ptp(md) <= chords.sum() <= 1.02 * np.ptp(md):
                return order
    return ()


def _time_depth(values: np.ndarray) -> tuple[str, ...]:
    if len(values) != 2 or not _mostly_rises(np.abs(values[1, np.argsort(np.abs(values[0]))])):
        return ()
    in_seconds = np.abs(values).max(axis=1) < 20
    return ("time", "depth") if in_seconds[0] and not in_seconds[1] else ("depth", "time")


def _horizon(values: np.ndarray) -> tuple[str, ...]:
    whole = np.all(values == np.round(values), axis=1) & (
        np.abs(values).max(axis=1) < _LARGEST_LINE
    )
    if len(values) == 3:
        return ("inline", "crossline", "z") if whole[:2].all() else ("x", "y", "z")
    if len(values) == 5:
        for order in ("inline crossline x y z", "x y inline crossline z", "x y z inline crossline"):
            roles = tuple(order.split())
            lines, xy = (values[roles.index(first) :][:2] for first in ("inline", "x"))
            if whole[roles.index("inline") :][:2].all() and _maps_onto(lines, xy):
                return roles
    return ()


def _maps_onto(lines: np.ndarray, xy: np.ndarray) -> bool:
    """Whether map positions follow from line numbers, as they do in any survey."""
    lines, xy = (pair.T - pair.mean(axis=1) for pair in (lines, xy))
    misfit = xy - lines @ np.linalg.lstsq(lines, xy, rcond=None)[0]
    return bool(np.all(misfit.std(axis=0) <= 0.02 * xy.std(axis=0).max() + 1e-6))
